"""The z that scipy computes for these tests, but does not return."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats.nonparametric import rank_compare_2indep
from support import has, refused, same_curve, study

import bff_adapters as bfa

D = study()


@pytest.mark.parametrize("test", [stats.kendalltau, stats.somersd])
@pytest.mark.parametrize("sign", [1, -1])
def test_the_z_has_the_sign_of_the_association(test, sign):
    x, y = D.x.round(), sign * D.y.round()
    right = stats.norm.ppf(test(x, y, alternative="less").pvalue)
    result = bfa.run_test(test, x, y)
    assert result.statistic == pytest.approx(right, rel=1e-5)
    assert np.sign(result.statistic) == np.sign(test(x, y).statistic)


def test_an_exact_p_value_is_kept():
    x, y = D.x[:20], D.y[:20]
    result = bfa.run_test(stats.kendalltau, x, y)
    assert result.pvalue == pytest.approx(stats.kendalltau(x, y, method="exact").pvalue)
    assert has(result.notes, "exact")


def test_brunner_munzel_is_positive_if_the_first_group_is_larger():
    a, b = D.y[:100] + 1, D.y[100:]
    result = bfa.run_test(stats.brunnermunzel, a, b)
    assert result.statistic == pytest.approx(-stats.brunnermunzel(a, b).statistic)
    assert result.statistic > 0
    same_curve(result, bfa.run_test(rank_compare_2indep, a, b))


@pytest.mark.slow
def test_somers_d_with_gaps_or_near_perfection():
    with refused("NaN as a value"):
        bfa.run_test(stats.somersd, D.x.mask(D.y > 1), D.y)
    with pytest.warns(bfa.BFFWarning, match="collapses"):
        bfa.run_test(stats.somersd, [[20, 0], [0, 22]])


def test_pages_test_with_ties():
    # Each of ten subjects adds 1.5 to L, with a variance of 1.5: z = 15 / sqrt(15).
    with pytest.warns(bfa.BFFWarning, match=r"from_z\(3.873, n=60"):
        bfa.run_test(stats.page_trend_test, [[0, 0, 1]] * 10 + [[0, 0, 0]] * 50)
    with refused("constant"):
        bfa.run_test(stats.page_trend_test, np.ones((40, 4)))
