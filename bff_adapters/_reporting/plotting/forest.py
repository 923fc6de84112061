"""One row a test, with its Bayes factor or its effect, and the numbers in columns."""

from collections import Counter
from functools import partial
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.markers import CARETLEFT, CARETRIGHT

from ..._columns import Array, Positions
from ..._curves.base import Curve
from ..._curves.combinations import Combination
from ..._curves.omegas import Omegas
from ..._curves.per_test import tests_of
from ..._effects.estimators import estimator_on
from ..._errors import BFFError, show
from ..formats.escaping import as_plot_label, shortened
from ..ranges import without_intercepts
from ..words.effect_text import shown_effect
from ..words.hypotheses import h1_of
from .axes import COLOURS, RULE, axes_or_new, odds_axis, say_compressed
from .curves import study_name
from .effect_axis import drawn_effects, effect_axis
from .labels import LABEL, apply_layout, clear_labels, points_high, set_titles
from .lettering import (
    BF10,
    LONGEST_NAME,
    assumptions,
    bf_title,
    odds_text,
    points,
    typeset,
    width_of,
    wrapped,
)
from .limits import fit_evidence

_MOST_ROWS = 40
# Between columns, in ems.
_GAP = 1.0


class _Entry(NamedTuple):
    label: str
    # The row's own omega, if it has one.
    size: str = ""
    # Tells apart rows that have one label.
    repeat: int = 1
    total: bool = False


class _Forest(NamedTuple):
    places: dict[_Entry, float]
    # The heights of its own rows, and their numbers under each heading.
    y: Array
    columns: dict[str, list[str]]


# Keyed by a forest's dots, so that clearing the Axes starts afresh.
_FORESTS: WeakKeyDictionary[Line2D, _Forest] = WeakKeyDictionary()


def _forests(ax: Axes) -> dict[Axes, _Forest]:
    """Those that share this y axis, and so its labels."""
    siblings = ax.get_shared_y_axes().get_siblings(ax)
    return {a: _FORESTS[line] for a in siblings for line in a.lines if line in _FORESTS}


def _left_out(curve: Curve, usable: int, wanted: int) -> list[str]:
    size, lines = curve.record.size, []
    if wanted > _MOST_ROWS:
        lines.append(f"first {_MOST_ROWS} of {wanted:,} rows")
        if isinstance(curve, Combination):
            lines.append(f"the last row combines all {wanted:,}")
    if wanted < usable:
        lines.append(f"intercept{'s' * (usable - wanted > 1)} left out")
    if usable < size:
        lines.append(f"{size - usable:,} not shown: no BF")
    return lines


def _rows(curve: Curve, omegas: Omegas, positions: list[int]) -> list[_Entry]:
    tests, seen = tests_of(curve), Counter[str]()
    name = (
        partial(study_name, tests)
        if isinstance(curve, Combination)
        else tests.record.label_text
    )
    rows = []
    for i in positions:
        size = typeset(h1_of(tests.at(i)).cell(omegas.values[i])) if omegas.by_label else ""
        seen[label := name(i)] += 1
        rows.append(_Entry(label, size and f" ({size})", seen[label]))
    return rows


def _placed(ax: Axes, rows: list[_Entry]) -> dict[_Entry, float]:
    """A row keeps its place in every forest that shares the y axis."""
    places: dict[_Entry, float] = {}
    for forest in _forests(ax).values():
        places |= forest.places
    for row in rows:
        gap = 1.4 if row.total else 1.0
        places.setdefault(row, max(places.values(), default=-gap) + gap)
    return places


def _lettering(ax: Axes, forest: _Forest, size: float) -> tuple[list[str], float, bool]:
    """The rows' names, the points that a row needs, and whether the plot is wide enough."""
    # The cell's width, since the Axes itself shrinks to make room for the text.
    spec = ax.get_subplotspec()
    across = (
        (spec.colspan.stop - spec.colspan.start) / spec.get_gridspec().ncols if spec else 1
    )
    width = across * ax.figure.bbox.width * 72 / ax.figure.dpi
    width -= sum(_column_widths(forest, size).values()) + 14
    names = _distinct([row.label for row in forest.places], LONGEST_NAME)
    whole = [as_plot_label(names[row.label]) + row.size for row in forest.places]
    labels = [wrapped(label, max(0.48 * width, 6 * size), size) for label in whole]
    lines = np.array([1, *(label.count("\n") + 1 for label in labels)])
    needed = 1.25 * size * max(lines[1:] + lines[:-1]) / 2
    return labels, needed, width > 20 * size


def _column_widths(forest: _Forest, size: float) -> dict[str, float]:
    return {
        heading: width_of("\n".join([heading, *cells]), size) + _GAP * size
        for heading, cells in forest.columns.items()
    }


def _write_columns(ax: Axes, forest: _Forest, size: float) -> None:
    clear_labels(ax)
    right = 0.0
    for heading, width in _column_widths(forest, size).items():
        right += width
        write = partial(
            ax.annotate, textcoords="offset points", ha="right", size=size, gid=LABEL
        )
        write(heading, (1, 1), (right, 1), xycoords="axes fraction", va="bottom")
        for y, cell in zip(forest.y, forest.columns[heading], strict=True):
            write(
                cell,
                (1, y),
                (right, 0),
                xycoords=("axes fraction", "data"),
                va="center_baseline",
            )


def _letter(ax: Axes, title: str, own_figure: bool) -> None:
    """In the largest type that fits. A figure of our own grows to hold the rows."""
    forests = _forests(ax)
    forest, full = forests[ax], points("small")
    last = max(forest.places.values())
    ax.set_ylim(last + 0.7, -0.7)
    ax.tick_params(axis="x", labelsize=full)
    ax.xaxis.label.set_fontsize(full)
    if own_figure:
        pitch = _lettering(ax, forest, full)[1] + 4
        high = (pitch * (last + 1.4) + 1.25 * full * title.count("\n") + 55) / 72
        ax.figure.figure.set_figheight(high)
    # The type changes the margins, and they change the room for a row.
    ax.set_xlabel(title)
    for _ in range(2):
        for size in full * 0.94 ** np.arange(16):
            labels, needed, wide = _lettering(ax, forest, size)
            if needed * (last + 1.4) <= 1.04 * points_high(ax) and (
                wide or size < 0.78 * full
            ):
                break
        ax.set_yticks(list(forest.places.values()), labels)
        for each, own in forests.items():
            each.tick_params(axis="y", labelsize=size, length=0)
            _write_columns(each, own, size)
        apply_layout(ax)
        set_titles(ax, title)


def _distinct(labels: list[str], most: int) -> dict[str, str]:
    """Shorten labels, but never so far that two of them look the same."""
    names = {label: shortened(label, most) for label in labels}
    return names if len(set(names.values())) == len(names) else _distinct(labels, most + 4)


def _draw_evidence(ax: Axes, y: Array, values: Array, tests: int) -> Line2D:
    (dots,) = ax.plot(values[:tests], y[:tests], "o", color=COLOURS[0], markersize=4)
    if y.size > tests:
        ax.plot(values[tests:], y[tests:], "D", color="black", markersize=5.5)
    ax.hlines(y, 0, values, color="0.7", linewidth=0.8, zorder=1)
    ax.axvline(0, **RULE)
    fit_evidence(ax.xaxis, values)
    return dots


def _signed_effects(curve: Curve, shown: Positions) -> dict[str, list[str]]:
    """A Bayes factor has no direction, so a reader would take its side for one."""
    effects = tests_of(curve).take(shown).estimator.reported
    values = np.atleast_1d(effects.effect).tolist()
    if isinstance(curve, Combination):
        values.append(np.nan if (pooled := shown_effect(curve)) is None else pooled.effect)
    cells = ["" if np.isnan(v) else typeset(effects.scale.axis.text(v)) for v in values]
    return {"Effect": cells} if any(cells) else {}


def _draw_effects(
    ax: Axes, y: Array, curve: Curve, shown: Positions
) -> tuple[Line2D, list[str], list[str]]:
    """Return the dots, each row's numbers and the title's lines."""
    whole, name = drawn_effects(curve)
    scale, count = type(whole.scale)(whole.record.take(shown)), shown.size
    observed = estimator_on(scale).observed()
    numbers = np.array([observed.effect, *observed.interval])
    x, low, high = numbers
    (dots,) = ax.plot(x, y[:count], "s", color=COLOURS[0], markersize=4)
    ax.hlines(y[:count], low, high, color=COLOURS[0], linewidth=1)
    title = [f"{name}, with 95% CI"]
    if isinstance(curve, Combination) and (pooled := curve.observed()) is not None:
        pooled = pooled._replace(scale=whole.scale.shared)
        middle, left, right = (float(np.max(v)) for v in (pooled.effect, *pooled.interval))
        numbers = np.c_[numbers, [middle, left, right]]
        corners = y[-1] + np.array([0, 0.32, 0, -0.32])
        ax.fill([left, middle, right, middle], corners, color="black", linewidth=0.5)
        if (weights := curve.weights) is not None:
            dots.set(marker="|", markersize=3)
            areas = 70 * weights[shown] / weights[shown].max()
            ax.scatter(x, y[:count], areas, color=COLOURS[0], marker="s", linewidths=0)
        if np.ptp(curve.record.side) == 2:
            title.append("the diamond reverses the studies that test 'less'")
    _cut_long_intervals(ax, y, numbers, effect_axis(ax, scale))
    texts = (scale.axis.with_interval(*each) for each in numbers.T)
    cells = [typeset("{} [{}, {}]".format(*each)) for each in texts]
    return dots, cells + [""] * (y.size - len(cells)), title


def _cut_long_intervals(ax: Axes, y: Array, numbers: Array, null: float) -> None:
    """One vague study would squeeze the rest, so its interval ends in an arrow."""
    if len(ax.get_shared_x_axes().get_siblings(ax)) > 1:
        return
    scale = ax.xaxis.get_transform()
    x, low, high = scale.transform(numbers.clip(-1e100, 1e100).ravel()).reshape(3, -1)
    null = scale.transform(np.array([null]))[0]
    reach = 3 * np.median(high - low)
    left = min(max(low.min(), x.min() - reach), null)
    right = max(min(high.max(), x.max() + reach), null)
    ends = np.array([left, right]) + 0.06 * (right - left) * np.array([-1, 1])
    ax.set_xlim(*(limits := scale.inverted().transform(ends)))
    for limit, cut, arrow in zip(
        limits, (low < ends[0], high > ends[1]), (CARETLEFT, CARETRIGHT), strict=True
    ):
        if (rows := y[: cut.size][cut]).size:
            ax.plot(
                [limit] * rows.size,
                rows,
                marker=arrow,
                ls="none",
                color=COLOURS[0],
                ms=4,
                clip_on=False,
            )


@np.errstate(all="ignore")
def plot_forest(curve: Curve, omegas: Omegas, ax: Axes | None, what: object) -> Axes:
    if not (isinstance(what, str) and what in ("bf", "effect")):
        raise BFFError(
            f"show={show(what)} is not a kind of forest. Pass show='bf' for Bayes factors, "
            "or show='effect' for effects and their intervals."
        )
    every = omegas.log_bf_columns(tests_of(curve))[:, 0]
    wanted = usable = np.flatnonzero(~np.isnan(every))
    if not usable.size:
        raise BFFError("No row has a Bayes factor to draw. Check omega and the statistics.")
    if not (omegas.by_label or isinstance(curve, Combination)):
        wanted = without_intercepts(tests_of(curve), usable)
    shown = wanted[:_MOST_ROWS]
    rows, values = _rows(curve, omegas, shown.tolist()), every[shown]
    if isinstance(curve, Combination):
        rows.append(_Entry(curve.name, total=True))
        values = np.r_[values, omegas.log_bf(curve)]
    own_figure, ax = ax is None, axes_or_new(ax)
    if ax in _forests(ax):
        raise BFFError(
            "ax already holds a forest, whose numbers a second would overprint. Draw them "
            "side by side, on the Axes of plt.subplots(1, 2, sharey=True)."
        )
    places = _placed(ax, rows)
    y = np.array([places[row] for row in rows])
    columns = {BF10: [odds_text(value) for value in values.tolist()]}
    lines = [bf_title(curve, omegas), *assumptions(curve)]
    lines += _left_out(curve, usable.size, wanted.size)
    if what == "effect":
        dots, cells, first = _draw_effects(ax, y, curve, shown)
        columns, title = {"Effect [95% CI]": cells, **columns}, "\n".join(first + lines)
    else:
        dots = _draw_evidence(ax, y, values, shown.size)
        columns = _signed_effects(curve, shown) | columns
        title = "\n".join(lines) + odds_axis(ax.xaxis)
    _FORESTS[dots] = _Forest(places, y, columns)
    ax.spines[["left", "right", "top"]].set_visible(False)
    _letter(ax, title, own_figure)
    say_compressed(ax.get_shared_x_axes().get_siblings(ax))
    return ax
