"""What every effect-size scale answers for."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import ClassVar, NamedTuple

import numpy as np

from .._columns import Array, Column, Rows, anywhere, choose, pick
from .._digits import number
from .._errors import BFFError, show
from .._maths.gamma import log_rising_excess
from .._maths.intervals import noncentral_interval
from .._maths.kernel import Kernel
from .._maths.statistic import INFINITE_DF
from .._record.meaning import Basis, Measure, OmegaKind
from .._record.record import Family, Note, NoteKind, Record, is_signed, matches
from .._types import EffectSize

SCALE_OF: dict[str, type["Scale"]] = {}


class Words(NamedTuple):
    """How to speak of omega for some tests."""

    # As an axis is titled, and as in "d = 0.5".
    name: str
    symbol: str
    meaning: str
    # Conventional sizes, and the one to use when the user gives none.
    benchmarks: tuple[float, ...] = ()
    default: float | None = None
    # The edges between very small, small, medium and large; empty if there are none.
    edges: tuple[float, ...] = ()
    # What an observed or true effect is called, if not `symbol`.
    effect: str = ""


class Link(NamedTuple):
    """Between a signed size and the units in which a meta-analysis pools effects."""

    units: Callable[[Column], Column] = np.positive
    size: Callable[[Column], Column] = np.positive
    # The derivative of `units`.
    slope: Callable[[Column], Column] = np.ones_like


class Pooling(NamedTuple):
    """Studies' effects in units in which they are nearly normal."""

    effects: Array
    variances: Array
    # What the units are, and a usual scale for a between-study SD; None if there is none.
    units: str
    usual_sd: float | None
    link: Link = Link()


def _arcsinh_slope(size: Column) -> Column:
    return 1 / np.hypot(1, size)


def fishers_z(t: Array, df: Array) -> Pooling:
    link = Link(np.arcsinh, np.sinh, _arcsinh_slope)
    effects, variances = np.arcsinh(t / np.sqrt(df)), 1 / np.maximum(df - 1, 1e-9)
    return Pooling(effects, variances, "Fisher's z", 0.25, link)


class Scale(ABC):
    """A scale, as it applies to one record's tests.

    The mathematics works in sizes, which are proportional to the root of the
    noncentrality. omega is a size as the user states it.
    """

    key: ClassVar[EffectSize]
    basis: ClassVar[Basis]
    # Which `basis` it is, for those who must ask the user for it or show it.
    uses_n: ClassVar[bool] = False
    uses_se: ClassVar[bool] = False
    # What it is, in a list of the scales, if its key does not say.
    hint: ClassVar[str] = ""
    # Completes "effect_size=... needs".
    needs: ClassVar[str]
    # omega under H0, and its upper bound.
    null: ClassVar[float] = 0.0
    bound: ClassVar[float] = np.inf
    # No one reports an omega beyond this.
    plausible: ClassVar[float] = np.inf
    # Whether a size is the log of omega, so that its axis is logarithmic.
    logarithmic: ClassVar[bool] = False
    # Whether an effect on it has a direction.
    directed: ClassVar[bool] = True
    # What an estimate is, when a user gives it on this scale.
    given_measure: ClassVar[Measure] = Measure.EFFECT
    # What a size is in, where that is not omega's own units.
    size_units: ClassVar[str] = ""
    # Whether tests of different things can share one omega.
    unit_free: ClassVar[bool] = True

    def __init_subclass__(cls) -> None:
        SCALE_OF[cls.key] = cls

    def __init__(self, record: Record) -> None:
        self.record = record

    # The mapping.

    @abstractmethod
    def lacking(self) -> Column:
        """Which tests it cannot serve."""

    @abstractmethod
    def unit(self, rows: Rows = ()) -> Column:
        """The noncentrality (squared, for z and t) at a size of 1."""

    def _extra_df(self, rows: Rows, less: int) -> Column:
        """The df of chi2 and F tests, `less` some; 0 for z and t."""
        unsigned, df = (
            ~is_signed(pick(self.record.family, rows)),
            pick(self.record.df, rows),
        )
        return choose(unsigned, df - less, 0) if anywhere(unsigned) else 0

    def tau2_unit(self, kernel: Kernel, rows: Rows = ()) -> Column:
        """τ² at a size of 1. It puts the mode of the noncentrality's root at the size."""
        return kernel.scale(self.unit(rows), self._extra_df(rows, 1))

    def h1_centre(self, kernel: Kernel) -> Column:
        """The true size that H1 is set at, when omega's size is 1."""
        return 1.0

    def size(self, omega: Column) -> Column:
        """Override `omega`, `signed_size` and `formula` with it."""
        return omega

    def omega(self, size: Column) -> Column:
        """A negative size gives the effect in the other direction."""
        return size

    def signed_size(self, effect: Column) -> tuple[Column, Column]:
        """The inverse of `omega`, and its slope. NaN outside the scale's range."""
        return effect, 1.0

    def checked(self, omega: Column, name: str = "omega") -> Column:
        """Refuse finite values of 0 or more that are outside the scale's range."""
        if self.bound < np.inf and anywhere(omega >= self.bound):
            raise BFFError(
                f"{name}={show(np.nanmax(omega))} is not a value of {self.words.symbol}. "
                f"Pass values from 0 to below {self.bound:g}."
            )
        return omega

    # The sample.

    @property
    def chi2(self) -> Column:
        """z², t², chi2, or F times its df. NaN where that measures no effect."""
        record = self.record
        per_df = choose(matches(record.family, Family.F), record.df, 1.0)
        per_df = choose(
            matches(record.omega_kind, OmegaKind.VARIANCE_RATIO), np.nan, per_df
        )
        return record.statistic * choose(is_signed(record.family), record.statistic, per_df)

    @property
    def observed_size(self) -> Column:
        return np.sqrt(self.chi2 / self.unit())

    @property
    def signed(self) -> Column:
        """Which tests' effects have a known direction."""
        return is_signed(self.record.family)

    @property
    def root(self) -> Column:
        """The root of `chi2`, with the effect's sign if that is known."""
        return choose(self.signed, self.record.statistic, np.sqrt(self.chi2))

    def effect(self, size: Column) -> Column:
        """The effect that is a signed `size` away from H0."""
        return self.omega(size)

    @property
    def observed_effect(self) -> Column:
        return self.effect(np.copysign(self.observed_size, self.root))

    def size_interval(self, k: Array, m: Array, level: float) -> tuple[Array, Array]:
        """A confidence interval for each test's signed size, given its df as an F's."""
        root, signed = (
            np.atleast_1d(self.root),
            np.broadcast_to(self.signed & self.directed, k.size),
        )
        low, high = noncentral_interval(
            np.where(signed, root, abs(root)), k, m, signed, level
        )
        return low / np.sqrt(self.unit()), high / np.sqrt(self.unit())

    def pooling(self, t: Array, df: Array) -> Pooling:
        """z or t tests as a meta-analysis takes them: Hedges' g, or Fisher's z."""
        if np.all(self.record.omega_kind == OmegaKind.CORRELATION):
            return fishers_z(t, df)
        g = (
            np.exp(log_rising_excess(np.maximum(df - 1, 1) / 2, 0.5))
            * t
            / np.sqrt(self.unit())
        )
        g *= np.sqrt(np.maximum(df - 1, 1) / df)
        extra = np.where(df < INFINITE_DF, g * g / (2 * self.record.n), 0.0)
        return Pooling(g, 1 / self.unit() + extra, "standardized units", 0.5)

    @property
    def shared(self) -> "Scale":
        """For what holds of all the tests at once: a pooled effect, or H1."""
        return self

    @property
    def preferred(self) -> "Scale":
        """The scale on which a report gives these tests' effects."""
        return self

    @property
    def also_shown(self) -> "list[Scale]":
        """Better-known scales, which one test's summary adds."""
        return []

    def comparable_effects(self, t: Array, df: Array) -> tuple[Array, Array]:
        """Nearly normal effects of z or t tests, and their weights in Cochran's Q."""
        if np.all(self.record.omega_kind == OmegaKind.CORRELATION) and self.unit_free:
            # Fisher's z, since both variables are sampled.
            effects, variances, *_ = fishers_z(t, df)
            return effects, 1 / variances
        # A standardized effect also carries the error of its estimated SD.
        extra = 0 * t if self.uses_se else t * t / (2 * df)
        return t / np.sqrt(self.unit()), self.unit() / (1 + extra)

    # The axis.

    def spaced(self, low: float, high: float, points: int) -> Array:
        return np.linspace(low, high, points)

    def further(self, omega: float, times: float, share: float) -> float:
        """`times` as far along the axis, but at most this `share` of the way to its end."""
        return min(times * omega, omega + share * (self.bound - omega))

    # The words.

    @property
    @abstractmethod
    def words(self) -> Words: ...

    @property
    def kinds(self) -> list[str]:
        """The different things that one omega would stand for in these tests."""
        return []

    @property
    def formula(self) -> str:
        """The squared size, in symbols."""
        return f"{self.words.symbol}²"

    @property
    def paper_row(self) -> str:
        """The row of the paper's Table 1 that maps one test's omega; "" if none does."""
        return ""

    def direction(self, size: float) -> str:
        """Completes "The estimate is"."""
        return "positive" if size > 0 else "negative"

    def equivalent(self, kernel: Kernel) -> str:
        """For one test, the better-known effect size that gives the same BF."""
        return ""

    @property
    def notes(self) -> tuple[Note, ...]:
        """The record's notes that hold on this scale."""
        return tuple(
            note
            for note in self.record.notes
            if note.basis in (None, self.basis) and note.kind is not NoteKind.IF_MONITORED
        )

    @property
    def stored_omega(self) -> float:
        """For a frame or a regression table, if the user gives none. It may be NaN."""
        return np.nan if self.words.default is None else self.words.default

    def text(self, omega: float) -> str:
        """An effect size that was computed, not chosen. Near 1 it needs more digits."""
        gap = abs(omega - 1)
        if 1 in (self.null, self.bound) and 1e-12 < gap < 0.095:
            return f"{omega:.{1 - int(np.floor(np.log10(gap)))}f}"
        return number(omega) if omega != self.null else f"{omega:g}"

    def planning_assumption(self, sd: float) -> str:
        """What a plan must assume, to know the noncentrality; "" if n is enough."""
        return ""

    def cohens_equivalent(self, size: float) -> str:
        """One test's true size as a power analysis states it, if that differs."""
        return ""

    def rounded(self, omega: float) -> float:
        """A nearby omega that a person would choose."""
        return round_number(omega)


def round_number(value: float) -> float:
    """The nearest of 1, 2, 3 or 5 times a power of ten."""
    power = 10.0 ** np.floor(np.log10(value))
    steps = power * np.array([1, 2, 3, 5, 10])
    return float(f"{steps[np.argmin(np.abs(np.log(steps / value)))]:.1g}")
