"""Find room on an Axes for text and legends, clear of the curves and of each other."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.gridspec import GridSpec
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox, ScaledTranslation

LABEL = "bff-label"
# An offset in points, and the text's alignment to it.
_BESIDE = [
    ((0, 6), "center", "bottom"),
    ((4, 5), "left", "bottom"),
    ((-4, 5), "right", "bottom"),
    ((7, 0), "left", "center"),
    ((-7, 0), "right", "center"),
    ((0, -8), "center", "top"),
    ((4, -7), "left", "top"),
    ((-4, -7), "right", "top"),
]
# These need a line back to their point.
_FURTHER = [
    ((side * across, up), "left" if side > 0 else "right", "bottom" if up > 0 else "top")
    for across, up in ((6, 15), (6, -18), (16, 8), (8, 27), (8, -30))
    for side in (1, -1)
]
_ON_RULE = [((-3, 2), "right", "bottom"), ((-3, -3), "right", "top")]
_LEADER = {"arrowstyle": "-", "color": "0.3", "linewidth": 0.5, "shrinkA": 1, "shrinkB": 3}
_CORNERS: tuple[Any, ...] = (
    "upper right",
    "lower left",
    "lower right",
    "center right",
    "upper left",
)
_COMPACT: dict[str, Any] = {
    "frameon": False,
    "fontsize": "x-small",
    "title_fontsize": "x-small",
    "handlelength": 1.6,
    "handletextpad": 0.5,
    "columnspacing": 1.0,
    "labelspacing": 0.3,
    "borderpad": 0.1,
}


def apply_layout(ax: Axes) -> None:
    """A layout engine sizes the Axes only when the figure is drawn."""
    figure = ax.figure.figure
    if (engine := figure.get_layout_engine()) is not None:
        engine.execute(figure)
    elif all(_follows_margins(each) for each in figure.axes):
        _widen_margins(ax)


def _follows_margins(ax: Axes) -> bool:
    """False if the user chose its place."""
    spec = ax.get_subplotspec()
    if spec is None or not ax.get_in_layout() or ax.figure is not ax.figure.figure:
        return False
    grid = spec.get_gridspec()
    return isinstance(grid, GridSpec) and not grid.locally_modified_subplot_params()


def _widen_margins(ax: Axes) -> None:
    """Only where labels would be clipped, which can turn 1,000:1 into 00:1."""
    figure = ax.figure.figure
    if (box := ax.get_tightbbox()) is None:
        return
    box = box.padded(figure.dpi / 36).transformed(figure.transFigure.inverted())
    now = figure.subplotpars
    left, right = now.left - min(box.x0, 0), now.right - max(box.x1 - 1, 0)
    bottom = now.bottom - min(box.y0, 0)
    if right - left > 0.2 and now.top - bottom > 0.2:
        figure.subplots_adjust(left=left, right=right, bottom=bottom)


def label_y(ax: Axes, *titles: str) -> None:
    """The first title that fits, unless the Axes leaves its y axis to a neighbour."""
    alone = len(ax.get_shared_y_axes().get_siblings(ax)) == 1
    if alone or ax.yaxis.get_major_ticks()[0].label1.get_visible():
        for title in titles:
            if ax.set_ylabel(title).get_window_extent().height <= 1.1 * ax.bbox.height:
                break


def points_high(ax: Axes) -> float:
    return ax.bbox.height * 72 / ax.figure.dpi


class Room:
    """What is already on an Axes, in display coordinates."""

    def __init__(self, ax: Axes, lines: Sequence[Line2D], rules: Sequence[float]) -> None:
        self.ax = ax
        self.boxes: list[Bbox] = []
        self.paths = [
            Path(ax.transData.transform(np.c_[each.get_data()])) for each in lines
        ]
        for height in rules:
            ends = [(end, height) for end in ax.get_xlim()]
            self.paths.append(Path(ax.transData.transform(ends)))

    def _clashes(self, artist: Artist) -> int:
        box, frame = (
            artist.get_window_extent().padded(self.ax.figure.dpi / 72),
            self.ax.bbox,
        )
        inside = frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
        crossed = sum(path.intersects_bbox(box, filled=False) for path in self.paths)
        return 1000 * (not inside) + 100 * box.count_overlaps(self.boxes) + crossed

    def keep(self, artist: Artist) -> None:
        self.boxes.append(artist.get_window_extent())

    def label(
        self, texts: Sequence[str], xy: tuple[float, float], needed: bool, side: int = 0
    ) -> None:
        """Write the first of `texts` that has room, if possible on this `side`."""
        near = sorted(_BESIDE, key=lambda place: side * place[0][0] <= 0)
        options = [(text, place) for text in texts for place in (*near, *_FURTHER)]
        if (place := self._write(options, xy, needed)) in _FURTHER:
            self.ax.annotate(
                "", xy, place[0], textcoords="offset points", arrowprops=_LEADER, gid=LABEL
            ).set_in_layout(False)

    def label_rule(self, text: str, height: float) -> None:
        end = self.ax.get_xlim()[1], height
        self._write([(text, place) for place in _ON_RULE], end, needed=False)

    def _write(
        self, options: Sequence[tuple[str, Any]], xy: tuple[float, float], needed: bool
    ) -> Any:
        """Take the first text and place that have room, and return the place."""
        note = self.ax.annotate(
            "", xy, (0, 0), textcoords="offset points", fontsize="x-small", gid=LABEL
        )
        note.set_in_layout(False)

        def clashes(option: tuple[str, Any]) -> int:
            text, (offset, across, up) = option
            note.set(text=text, position=offset, ha=across, va=up)
            point = self.ax.transData.transform(xy)
            leader = Path([point, point + np.array(offset) * self.ax.figure.dpi / 72])
            struck = sum(leader.intersects_bbox(box, filled=False) for box in self.boxes)
            return self._clashes(note) + 100 * struck

        best = next((each for each in options if not clashes(each)), None)
        if best is None and not needed:
            note.remove()
            return None
        best = best or min(options, key=clashes)
        if clashes(best):
            note.set_bbox({"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1})
        self.keep(note)
        return best[1]

    def legend(self, title: str | None, top: float) -> bool:
        """Put the legend in an empty corner below `top`, if there is one."""
        for corner in _CORNERS:
            legend = self.ax.legend(
                title=title, loc=corner, bbox_to_anchor=(0, 0, 1, top), **_COMPACT
            )
            legend.set_in_layout(False)
            if not self._clashes(legend):
                self.keep(legend)
                return True
        legend.remove()
        return False


def wide_legend(ax: Axes, title: str | None, **place: Any) -> Legend:
    """With as many columns as fit across the Axes."""
    # A facet narrows as its neighbours gain their labels.
    share = 0.97 if len(ax.figure.axes) == 1 else 0.8
    for columns in (4, 3, 2, 1):
        legend = ax.legend(
            title=title, ncols=columns, borderaxespad=0.2, **place, **_COMPACT
        )
        if legend.get_window_extent().width <= share * ax.bbox.width:
            break
    return legend


def legend_beside(ax: Axes, title: str | None) -> None:
    """For more entries than the Axes can hold: at its right, or if it is narrow, below."""
    if ax.bbox.width > 3.5 * ax.figure.dpi:
        ax.legend(title=title, loc="upper left", bbox_to_anchor=(1, 1), **_COMPACT)
        return
    under: Bbox = ax.xaxis.label.get_window_extent()
    drop = ScaledTranslation(
        0, (under.y0 - ax.bbox.y0) / ax.figure.dpi, ax.figure.dpi_scale_trans
    )
    wide_legend(
        ax,
        title,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=ax.transAxes + drop,
    )
