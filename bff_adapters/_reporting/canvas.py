"""The curves on one Axes, which share its range, zones and legend."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .._columns import Array
from .._curves.curve import Curve
from .._curves.curves import Curves
from .._errors import warn
from .._scales.scale import Words
from . import numbers as fmt
from .axes import draw_zones, label_odds
from .escaping import as_plot_label
from .ranges import onset, right_edge
from .vocabulary import prior_name

_PEAK_LABEL = "bff-peak"


class _Drawn(NamedTuple):
    curve: Curve
    # The user's own grid, which is never replaced.
    omega: Array | None
    # Where the curve starts to move and has fallen; None if it must not set the range.
    reach: tuple[float, float] | None


@dataclass
class _Canvas:
    """What earlier calls put on an Axes. It holds no artists, so it can be freed."""

    priors: list[str] = field(default_factory=list)
    scales: list[Words] = field(default_factory=list)
    zones: bool = True


_DRAWN: WeakKeyDictionary[Line2D, _Drawn] = WeakKeyDictionary()


# Keyed by the 1:1 line, so that clearing the Axes starts afresh.
_CANVASES: WeakKeyDictionary[Line2D, _Canvas] = WeakKeyDictionary()


def add_curve(
    ax: Axes,
    curve: Curve,
    omega: Array | None,
    label: object,
    style: dict[str, Any],
    main: bool = True,
) -> None:
    if label is not None:
        style = {**style, "label": as_plot_label(str(label))}
    (line,) = ax.plot([], [], **style)
    _DRAWN[line] = _Drawn(curve, omega, (onset(curve), right_edge(curve)) if main else None)
    if main:
        ax.plot(
            [curve.peak_omega],
            [curve.peak_log_bf],
            marker="o",
            markersize=5,
            linestyle="none",
            color=line.get_color(),
            zorder=line.get_zorder() + 0.1,
        )


def curve_count(ax: Axes) -> int:
    return sum(line in _DRAWN and _DRAWN[line].reach is not None for line in ax.lines)


def finish(
    ax: Axes,
    curves: Curves,
    zones: bool,
    legend: bool,
    title: str | None = None,
    outside: bool = False,
) -> Axes:
    canvas = next((_CANVASES[line] for line in ax.lines if line in _CANVASES), None)
    if canvas is None:
        canvas = _Canvas()
        _CANVASES[ax.axhline(0, color="0.3", linewidth=0.8, zorder=1)] = canvas
    canvas.zones &= bool(zones)
    scale = curves.scale.words._replace(meaning="", benchmarks=())
    if canvas.scales and scale not in canvas.scales:
        warn(
            f"This Axes shows {canvas.scales[0].name}, and the new curve is on "
            f"{scale.name}, so equal values of omega are not equal effects."
        )
    canvas.scales = list(dict.fromkeys([*canvas.scales, scale]))
    canvas.priors = list(dict.fromkeys([*canvas.priors, prior_name(curves.prior)]))

    with np.errstate(all="ignore"):
        drawn = {line: _DRAWN[line] for line in ax.lines if line in _DRAWN}
        _set_x(ax, drawn)
        _set_y(ax, drawn)
    draw_zones(ax, scale.edges if canvas.zones and len(canvas.scales) == 1 else ())
    names = "; ".join(each.name for each in canvas.scales)
    if ax.get_xscale() == "asinh":
        names += ", compressed axis"
    ax.set_xlabel(f"{names}\nPrior: {'; '.join(canvas.priors)}")
    _label_peak(ax, [each.curve for each in drawn.values() if each.reach])
    if outside:
        ax.legend(
            title=title,
            loc="upper left",
            bbox_to_anchor=(1.01, 1),
            fontsize=8,
            title_fontsize=8,
            frameon=False,
            borderaxespad=0,
        )
    elif legend:
        ax.legend(fontsize=9, framealpha=0.85, borderaxespad=1.6)
    return ax


def _set_x(ax: Axes, drawn: dict[Line2D, _Drawn]) -> None:
    """Choose the range, and sample every curve across all of it."""
    main = [each for each in drawn.values() if each.reach]
    left = min(
        each.curve.scale.null if each.omega is None else each.omega.min() for each in main
    )
    reaches = [each.reach for each in main if each.omega is None and each.reach]
    right = max(
        [edge for _, edge in reaches]
        + [each.omega.max() for each in main if each.omega is not None]
    )
    grid = np.linspace(left, right, 301)
    start = min((start for start, _ in reaches), default=right)
    if start < right / 150:
        # On an even axis the climb would be a vertical line.
        linear = 10.0 ** math.floor(math.log10(start))
        grid = np.r_[np.linspace(0, linear, 30), np.geomspace(linear, right, 300)]
        ax.set_xscale("asinh", linear_width=linear / 2)
        decades = np.arange(math.log10(linear), math.log10(right))
        ax.set_xticks([0, *10 ** decades[:: len(decades) // 9 + 1]])
        ax.xaxis.set_minor_locator(ticker.NullLocator())
        ax.xaxis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
    else:
        grid = np.r_[grid, np.linspace(left, min(5 * start, right), 60)]
    for line, (curve, omega, reach) in drawn.items():
        if omega is None:
            omega = np.unique(
                np.r_[grid[grid >= left], [curve.peak_omega] if reach else []]
            )
        line.set_data(omega, curve.log_bf(omega))
    ax.set_xlim(left, right)


def _set_y(ax: Axes, drawn: dict[Line2D, _Drawn]) -> None:
    """Show every peak, and cut off curves that plunge far below them."""
    tops = {line: float(np.max(line.get_ydata())) for line in drawn}
    main = [line for line, each in drawn.items() if each.reach]
    top = max(0.0, *tops.values())
    bottom = min(0.0, *(float(np.min(line.get_ydata())) for line in drawn))
    if any(drawn[line].omega is None for line in main):
        bottom = max(bottom, -max(math.log(300), 0.6 * top))
    if top > 40 and np.median([tops[line] for line in main]) < top / 8:
        # A few huge curves would flatten the rest.
        ax.set_yscale("asinh", linear_width=3.0)
        bottom = max(bottom, -math.log(3000))
    scale = ax.yaxis.get_transform()
    low, high = scale.transform(np.array([bottom, max(top, -0.1 * bottom)]))
    span = (high - low) or 1.0
    ends = np.array([low - 0.04 * span, high + 0.16 * span])
    ax.set_ylim(*scale.inverted().transform(ends))
    label_odds(ax)


def _label_peak(ax: Axes, curves: list[Curve]) -> None:
    """Put numbers on a lone curve's peak; on several they would collide."""
    for text in list(ax.texts):
        if text.get_gid() == _PEAK_LABEL:
            text.remove()
    if len(curves) > 1:
        return
    x, y = curves[0].peak_omega, curves[0].peak_log_bf
    across = (ax.transData + ax.transAxes.inverted()).transform((x, y))[0]
    ax.annotate(
        f"peak {fmt.odds(y)} at ω = {fmt.effect(x, curves[0].scale)}",
        (x, y),
        xytext=(4 if across < 0.2 else 0, 7),
        textcoords="offset points",
        ha="left" if across < 0.2 else "right" if across > 0.8 else "center",
        fontsize=9,
        gid=_PEAK_LABEL,
    )
