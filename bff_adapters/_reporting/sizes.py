"""Which effect sizes a summary shows when the user has chosen none."""

import math

import numpy as np

from .._columns import Array
from .._curves.base import Curve
from .._scales.scale import Scale
from .words.hypotheses import h1_of


def detectable_size(curve: Curve) -> float:
    """A size that the data can tell from none: the peak's, or where BF10 is 1/3."""
    if curve.peak_log_bf > 0.5:
        return float(curve.peak_size)
    return math.exp(min(curve.log_crossing(-math.log(3)), 300.0))


@np.errstate(all="ignore")
def sizes_around(scale: Scale, size: float, reach: float = 4.0) -> Array:
    """The benchmarks if `size` is among them, and else round values of omega near it."""
    marks = np.array(scale.words.benchmarks)
    if not size > 0:
        return marks if marks.size else np.array([1.0])
    if marks.size and scale.size(marks[0]) / 1.5 <= size <= scale.size(marks[-1]):
        return marks
    omegas = scale.omega(size * np.array([0.45, 1, reach]))
    omegas = np.clip(omegas, scale.axis.null * (1 + 1e-12) + 1e-300, 1e300)
    return np.unique([scale.axis.rounded(omega) for omega in omegas])


@np.errstate(all="ignore")
def shown_sizes(curve: Curve) -> Array:
    """Values of omega from below the peak to where the data favour H0, if that is near."""
    # A centred prior's scale is set by convention, however small the effect.
    conventional = h1_of(curve).role == "scale" and curve.scale.words.benchmarks
    if conventional or math.isnan(curve.peak_log_bf):
        return sizes_around(curve.scale, math.nan)
    size = detectable_size(curve)
    against = math.exp(min(curve.log_crossing(-math.log(5)), 300.0))
    return sizes_around(
        curve.scale, size, against / size if 2 < against / size < 12 else 2.2
    )


@np.errstate(all="ignore")
def is_plausible(curve: Curve, omega: float) -> bool:
    """Whether a crossing of the curve is near enough to be worth reporting."""
    scale = curve.scale
    if not omega < scale.axis.bound:
        return False
    times = 5 if omega > scale.axis.plausible else 100
    least = scale.size(omega) / times
    return bool(least <= curve.peak_size or least <= detectable_size(curve))
