"""What every kind of curve offers. Each works in sizes, and the scale gives omega."""

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from .._columns import Column, exp
from .._effects.observed import Observed
from .._scales.scale import Scale

if TYPE_CHECKING:
    from .per_test import TestCurves

Intervals: TypeAlias = list[tuple[float, float]]


class Curve(ABC):
    """Results are scalars, except that a table's have one entry a test."""

    @property
    @abstractmethod
    def tests(self) -> "TestCurves":
        """The test or tests that it is made from."""

    @property
    def scale(self) -> Scale:
        return self.tests.scale

    @property
    def side(self) -> Column:
        """That of H1."""
        return self.tests.record.side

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

    @abstractmethod
    def with_tests(self, tests: "TestCurves") -> "Curve":
        """The same kind of curve, from the same tests under another prior or scale."""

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
