"""The pictures of a plan and of a monitor."""

import contextlib
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ..._columns import Array
from ..._errors import BFFError
from ..._planning.forecast import Forecast
from ..._planning.looks import Looks
from .axes import (
    COLOURS,
    RULE,
    CountLocator,
    axes_or_new,
    line_style,
    nth_style,
    number_label,
    odds_axis,
    odds_label,
    plain_ticks,
)
from .labels import LabelPlacer, apply_layout, clear_labels, legend_on_top, set_titles
from .lettering import BF10, h1_in_full, name_text
from .limits import fit_evidence

_SAMPLE = "Total sample size, n"
# Colour says what is true, and a dashed line is evidence that misleads.
_LINES = {
    "h1_if_effect": (COLOURS[0], "-", "With the effect: {h1}"),
    "h0_if_effect": (COLOURS[0], "--", "With the effect: {h0} (misleading)"),
    "h0_if_null": (COLOURS[1], "-", "With no effect: {h0}"),
    "h1_if_null": (COLOURS[1], "--", "With no effect: {h1} (misleading)"),
}


class _Path(NamedTuple):
    label: str
    h1: str
    # The natural log of the upper threshold.
    level: float


# Keyed by a monitor's line, so that clearing the Axes starts afresh.
_PATHS: WeakKeyDictionary[Line2D, _Path] = WeakKeyDictionary()


def _default_sizes(plan: Forecast) -> Array:
    needed = [plan.sample_size(0.8, False)]
    with contextlib.suppress(BFFError):
        needed = [min(needed[0], 3 * (sure := plan.sample_size(0.9, True))), sure]
    step = plan.test.step
    ends = np.ceil(plan.test.fewest / step), 1.15 * max(needed) / step + 3
    return step * np.unique(np.linspace(*ends, 120).round())


def plot_plan(plan: Forecast, ax: Axes | None, n: Array | None) -> Axes:
    by_look = plan.look_count > 1 and (n is None or n.size == 1)
    if by_look:
        most = plan.sample_size(0.8, True) if n is None else n[0]
        sizes, chances = plan.look_sizes(most), plan.stopping(most)._asdict()
    else:
        sizes = _default_sizes(plan) if n is None else n
        if sizes.size == 2:
            points = 120 if plan.look_count == 1 else 25
            sizes = np.unique(np.linspace(sizes[0], sizes[1], points).round())
        chances = plan.chances(sizes)._asdict()
    dots = "." if by_look and sizes.size <= 30 else ""
    ax, high = axes_or_new(ax), number_label(plan.threshold)
    outcomes = {"h1": f"{BF10} ≥ {high}", "h0": f"{BF10} ≤ 1/{high}"}
    for name, (colour, dashes, label) in _LINES.items():
        ax.plot(
            sizes,
            chances[name],
            dashes,
            marker=dots,
            color=colour,
            label=label.format(**outcomes),
        )
    ax.set_yticks(np.linspace(0, 1, 6))
    plain_ticks(ax.xaxis, CountLocator())
    if by_look:
        set_titles(
            ax, f"{_SAMPLE}, at each of {sizes.size} looks", "Chance of having stopped"
        )
    else:
        set_titles(ax, _SAMPLE + ", at most" * (plan.look_count > 1), "Probability")
    ax.set_ylim(-0.03, 1 / (1 - legend_on_top(ax, h1_in_full(plan.example, plan.omega))))
    return ax


def plot_monitor(looks: Looks, ax: Axes | None, label: object, **line: Any) -> Axes:
    line, level = line_style(line), float(np.log(looks.threshold))
    ax = axes_or_new(ax)
    earlier = [_PATHS[each] for each in ax.lines if each in _PATHS]
    style = {**nth_style(len(earlier)), "marker": "." if looks.n.size <= 40 else "", **line}
    (drawn,) = ax.plot(looks.n, looks.log_bf, **style)
    h1 = h1_in_full(looks.tests, looks.omega)
    _PATHS[drawn] = _Path("" if label is None else name_text(str(label)), h1, level)
    if not earlier:
        ax.axhline(0, **RULE)
    if level not in [path.level for path in earlier]:
        for height in (level, -level):
            ax.axhline(height, linestyle=":", **RULE)
    if (stop := looks.stop) is not None:
        ax.plot(
            looks.n[stop], looks.log_bf[stop], "o", color=drawn.get_color(), mfc="white"
        )
    plain_ticks(ax.xaxis, CountLocator())
    _dress_monitors(ax)
    return ax


def _dress_monitors(ax: Axes) -> None:
    paths = {each: _PATHS[each] for each in ax.lines if each in _PATHS}
    h1s = {path.h1 for path in paths.values()}
    # If they have different hypotheses, the legend states them, and not the axis.
    for line, path in paths.items():
        if text := "; ".join(filter(None, [path.label, path.h1 if len(h1s) > 1 else ""])):
            line.set_label(text)
    values = np.concatenate([np.asarray(line.get_ydata()) for line in paths])
    levels = sorted({sign * path.level for path in paths.values() for sign in (1, -1)})
    fit_evidence(ax.yaxis, values)
    title = f"{BF10} for {min(h1s)}" if len(h1s) == 1 else f"Bayes factor {BF10}"
    set_titles(ax, _SAMPLE, title + odds_axis(ax.yaxis))
    named = len(h1s) > 1 or any(path.label for path in paths.values())
    fit_evidence(ax.yaxis, values, legend_on_top(ax) if named else 0.08)
    odds_axis(ax.yaxis)
    apply_layout(ax)
    clear_labels(ax)
    placer = LabelPlacer(ax, list(paths), [0.0, *levels])
    if legend := ax.get_legend():
        placer.keep(legend)
    for level in levels:
        placer.label_rule(f"threshold {odds_label(level)}", level)
