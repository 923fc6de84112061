"""The curve of one effect that all the studies share."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..._columns import Array, Column, anywhere
from ..._digits import number, p_clause
from ..._errors import BFFError
from ..._maths.pooled import Pool
from ..._maths.posterior import Estimates, Likelihood
from ..._record.record import FAMILY_NAMES, Note, is_signed
from ..effect_posterior import EffectLikelihood
from ..effects import Observed
from ..form import kernel_form
from .base import Combination

# A five-point difference with this step is exact to about 1e-10.
_OFFSETS = 0.004 * np.array([-2, -1, 1, 2])
_DIFFERENCE = np.array([1, -8, 8, -1])


@dataclass(frozen=True, eq=False)
class CommonEffect(Combination):
    key, name = "common", "Common effect"
    h1 = "shared by all studies"
    effect_words = (
        "one effect that all studies share. For a separate effect in each, use "
        "combine(..., effect='independent')."
    )

    def __post_init__(self) -> None:
        """Refuse studies that cannot share one signed effect."""
        record = self.studies.record
        if anywhere(unsigned := ~is_signed(record.family)):
            first = int(np.argmax(unsigned))
            raise BFFError(
                f"{record.where(first)}effect='common' needs each study's direction, which "
                f"{FAMILY_NAMES[record.at(first).family]} does not have. Use the z or t "
                "form of the test, or effect='independent'."
            )
        if anywhere(record.side != 0) and anywhere(record.side == 0):
            raise BFFError(
                "effect='common' has one prior, but some studies are one-sided and some "
                "two-sided. Build them all with the same alternative."
            )

    def _column(self, values: Column) -> Array:
        return np.broadcast_to(values, self.studies.record.size).astype(float)

    @cached_property
    def _units(self) -> Array:
        return self._column(self.scale.unit())

    @property
    def unit(self) -> float:
        """The pooled noncentrality, squared, at a size of 1."""
        return float(self._units.sum())

    @cached_property
    def side(self) -> int:
        sides = self._column(self.studies.record.side)
        return int(sides.max())

    @cached_property
    def _statistics(self) -> Array:
        """Opposite alternatives mean that outcomes are coded in opposite directions."""
        record = self.studies.record
        return self._column(
            record.statistic * (record.side * self.side if self.side else 1)
        )

    @cached_property
    def pool(self) -> Pool:
        df = self._column(kernel_form(self.studies.record).m)
        return Pool(self._statistics, df, np.sqrt(self._units / self.unit))

    def _log_scale(self, log_size: Array) -> Array:
        return np.log(self.studies.kernel.scale(self.unit, 0)) + 2 * log_size

    @np.errstate(all="ignore")
    def _at(self, log_size: Array) -> Array:
        kernel, log_scale = self.studies.kernel, self._log_scale(log_size)
        return self.pool.likelihood.log_bf(kernel, log_scale, self.side)

    @np.errstate(all="ignore")
    def log_bf_at(self, size: Column) -> Column:
        return self._at(np.log(np.ravel(size))).reshape(np.shape(size))[()]

    @np.errstate(all="ignore")
    def without_each(self, omega: Array) -> Array:
        if self.studies.record.size == 1:
            return np.zeros((1, omega.size))
        kernel, log_scale = (
            self.studies.kernel,
            self._log_scale(np.log(self.scale.size(omega))),
        )
        return np.array(
            [
                others.log_bf(kernel, log_scale + np.log(share), self.side)
                for others, share in self.pool.without_each()
            ]
        )

    def _slope(self, log_size: Array) -> Array:
        nearby = log_size[:, None] + _OFFSETS
        return self._at(nearby.ravel()).reshape(nearby.shape) @ _DIFFERENCE

    @property
    def _span(self) -> tuple[float, float]:
        likelihood, root = self.pool.likelihood, np.sqrt(self.unit)
        mode = abs(likelihood.mode)
        return -np.log(3 * root * (1 + mode)), np.log(3 * (mode + likelihood.width) / root)

    @property
    def _noise(self) -> float:
        if self.pool.all_z:
            return 10 * self.studies.kernel.noise
        return 1e-10 * self.studies.record.size**0.5

    @property
    @np.errstate(all="ignore")
    def likelihood(self) -> EffectLikelihood:
        sides = (self.side,) if self.side else (-1, 1)
        pool, tau2_unit = self.pool, self.studies.kernel.scale(self.unit, 0)
        of_shift: Likelihood
        if self.scale.uses_se and not pool.all_z:
            of_shift = Estimates(pool.t, pool.df, pool.weights)
        else:
            of_shift = pool.likelihood
        return EffectLikelihood(of_shift, self.unit, tau2_unit, sides, np.inf)

    @property
    def weights(self) -> Array:
        return 1 / self.scale.pooling(self._statistics, self.pool.df).variances

    @np.errstate(all="ignore")
    def observed(self, level: float = 0.95) -> Observed:
        """The inverse-variance mean."""
        effects, variances, size = self.scale.pooling(self._statistics, self.pool.df)
        mean = np.average(effects, weights=1 / variances)
        half = special.ndtri((1 + level) / 2) / np.sqrt(np.sum(1 / variances))
        return Observed(self.scale.shared, size(mean), size(mean - half), size(mean + half))

    @property
    @np.errstate(all="ignore")
    def notes(self) -> tuple[Note, ...]:
        if not (df := self.studies.record.size - 1):
            return super().notes
        effects, weights = self.scale.comparable_effects(self._statistics, self.pool.df)
        q = float(weights @ (effects - np.average(effects, weights=weights)) ** 2)
        p = float(special.chdtrc(df, q))
        text = f"Cochran's Q({df}) = {number(q)}, {p_clause(p)}"
        if p < 0.05:
            text += ": the studies disagree with one shared effect, so this BF may mislead"
        return (
            *super().notes,
            Note(f"{text}.", "the studies disagree" if p < 0.05 else ""),
        )

    def _own_notes(self) -> Iterator[Note]:
        if self.scale.uses_se and np.ptp(np.nan_to_num(self.studies.record.null)):
            yield Note(
                "The studies test different null values, so what they share is the "
                "distance from their own null, not the estimate.",
                caution="the studies' null values differ",
            )
        if np.ptp(self.studies.record.side):
            yield Note("The signs of the 'less' studies are reversed before pooling.")
