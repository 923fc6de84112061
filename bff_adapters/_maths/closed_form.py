"""The paper's Theorems 1-4 (moment prior, r = 1, two-sided), and their landmarks."""

import numpy as np

from .._columns import Column, anywhere, choose, zero_unless
from .statistic import Statistic


def log_bf(stat: Statistic, tau2: Column) -> Column:
    """Theorem 4, written so that neither 1 - a nor 1 - ax is found by subtraction."""
    h, k, m, _ = stat
    ratio = h / m
    grown = tau2 * ratio
    spread = 1 + tau2
    value = np.log1p(grown / (spread + ratio)) * (0.5 * (k + m) + 1)
    value += np.log1p(tau2 * h / (spread * (1 + ratio) * k))
    value -= np.log1p(tau2) * (0.5 * k + 1)
    return value


def peak_tau2(stat: Statistic) -> Column:
    """The positive root of the peak's quadratic in τ², or 0 if the curve only falls."""
    h, k, m, _ = stat
    shrunk = h / (1 + h / m)
    excess = np.maximum(h - k, 0.0)
    product = excess / (shrunk + k)
    middle = (shrunk * excess + k * (h - 2 * k - 4)) / ((shrunk + k) * (2 * k + 4))
    larger = abs(middle) + np.sqrt(middle * middle + product)
    return choose((middle > 0) & (excess > 0), larger, product / (larger + 1e-300))


def log_breakeven_tau2(stat: Statistic, peak: Column) -> Column:
    """log τ² at which a rising curve returns to BF = 1.

    In L = log(1 + τ²) the log BF is concave, so Newton's method converges from
    anywhere right of the peak, and L stays finite long after τ² has overflowed.
    """
    h, k, m, _ = stat
    ratio = h / m
    gain = h / ((1 + ratio) * k)
    decay, power = 0.5 * k + 1, 0.5 * (k + m) + 1
    # The root lies near twice the peak for a low curve, near the asymptote's for a
    # high one.
    asymptote = (power * np.log1p(ratio) + np.log1p(gain)) / decay
    at = 2 * np.log1p(peak)
    at = at + (asymptote - at) * np.minimum(0.25 * at, 1.0) ** 2
    for _ in range(100):
        rest, a = np.exp(-at), -np.expm1(-at)
        odds = ratio / (1 + ratio * rest)
        gained = a * gain
        value = power * np.log1p(a * odds) + np.log1p(gained) - decay * at
        slope = rest * (power * odds + gain / (1 + gained)) - decay
        # A curve that barely rises has a slope lost in rounding; it needs no step.
        step = zero_unless(at > 1e-7, value / np.minimum(slope, -1e-300))
        at = at - step
        # Convergence is quadratic, so the next step would be about 1e-14.
        if not anywhere(abs(step) > 1e-7 * at):
            break
    return at + np.log(-np.expm1(-at))
