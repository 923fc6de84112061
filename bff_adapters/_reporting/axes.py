"""Dress an Axes: odds on the y axis, and effect-size zones behind the curves."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes

from .._errors import BFFError, show
from .vocabulary import ZONE_NAMES

_LOG_10 = math.log(10)
# Okabe and Ito's vermilion, yellow, sky blue and green, in the paper's order.
_TINTS = ("#D55E00", "#F0E442", "#56B4E9", "#009E73")
_ZONE = "bff-zone"


def axes_or_new(ax: object, width: float = 6.4) -> Axes:
    if ax is None:
        import matplotlib.pyplot as plt

        return plt.subplots(figsize=(width, 4.4), layout="constrained")[1]
    if not isinstance(ax, Axes):
        raise BFFError(
            f"ax={show(ax)} is not a matplotlib Axes. Pass one from plt.subplots(); "
            "effect sizes go in omega=."
        )
    return ax


class OddsLocator(ticker.Locator):
    """Round odds on an axis of log BF, which cannot overflow as a log axis would."""

    def __call__(self) -> Any:
        assert self.axis is not None
        return self.tick_values(*self.axis.get_view_interval())

    def tick_values(self, vmin: float, vmax: float) -> Any:
        low, high = sorted((vmin / _LOG_10, vmax / _LOG_10))
        if getattr(self.axis, "get_scale", str)() == "asinh":
            decades = math.ceil(math.log10(max(high, -low, 10)))
            powers = 10.0 ** np.arange(1, decades + 1, math.ceil(decades / 7))
            if decades < 4:
                powers = np.r_[1, 3, np.outer(powers, [1, 3]).ravel()]
        elif high - low > 4.5 or max(high, -low) > 6:
            steps = ticker.MaxNLocator(8, steps=[1, 2, 5, 10], integer=True)
            return np.asarray(steps.tick_values(low, high)) * _LOG_10
        elif high - low < 0.8:
            reach = max(high, -low)
            odds = ticker.MaxNLocator(5).tick_values(1, 10**reach)
            powers = np.log10([value for value in odds if value > 1])
        else:
            leading = [1, 3] if high - low > 2.6 else [1, 2, 5]
            powers = np.log10(np.outer(10.0 ** np.arange(7), leading).ravel()[1:])
        ticks = np.r_[-powers[::-1], 0, powers]
        return ticks[(ticks >= low) & (ticks <= high)] * _LOG_10


def odds_label(log_bf: float, position: int | None = None) -> str:
    power = abs(log_bf) / _LOG_10
    if power < 4.5:
        odds = f"{10**power:,.5g}"
    elif abs(power - round(power)) < 1e-6 * power:
        odds = f"$10^{{{power:.0f}}}$"
    else:
        odds = f"${10 ** (power % 1):.3g} \\times 10^{{{math.floor(power)}}}$"
    return f"1:{odds}" if log_bf < 0 else f"{odds}:1"


def label_odds(ax: Axes) -> None:
    ax.yaxis.set_major_locator(OddsLocator())
    ax.yaxis.set_major_formatter(ticker.FuncFormatter(odds_label))
    ax.yaxis.set_minor_locator(ticker.NullLocator())
    note = "\ncompressed axis" if ax.get_yscale() == "asinh" else ""
    ax.set_ylabel("Bayes factor BF$_{10}$ (odds for H$_1$ over H$_0$)" + note)


def draw_zones(ax: Axes, edges: Sequence[float]) -> None:
    """Replace the zones on `ax`; no edges means no zones."""
    for artist in [*ax.patches, *ax.texts]:
        if artist.get_gid() == _ZONE:
            artist.remove()
    if not edges:
        return
    left, right = ax.get_xlim()
    scale = ax.xaxis.get_transform()
    ends = scale.transform(np.array([left, right]))
    bounds = [0.0, *edges, max(right, edges[-1]) * 10]
    for low, high, name, tint in zip(bounds, bounds[1:], ZONE_NAMES, _TINTS, strict=False):
        ax.axvspan(low, high, color=tint, alpha=0.14, lw=0, zorder=0, gid=_ZONE)
        seen = scale.transform(np.clip([low, high], left, right))
        inches = ax.bbox.width / ax.figure.dpi * np.ptp(seen) / np.ptp(ends)
        if inches > 0.052 * len(name):
            ax.text(
                scale.inverted().transform(np.array([seen.mean()]))[0],
                0.985,
                name,
                transform=ax.get_xaxis_transform(),
                ha="center",
                va="top",
                fontsize=7.5,
                alpha=0.7,
                clip_on=True,
                gid=_ZONE,
            )
