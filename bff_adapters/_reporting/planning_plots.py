"""The pictures of a plan and of a monitor."""

import contextlib

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes

from .._columns import Array
from .._errors import BFFError
from .._planning.forecast import Forecast
from .._planning.looks import Looks
from . import prose
from .axes import axes_or_new, label_odds

# Colour says what is true, and a dashed line is evidence that misleads.
_LINES = {
    "h1_if_effect": ("#0072B2", "-", "Effect: evidence for it"),
    "h0_if_effect": ("#0072B2", "--", "Effect: misleading"),
    "h0_if_null": ("#D55E00", "-", "No effect: evidence for that"),
    "h1_if_null": ("#D55E00", "--", "No effect: misleading"),
}


def _sample_axis(ax: Axes) -> None:
    ax.xaxis.set_major_locator(ticker.MaxNLocator("auto", integer=True))
    ax.xaxis.set_major_formatter(ticker.EngFormatter(sep=""))
    ax.set_xlabel("Total sample size, n")


def _default_sizes(plan: Forecast) -> Array:
    needed = [plan.sample_size(0.8, False)]
    with contextlib.suppress(BFFError):
        needed = [min(needed[0], 3 * (sure := plan.sample_size(0.9, True))), sure]
    step = plan.design.step
    ends = np.ceil(plan.design.fewest / step), 1.15 * max(needed) / step + 3
    return step * np.unique(np.linspace(*ends, 120).round())


def plot_plan(plan: Forecast, ax: Axes | None, n: Array | None) -> Axes:
    sizes = _default_sizes(plan) if n is None else n
    chances = plan.chances(sizes)._asdict()
    ax = axes_or_new(ax)
    for name, (colour, dashes, label) in _LINES.items():
        ax.plot(sizes, chances[name], dashes, color=colour, label=label)
    ax.set_ylim(-0.02, 1.02)
    ax.set_ylabel(f"Chance of BF past {plan.threshold:g}")
    _sample_axis(ax)
    ax.legend(
        loc="lower left",
        bbox_to_anchor=(0, 1),
        ncols=2,
        fontsize="x-small",
        frameon=False,
        borderaxespad=0.2,
        borderpad=0,
        columnspacing=1,
        handlelength=1.6,
    )
    return ax


def plot_monitor(looks: Looks, ax: Axes | None) -> Axes:
    ax, level = axes_or_new(ax), np.log(looks.threshold)
    few = looks.n.size <= 40
    (line,) = ax.plot(looks.n, looks.log_bf, marker="." if few else "", color="#0072B2")
    ax.axhline(0, color="0.3", linewidth=0.8, zorder=1)
    for height in (level, -level):
        ax.axhline(height, color="0.3", linewidth=0.8, linestyle="--", zorder=1)
    if (stop := looks.stop) is not None:
        ax.plot(looks.n[stop], looks.log_bf[stop], "o", color=line.get_color(), mfc="white")
    label_odds(ax)
    ax.set_ylabel(f"BF$_{{10}}$ at {prose.at(looks.tests, looks.omega)}")
    _sample_axis(ax)
    return ax
