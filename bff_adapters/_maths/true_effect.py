"""The distribution of a planned statistic, given what is true."""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import hermite_e
from scipy import special

from .._columns import Array, Column
from .gamma import log_rising_excess
from .likelihood import log_ratio_signed

_NODES, _WEIGHTS = hermite_e.hermegauss(20)


class TrueEffect(NamedTuple):
    """The true size's mean and SD, and whether the predictor is a normal sample too."""

    mean: float
    sd: float
    sampled: bool = False

    def cases(self, unit: Column, df: Column) -> list[tuple[float, Column, Column]]:
        """Weights, shifts and stretches. Over its stretch, a statistic is normal or t.

        A sampled predictor's sum of squares is a chi2, which takes the place of `unit`.
        """
        units = [(1.0, unit)]
        if self.sampled:
            squares = (special.chdtri(df + 1, special.ndtr(node)) for node in _NODES)
            units = list(zip(_WEIGHTS / _WEIGHTS.sum(), squares, strict=True))
        found = []
        for weight, each in units:
            stretch = np.hypot(1, np.sqrt(each) * self.sd)
            found.append((weight, np.sqrt(each) * self.mean / stretch, stretch))
        return found

    def density(self, x: Array, unit: float, df: float) -> Array:
        """Of a z or t."""
        total = np.zeros(x.shape)
        for weight, shift, stretch in self.cases(unit, df):
            t = x / stretch
            central = log_rising_excess(df / 2, 0.5) - (df + 1) / 2 * np.log1p(t * t / df)
            total += weight * np.exp(central + log_ratio_signed(shift, t, df)) / stretch
        return total / np.sqrt(2 * np.pi)
