"""The pictures of a plan and of a monitor."""

import contextlib

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes

from ..._columns import Array
from ..._errors import BFFError
from ..._planning.forecast import Forecast
from ..._planning.looks import Looks
from .. import prose
from .axes import COLOURS, RULE, axes_or_new, odds_axis
from .labels import apply_layout, points_high, wide_legend

# Colour says what is true, and a dashed line is evidence that misleads.
_LINES = {
    "h1_if_effect": (COLOURS[0], "-", "Effect, found"),
    "h0_if_effect": (COLOURS[0], "--", "Effect, misled"),
    "h0_if_null": (COLOURS[1], "-", "No effect, found"),
    "h1_if_null": (COLOURS[1], "--", "No effect, misled"),
}


def _sample_axis(ax: Axes) -> None:
    ax.xaxis.set_major_locator(ticker.MaxNLocator("auto", integer=True))
    ax.xaxis.set_major_formatter(ticker.EngFormatter(sep=""))
    ax.set_xlabel("Total sample size, n")


def _default_sizes(plan: Forecast) -> Array:
    needed = [plan.sample_size(0.8, False)]
    with contextlib.suppress(BFFError):
        needed = [min(needed[0], 3 * (sure := plan.sample_size(0.9, True))), sure]
    step = plan.test.step
    ends = np.ceil(plan.test.fewest / step), 1.15 * max(needed) / step + 3
    return step * np.unique(np.linspace(*ends, 120).round())


def plot_plan(plan: Forecast, ax: Axes | None, n: Array | None) -> Axes:
    sizes = _default_sizes(plan) if n is None else n
    if sizes.size == 2:
        sizes = np.unique(np.linspace(sizes[0], sizes[1], 120).round())
    chances = plan.chances(sizes)._asdict()
    ax = axes_or_new(ax)
    for name, (colour, dashes, label) in _LINES.items():
        ax.plot(sizes, chances[name], dashes, color=colour, label=label)
    ax.set_yticks(np.linspace(0, 1, 6))
    ax.set_ylabel(f"Chance of a BF past {plan.threshold:g}")
    _sample_axis(ax)
    apply_layout(ax)
    legend = wide_legend(ax, None, loc="upper center")
    legend.set_in_layout(False)
    spare = (legend.get_window_extent().height * 72 / ax.figure.dpi + 8) / points_high(ax)
    ax.set_ylim(-0.03, 1 / (1 - min(spare, 0.5)))
    return ax


def plot_monitor(looks: Looks, ax: Axes | None) -> Axes:
    ax, level = axes_or_new(ax), np.log(looks.threshold)
    few = looks.n.size <= 40
    (line,) = ax.plot(looks.n, looks.log_bf, marker="." if few else "", color=COLOURS[0])
    ax.axhline(0, **RULE)
    for height in (level, -level):
        ax.axhline(height, linestyle=":", **RULE)
    if (stop := looks.stop) is not None:
        ax.plot(looks.n[stop], looks.log_bf[stop], "o", color=line.get_color(), mfc="white")
    odds_axis(ax.yaxis)
    ax.set_ylabel(f"BF$_{{10}}$ at {prose.at(looks.tests, looks.omega)}")
    _sample_axis(ax)
    return ax
