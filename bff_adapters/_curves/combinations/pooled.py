"""What the models with one signed effect behind all the studies have in common."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy import special

from ..._columns import Array, Column, anywhere
from ..._digits import number, p_clause
from ..._effects.observed import Observed
from ..._errors import BFFError
from ..._maths.priors import Prior
from ..._record.record import FAMILY_NAMES, Note, is_signed
from ..base import Curve
from ..pooling import Pooling, units_for
from .base import Combination

# A five-point difference with this step is exact to about 1e-10.
_OFFSETS = 0.004 * np.array([-2, -1, 1, 2])
_DIFFERENCE = np.array([1, -8, 8, -1])


@dataclass(frozen=True, eq=False)
class Pooled(Combination):
    pooling: Pooling

    @classmethod
    def of(cls, studies: Curve, heterogeneity: object = None, stated_in: str = "") -> Self:
        units = units_for(studies.estimator)
        pooling = Pooling(units, heterogeneity, stated_in or units.name)
        return cls(studies.record, studies.prior, studies.effect_size, pooling)

    def with_options(self, prior: Prior, effect_size: object) -> Self:
        studies = self.studies.with_options(prior, effect_size)
        return self.of(studies, self.pooling.heterogeneity, self.pooling.stated_in)

    def __post_init__(self) -> None:
        """Refuse studies that cannot share one signed effect."""
        record = self.record
        if anywhere(unsigned := ~is_signed(record.family)):
            first = int(np.argmax(unsigned))
            raise BFFError(
                f"{record.where(first)}effect={self.key!r} needs each study's direction, "
                f"which {FAMILY_NAMES[record.at(first).family]} does not have. Use the z "
                "or t form of the test, or effect='independent'."
            )
        if anywhere(record.side != 0) and anywhere(record.side == 0):
            raise BFFError(
                f"effect={self.key!r} has one prior, but some studies are one-sided and "
                "some two-sided. Build them all with the same alternative."
            )

    def _column(self, values: Column) -> Array:
        return np.broadcast_to(values, self.record.size).astype(float)

    @cached_property
    def side(self) -> int:
        return int(np.max(self.record.side))

    @property
    def _sides(self) -> tuple[int, ...]:
        return (self.side,) if self.side else (-1, 1)

    @cached_property
    def _signs(self) -> Array:
        """Opposite alternatives mean that outcomes are coded in opposite directions."""
        return self._column(self.record.side * self.side if self.side else 1)

    @cached_property
    def _statistics(self) -> Array:
        return self._signs * self.record.statistic

    @cached_property
    @np.errstate(all="ignore")
    def _effects(self) -> tuple[Array, Array]:
        """The tested effects in the pooled units, and the variances that the tests used."""
        return self.pooling.units.effects(self.estimator, self._statistics)

    @cached_property
    @np.errstate(all="ignore")
    def _sample_effects(self) -> tuple[Array, Array]:
        """The samples' own, which differ after a score test or an adjustment."""
        t = self._statistics + self._signs * self.record.meaning.adjustment
        effects, variances = self.pooling.units.effects(self.estimator, t)
        return effects, variances * self.estimator.widening**2

    @np.errstate(all="ignore")
    def log_bf_at(self, size: Column) -> Column:
        return self._at(np.log(np.ravel(size))).reshape(np.shape(size))[()]

    def _slope(self, log_size: Array) -> Array:
        nearby = log_size[:, None] + _OFFSETS
        return self._at(nearby.ravel()).reshape(nearby.shape) @ _DIFFERENCE

    @property
    @abstractmethod
    def weights(self) -> Array: ...

    @abstractmethod
    def _multiplier(self, level: float) -> float:
        """How many standard errors the pooled effect's interval reaches."""

    def _pooled(self, level: float) -> tuple[float, float, float]:
        """The weighted mean, and the ends of its interval."""
        mean = np.average(self._sample_effects[0], weights=self.weights)
        half = self._multiplier(level) / np.sqrt(self.weights.sum())
        return mean, mean - half, mean + half

    @np.errstate(all="ignore")
    def observed(self, level: float = 0.95) -> Observed:
        units, ends = self.pooling.units, self._pooled(level)
        name = units.effect_name(self.estimator)
        return Observed(self.scale.shared, name, *map(units.link.size, ends))

    @property
    @abstractmethod
    def _q(self) -> float:
        """Cochran's Q."""

    @property
    def _i2_words(self) -> str:
        """The share of the studies' variance that is not sampling error."""
        df = self.record.size - 1
        return f"I² = {1 - df / max(self._q, df):.0%}"

    @property
    def _q_words(self) -> str:
        df = self.record.size - 1
        p = p_clause(special.chdtrc(df, self._q))
        return f"Cochran's Q({df}) = {number(self._q)}, {p}"

    def facts(self, omega: float) -> list[tuple[str, str]]:
        several = self.record.size > 1
        return [("Spread", self._i2_words)] if several else []

    def _own_notes(self) -> Iterator[Note]:
        if self.scale.nulls_differ:
            yield Note(
                "The studies test different null values, so what they share is the "
                "distance from their own null, not the estimate.",
                caution="the studies' null values differ",
            )
        if np.ptp(self.record.side):
            yield Note("The signs of the 'less' studies are reversed before pooling.")
