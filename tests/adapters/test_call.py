"""Whatever a supported call accepts works, or is refused with its true cause."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats import contingency_tables as ct
from statsmodels.stats import proportion
from statsmodels.stats import weightstats as ws
from support import has, refused, same_curve, upstream
from support.samples import GAPPY, X, Y, x, y

import bff_adapters as bfa

COUNTS = [16, 18, 16, 14, 12, 12]


@pytest.mark.parametrize(
    "test", [stats.ttest_rel, stats.ttest_ind, stats.kruskal, stats.mannwhitneyu]
)
def test_tuple_axes(test):
    a, b = X.reshape(5, 6, 4), Y.reshape(5, 6, 4)
    table = bfa.run_test(test, a, b, axis=(1, 0), keepdims=True)
    for i, row in enumerate(table):
        same_curve(row, bfa.run_test(test, X[:, i], Y[:, i]))


def test_partial():
    welch = partial(stats.ttest_ind, x, equal_var=False, alternative="less")
    result = bfa.run_test(welch, y, alternative="greater")
    assert result.pvalue == welch(y, alternative="greater").pvalue


def test_float32_with_omitted_nans():
    data = GAPPY.astype("f4")
    table = bfa.run_test(stats.ttest_1samp, data, 0.1, nan_policy="omit")
    assert table.n.tolist() == [30, 27, 29, 30]
    output = stats.ttest_1samp(data, 0.1, nan_policy="omit")
    assert bfa.bff(output, n=table.n).statistic == approx(table.statistic)


def test_arguments_that_broadcast():
    table = bfa.run_test(stats.chisquare, COUNTS, ddof=[0, 1, 2])
    assert (table.df.tolist(), table.n.tolist()) == ([5, 4, 3], [88] * 3)
    values = np.array([0.2, 0.5])
    table = bfa.run_test(proportion.proportions_ztest, 30, 100, values)
    assert table.statistic == approx((0.3 - values) / np.sqrt(0.21 / 100))
    first, second = np.array([[100], [70]]), np.array([90, 80])
    table = bfa.run_test(proportion.test_proportions_2indep, 30, first, 40, second)
    assert table.n.tolist() == [190, 180, 160, 150]
    assert bfa.run_test(stats.spearmanr, x, y, axis=1).n == 30


def test_series_of_summary_statistics():
    rows = [5.1, 4.8], [1.2, 1.1], [30, 40], [4.4, 4.9], [1.3, 1.0], [32, 41]
    columns = [pd.Series(row, ["a", "b"]) for row in rows]
    table = bfa.run_test(stats.ttest_ind_from_stats, *columns)
    alone = stats.ttest_ind_from_stats(*(row[1] for row in rows))
    assert (table["b"].statistic, table["b"].n) == (approx(alone.statistic), 81)
    with refused("index"):
        bfa.run_test(stats.ttest_ind_from_stats, *columns[:5], columns[5][::-1])


def test_masks_are_honoured_or_refused():
    masked = np.ma.array(x, mask=np.arange(30) < 2)
    assert bfa.run_test(stats.ttest_ind, masked, y).group_sizes == (28, 30)
    with refused("ignores the mask"):
        bfa.run_test(ws.ztest, masked, y)
    assert np.array_equal(masked.data, X[:, 0])


@pytest.mark.parametrize("test", [stats.f_oneway, stats.bartlett, stats.ttest_ind])
def test_equal_groups(test):
    rng = np.random.default_rng(0)
    for _ in range(10):
        values = rng.normal(3, 2, 40).round(1)
        groups = rng.permutation(values), rng.permutation(values)
        result = bfa.bff(test(*groups), group_sizes=(40, 40))
        assert (result.statistic, result.pvalue) == approx((0, 1), abs=1e-6)


def test_every_whole_welch_df_is_accepted():
    rng = np.random.default_rng(1)
    a, b = rng.integers(1, 6, (2, 6, 3000))
    varied = (a.var(axis=0) > 0) & (b.var(axis=0) > 0)
    output = stats.ttest_ind(a[:, varied], b[:, varied], equal_var=False)
    table = bfa.bff(output, group_sizes=(6, 6))
    assert table.df == approx(output.df)
    whole = np.abs(output.df - np.round(output.df)) < 1e-9
    assert 9 in np.round(output.df[whole])


def test_p_value_lost_as_one_minus_cdf():
    # R: chisq.test(matrix(c(55, 3, 2, 60), 2), correct = FALSE)
    pvalue = bfa.bff(ct.Table([[55, 2], [3, 60]])).pvalue
    assert pvalue == approx(1.001846825e-23, rel=1e-8, abs=0)


def test_counts_get_no_false_warnings():
    assert bfa.run_test(stats.chisquare, pd.DataFrame(COUNTS)).n.tolist() == [88]
    assert bfa.run_test(stats.chisquare, np.array([0.07, 0.29, 0.64]) * 100).n == 100
    expected = np.array([1 - 0.95, 0.15 - 0.1, 0.9]) * 100
    assert bfa.run_test(stats.chisquare, [6, 4, 90], expected).notes == ()


def test_true_causes():
    with upstream(), refused("pairs that differ"):
        bfa.run_test(ct.mcnemar, [[9, 0], [0, 9]], exact=False)
    with upstream(), refused("weights sum to 1"):
        bfa.run_test(ws.DescrStatsW(x, np.full(30, 1 / 30)).ttest_mean)
    low = np.arange(3000.0)
    with refused("rounded to 0 or 1"):
        bfa.bff(stats.mannwhitneyu(low, low + 5000), group_sizes=(3000, 3000))


def test_mann_whitney_outputs():
    assert bfa.bff(stats.mannwhitneyu(x, x), group_sizes=(30, 30)).statistic == 0
    unsigned = stats.mstats.mannwhitneyu(x + 1, y)
    with refused("which group"):
        bfa.bff(unsigned, group_sizes=(30, 30), alternative="greater")
    result = bfa.bff(unsigned, group_sizes=(30, 30))
    assert has(result.notes, "no direction")
    same_curve(result, bfa.run_test(stats.mannwhitneyu, x + 1, y))


def test_trimmed_levene():
    options = {"center": "trimmed", "proportiontocut": 0.2}
    result = bfa.run_test(stats.levene, x, y, **options)
    assert (result.n, result.pvalue) == (60, stats.levene(x, y, **options).pvalue)
