"""The tinted bands for very small, small, medium and large effects."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from ..._columns import Array
from ..words.vocabulary import ZONE_NAMES
from .labels import LABEL, LabelPlacer

# Okabe and Ito's vermilion, yellow, sky blue and green, in the paper's order.
_TINTS = ("#D55E00", "#F0E442", "#56B4E9", "#009E73")
_ZONE = "bff-zone"


def _shares(ax: Axes, bounds: Sequence[float]) -> Array:
    """Where `bounds` fall across the Axes, from 0 to 1."""
    scale, limits = ax.xaxis.get_transform(), np.array(ax.get_xlim())
    left, right = scale.transform(limits)
    return (scale.transform(np.clip(bounds, limits.min(), limits.max())) - left) / (
        right - left
    )


def tint_zones(ax: Axes, bounds: Sequence[float]) -> bool:
    """Replace the zones, which start at `bounds`. One that fills the Axes says nothing."""
    for patch in [each for each in ax.patches if each.get_gid() == _ZONE]:
        patch.remove()
    if not bounds or np.diff(np.r_[_shares(ax, bounds), 1]).max() > 0.8:
        return False
    ends = [*bounds, 10 * max(ax.get_xlim()[1], bounds[-1])]
    for (low, high), tint in zip(pairwise(ends), _TINTS, strict=True):
        ax.axvspan(low, high, color=tint, alpha=0.14, lw=0, zorder=0, gid=_ZONE)
    return True


def name_zones(ax: Axes, bounds: Sequence[float], placer: LabelPlacer, source: str) -> None:
    """Name those that are wide enough. The widest says whose convention they are."""
    edges = np.r_[_shares(ax, bounds), 1]
    widest = int(np.argmax(np.diff(edges)))
    for i, ((low, high), name) in enumerate(zip(pairwise(edges), ZONE_NAMES, strict=True)):
        for words in [name, f"({source})"] if i == widest else [name]:
            text = ax.annotate(
                words,
                ((low + high) / 2, 1),
                (0, -2.5 if words == name else -11.5),
                xycoords="axes fraction",
                textcoords="offset points",
                ha="center",
                va="top",
                fontsize="x-small" if words == name else "xx-small",
                color="0.35",
                gid=LABEL,
            )
            text.set_in_layout(False)
            if text.get_window_extent().width < 0.92 * (high - low) * ax.bbox.width:
                placer.keep(text)
            else:
                text.remove()
