"""The posterior of one test's effect, or of one that studies share, on its own scale."""

from typing import NamedTuple

import numpy as np

from .._columns import Column
from .._effects.form import kernel_form
from .._errors import BFFError, show
from .._maths.posterior import Likelihood, OneTest, ShiftPosterior
from .base import Curve
from .per_test import TestCurves
from .pooling import Link

# Past this, rounding in the log-likelihood would show in the density.
_LARGEST_NONCENTRALITY = 1e10


class EffectLikelihood(NamedTuple):
    """What the data say of an effect."""

    of_shift: Likelihood
    # The squared shift at a size of 1.
    unit: float
    # The prior's scale at a size of 1.
    tau2_unit: float
    # The signs that H1 allows, in rising order.
    sides: tuple[int, ...]
    df: float
    # From a size to what the shift is proportional to.
    link: Link = Link()


def likelihood_of(test: TestCurves) -> EffectLikelihood:
    stat, estimator = kernel_form(test.record), test.estimator
    side, root = int(test.record.side), estimator.root
    sides = (side,) if side else (-1, 1) if estimator.signed else (1,)
    usual = OneTest(stat, root if estimator.signed else None)
    of_shift = estimator.likelihood(np.array([root]), np.array([stat.m]), np.ones(1), usual)
    return EffectLikelihood(of_shift, test.scale.unit(), test.tau2_at(1.0), sides, stat.m)


class EffectPosterior:
    def __init__(self, curve: Curve, data: EffectLikelihood, omega: float) -> None:
        self.curves, self.omega, self.scale = curve, omega, curve.scale
        likelihood, unit, tau2_unit, sides, df, self.link = data
        self.unit = np.sqrt(unit)
        size = self.link.units(self.scale.size(omega))
        mode = size * self.unit
        if not 1e-12 <= mode <= 1e15:
            raise BFFError(
                f"omega={show(omega)} gives no posterior. Pass the effect size that sets "
                "H1, from 1e-12 to 1e15 standard errors away from no effect."
            )
        tau2 = tau2_unit * size**2
        if not min(likelihood.mode**2, df * (1 + tau2)) <= _LARGEST_NONCENTRALITY:
            raise BFFError(
                f"The statistic is {show(self.curves.record.statistic)}. A posterior needs "
                "z², t², chi2 or df × F of at most 1e10; report the estimate instead."
            )
        folded = not np.all(curve.estimator.shows_sign)
        with np.errstate(all="ignore"):
            self.shift = ShiftPosterior(self.curves.kernel, likelihood, tau2, sides, folded)

    def pdf(self, effect: Column, prior_only: bool = False) -> Column:
        effects = np.ravel(effect)
        with np.errstate(all="ignore"):
            size, slope = self.scale.signed_size(effects)
            slope = slope * self.link.slope(size)
            density = self.shift.pdf(self.link.units(size) * self.unit, prior_only)
            density = np.where(density > 0, density * self.unit * slope, 0.0)
        return np.where(np.isnan(effects), np.nan, density).reshape(np.shape(effect))[()]

    def _effect(self, shift: Column) -> Column:
        return self.scale.omega(self.link.size(shift / self.unit))

    def mean(self) -> float:
        with np.errstate(all="ignore"):
            return self.shift.mean(self._effect)

    def interval(self, level: float) -> tuple[float, float]:
        tail = (1 - level) / 2
        with np.errstate(all="ignore"):
            low, high = self.shift.quantile(tail), self.shift.quantile(1 - tail)
            return float(self._effect(low)), float(self._effect(high))
