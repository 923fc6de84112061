"""The normal prior's curve, and the landmarks of that (order 0) and the paper's (1)."""

from typing import NamedTuple

import numpy as np
from scipy import special

from .._columns import Column, anywhere, choose, pick, zero_unless
from .statistic import Statistic
from .theorems import log1p


def log_bf_normal(stat: Statistic, tau2: Column) -> Column:
    h, k, m, _ = stat
    ratio = h / m
    growth = np.log1p(tau2 * ratio / (1 + tau2 + ratio))
    return growth * (0.5 * (k + m)) - log1p(tau2) * (0.5 * k)


def peak_tau2(stat: Statistic, order: int) -> Column:
    """0 if the curve only falls. At order 1 it is the positive root of a quadratic."""
    h, k, m, _ = stat
    excess = np.maximum(h - k, 0.0)
    if not order:
        return excess / k
    shrunk = h / (1 + h / m)
    product = excess / (shrunk + k)
    middle = (shrunk * excess + k * (h - 2 * k - 4)) / ((shrunk + k) * (2 * k + 4))
    larger = abs(middle) + np.sqrt(middle * middle + product)
    return choose((middle > 0) & (excess > 0), larger, product / (larger + 1e-300))


def log_breakeven_tau2(stat: Statistic, peak: Column, order: int) -> Column:
    """log τ² at which a rising curve returns to BF = 1.

    In L = log(1 + τ²) the log BF is concave, so the search converges from anywhere
    right of the peak, and L stays finite long after τ² has overflowed.
    """
    h, k, m, _ = stat
    ratio = h / m
    gain = h / ((1 + ratio) * k) if order else 0.0
    curve = _Curve(ratio, gain, 0.5 * (k + m) + order, 0.5 * k + order)
    # The root lies near twice the peak for a low curve, near the asymptote's for a
    # high one. This blend is within a few percent, so that two steps are enough.
    asymptote = (curve.power * np.log1p(ratio) + np.log(1 + curve.gain)) / curve.decay
    top = log1p(peak)
    weight = top * top / np.sqrt(np.square(top * top) + (k + 1) / 6)
    return _log_root(curve, 2 * top + (asymptote - 2 * top) * weight)


class _Curve(NamedTuple):
    """log BF = power log(1 + a odds) + log(1 + a gain) - decay L."""

    ratio: Column
    gain: Column
    power: Column
    decay: Column


def _log_root(curve: _Curve, at: Column, steps: int = 0) -> Column:
    """log τ², by Halley's method in L, on only those rows that are still moving."""
    ratio, gain, power, decay = curve
    tau2 = special.expm1(np.minimum(at, 700.0))
    rest = 1 / (1 + tau2)
    a, odds = tau2 * rest, ratio / (1 + ratio * rest)
    gained = a * gain
    value = power * np.log1p(a * odds) + log1p(gained) - decay * at
    # The rates at which those two logs grow.
    first, second = rest * odds, rest * gain / (1 + gained)
    slope = np.minimum(power * first + second - decay, -1e-300)
    bend = power * first * (first - 1) - second * (second + 1)
    # A curve that barely rises has a slope lost in rounding; it needs no step.
    step = zero_unless(at > 1e-7, value) / slope
    step = step / np.maximum(1 - 0.5 * step * bend / slope, 0.5)
    at = at - step
    if not steps:
        return _log_root(curve, at, 1)
    # Convergence is cubic, so the next step would be about 1e-15.
    moving = abs(step) > (1e-5 * at if steps < 100 else np.inf)
    # a = 1 - exp(-L), moved by the small last step.
    found = at + np.log(a - rest * step * (1 + step * (0.5 + step / 6)))
    if not anywhere(moving):
        return found
    if not isinstance(at, np.ndarray):
        return _log_root(curve, at, steps + 1)
    rows = np.flatnonzero(moving)
    part = _Curve(*(pick(column, rows) for column in curve))
    found[rows] = _log_root(part, at[rows], steps + 1)
    return found
