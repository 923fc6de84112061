"""New Axes, and ticks for Bayes factors and effect sizes that suit the room there is."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib import cbook, ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D

from ..._columns import Array, Column
from ..._digits import from_log
from ..._errors import BFFError, show
from .lettering import typeset, width_of

# Okabe and Ito's palette, less its yellow.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
# With the colours, these tell 21 curves apart.
_DASHES = ("-", "--", ":")
RULE: dict[str, Any] = {"color": "0.3", "linewidth": 0.8, "zorder": 1}
_LOG_10 = math.log(10)
_COMPRESSED = "\n(compressed axis)"


def axes_or_new(ax: object, size: tuple[float, float] = (5.6, 3.8)) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        return plt.subplots(figsize=size, layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise BFFError(
            f"ax={show(ax)} is not a matplotlib Axes. Pass one from plt.subplots(); "
            "effect sizes go in omega=."
        )
    return ax


def nth_style(index: int) -> dict[str, Any]:
    colour, dash = index % len(COLOURS), index // len(COLOURS) % len(_DASHES)
    return {"color": COLOURS[colour], "linestyle": _DASHES[dash]}


def line_style(keywords: dict[str, Any]) -> dict[str, Any]:
    """Check the user's line keywords before anything is drawn."""
    keywords = cbook.normalize_kwargs(keywords, Line2D)
    try:
        Line2D([], [], **keywords)
    except (AttributeError, TypeError, ValueError) as error:
        raise BFFError(
            f"plot() takes its own options and matplotlib's line keywords: {error}"
        ) from error
    return keywords


class _RoomyLocator(ticker.Locator):
    """The densest of several sets of ticks whose labels do not touch."""

    def _options(self, low: float, high: float) -> Iterator[Array]:
        raise NotImplementedError

    def _lowest(self, ticks: Array) -> Sequence[float]:
        """Ticks to add below these. The first that has room is taken."""
        return ()

    def __call__(self) -> Any:
        assert self.axis is not None
        return self.tick_values(*self.axis.get_view_interval())

    def tick_values(self, vmin: float, vmax: float) -> Any:
        axis = self.axis
        assert isinstance(axis, Axis)
        low, high = sorted((vmin, vmax))
        ends = axis.get_transform().transform(np.array([low, high]))
        # Tick space allows 3 ems a label along x, and 2 along y.
        room = axis.get_tick_space() + 0.5
        if axis is axis.axes.yaxis:
            # A label at the very top would stick out of the figure.
            top = ends[1:] - 0.15 * np.ptp(ends) / room
            high = axis.get_transform().inverted().transform(top)[0]

        def fit(ticks: Array) -> bool:
            places = axis.get_transform().transform(ticks) / np.ptp(ends) * room
            labels = axis.get_major_formatter().format_ticks(list(ticks))
            needed = 0.62
            if axis is axis.axes.xaxis:
                needed = 0.35 + max((width_of(each, 1) for each in labels), default=0) / 3
            return bool(np.all(np.diff(places) >= needed))

        ticks = np.empty(0)
        for option in self._options(low, high):
            ticks = option[(option >= low) & (option <= high)]
            if ticks.size <= 9 and fit(ticks):
                break
        extended = (np.r_[first, ticks] for first in self._lowest(ticks) if first >= low)
        return next(filter(fit, extended), ticks)


class OddsLocator(_RoomyLocator):
    """Round odds on an axis of log BF, which cannot overflow as a log axis would."""

    def _options(self, low: float, high: float) -> Iterator[Array]:
        for powers in self._powers(low / _LOG_10, high / _LOG_10):
            yield np.unique(np.r_[-powers, 0, powers]) * _LOG_10

    def _lowest(self, ticks: Array) -> Sequence[float]:
        """Evidence for H0 cannot be read with no tick on its side."""
        powers = [] if np.any(ticks < 0) else [*range(12, 0, -1), *np.log10([5, 3, 2])]
        return [-power * _LOG_10 for power in powers]

    def _powers(self, low: float, high: float) -> Iterator[Array]:
        reach = max(high, -low)
        if getattr(self.axis, "get_scale", str)() == "asinh":
            decades = math.ceil(math.log10(max(reach, 10))) + 1
            powers = np.outer(10.0 ** np.arange(decades), [1, 3]).ravel()
            for step in range(1, powers.size):
                yield from (powers[first::step] for first in range(min(step + 1, 3)))
            return
        for bins in (6, 4, 3, 2) if high - low < 0.8 and reach < 4 else ():
            odds = np.asarray(
                ticker.MaxNLocator(bins, steps=[1, 2, 5, 10]).tick_values(1, 10**reach)
            )
            yield np.log10(odds[odds > 1])
        for leading in ([1, 2, 5], [1, 3]) if reach < 4.4 else ():
            yield np.log10(np.outer(10.0 ** np.arange(5), leading).ravel())
        for bins in (8, 6, 4, 3, 2, 1):
            steps = ticker.MaxNLocator(bins, steps=[1, 2, 5, 10], integer=True)
            yield np.abs(np.asarray(steps.tick_values(low, high))).round()


class EvenLocator(_RoomyLocator):
    def _options(self, low: float, high: float) -> Iterator[Array]:
        for bins in (7, 5, 4, 3, 2):
            yield np.asarray(
                ticker.MaxNLocator(bins, steps=[1, 2, 5, 10]).tick_values(low, high)
            )


class CountLocator(EvenLocator):
    def _options(self, low: float, high: float) -> Iterator[Array]:
        return (ticks[ticks % 1 == 0] for ticks in super()._options(low, high))


class RatioLocator(EvenLocator):
    def _options(self, low: float, high: float) -> Iterator[Array]:
        if high / low < 3.2:
            yield from super()._options(low, high)
        first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
        dense = ([1, 1.5, 2, 3, 4, 5, 7], [1, 1.5, 2, 3, 5], [1, 2, 5], [1, 3])
        for leading in dense if last - first < 6 else ():
            yield (
                np.outer(10.0 ** np.arange(first, last + 1), leading).ravel().astype(float)
            )
        powers = np.arange(first, last + 1, dtype=np.float64)
        for step in range(1, last - first + 1):
            yield 10.0 ** powers[powers % step == 0]


class EffectTicks(NamedTuple):
    """Labels a size by the effect that is so far from H0's value, on one side of it."""

    null: float
    sign: int
    logarithmic: bool

    def effect(self, x: Column) -> Column:
        return self.null * x**self.sign if self.logarithmic else self.null + self.sign * x

    def place(self, effect: Column) -> Column:
        if self.logarithmic:
            return (effect / self.null) ** self.sign
        return self.sign * (effect - self.null)

    def set(self, ax: Axes) -> None:
        if self.logarithmic and ax.get_xscale() != "log":
            ax.set_xscale("log")
        plain_ticks(ax.xaxis, _EffectLocator(self), self.effect)


class _EffectLocator(_RoomyLocator):
    """Where the effect is round."""

    def __init__(self, ticks: EffectTicks) -> None:
        self.ticks = ticks

    def _options(self, low: float, high: float) -> Iterator[Array]:
        ticks = self.ticks
        locator = RatioLocator() if ticks.logarithmic else EvenLocator()
        for effects in locator._options(*sorted(map(ticks.effect, (low, high)))):
            yield np.sort(
                ticks.place(effects[effects > 0] if ticks.logarithmic else effects)
            )


class DecadeLocator(_RoomyLocator):
    """Zero, then powers of ten from `start`, for a compressed axis."""

    def __init__(self, start: float) -> None:
        self.first = round(math.log10(start))

    def _options(self, low: float, high: float) -> Iterator[Array]:
        last = math.ceil(math.log10(max(high, 10.0**self.first))) + 1
        for step in range(1, last - self.first + 1):
            yield np.r_[0, 10.0 ** np.arange(self.first + (step > 1), last, step)]


def number_label(value: float) -> str:
    if value and not 1e-4 <= abs(value) < 1e6:
        leading, power = f"{value:.9e}".split("e")
        return typeset(f"{float(leading):.10g}e{power}")
    return typeset(f"{value + 0.0:,.10g}")


def plain_ticks(
    axis: Axis, locator: ticker.Locator, shown: Callable[[float], float] = float
) -> None:
    axis.set_major_locator(locator)
    axis.set_minor_locator(ticker.NullLocator())
    axis.set_major_formatter(ticker.FuncFormatter(lambda x, _: number_label(shown(x))))


def odds_label(log_bf: float, position: int | None = None) -> str:
    power = abs(log_bf) / _LOG_10
    if power < 3.5:
        odds = f"{10**power:,.6g}"
    elif abs(power - round(power)) < 1e-6 * power:
        odds = typeset(f"10^({round(power):.6g})")
    else:
        odds = f"{10**power:,.0f}" if power < 6 else typeset(from_log(abs(log_bf)))
    return f"1:{odds}" if log_bf < 0 else f"{odds}:1"


def odds_axis(axis: Axis) -> str:
    """Put odds on an axis of log BF, and return what its title must add."""
    axis.set_major_locator(OddsLocator())
    axis.set_major_formatter(ticker.FuncFormatter(odds_label))
    axis.set_minor_locator(ticker.NullLocator())
    return _COMPRESSED if axis.get_scale() == "asinh" else ""


def say_compressed(siblings: Sequence[Axes]) -> None:
    """A later plot can compress the x axis that an earlier one shares."""
    for ax in siblings:
        title = ax.get_xlabel()
        said = title.replace("\n", " ").endswith(_COMPRESSED[1:])
        if ax.get_xscale() == "asinh" and title and not said:
            ax.xaxis.label.set_text(title + _COMPRESSED)
