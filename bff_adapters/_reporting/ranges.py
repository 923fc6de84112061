"""Which effect sizes to show so that a curve's shape is visible. Nothing is drawn."""

import math
from collections.abc import Sequence

import numpy as np

from .._columns import Array, Positions
from .._curves.base import Curve
from .._curves.per_test import TestCurves
from .._record.meaning import INTERCEPTS
from .._scales.scale import Scale

MOST_CURVES = 20


def leading_tests(curves: TestCurves, most: int = MOST_CURVES) -> list[int]:
    """The positions of the first tests that have a curve."""
    return np.flatnonzero(~np.isnan(curves.record.statistic))[:most].tolist()


def strongest(evidence: Array, k: int) -> Positions:
    """The positions of the `k` highest values, in falling order."""
    rows = np.flatnonzero(~np.isnan(evidence))
    if 0 < k < rows.size:
        # Only the winners are sorted; of rows tied at the cut, the first are kept.
        values = evidence[rows]
        cut = np.partition(values, -k)[-k]
        rows = np.r_[rows[values > cut], rows[values == cut][:k]]
    return rows[np.argsort(-evidence[rows], kind="stable")][:k]


def without_intercepts(curves: TestCurves, rows: Positions) -> Positions:
    """An intercept's evidence would flatten the rest, so it stays only if it is alone."""
    record = curves.record
    measures = np.broadcast_to(record.meaning.measure, record.size)
    slopes = ~np.isin(measures[rows], INTERCEPTS)
    return rows[slopes] if slopes.any() else rows


def leading_slopes(curves: TestCurves) -> list[int]:
    usable = np.flatnonzero(~np.isnan(curves.record.statistic))
    return without_intercepts(curves, usable)[:MOST_CURVES].tolist()


@np.errstate(all="ignore")
def right_edge(curve: Curve) -> float:
    """An omega past the peak and the fall, unless that is far beyond a large effect."""
    scale, height = curve.scale, curve.peak_log_bf
    if math.isnan(height):
        return float(scale.omega(1.0))
    peak = float(curve.peak_size)
    against, halved = (np.exp(curve.log_crossing(-math.log(odds))) for odds in (20, 1.5))
    size = np.clip(against, 2.5 * peak, 5 * peak) if height > 1 else against
    if scale.words.edges:
        # Large effects get at most half of the axis, if the peak allows.
        large = scale.words.edges[-1]
        twice = scale.axis.further(large, 2, 0.9)
        needed = 1.7 * peak if height > 0.1 else min(halved, 10 * scale.size(twice))
        size = min(size, max(scale.size(twice), needed))
    return float(min(scale.omega(size), scale.axis.bound * (1 - 1e-9), 1e300))


def onset(curve: Curve) -> float:
    """The ω at which the curve has made half its climb, or lost half its odds."""
    height = curve.peak_log_bf
    if height > 1:
        return float(curve.omega_from_log(curve.log_crossing(height / 2, rising=True)))
    return float(curve.omega_from_log(curve.log_crossing(-math.log(2))))


def on_axis(scale: Scale, omega: Array) -> Array:
    """The axis starts at no effect, so a ratio of 0.5 is drawn at 2, the same size."""
    return np.where(omega < scale.axis.null, scale.omega(scale.size(omega)), omega)


def own_grid(scale: Scale, omega: Array) -> Array:
    """The user's sizes in order, from no effect if they lie on both sides of it."""
    across = [scale.axis.null] if omega.min() < scale.axis.null < omega.max() else []
    return np.unique(np.r_[on_axis(scale, omega), across])


def default_grid(curves: Sequence[Curve], scale: Scale) -> Array:
    """An even grid from no effect that covers all the curves."""
    right = max(map(right_edge, curves), default=scale.omega(1.0))
    return scale.axis.spaced(scale.axis.null, right, 301)
