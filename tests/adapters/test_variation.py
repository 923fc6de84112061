"""Variances that are rounding error give no test; small real ones do."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats import weightstats as ws
from statsmodels.stats.oneway import anova_oneway
from support import refused, same_curve, upstream
from support.samples import X, Y, x, y

import bff_adapters as bfa

# Their means do not round to 0.07, so upstream finds a variance near 1e-34.
FEW, MANY = np.full(12, 0.07), np.full(25, 0.07)
LAST_BIT = 0.3 + (x > 0.5) * 5.6e-17

CONSTANT = [
    (stats.ttest_1samp, (FEW, 0.07), {}),
    (stats.ttest_rel, (x + 1e6 + 0.1, x * 3 / 3 + 1e6), {}),
    (stats.ttest_ind, (FEW, MANY), {}),
    (stats.ttest_ind, (FEW, MANY), {"equal_var": False}),
    (stats.ttest_ind, (FEW.astype("f4"), MANY.astype("f4") + 1), {}),
    (stats.ttest_ind, (np.r_[0, FEW, 1], np.r_[0, MANY, 1]), {"trim": 0.2}),
    (stats.ttest_ind_from_stats, (0.07, 1e-17, 12, 0.07 + 2e-17, 1e-17, 25), {}),
    (stats.f_oneway, (LAST_BIT, LAST_BIT[:20]), {}),
    (stats.alexandergovern, (x, LAST_BIT), {}),
    (stats.bartlett, (x, LAST_BIT), {}),
    (stats.levene, ([0.1, 0.3] * 10, [0.7, 0.9] * 10), {"center": "mean"}),
    (stats.pearsonr, (LAST_BIT, y), {}),
    (stats.linregress, (y, LAST_BIT), {}),
    (stats.pointbiserialr, (y > 0, LAST_BIT), {}),
    (stats.ranksums, (FEW, MANY), {}),
    (stats.mannwhitneyu, (LAST_BIT, LAST_BIT[:20]), {}),
    (stats.kruskal, (LAST_BIT, LAST_BIT[:20]), {}),
    (stats.wilcoxon, (np.nextafter(x, 9), x), {}),
    (ws.ztest, (FEW, MANY), {}),
    (ws.ttest_ind, (FEW, MANY + 1), {}),
    (ws.DescrStatsW(np.r_[FEW, 5], np.r_[np.ones(12), 0]).ztest_mean, (), {}),
    (anova_oneway, ([FEW, MANY],), {"use_var": "equal"}),
    (anova_oneway, ([x, MANY],), {}),
]


@pytest.mark.parametrize(("test", "data", "options"), CONSTANT)
def test_constant_data_are_refused(test, data, options):
    with upstream(), refused("constant, up to rounding"):
        bfa.run_test(test, *data, **options)


def test_outputs_that_show_constant_data():
    with upstream():
        one, two = stats.ttest_1samp(FEW, 0.07), stats.ttest_ind(FEW, MANY)
        greater = stats.ttest_1samp(FEW, 0.07, alternative="greater")
        undefined = stats.ttest_ind([1, 1], [1, 1])
        line = stats.linregress(x, np.ones(30))
    for output in (one, greater, line):
        with refused("constant"):
            bfa.bff(output)
    with refused("constant"):
        bfa.bff(undefined, group_sizes=(2, 2))
    with pytest.warns(bfa.BFFWarning, match="rounding error"):
        bfa.bff(two, group_sizes=(12, 25))


def test_a_constant_column_blanks_only_its_row():
    a, b = X[:12].copy(), Y[:25].copy()
    a[:, 1] = b[:, 1] = 0.07
    with upstream():
        table = bfa.run_test(stats.ttest_ind, a, b)
    assert np.isnan(table.statistic).tolist() == [False, True, False, False]


@pytest.mark.parametrize(
    "test",
    [
        stats.ttest_ind,
        stats.ttest_rel,
        stats.f_oneway,
        stats.levene,
        stats.ranksums,
        ws.ztest,
    ],
)
@pytest.mark.parametrize(("scale", "offset"), [(1e-30, 0), (1e30, 0), (1, 1e10)])
def test_real_variances_at_any_scale_are_kept(test, scale, offset):
    moved = bfa.run_test(test, x * scale + offset, y * scale + offset)
    same_curve(moved, bfa.run_test(test, x, y), 1e-3)


def test_tiny_data_in_an_output_get_no_warning():
    result = bfa.bff(stats.ttest_ind(x * 1e-15, y * 1e-15), group_sizes=(30, 30))
    assert result.statistic == approx(stats.ttest_ind(x, y).statistic)


def test_one_huge_pair_does_not_hide_the_others():
    a, b = np.r_[x, 1e20], np.r_[y, 1e20]
    assert bfa.run_test(stats.ttest_rel, a, b).pvalue == stats.ttest_rel(a, b).pvalue


def test_welch_df_that_underflowed():
    with upstream(), refused("Welch's df is 1.*rescale"):
        bfa.run_test(stats.ttest_ind, x * 1e-100, y * 1e-100, equal_var=False)


def test_perfect_correlation_in_float32():
    for slope in np.linspace(0.3, 7, 20):
        with refused("perfectly"):
            bfa.run_test(stats.pearsonr, x.astype("f4"), (slope * x).astype("f4"))
