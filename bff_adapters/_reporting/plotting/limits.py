"""The ranges of Axes that share an axis, and so must suit all their curves."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.lines import Line2D

from ..._columns import Array
from ..._curves.base import Curve
from ..ranges import on_axis
from ..words.hypotheses import h1_of
from .axes import DecadeLocator, EffectTicks, plain_ticks

# A grid with fewer points is filled in, or the curve would be a set of chords.
_SMOOTH = 100


class Drawn(NamedTuple):
    curve: Curve
    # The user's own grid, which sets the range.
    omega: Array | None
    # Where the curve starts to move and has fallen; None if it must not set the range.
    reach: tuple[float, float] | None
    # The sizes to point out, as the user stated them.
    stated: tuple[float, ...] = ()

    @property
    def marks(self) -> list[float]:
        return on_axis(self.curve.scale, np.array(self.stated)).tolist()

    @property
    def span(self) -> tuple[float, float]:
        """The sizes to draw: the user's range, widened to reach the marks."""
        if self.omega is None:
            return 0.0, math.inf
        ends = [*self.omega[[0, -1]], *self.marks]
        return min(ends), max(ends)

    @property
    def has_peak(self) -> bool:
        low, high = self.span
        return bool(self.curve.peak_log_bf > 0 and low <= self.curve.peak_omega <= high)


def all_decreases(drawn: dict[Line2D, Drawn]) -> bool:
    """Whether every H1 lies below H0, so that the axis can name its sizes on that side."""
    return all(h1_of(each.curve).is_below for each in drawn.values())


def effect_ticks(drawn: dict[Line2D, Drawn]) -> EffectTicks:
    """If every H1 lies on one side of one H0, the axis names the effects there."""
    h1s = [h1_of(each.curve) for each in drawn.values()]
    axis, sides = h1s[0].scale.axis, {h1.signs for h1 in h1s}
    nulls = {float(h1.scale.shared.effect(0.0)) for h1 in h1s}
    shared = len(nulls) == len(sides) == len(h1s[0].signs) == 1
    null = nulls.pop() if shared and all(h1.role == "mode" for h1 in h1s) else axis.null
    return EffectTicks(null, -1 if all_decreases(drawn) else 1, axis.logarithmic)


def set_x(ax: Axes, drawn: dict[Line2D, Drawn]) -> None:
    """Choose the range, and sample every curve across all of it."""
    main = [each for each in drawn.values() if each.reach]
    reaches = [each.reach for each in main if each.omega is None and each.reach]
    scale = main[0].curve.scale
    ends = [end for each in main if each.omega is not None for end in each.omega[[0, -1]]]
    ends += [end for _, edge in reaches for end in (scale.axis.null, edge)]
    for mark in (mark for each in main for mark in each.marks):
        if not min(ends) <= mark <= max(ends) or (reaches and mark > 0.9 * max(ends)):
            ends += [mark, scale.axis.further(mark, 1.2, 0.5)]
    left, right = min(ends), max(ends)
    start = min((start for start, _ in reaches), default=right)
    grid = scale.axis.spaced(left, right, 301)
    ticks = effect_ticks(drawn)
    if scale.axis.logarithmic:
        ticks.set(ax)
        grid = np.r_[grid, scale.axis.spaced(1, min(start**5, right), 60)]
    elif start < right / 150:
        # On an even axis the climb would be a vertical line.
        linear = 10.0 ** math.floor(math.log10(start))
        grid = np.r_[np.linspace(0, linear, 30), np.geomspace(linear, right, 300)]
        ax.set_xscale("asinh", linear_width=linear / 2)
        plain_ticks(ax.xaxis, DecadeLocator(linear), ticks.effect)
    else:
        grid = np.r_[grid, np.linspace(left, min(5 * start, right), 60)]
        if ax.get_xscale() == "linear":
            ticks.set(ax)
        else:
            plain_ticks(ax.xaxis, ax.xaxis.get_major_locator(), ticks.effect)
    for line, each in drawn.items():
        curve, omega, marks = each.curve, each.omega, each.marks
        low, high = max(left, each.span[0]), min(right, each.span[1])
        if omega is None or omega.size < _SMOOTH or low < omega[0] or high > omega[-1]:
            own = np.r_[grid, curve.peak_omega, marks, [] if omega is None else omega]
            omega = np.unique(
                own[(own >= low) & (own <= high) & (own < curve.scale.axis.bound)]
            )
        line.set_data(omega, curve.log_bf(omega))
    ax.set_xlim(left, right)


def set_y(
    ax: Axes, drawn: dict[Line2D, Drawn], levels: Sequence[float], spare: float
) -> None:
    """Show every curve and level, and leave the share `spare` empty at the top."""
    tops = {line: float(np.max(line.get_ydata())) for line in drawn}
    main = [line for line, each in drawn.items() if each.reach]
    top = max(0.0, *tops.values(), *levels)
    heights = np.concatenate([np.asarray(line.get_ydata()) for line in drawn])
    bottom = min(0.0, *levels, np.min(heights, initial=0, where=np.isfinite(heights)))
    towering = top > 40 and np.median([tops[line] for line in main]) < top / 8
    # The side of H0 would be too thin to read.
    towering |= top > max(15, -4 * bottom) and -bottom > math.log(3) and len(drawn) > 1
    if towering or -bottom > max(25, 5 * top):
        # A few huge curves, or a plunge, would flatten the rest.
        ax.set_yscale("asinh", linear_width=3.0)
    scale = ax.yaxis.get_transform()
    low, high = scale.transform(np.array([bottom, top]))
    span = ((high - low) or 1.0) / (0.95 - spare)
    ends = np.array([low - 0.05 * span, high + spare * span])
    ax.set_ylim(*scale.inverted().transform(ends))


def fit_evidence(axis: Axis, values: Array, spare: float = 0.06) -> None:
    """Show `values` and all else on this axis of log BF, with the share `spare` beyond."""
    ax, name = axis.axes, "x" if axis is axis.axes.xaxis else "y"
    siblings = getattr(ax, f"get_shared_{name}_axes")().get_siblings(ax)
    spans = [getattr(each.dataLim, f"interval{name}") for each in siblings]
    ends = np.r_[np.ravel(spans), -1.2, 1.2]
    ends = ends[np.isfinite(ends)]
    if np.nanmax(np.abs(values)) > max(25, 6 * np.nanmedian(np.abs(values))):
        # A few huge values would crowd the rest onto the 1:1 line.
        getattr(ax, f"set_{name}scale")("asinh", linear_width=3.0)
    scale = axis.get_transform()
    low, high = scale.transform(np.array([ends.min(), ends.max()]))
    span = (high - low) / (0.94 - spare)
    limits = scale.inverted().transform(np.array([low - 0.06 * span, high + spare * span]))
    ax.set(**{f"{name}lim": tuple(limits)})
