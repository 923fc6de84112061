"""Which effect sizes to show so that a curve's shape is visible. Nothing is drawn."""

import math
from collections.abc import Sequence

import numpy as np

from .._columns import Array
from .._curves.curve import Curve
from .._curves.curves import Curves
from .._scales.scale import Scale

MOST_CURVES = 20


def leading_tests(curves: Curves, most: int = MOST_CURVES) -> list[int]:
    """The positions of the first tests that have a curve."""
    return np.flatnonzero(~np.isnan(curves.record.statistic))[:most].tolist()


def right_edge(curve: Curve) -> float:
    """An ω by which the curve has clearly fallen from its peak."""
    height = curve.peak_log_bf
    if math.isnan(height):
        return float(curve.scale.omega(1.0))
    fallen = curve.log_crossing(height * (1 - 1e-9) - math.log(30))
    if height > 0:
        against = curve.log_crossing(-math.log(10))
        fallen = max(fallen, min(against, math.log(3 * curve.peak_size)))
    return min(
        float(curve.omega_from_log(min(fallen, 100.0))), curve.scale.bound * 0.9999, 1e300
    )


def onset(curve: Curve) -> float:
    """The ω at which the curve has made half its climb, or lost half its odds."""
    height = curve.peak_log_bf
    if height > 1:
        return float(curve.omega_from_log(curve.log_crossing(height / 2, rising=True)))
    return float(curve.omega_from_log(curve.log_crossing(-math.log(2))))


def default_grid(curves: Sequence[Curve], scale: Scale) -> Array:
    """An even grid from no effect that covers all the curves."""
    right = max(map(right_edge, curves), default=scale.omega(1.0))
    spaced = np.geomspace if scale.axis == "log" else np.linspace
    return spaced(scale.null, right, 301)
