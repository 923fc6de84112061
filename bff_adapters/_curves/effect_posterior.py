"""One test's posterior, on its own effect-size scale."""

import numpy as np

from .._columns import Column
from .._errors import BFFError, show
from .._maths.posterior import ShiftPosterior
from .curves import Curves
from .form import kernel_form

# Past this, rounding in the log-likelihood would show in the density.
_LARGEST_NONCENTRALITY = 1e10


class EffectPosterior:
    def __init__(self, curves: Curves, omega: float) -> None:
        record, scale = curves.record, curves.scale
        self.curves, self.omega, self.scale = curves, omega, scale
        self.unit = np.sqrt(scale.unit())
        if not 1e-12 <= scale.size(omega) * self.unit <= 1e15:
            raise BFFError(
                f"omega={show(omega)} gives no posterior. Pass the effect size that H1 is "
                "centred on, from 1e-12 to 1e15 standard errors away from no effect."
            )
        stat = kernel_form(record)
        shrunk = min(stat.h, stat.m * (1 + curves.tau2(omega)))
        if not shrunk <= _LARGEST_NONCENTRALITY:
            raise BFFError(
                f"The statistic is {show(record.statistic)}. A posterior needs z², "
                "t², chi2 or df × F of at most 1e10; report the estimate instead."
            )
        signed = scale.signed_statistic
        sides: tuple[int, ...] = (1,) if signed is None else (-1, 1)
        if record.side:
            sides = (scale.prior_side,)
        with np.errstate(all="ignore"):
            self.shift = ShiftPosterior(
                curves.kernel, stat, curves.tau2(omega), signed, sides
            )

    def pdf(self, effect: Column, prior_only: bool = False) -> Column:
        effects = np.ravel(effect)
        with np.errstate(all="ignore"):
            size, slope = self.scale.signed_size(effects)
            density = self.shift.pdf(size * self.unit, prior_only)
            density = np.where(density > 0, density * self.unit * slope, 0.0)
        return np.where(np.isnan(effects), np.nan, density).reshape(np.shape(effect))[()]

    def _effect(self, shift: Column) -> Column:
        return self.scale.omega(shift / self.unit)

    def mean(self) -> float:
        with np.errstate(all="ignore"):
            return self.shift.mean(self._effect)

    def interval(self, level: float) -> tuple[float, float]:
        tail = (1 - level) / 2
        with np.errstate(all="ignore"):
            low, high = self.shift.quantile(tail), self.shift.quantile(1 - tail)
            return float(self._effect(low)), float(self._effect(high))
