"""One test's posterior, on its own effect-size scale."""

import numpy as np

from .._columns import Column
from .._errors import BFFError, show
from .._maths.posterior import ShiftPosterior
from .._record.record import is_signed
from .curves import Curves
from .mapping import kernel_form, noncentrality_unit

# Past this, rounding in the log-likelihood would show in the density.
_LARGEST_NONCENTRALITY = 1e10


class EffectPosterior:
    def __init__(self, curves: Curves, omega: float) -> None:
        record = curves.record
        if not 1e-12 <= omega <= 1e6:
            raise BFFError(
                f"omega={show(omega)} gives no posterior. Pass the effect size that "
                "H1 is centred on, from 1e-12 to 1e6: posterior(0.5)."
            )
        stat = kernel_form(record)
        shrunk = min(stat.h, stat.m * (1 + curves.tau2(omega)))
        if not shrunk <= _LARGEST_NONCENTRALITY:
            raise BFFError(
                f"The statistic is {show(record.statistic)}. A posterior needs z², "
                "t², chi2 or df × F of at most 1e10; report the estimate instead."
            )
        self.curves, self.omega = curves, omega
        self.unit = np.sqrt(noncentrality_unit(record, curves.effect_size))
        signed = is_signed(record.family)
        either_side = (-1, 1) if signed else (1,)
        sides = (int(record.side),) if record.side else either_side
        with np.errstate(all="ignore"):
            self.shift = ShiftPosterior(
                curves.kernel,
                stat,
                curves.tau2(omega),
                record.statistic if signed else None,
                sides,
            )

    def pdf(self, effect: Column, prior_only: bool = False) -> Column:
        with np.errstate(all="ignore"):
            density = self.shift.pdf(np.ravel(effect) * self.unit, prior_only)
            return (density * self.unit).reshape(np.shape(effect))[()]

    def mean(self) -> float:
        with np.errstate(all="ignore"):
            return float(self.shift.mean() / self.unit)

    def interval(self, level: float) -> tuple[float, float]:
        tail = (1 - level) / 2
        with np.errstate(all="ignore"):
            low, high = self.shift.quantile(tail), self.shift.quantile(1 - tail)
        return float(low / self.unit), float(high / self.unit)
