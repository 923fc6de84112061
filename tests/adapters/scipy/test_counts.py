"""scipy's tests of counts."""

import pytest
from pytest import approx
from scipy import stats
from support import caveats, has, near
from support.samples import A, B, T

import bff_adapters as bfa


@pytest.mark.parametrize(
    ("counts", "corrected", "plain"),
    [(T, 4.812, 6.320), ([[12, 5], [6, 14]], 4.543939, 6.059752)],
)
def test_yates(counts, corrected, plain):
    result = bfa.bff(stats.chi2_contingency(counts))
    assert result.statistic == approx(corrected, abs=5e-4)
    assert has(result.notes, "Yates")
    assert has(result.notes, "correction=False")
    result = bfa.bff(stats.chi2_contingency(counts, correction=False))
    assert (result.statistic, result.notes) == (approx(plain, abs=5e-4), ())


def test_n_from_expected_counts_is_rounded():
    with pytest.warns(bfa.BFFWarning, match="expected counts"):
        assert bfa.bff(stats.chi2_contingency([[7, 6], [5, 3]])).n == 21


def test_median_test_yates():
    with caveats():
        result = bfa.bff(stats.median_test(A, B))
        plain = bfa.run_test(stats.median_test, A, B, correction=False)
    assert (result.statistic, plain.statistic) == near((1.367, 2.941))
    assert has(result.notes, "Yates")
    assert not has(plain.notes, "Yates")


def test_chisquare_of_a_table():
    with pytest.warns(bfa.BFFWarning, match="chi2_contingency"):
        assert len(bfa.run_test(stats.chisquare, T)) == 2
    with pytest.warns(bfa.BFFWarning, match="chi2_contingency"):
        bfa.bff(stats.chisquare(T), df=1, n=[19, 21])
