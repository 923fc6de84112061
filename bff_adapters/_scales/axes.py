"""The values that omega can take: their range, their spacing, and their digits."""

import numpy as np

from .. import _digits as digits
from .._columns import Array


class Axis:
    """Evenly spaced from 0."""

    # omega under H0, and its upper bound.
    null, bound = 0.0, np.inf
    logarithmic = False

    def __init__(self, plausible: float = np.inf) -> None:
        # No one reports an omega beyond this.
        self.plausible = plausible

    def spaced(self, low: float, high: float, points: int) -> Array:
        return np.linspace(low, high, points)

    def further(self, omega: float, times: float, share: float) -> float:
        """`times` as far along the axis, but at most this `share` of the way to its end."""
        return min(times * omega, omega + share * (self.bound - omega))

    def rounded(self, omega: float) -> float:
        """A nearby omega that a person would choose: 1, 2, 3 or 5 times a power of ten."""
        steps = 10.0 ** np.floor(np.log10(omega)) * np.array([1, 2, 3, 5, 10])
        return float(f"{steps[np.argmin(np.abs(np.log(steps / omega)))]:.1g}")

    def text(self, omega: float) -> str:
        """An effect size that was computed, not chosen. Near 1 it needs more digits."""
        gap = abs(omega - 1)
        if 1 in (self.null, self.bound) and 1e-12 < gap < 0.095:
            return f"{omega:.{1 - int(np.floor(np.log10(gap)))}f}"
        return digits.number(omega) if omega != self.null else f"{omega:g}"

    def with_interval(self, value: float, low: float, high: float) -> list[str]:
        return digits.with_interval(value, low, high, self.logarithmic)


class FractionAxis(Axis):
    bound = 1.0

    def rounded(self, omega: float) -> float:
        if omega < 0.55:
            return super().rounded(omega)
        return round(1 - super().rounded(max(1 - omega, 1e-12)), 15)


class RatioAxis(Axis):
    null, logarithmic = 1.0, True

    def spaced(self, low: float, high: float, points: int) -> Array:
        return np.geomspace(low, high, points)

    def further(self, omega: float, times: float, share: float) -> float:
        return omega**times

    def rounded(self, omega: float) -> float:
        if omega > 1.75:
            return super().rounded(omega)
        return round(1 + super().rounded(omega - 1), 15)
