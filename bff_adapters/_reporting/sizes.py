"""Which effect sizes a report shows when the user has chosen none.

They depend on the design and never on the statistic, or they would be picked for H1.
"""

import math
from typing import NamedTuple

import numpy as np

from .._columns import Array
from .._curves.base import Curve
from .words.papers_scale import cohens_factors

CONVENTIONAL = ("small", "medium", "large")
# Where there is no convention, the sizes are these numbers of standard errors.
STANDARD_ERRORS = (1, 3, 10)
# In standard errors: about the least effect that gives clear evidence. A study is large if
# a conventionally small effect is over twice that.
_DETECTABLE = 2.5


class FixedSizes(NamedTuple):
    """In rising order. The last three are the conventional ones, if there are any."""

    # Round numbers, which for a chi2 or F on the paper's scale are on Cohen's.
    stated: Array
    omegas: Array
    conventional: bool


@np.errstate(all="ignore")
def fixed_sizes(curve: Curve) -> FixedSizes:
    """For one test, or a combination."""
    scale, factors = curve.scale, cohens_factors(curve)
    # The squared shift at a stated size of 1. Each df of a chi2 or F adds to its noise.
    df = curve.estimator.dfs[0]
    units = scale.unit() / factors**2 / np.sqrt(df)

    def rounded(sizes: Array) -> Array:
        omegas = np.maximum(scale.omega(sizes), scale.axis.null * (1 + 1e-12))
        return np.array([scale.axis.rounded(omega) for omega in omegas])

    stated = np.array(scale.words.benchmarks)
    if not (conventional := bool(stated.size)):
        stated = rounded(STANDARD_ERRORS / np.sqrt(np.median(units)))
    small, least = scale.size(stated[0]), _DETECTABLE / np.sqrt(units.sum())
    # A prior that is centred on no effect has weight on small ones already.
    if small > 2 * least and not curve.kernel.centred:
        smaller = [least, np.sqrt(least * small)] if small > 10 * least else [least]
        stated = np.r_[rounded(np.array(smaller)), stated]
    return FixedSizes(stated, stated / np.median(factors), conventional)


def _detectable_size(curve: Curve) -> float:
    """A size that the data can tell from none: the peak's, or where BF10 is 1/3."""
    if curve.peak_log_bf > 0.5:
        return float(curve.peak_size)
    return math.exp(min(curve.log_crossing(-math.log(3)), 300.0))


@np.errstate(all="ignore")
def is_plausible(curve: Curve, omega: float) -> bool:
    """Whether a crossing of the curve is near enough to be worth reporting."""
    scale = curve.scale
    if not omega < scale.axis.bound:
        return False
    times = 5 if omega > scale.axis.plausible else 100
    least = scale.size(omega) / times
    return bool(least <= curve.peak_size or least <= _detectable_size(curve))
