"""Awkward labels, and readers of plots and summaries."""

import re

HOSTILE = "<b>x_1 & $y$</b>"
IN_LATEX = r"\textless{}b\textgreater{}x\_1 \& \$y\$\textless{}/b\textgreater{}"


def zone_edges(ax):
    corners = (p.get_patch_transform().transform(p.get_path().vertices) for p in ax.patches)
    return [points[:, 0].min() for points in corners]


def words(summary):
    return " ".join(str(summary).split())


def fixed_sizes(result):
    """The larger of each row's sizes, if it has one on each side."""
    sizes = re.findall(r"Fixed size +(?:\S+ or |\+/-)?(\S+)", str(result.summary()))
    return list(map(float, sizes))
