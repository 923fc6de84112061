"""Find room on an Axes for text and legends, clear of the curves and of each other."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.gridspec import GridSpec
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox, ScaledTranslation

from ..._columns import Array
from .lettering import points, wrapped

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
# For the names of crowded dots: rings of places, sideways first, and never far below.
_AROUND = [
    ((side * reach * np.cos(turn), reach * np.sin(turn)), align, "center")
    for reach in (12, 20, 30, 42, 56, 72)
    for turn in np.radians([0, 20, -20, 40, -40, 60, -60, 80, -80])
    for side, align in ((1, "left"), (-1, "right"))
    if reach * np.sin(turn) > -30
]
_ON_RULE = [((-3, 2), "right", "bottom"), ((-3, -3), "right", "top")]
_ON_RULE_START = [((3, 2), "left", "bottom"), ((3, -3), "left", "top")]
# What a text costs for each text or dot that it overprints. A curve costs 1.
_OVERPRINT = 100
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
    "handlelength": 1.7,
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
    if (box := ax.get_tightbbox(for_layout_only=True)) is None:
        return
    box = box.padded(figure.dpi / 36).transformed(figure.transFigure.inverted())
    now = figure.subplotpars
    left, right = now.left - min(box.x0, 0), now.right - max(box.x1 - 1, 0)
    bottom, top = now.bottom - min(box.y0, 0), now.top - max(box.y1 - 1, 0)
    if right - left > 0.15 and top - bottom > 0.2:
        figure.subplots_adjust(left=left, right=right, bottom=bottom, top=top)


def label_y(ax: Axes, *titles: str) -> None:
    """The first title that fits, or the last wrapped, unless a neighbour has the axis."""
    alone = len(ax.get_shared_y_axes().get_siblings(ax)) == 1
    if alone or ax.yaxis.get_major_ticks()[0].label1.get_visible():
        size = points(ax.yaxis.label.get_fontsize())
        for title in titles:
            if ax.set_ylabel(wrapped(title, points_high(ax), size)).get_text() == title:
                break


def label_x(ax: Axes, title: str) -> None:
    """Wrapped to the Axes, or if it is alone, to the nearer edge of the figure."""
    width, figure = 1.1 * ax.bbox.width, ax.figure.bbox
    if len(ax.figure.axes) == 1:
        middle = ax.bbox.intervalx.mean()
        width = 1.92 * min(middle - figure.x0, figure.x1 - middle)
    size = points(ax.xaxis.label.get_fontsize())
    ax.set_xlabel(wrapped(title, width * 72 / ax.figure.dpi, size))


def set_titles(ax: Axes, across: str, up: str = "") -> None:
    """The titles set the margins, which change the room for the titles."""
    for _ in range(3):
        before = ax.get_xlabel(), ax.get_ylabel()
        label_x(ax, across)
        if up:
            label_y(ax, up)
        if before == (ax.get_xlabel(), ax.get_ylabel()):
            break
        apply_layout(ax)


def points_high(ax: Axes) -> float:
    return ax.bbox.height * 72 / ax.figure.dpi


def clear_labels(ax: Axes) -> None:
    for text in [each for each in ax.texts if each.get_gid() == LABEL]:
        text.remove()


class LabelPlacer:
    """What is already on an Axes, in display coordinates."""

    def __init__(
        self,
        ax: Axes,
        lines: Sequence[Line2D],
        rules: Sequence[float],
        dots: Line2D | None = None,
    ) -> None:
        self.ax = ax
        self.dots = np.empty((0, 2))
        if dots is not None:
            # One for each patch of two points, however many tests there are.
            ax.autoscale_view()
            step = ax.figure.dpi / 36
            cells = np.rint(ax.transData.transform(np.c_[dots.get_data()]) / step)
            codes = np.unique(cells @ [2**20, 1])
            self.dots = step * np.c_[np.divmod(codes, 2**20)]
        self.boxes: list[Bbox] = []
        self.leaders: list[Path] = []
        # For each x, the height that keeps a mark's label below those before it.
        self.floors: dict[float, float] = {}
        self.paths: list[Path] = []
        for each in lines:
            self.avoid(np.c_[each.get_data()])
        for height in rules:
            self.avoid([(end, height) for end in ax.get_xlim()])

    def avoid(self, line: Array | Sequence[tuple[float, float]]) -> None:
        self.paths.append(Path(self.ax.transData.transform(line)))

    def _clashes(self, artist: Artist) -> int:
        step, frame = self.ax.figure.dpi / 72, self.ax.bbox
        box = artist.get_window_extent().padded(step)
        inside = frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1)
        crossed = sum(path.intersects_bbox(box, filled=False) for path in self.paths)
        crossed += 20 * sum(
            path.intersects_bbox(box, filled=False) for path in self.leaders
        )
        covered = box.count_overlaps(self.boxes) + box.padded(step).count_contains(
            self.dots
        )
        return _OVERPRINT * (10 * (not inside) + covered) + crossed

    def keep(self, artist: Artist) -> None:
        self.boxes.append(artist.get_window_extent())

    def keep_clear(self, xy: tuple[float, float]) -> None:
        """Later text must not seem to belong to this point."""
        point = self.ax.transData.transform(xy)
        self.boxes.append(Bbox([point, point]).padded(self.ax.figure.dpi / 9))

    def label(
        self, texts: Sequence[str], xy: tuple[float, float], needed: bool, side: int = 0
    ) -> None:
        """Write the first of `texts` that has room, if possible on this `side`."""
        near = sorted(_BESIDE, key=lambda place: side * place[0][0] <= 0)
        options = [(text, place) for text in texts for place in (*near, *_FURTHER)]
        self._write(options, xy, np.inf if needed else 0)

    def name(self, text: str, xy: tuple[float, float]) -> bool:
        """Name a dot, unless that would overprint a dot or another name."""
        options = [(text, place) for place in _AROUND]
        return self._write(options, xy, _OVERPRINT - 1)

    def label_rule(self, text: str, height: float) -> None:
        """At its right end, or else at its left."""
        ends = zip(self.ax.get_xlim()[::-1], (_ON_RULE, _ON_RULE_START), strict=True)
        for tolerated, (end, places) in product((0, _OVERPRINT - 1), ends):
            if self._write([(text, place) for place in places], (end, height), tolerated):
                return

    def _write(
        self, options: Sequence[tuple[str, Any]], xy: tuple[float, float], tolerated: float
    ) -> bool:
        """Take the first text and place that have room, or else the least crowded."""
        note = self.ax.annotate(
            "", xy, (0, 0), textcoords="offset points", fontsize="x-small", gid=LABEL
        )
        note.set_in_layout(False)

        point = self.ax.transData.transform(xy)

        def leader(offset: tuple[float, float]) -> Path:
            return Path([point, point + np.array(offset) * self.ax.figure.dpi / 72])

        def clashes(option: tuple[str, Any]) -> int:
            text, (offset, across, up) = option
            note.set(text=text, position=offset, ha=across, va=up)
            line = leader(offset)
            struck = sum(line.intersects_bbox(box, filled=False) for box in self.boxes)
            tangled = sum(
                line.intersects_path(other, filled=False) for other in self.leaders
            )
            swapped = note.get_window_extent().y0 >= self.floors.get(xy[0], np.inf)
            return self._clashes(note) + _OVERPRINT * (struck + swapped) + tangled

        best = next((each for each in options if not clashes(each)), None)
        best = best or min(options, key=clashes)
        if (cost := clashes(best)) > tolerated:
            note.remove()
            return False
        if cost:
            note.set_bbox({"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 0.5})
        self.keep(note)
        if tolerated == np.inf:
            self.floors[xy[0]] = self.boxes[-1].y0 - self.boxes[-1].height / 2
        if np.hypot(*(offset := best[1][0])) > 10:
            self.leaders.append(leader(offset))
            self.ax.annotate(
                "", xy, offset, textcoords="offset points", arrowprops=_LEADER, gid=LABEL
            ).set_in_layout(False)
        return True

    def legend(self, title: str | None, top: float) -> bool:
        """Put the legend in an empty corner below `top`, if there is one."""
        for corner in _CORNERS:
            legend = _legend(self.ax, title, loc=corner, bbox_to_anchor=(0, 0, 1, top))
            legend.set_in_layout(False)
            if not self._clashes(legend):
                self.keep(legend)
                return True
        legend.remove()
        return False


def _legend(ax: Axes, title: str | None, **place: Any) -> Legend:
    """With long entries wrapped."""
    size = points(_COMPACT["fontsize"])
    width = min(0.92 * ax.bbox.width * 72 / ax.figure.dpi - 3 * size, 24 * size)
    handles, labels = ax.get_legend_handles_labels()
    labels = [wrapped(label, width, size) for label in labels]
    title = title and wrapped(title, width + 3 * size, size)
    return ax.legend(handles, labels, title=title, **place, **_COMPACT)


def legend_on_top(ax: Axes, title: str | None = None) -> float:
    """Put the legend along the top, and return the share of the height to leave it."""
    legend = wide_legend(ax, title, loc="upper center")
    legend.set_in_layout(False)
    high = legend.get_window_extent().height * 72 / ax.figure.dpi
    return min((high + 9) / points_high(ax), 0.7)


def wide_legend(ax: Axes, title: str | None, **place: Any) -> Legend:
    """With as many columns as fit across the Axes."""
    # A facet narrows as its neighbours gain their labels.
    share = 0.97 if len(ax.figure.axes) == 1 else 0.8
    for columns in (4, 3, 2, 1):
        legend = _legend(ax, title, ncols=columns, borderaxespad=0.2, **place)
        if legend.get_window_extent().width <= share * ax.bbox.width:
            break
    return legend


def legend_beside(ax: Axes, title: str | None) -> None:
    """For more entries than the Axes can hold: at its right, or if it is narrow, below."""
    if ax.bbox.width > 3.5 * ax.figure.dpi:
        _legend(ax, title, loc="upper left", bbox_to_anchor=(1, 1))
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
