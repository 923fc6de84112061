"""One row a test, with its Bayes factor on an odds axis."""

import numpy as np
from matplotlib.axes import Axes

from ..._columns import Array
from ..._curves.combination import Combination
from ..._curves.common import Common
from ..._curves.curve import Curve
from ..._errors import BFFError
from .. import numbers as fmt
from ..escaping import as_plot_label, shortened
from ..omegas import Omegas, PerTest, log_bf_columns
from ..prose import at, sides_of
from .axes import COLOURS, RULE, axes_or_new, odds_axis
from .curves import study_name
from .labels import points_high, settle_layout

_MOST_ROWS = 40


def _title(curve: Curve, omegas: Omegas, shown: int, usable: int) -> str:
    record = curve.tests.record
    where = "each row's size" if isinstance(omegas, PerTest) else at(curve, omegas[0])
    lines = [f"BF$_{{10}}$ at {where}"]
    if np.any(record.side):
        lines.append(sides_of(record))
    if shown < usable:
        lines.append(f"first {shown} of {usable:,} rows")
    if usable < record.size:
        lines.append(f"{record.size - usable:,} with no value left out")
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


@np.errstate(all="ignore")
def plot_forest(curve: Curve, omegas: Omegas, ax: Axes | None) -> Axes:
    tests, combined = curve.tests, isinstance(curve, Combination)
    every = log_bf_columns(tests, omegas)[:, 0]
    usable = np.flatnonzero(~np.isnan(every))
    if not usable.size:
        raise BFFError("No row has a Bayes factor to draw. Check omega and the statistics.")
    rows = usable[:_MOST_ROWS]
    ax = axes_or_new(ax, (5.6, 1.0 + 0.2 * (rows.size + 2 * combined)))
    most = int(np.clip(5.5 * ax.bbox.width / ax.figure.dpi, 14, 34))
    names = [study_name(tests, i) if combined else tests.record.label_text(i) for i in rows]
    names = [as_plot_label(shortened(name, most)) for name in names]
    if isinstance(omegas, PerTest):
        names = [
            f"{n} ({fmt.chosen(w)})"
            for n, w in zip(names, omegas.values[rows], strict=True)
        ]
    values, places = every[rows], np.arange(float(rows.size))
    ax.plot(values, places, "o", color=COLOURS[0], markersize=4)
    if combined:
        total, place = curve.log_bf(omegas)[0], rows.size + 0.4
        ax.plot([total], [place], "D", color="black", markersize=5.5)
        names.append("Common effect" if isinstance(curve, Common) else "Combined")
        values, places = np.r_[values, total], np.r_[places, place]
    ax.hlines(places, 0, values, color="0.7", linewidth=0.8, zorder=1)
    ax.axvline(0, **RULE)
    _set_range(ax, values)
    ax.set_xlabel(_title(curve, omegas, rows.size, usable.size) + odds_axis(ax.xaxis))
    ax.set_ylim(places[-1] + 0.7, -0.7)
    numbers = ax.secondary_yaxis("right")
    ax.set_yticks(places, names)
    numbers.set_yticks(places, [fmt.odds(value) for value in values.tolist()])
    settle_layout(ax)
    size = min(
        float(ax.xaxis.label.get_fontsize()) * 0.85,
        0.85 * points_high(ax) / (places[-1] + 1.4),
    )
    for side in (ax, numbers):
        side.tick_params(axis="y", labelsize=size, length=0)
    ax.tick_params(axis="x", labelsize="small")
    return ax
