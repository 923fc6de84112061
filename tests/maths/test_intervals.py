"""Intervals for a shift, against scipy's distributions."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from bff_adapters._maths import intervals, noncentral
from bff_adapters._maths.statistic import INFINITE_DF


@pytest.mark.parametrize("m", [2.0, 9.0, 300.0])
def test_a_supported_interval_ends_at_its_likelihood_ratio(m):
    t = np.array([-1.0, 0.3, 4.0])
    for end in intervals.student_support(t, np.full(3, m), np.full(3, -2.0)):
        assert stats.t.logpdf(t - end, m) - stats.t.logpdf(t, m) == approx([-2] * 3)


@pytest.mark.parametrize("m", [1, 3, 10, 200])
@pytest.mark.parametrize("t", [0, 0.7, -2.5, 9])
@np.errstate(all="ignore")
def test_the_rough_interval_is_within_its_error(t, m):
    centre, half, error = noncentral.rough_noncentral_interval(t, m)
    for side, chance in ((-1, 0.975), (1, 0.025)):
        # The exact limit lies between the two bounds.
        inner, outer = (centre + side * half + each for each in (-error, error))
        assert (
            stats.nct.cdf(t, m, inner) > chance > np.nan_to_num(stats.nct.cdf(t, m, outer))
        )
    assert error <= (1 + abs(t)) / m


@pytest.mark.parametrize("level", [0.5, 0.95, 0.999])
@pytest.mark.parametrize("m", [2, 11.5, 12, 40, 3000])
def test_a_noncentral_limit_leaves_its_tail(m, level):
    """Both sides of the quick rule's bounds, and limits at 0."""
    root = np.array([0, 0.4, 1.9, 2.6, 4.8, 5, 9])
    tails = np.array([[1 - level], [1 + level]]) / 2

    def limits(root, k, m, signed):
        columns = np.broadcast_arrays(root, float(k), float(m), signed)
        with np.errstate(all="ignore"):
            return np.array(noncentral.noncentral_interval(*columns, level))

    for t in (root, -root):
        assert stats.nct.sf(t, m, limits(t, 1, m, True)) == approx(tails + 0 * t, abs=1e-9)
    for k in (1, 4):
        for df, above in [
            (m, lambda shift, k=k: stats.ncf.sf(root**2 / k, k, m, shift**2 + 1e-14)),
            (INFINITE_DF, lambda shift, k=k: stats.ncx2.sf(root**2, k, shift**2 + 1e-14)),
        ]:
            expected = np.maximum(tails, above(0))
            assert above(limits(root, k, df, False)) == approx(expected, abs=1e-9)
