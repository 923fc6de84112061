"""What every kind of curve offers. Each works in sizes, and the scale gives omega."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np

from .._columns import Array, Column, anywhere, exp
from .._effects.estimators import Estimator, estimator_on
from .._effects.observed import Observed
from .._errors import BFFError, show
from .._maths.kernel import Kernel
from .._maths.priors import Prior, default_priors
from .._record.record import Note, Record, is_signed
from .._scales.choice import SCALE_OF, checked_scale
from .._scales.scale import Scale
from .._types import EffectSize

Intervals: TypeAlias = list[tuple[float, float]]


def checked_prior(record: Record, prior: Prior) -> Prior:
    if not isinstance(prior, Prior):
        calls = ", ".join(map(repr, default_priors()))
        raise BFFError(
            f"prior={show(prior)} is not a prior. Pass one of {calls}, with the brackets."
        )
    if not prior._serves_unsigned:
        unsigned = ~is_signed(record.family) & ~np.isnan(record.statistic)
        if anywhere(unsigned):
            calls = ", ".join(repr(p) for p in default_priors() if p._serves_unsigned)
            raise BFFError(
                f"{record.where(int(np.argmax(unsigned)))}prior={prior} is defined "
                f"for z and t tests only, not for chi2 or F. Use one of {calls}."
            )
    return prior


@dataclass(frozen=True, eq=False)
class Curve(ABC):
    """Results are scalars, except that a table's have one entry a test."""

    # The test or tests that it is made from.
    record: Record
    prior: Prior
    effect_size: EffectSize

    @cached_property
    def scale(self) -> Scale:
        return SCALE_OF[self.effect_size](self.record)

    @cached_property
    def estimator(self) -> Estimator:
        return estimator_on(self.scale)

    @property
    def kernel(self) -> Kernel:
        return self.prior._kernel

    @property
    def side(self) -> Column:
        """That of H1."""
        return self.record.side

    @property
    def notes(self) -> tuple[Note, ...]:
        """Its own caveats, beside those of its tests, which the estimator gives."""
        return ()

    def with_options(self, prior: Prior, effect_size: object) -> Self:
        """Refuse a prior or scale that cannot serve its tests."""
        prior = checked_prior(self.record, prior)
        return replace(
            self, prior=prior, effect_size=checked_scale(self.record, effect_size)
        )

    @abstractmethod
    def h1_range(self, size: Column) -> Array:
        """The true sizes that hold the central 80% of H1: two rows, and a column a test."""

    @abstractmethod
    def log_bf_at(self, size: Column) -> Column: ...

    @property
    @abstractmethod
    def peak_size(self) -> Column: ...

    @property
    @abstractmethod
    def peak_log_bf(self) -> Column: ...

    @abstractmethod
    def log_crossing(self, level: float, rising: bool = False) -> Column:
        """The log size of the last fall (or first rise) through `level`; -inf if none."""

    @property
    @abstractmethod
    def log_breakeven(self) -> Column:
        """Held as a log size: for a strong result it can overflow a double."""

    @abstractmethod
    def intervals(self, level: float) -> Intervals | list[Intervals]:
        """The values of omega at which log BF ≥ `level`; a table has one list a test."""

    def observed(self, level: float = 0.95) -> Observed | None:
        """The effect that the curve is about; None if each study has its own."""
        return None

    def log_bf(self, omega: Column) -> Column:
        return self.log_bf_at(self.scale.size(omega))

    @property
    def peak_omega(self) -> Column:
        return self.scale.omega(self.peak_size)

    @property
    def breakeven_omega(self) -> Column:
        return self.omega_from_log(self.log_breakeven)

    def omega_from_log(self, log_size: Column) -> Column:
        with np.errstate(all="ignore"):
            return self.scale.omega(exp(log_size))
