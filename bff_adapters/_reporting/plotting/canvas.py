"""The curves on one Axes, which share its range, zones, labels and legend."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..._columns import Array
from ..._curves.base import Curve
from ..._errors import warn
from ..ranges import onset, right_edge
from ..words.hypotheses import h1_of, null_text
from .axes import RULE, odds_axis, odds_label, say_compressed
from .labels import (
    LabelPlacer,
    apply_layout,
    clear_labels,
    label_x,
    label_y,
    legend_beside,
    points_high,
    wide_legend,
)
from .lettering import BF10, assumptions, effect_title, name_text, odds_text, typeset
from .limits import Drawn, all_decreases, effect_ticks, set_x, set_y
from .zones import name_zones, tint_zones

# The height of a line of small text, in points.
_LINE = 13
# The height of the zones' names, with the line that says whose they are.
_ZONE_NAMES = 19


class PlotOptions(NamedTuple):
    """What the user asked `plot` for."""

    omega: Array | None
    label: object
    zones: bool
    peak: bool
    # Natural logs of Bayes factors.
    levels: tuple[float, ...]
    line: dict[str, Any]


@dataclass
class _Canvas:
    """What earlier calls put on an Axes. It holds no artists, so it can be freed."""

    names: list[str] = field(default_factory=list)
    asides: list[list[str]] = field(default_factory=list)
    # Where each zone starts, for each set of zones that the curves have.
    zones: set[tuple[float, ...]] = field(default_factory=set)
    levels: list[float] = field(default_factory=list)
    peak: bool = True
    legend: bool = False
    title: str | None = None
    # The x title as we left it. A neighbour's plot spares one that the user has changed.
    x_title: str = ""
    # The points to keep clear above the curves.
    headroom: float = _ZONE_NAMES + 1.3 * _LINE


_DRAWN: WeakKeyDictionary[Line2D, Drawn] = WeakKeyDictionary()
# Keyed by the 1:1 line, so that clearing the Axes starts afresh.
_CANVASES: WeakKeyDictionary[Line2D, _Canvas] = WeakKeyDictionary()


def add_curve(
    ax: Axes,
    curve: Curve,
    options: PlotOptions,
    label: object,
    style: dict[str, Any],
    marks: Sequence[float] = (),
    main: bool = True,
) -> None:
    if label is not None:
        style = {**style, "label": name_text(str(label))}
    (line,) = ax.plot([], [], **style)
    reach = (onset(curve), right_edge(curve)) if main else None
    _DRAWN[line] = Drawn(curve, options.omega, reach, tuple(marks))
    dot: dict[str, Any] = {
        "linestyle": "none",
        "color": line.get_color(),
        "zorder": line.get_zorder() + 0.1,
    }
    if main and options.peak and _DRAWN[line].has_peak:
        ax.plot(
            [curve.peak_omega], [curve.peak_log_bf], marker="o", ms=4.5, mfc="white", **dot
        )
    if marks := _DRAWN[line].marks:
        ax.plot(marks, curve.log_bf(np.array(marks)), marker="D", ms=4.5, **dot)


def _drawn(axes: Sequence[Axes]) -> dict[Line2D, Drawn]:
    return {line: _DRAWN[line] for ax in axes for line in ax.lines if line in _DRAWN}


def _canvas(ax: Axes) -> _Canvas | None:
    return next((_CANVASES[line] for line in ax.lines if line in _CANVASES), None)


def curve_count(ax: Axes) -> int:
    return sum(each.reach is not None for each in _drawn([ax]).values())


def _direction(drawn: dict[Line2D, Drawn]) -> str:
    """What the title must add, since the axis holds sizes."""
    curves = [each.curve for each in drawn.values()]
    if not all(np.all(c.estimator.shows_sign) for c in curves):
        return ""
    sides = {side for c in curves for side in np.unique(c.record.side).tolist()}
    if sides == {0}:
        return " (either direction)"
    return "" if sides == {1} or all_decreases(drawn) else " (size, in its own direction)"


def _role(drawn: dict[Line2D, Drawn]) -> str:
    """What the axis is to H1, which completes its title."""
    roles = sorted({h1_of(each.curve).role for each in drawn.values()})
    if roles == ["mode"]:
        return " under H$_1$" + _direction(drawn)
    return f": the prior's {' or '.join(roles)}"


def _note(canvas: _Canvas, tests: Curve, options: PlotOptions) -> None:
    words = tests.scale.words
    if canvas.names and words.name not in canvas.names:
        warn(
            f"This Axes shows {canvas.names[0]}, and the new curve is on {words.name}, so "
            "equal values of omega are not equal effects."
        )
    canvas.names = list(dict.fromkeys([*canvas.names, words.name]))
    canvas.asides.append(assumptions(tests))
    canvas.zones.add(h1_of(tests).zones if options.zones else ())
    canvas.peak &= options.peak


def finish(ax: Axes, tests: Curve, options: PlotOptions, title: str | None = None) -> Axes:
    canvas = _canvas(ax)
    if canvas is None:
        canvas = _Canvas()
        _CANVASES[ax.axhline(0, **RULE)] = canvas
    _note(canvas, tests, options)
    for level in set(options.levels) - set(canvas.levels):
        ax.axhline(level, linestyle=":", **RULE)
        canvas.levels.append(level)
    canvas.title, canvas.x_title = title or canvas.title, ax.get_xlabel()
    canvas.legend = any(not str(line.get_label()).startswith("_") for line in _drawn([ax]))
    across, up = (
        shared.get_siblings(ax)
        for shared in (ax.get_shared_x_axes(), ax.get_shared_y_axes())
    )
    with np.errstate(all="ignore"):
        set_x(ax, _drawn(across))
        affected = {each: own for each in (*across, *up) if (own := _canvas(each))}
        # The ticks set the margins, which change the room for ticks.
        for _ in range(3):
            for each, own in affected.items():
                _fit_y(each)
                _title_x(each, own)
            apply_layout(ax)
        # A legend may need more room, which moves everything on a shared axis.
        for each, own in affected.items():
            _dress(each, own)
        for each, own in affected.items() if len(affected) > 1 else ():
            _dress(each, own)
    return ax


def _title_x(ax: Axes, canvas: _Canvas) -> None:
    """A later plot can change the direction or the spacing of a shared x axis."""
    across = ax.get_shared_x_axes().get_siblings(ax)
    mine = ax.get_xlabel() == canvas.x_title
    if mine and (len(across) == 1 or ax.xaxis.get_major_ticks()[0].label1.get_visible()):
        title, drawn = typeset(";\n".join(canvas.names)), _drawn(across)
        scale = next(iter(drawn.values())).curve.scale
        if effect_ticks(drawn).null != scale.axis.null:
            title = (
                f"{effect_title(scale)} under H$_1$ (H$_0$: {typeset(null_text(scale))})"
            )
        else:
            title += _role(drawn)
        # Curves that differ in prior or side are for the legend to tell apart.
        shared = [a for a in canvas.asides[0] if all(a in own for own in canvas.asides)]
        label_x(ax, "\n".join([title, *shared]))
    say_compressed([ax])
    canvas.x_title = ax.get_xlabel() if mine else canvas.x_title


def _fit_y(ax: Axes) -> None:
    siblings = ax.get_shared_y_axes().get_siblings(ax)
    canvases = [canvas for canvas in map(_canvas, siblings) if canvas]
    levels = [level for canvas in canvases for level in canvas.levels]
    drawn = _drawn(siblings)
    spare = max(canvas.headroom for canvas in canvases) / points_high(ax)
    set_y(ax, drawn, levels, min(spare, 0.6))
    aside = odds_axis(ax.yaxis)
    label_y(ax, f"Bayes factor {BF10}{aside}", BF10 + aside)


def _dress(ax: Axes, canvas: _Canvas) -> None:
    """Redraw whatever depends on the Axes' ranges and size."""
    clear_labels(ax)
    _fit_y(ax)
    bounds = next(iter(canvas.zones)) if len(canvas.zones) == 1 else ()
    zoned, drawn = tint_zones(ax, bounds), _drawn([ax])
    legend = _place_legend(ax, canvas, zoned) if canvas.legend else None
    placer = LabelPlacer(ax, list(drawn), [0.0, *canvas.levels])
    if legend:
        placer.keep(legend)
    if zoned:
        name_zones(
            ax, bounds, placer, next(iter(drawn.values())).curve.scale.words.edges_of
        )
    main = [each for each in drawn.values() if each.reach]
    alone = len(main) == 1
    # More numbers than these would collide, or be taken for another curve's.
    if alone or sum(len(each.marks) for each in main) <= 4:
        _label_marks(main, placer)
    if alone and canvas.peak and main[0].has_peak:
        _label_peak(main[0].curve, placer)
    for level in canvas.levels:
        placer.label_rule(odds_label(level), level)


def _place_legend(ax: Axes, canvas: _Canvas, zoned: bool) -> Any:
    """In an empty corner, or else in a band above the curves, or else outside."""
    used = _ZONE_NAMES * zoned
    top = 1 - used / points_high(ax)
    if not LabelPlacer(ax, list(_drawn([ax])), [0.0, *canvas.levels]).legend(
        canvas.title, top
    ):
        legend = wide_legend(
            ax, canvas.title, loc="upper center", bbox_to_anchor=(0, 0, 1, top)
        )
        legend.set_in_layout(False)
        box = legend.get_window_extent()
        needed = box.height * 72 / ax.figure.dpi + used + _LINE
        if needed < 0.55 * points_high(ax) and box.width < ax.bbox.width:
            canvas.headroom = max(canvas.headroom, needed)
        else:
            legend_beside(ax, canvas.title)
            apply_layout(ax)
        _fit_y(ax)
    return ax.get_legend()


def _label_marks(drawn: list[Drawn], placer: LabelPlacer) -> None:
    """From the highest down, so that each label can keep below the last."""
    marks = [
        (each.curve.log_bf(x), x, stated, each.curve)
        for each in drawn
        for stated, x in zip(each.stated, each.marks, strict=True)
    ]
    for y, x, stated, curve in sorted(marks, key=lambda mark: -mark[0]):
        texts = [f"{odds_text(y)} at {typeset(h1_of(curve).cell(stated))}", odds_text(y)]
        placer.label(texts, (x, y), True, 1 if x > curve.peak_omega else -1)
    for y, x, *_ in marks:
        placer.keep_clear((x, y))


def _label_peak(curve: Curve, placer: LabelPlacer) -> None:
    x, y = curve.peak_omega, curve.peak_log_bf
    short = f"peak {odds_text(y)}"
    texts = [f"{short} at {typeset(h1_of(curve).cell(x, False))}", short]
    placer.label(texts, (x, y), needed=False)
