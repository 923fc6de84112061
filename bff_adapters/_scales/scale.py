"""What every effect-size scale answers for: the mapping from omega."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import ClassVar

import numpy as np

from .._columns import Column, Rows, anywhere, choose, pick
from .._errors import BFFError, show
from .._maths.kernel import Kernel
from .._record.meaning import Basis, Measure
from .._record.record import NAN, Record, is_signed
from .._types import EffectSize
from .axes import Axis
from .words import Words

SCALE_OF: dict[str, type["Scale"]] = {}


class Scale(ABC):
    """A scale, as it applies to one record's tests.

    The mathematics works in sizes, which are proportional to the root of the
    noncentrality. omega is a size as the user states it.
    """

    key: ClassVar[EffectSize]
    # It decides how a sample's size is estimated, and how studies are pooled.
    basis: ClassVar[Basis]
    # What it is, in a list of the scales, if its key does not say.
    hint: ClassVar[str] = ""
    # Completes "effect_size=... needs".
    needs: ClassVar[str]
    # For a frame or a regression table, if the user gives none. It may be NaN.
    default_omega: ClassVar[float]
    # What an estimate is, when a user gives it on this scale.
    given_measure: ClassVar[Measure] = Measure.EFFECT
    # Its range and spacing are in `axes`, and its names in `words`.
    axis: ClassVar[Axis]
    describe: ClassVar[Callable[[Record], Words]]

    def __init_subclass__(cls) -> None:
        SCALE_OF[cls.key] = cls

    def __init__(self, record: Record) -> None:
        self.record = record

    @cached_property
    def words(self) -> Words:
        return type(self).describe(self.record)

    @abstractmethod
    def lacking(self) -> Column:
        """Which tests it cannot serve."""

    @abstractmethod
    def unit(self, rows: Rows = ()) -> Column:
        """The noncentrality (squared, for z and t) at a size of 1."""

    @property
    def n_used(self) -> Column:
        """The n that `unit` rests on; NaN if it needs none."""
        return NAN

    def _extra_df(self, rows: Rows, less: int) -> Column:
        """The df of chi2 and F tests, `less` some; 0 for z and t."""
        unsigned = ~is_signed(pick(self.record.family, rows))
        df = pick(self.record.df, rows)
        return choose(unsigned, df - less, 0) if anywhere(unsigned) else 0

    def tau2_unit(self, kernel: Kernel, rows: Rows = ()) -> Column:
        """τ² at a size of 1. It puts the mode of the noncentrality's root at the size."""
        return kernel.scale(self.unit(rows), self._extra_df(rows, 1))

    def h1_centre(self, kernel: Kernel) -> Column:
        """The true size that H1 is set at, when omega's size is 1."""
        return 1.0

    def size(self, omega: Column) -> Column:
        """Override `omega` and `signed_size` with it."""
        return omega

    def omega(self, size: Column) -> Column:
        """It rises with a positive size. A negative one is the other direction."""
        return size

    def signed_size(self, effect: Column) -> tuple[Column, Column]:
        """The inverse of `omega`, and its slope. NaN outside the scale's range."""
        return effect, 1.0

    def effect(self, size: Column) -> Column:
        """The effect that is a signed `size` away from H0."""
        return self.omega(size)

    def possible(self, effect: Column) -> Column:
        """The nearest effect that can occur."""
        return effect

    @property
    def nulls_differ(self) -> bool:
        """Whether H0's value differs between the tests."""
        return bool(np.ptp(np.nan_to_num(self.effect(0.0), nan=self.axis.null)))

    @property
    def shared(self) -> "Scale":
        """For what holds of all the tests at once: a pooled effect, or H1."""
        return self

    def checked(self, omega: Column, name: str = "omega") -> Column:
        """Refuse finite values of 0 or more that are outside the scale's range."""
        if self.axis.bound < np.inf and anywhere(omega >= self.axis.bound):
            raise BFFError(
                f"{name}={show(np.nanmax(omega))} is not a value of {self.words.symbol}. "
                f"Pass values from 0 to below {self.axis.bound:g}."
            )
        return omega
