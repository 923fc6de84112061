"""One row a test, with its Bayes factor on an odds axis."""

from collections import Counter
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from ... import _digits as digits
from ..._columns import Array
from ..._curves.base import Curve
from ..._curves.combinations import Combination
from ..._curves.omegas import Omegas
from ..._errors import BFFError
from ..escaping import as_plot_label, shortened
from ..prose import at
from .axes import COLOURS, RULE, axes_or_new, odds_axis, say_compressed
from .curves import study_name
from .labels import apply_layout, points_high
from .lettering import assumptions

_MOST_ROWS = 40


class _Entry(NamedTuple):
    label: str
    # The row's own omega, if it has one.
    size: str = ""
    # Tells apart rows that have one label.
    repeat: int = 1
    total: bool = False


# Keyed by a forest's dots, so that clearing the Axes starts afresh.
_PLACES: WeakKeyDictionary[Line2D, dict[_Entry, float]] = WeakKeyDictionary()


def _title(curve: Curve, omegas: Omegas, shown: int, usable: int) -> str:
    record = curve.tests.record
    where = "each row's size" if omegas.by_label else at(curve, omegas.values)
    lines = [f"BF$_{{10}}$ at {where}", *assumptions(curve.tests)]
    if shown < usable:
        lines.append(f"first {shown} of {usable:,} rows")
        if isinstance(curve, Combination):
            lines.append(f"the diamond combines all {usable:,}")
    if usable < record.size:
        lines.append(f"{record.size - usable:,} not shown: no BF")
    return "\n".join(lines)


def _set_range(ax: Axes, values: Array) -> None:
    """Across every Axes that shares this one's scale of evidence."""
    siblings = ax.get_shared_x_axes().get_siblings(ax)
    ends = [end for each in siblings if each.has_data() for end in each.dataLim.intervalx]
    if np.abs(values).max() > max(25, 6 * np.median(np.abs(values))):
        # A few huge values would crowd the rest onto the 1:1 line.
        ax.set_xscale("asinh", linear_width=3.0)
    scale = ax.xaxis.get_transform()
    low, high = scale.transform(np.array([min(*ends, -1.2), max(*ends, 1.2)]))
    margin = 0.06 * (high - low)
    ax.set_xlim(*scale.inverted().transform(np.array([low - margin, high + margin])))


def _rows(curve: Curve, omegas: Omegas, positions: list[int]) -> list[_Entry]:
    tests, seen = curve.tests, Counter[str]()
    name = (
        partial(study_name, tests)
        if isinstance(curve, Combination)
        else tests.record.label_text
    )
    rows = []
    for i in positions:
        size = f" ({digits.chosen(omegas.values[i])})" if omegas.by_label else ""
        seen[label := name(i)] += 1
        rows.append(_Entry(label, size, seen[label]))
    return rows


def _placed(ax: Axes, rows: list[_Entry]) -> dict[_Entry, float]:
    """Axes that share a y axis share its labels, so a row keeps its place in them all."""
    siblings = ax.get_shared_y_axes().get_siblings(ax)
    places: dict[_Entry, float] = {}
    for line in (line for each in siblings for line in each.lines):
        places |= _PLACES.get(line, {})
    for row in rows:
        gap = 1.4 if row.total else 1.0
        places.setdefault(row, max(places.values(), default=-gap) + gap)
    return places


def _name_rows(ax: Axes, places: dict[_Entry, float]) -> None:
    siblings = ax.get_shared_y_axes().get_siblings(ax)
    # The cell's width, since the Axes itself shrinks to make room for the labels.
    spec = ax.get_subplotspec()
    cell = spec.get_position(ax.figure.figure) if spec else ax.get_position()
    most = int(np.clip(7 * cell.width * ax.figure.bbox.width / ax.figure.dpi, 19, 34))
    names = _distinct([row.label for row in places], most)
    labels = [as_plot_label(names[row.label]) + row.size for row in places]
    last = max(places.values())
    ax.set_yticks(list(places.values()), labels)
    ax.set_ylim(last + 0.7, -0.7)
    # The font's size changes the margins, and they change the room for a row.
    for _ in range(2):
        size = min(
            0.85 * float(ax.xaxis.label.get_fontsize()),
            0.85 * points_high(ax) / (last + 1.4),
        )
        for each in siblings:
            for side in (each, *each.child_axes):
                side.tick_params(axis="y", labelsize=size, length=0)
        apply_layout(ax)


def _distinct(labels: list[str], most: int) -> dict[str, str]:
    """Shorten labels, but never so far that two of them look the same."""
    names = {label: shortened(label, most) for label in labels}
    return names if len(set(names.values())) == len(names) else _distinct(labels, most + 4)


@np.errstate(all="ignore")
def plot_forest(curve: Curve, omegas: Omegas, ax: Axes | None) -> Axes:
    every = omegas.log_bf_columns(curve.tests)[:, 0]
    usable = np.flatnonzero(~np.isnan(every))
    if not usable.size:
        raise BFFError("No row has a Bayes factor to draw. Check omega and the statistics.")
    shown = usable[:_MOST_ROWS]
    rows, values = _rows(curve, omegas, shown.tolist()), every[shown]
    if isinstance(curve, Combination):
        rows.append(_Entry(curve.name, total=True))
        values = np.r_[values, omegas.log_bf(curve)]
    ax = axes_or_new(ax, (5.6, 1.2 + 0.2 * len(rows)))
    if any(line in _PLACES for line in ax.lines):
        raise BFFError(
            "ax already holds a forest, whose numbers a second would overprint. Draw them "
            "side by side, on the Axes of plt.subplots(1, 2, sharey=True)."
        )
    places = _placed(ax, rows)
    y, tests = np.array([places[row] for row in rows]), shown.size
    (dots,) = ax.plot(values[:tests], y[:tests], "o", color=COLOURS[0], markersize=4)
    _PLACES[dots] = places
    if len(rows) > tests:
        ax.plot(values[tests:], y[tests:], "D", color="black", markersize=5.5)
    ax.hlines(y, 0, values, color="0.7", linewidth=0.8, zorder=1)
    ax.axvline(0, **RULE)
    _set_range(ax, values)
    title = _title(curve, omegas, tests, usable.size)
    ax.set_xlabel(title + odds_axis(ax.xaxis))
    say_compressed(ax.get_shared_x_axes().get_siblings(ax))
    ax.tick_params(axis="x", labelsize="small")
    ax.secondary_yaxis("right").set_yticks(
        y, [digits.odds(value) for value in values.tolist()]
    )
    _name_rows(ax, places)
    return ax
