"""What holds however a test is read: axes, precision and p-values."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import GRID, caveats, has, same_curve, upstream
from support.samples import GAPPY, X, Y, Z, takes, x, y

import bff_adapters as bfa

VECTORISED = [
    (stats.ttest_rel, 2),
    (stats.ttest_ind, 2),
    (stats.f_oneway, 3),
    (stats.kruskal, 3),
    (stats.levene, 3),
    (stats.bartlett, 3),
    (stats.friedmanchisquare, 3),
    (stats.ranksums, 2),
    (stats.mannwhitneyu, 2),
    (stats.wilcoxon, 2),
    (stats.pearsonr, 2),
    (stats.linregress, 2),
]


@pytest.mark.parametrize(("test", "count"), [v for v in VECTORISED if takes(v[0], "axis")])
@pytest.mark.parametrize("axis", [0, 1])
def test_vectorised_calls_match_column_by_column(test, count, axis):
    options = {"nan_policy": "omit"} if takes(test, "nan_policy") else {}
    data = [GAPPY if options else X, Y, Z][:count]
    table = bfa.run_test(test, *(d.T if axis else d for d in data), axis=axis, **options)
    assert table.n[0] - table.n[1] == (3 if options else 0)
    for i, row in enumerate(table):
        alone = bfa.run_test(test, *(d[:, i] for d in data), **options)
        assert (row.n, row.pvalue) == (alone.n, approx(alone.pvalue))
        same_curve(row, alone)


def test_exact_and_resampled_p_values_get_a_note():
    method = stats.PermutationMethod(n_resamples=199)
    resample = (
        {"method": method} if takes(stats.ttest_ind, "method") else {"permutations": 199}
    )
    with upstream():
        results = [
            bfa.run_test(stats.mannwhitneyu, x[:6], y[:7]),
            bfa.run_test(stats.ttest_ind, x, y, **resample),
            bfa.run_test(stats.pearsonr, x, y, method=method),
            bfa.bff(stats.pearsonr(x, y, method=method)),
        ]
    assert all(has(result.notes, "exact or resampled") for result in results)
    assert results[0].pvalue == stats.mannwhitneyu(x[:6], y[:7]).pvalue
    same_curve(results[1], bfa.run_test(stats.ttest_ind, x, y))


@pytest.mark.parametrize(
    "test",
    [stats.ttest_rel, stats.ttest_ind, stats.f_oneway, stats.pearsonr, stats.linregress],
)
@pytest.mark.parametrize("mix", [0.0, 0.9, 0.999])
def test_float32(test, mix):
    a, b = x + 1, mix * x + (1 - mix) * y
    narrow = bfa.run_test(test, a.astype("f4"), b.astype("f4"))
    if mix < 0.99:
        same_curve(narrow, bfa.run_test(test, a, b), 1e-3)
    assert np.isfinite(narrow.log_bf(GRID)).all()


def test_rule_one_holds_on_random_data_of_any_size():
    rng = np.random.default_rng(8)
    for _ in range(60):
        size = int(10 ** rng.uniform(1.1, 4))
        a = rng.normal(size=size)
        b = a * rng.choice([0, 0.1, 30]) + rng.normal(rng.choice([0, 3]), 1, size)
        for test in (stats.pearsonr, stats.linregress, stats.spearmanr, stats.ranksums):
            with caveats():
                if abs(stats.spearmanr(a, b)[0]) < 1 - 1e-12:
                    assert bfa.run_test(test, a, b).pvalue == test(a, b).pvalue
        assert bfa.bff(stats.linregress(a, b), alternative="two-sided").n == size
