"""Intervals for a shift, against scipy's distributions."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from bff_adapters._maths import intervals


@pytest.mark.parametrize("m", [2.0, 9.0, 300.0])
def test_a_supported_interval_ends_at_its_likelihood_ratio(m):
    t = np.array([-1.0, 0.3, 4.0])
    for end in intervals.student_support(t, np.full(3, m), np.full(3, -2.0)):
        assert stats.t.logpdf(t - end, m) - stats.t.logpdf(t, m) == approx([-2] * 3)


@pytest.mark.parametrize("m", [1, 3, 10, 200])
@pytest.mark.parametrize("t", [0, 0.7, -2.5, 9])
def test_the_rough_interval_is_within_its_error(t, m):
    centre, half, error = intervals.rough_noncentral_interval(t, m)
    for side, chance in ((-1, 0.975), (1, 0.025)):
        # The exact limit lies between the two bounds.
        inner, outer = (centre + side * half + each for each in (-error, error))
        assert (
            stats.nct.cdf(t, m, inner) > chance > np.nan_to_num(stats.nct.cdf(t, m, outer))
        )
    assert error <= (1 + abs(t)) / m
