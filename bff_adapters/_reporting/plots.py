"""Which curves each kind of result draws, and in what style."""

from typing import Any

import numpy as np
from matplotlib import cbook
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from .._columns import Array
from .._curves.curves import Curves
from .._curves.effect_posterior import EffectPosterior
from .._curves.product import Product
from .._errors import BFFError
from .axes import axes_or_new
from .canvas import add_curve, curve_count, finish
from .escaping import as_plot_label
from .ranges import leading_tests
from .vocabulary import prior_name

# Okabe and Ito's palette, less its yellow; with three dashes it tells 21 curves apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#555555")
_DASHES = ("-", "--", ":")
_MOST_NAMED_STUDIES, _MOST_STUDIES = 7, 100


def _style(index: int) -> dict[str, Any]:
    colour, dash = index % len(_COLOURS), index // len(_COLOURS) % len(_DASHES)
    return {"color": _COLOURS[colour], "linestyle": _DASHES[dash]}


def _begin(
    ax: Axes | None, keywords: dict[str, Any], width: float = 6.4
) -> tuple[Axes, dict[str, Any]]:
    keywords = cbook.normalize_kwargs(keywords, Line2D)
    try:
        Line2D([], [], **keywords)
    except (AttributeError, TypeError, ValueError) as error:
        raise BFFError(
            f"plot() takes ax, omega, label, zones and matplotlib's line keywords: {error}"
        ) from error
    return axes_or_new(ax, width), keywords


def _short(label: str) -> str:
    """Keep both ends of a long label, where terms differ, so the legend fits."""
    return label if len(label) <= 44 else f"{label[:21]}…{label[-22:]}"


def plot_result(
    curves: Curves,
    ax: Axes | None,
    omega: Array | None,
    label: object,
    zones: bool,
    **line: Any,
) -> Axes:
    if np.isnan(curves.record.statistic):
        raise BFFError("This row has no usable statistic, so it has no curve to plot.")
    ax, line = _begin(ax, line)
    add_curve(ax, curves, omega, label, {**_style(curve_count(ax)), "linewidth": 2, **line})
    return finish(ax, curves, zones, legend=label is not None)


def plot_table(
    curves: Curves,
    ax: Axes | None,
    omega: Array | None,
    label: object,
    zones: bool,
    **line: Any,
) -> Axes:
    record, shown = curves.record, leading_tests(curves)
    if not shown:
        raise BFFError("The table has no usable statistic, so it has no curve to plot.")
    ax, line = _begin(ax, line, width=8.4)
    prefix = "" if label is None else f"{label}: "
    for i in shown:
        style = {**_style(curve_count(ax)), **line}
        add_curve(ax, curves.at(i), omega, _short(f"{prefix}{record.label(i)}"), style)
    left_out = record.size - len(shown)
    title = f"{len(shown)} of {record.size:,} tests\n({left_out:,} left out)"
    return finish(ax, curves, zones, True, title if left_out else None, outside=True)


def plot_combined(
    product: Product,
    ax: Axes | None,
    omega: Array | None,
    label: object,
    zones: bool,
    **line: Any,
) -> Axes:
    studies = product.studies
    size, shown = studies.record.size, leading_tests(studies, _MOST_STUDIES)
    ax, line = _begin(ax, line)
    earlier = curve_count(ax)
    colour = _style(earlier)["color"] if earlier else "black"
    bold = {"color": colour, "linewidth": 2.4, "zorder": 3, **line}
    add_curve(ax, product, omega, "Combined" if label is None else label, bold)
    for i in shown:
        name = f"Study {i}" if studies.record.labels is None else studies.record.label(i)
        name = _short(str(name))
        style = {"color": _style(i)["color"], "linestyle": "--", "linewidth": 1.2}
        if size > _MOST_NAMED_STUDIES or earlier:
            style = {"color": "0.45", "linewidth": 0.7, "alpha": 0.45}
            part = f"First {len(shown)} of " if len(shown) < size else ""
            name = None if i or earlier else f"{part}{size:,} studies"
        add_curve(ax, studies.at(i), omega, name, {**style, "zorder": 1.5}, main=False)
    return finish(ax, studies, zones, legend=True)


def plot_posterior(
    posterior: EffectPosterior, ax: Axes | None, label: object, **line: Any
) -> Axes:
    ax, line = _begin(ax, line)
    near, far = posterior.interval(0.9998)
    modes = 2.5 * posterior.omega * posterior.shift.sides
    left, right = min(near, *modes, 0.0), max(far, *modes, 0.0)
    low, high = posterior.interval(0.95)
    x = np.unique(
        np.r_[np.linspace(left, right, 400), np.linspace(near, far, 300), low, high]
    )
    density = posterior.pdf(x)
    name = "Posterior" if label is None else as_plot_label(str(label))
    (drawn,) = ax.plot(x, density, **{"linewidth": 2, "label": name, **line})
    colour = drawn.get_color()
    prior = f"Prior ({prior_name(posterior.curves.prior)}; ω = {posterior.omega:g})"
    ax.plot(x, posterior.pdf(x, prior_only=True), "--", color=colour, lw=1.2, label=prior)
    inside = (x >= low) & (x <= high)
    ax.fill_between(
        x[inside],
        density[inside],
        color=colour,
        alpha=0.2,
        lw=0,
        label="95% credible interval",
    )
    ax.set_ylim(0, max(1.35 * density.max(), ax.get_ylim()[1]))
    ax.set_xlabel(posterior.scale.words.name)
    ax.set_ylabel("Density, given H$_1$")
    ax.legend(fontsize=9, frameon=False)
    return ax
