"""A posterior beside its prior."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..._columns import Array
from ..._curves.effect_posterior import EffectPosterior
from ..._curves.spread_posterior import SpreadPosterior
from .axes import COLOURS, EffectTicks, EvenLocator, axes_or_new, line_style, plain_ticks
from .labels import legend_on_top, set_titles
from .lettering import effect_title, h1_in_full, name_text


@np.errstate(all="ignore")
def _grid(posterior: EffectPosterior) -> Array:
    """Even in size, over the posterior and the bulk of the prior."""
    scale = posterior.scale
    near, far = scale.signed_size(np.array(posterior.interval(0.9998)))[0]
    reach = [near, far, *(2.2 * scale.size(posterior.omega) * posterior.shift.sides), 0.0]
    sizes = np.r_[np.linspace(min(reach), max(reach), 400), np.linspace(near, far, 300)]
    return np.unique(np.r_[scale.omega(sizes), posterior.interval(0.95)])


def _layout(
    posterior: EffectPosterior | SpreadPosterior,
) -> tuple[Array, EffectTicks, str, str]:
    """The values to draw, their ticks, and the names of the axis and of the prior."""
    if isinstance(posterior, SpreadPosterior):
        x = np.linspace(0, 1.2 * posterior.interval(0.99)[1], 400)
        x = np.unique(np.r_[x, posterior.interval(0.95)])
        title = f"Between-study SD, in {posterior.units}"
        return x, EffectTicks(0, 1, False), title, "Prior"
    scale = posterior.scale
    ticks = EffectTicks(float(scale.shared.effect(0.0)), 1, scale.axis.logarithmic)
    prior = f"Prior, {h1_in_full(posterior.curves, posterior.omega)}"
    return _grid(posterior), ticks, effect_title(scale), prior


def plot_posterior(
    posterior: EffectPosterior | SpreadPosterior,
    ax: Axes | None,
    label: object,
    line: dict[str, Any],
) -> Axes:
    x, ticks, title, prior_name = _layout(posterior)
    line = line_style(line)
    ax = axes_or_new(ax)
    # On a logarithmic axis, areas are chances only for the density of the log.
    per = x if ticks.logarithmic else 1.0
    density, prior = per * posterior.pdf(x), per * posterior.pdf(x, prior_only=True)
    name = "Posterior" if label is None else name_text(str(label))
    # Each earlier posterior drew two lines.
    style = {"color": COLOURS[len(ax.lines) // 2 % len(COLOURS)], "linewidth": 1.8}
    (drawn,) = ax.plot(x, density, **{**style, "label": name, **line})
    colour = drawn.get_color()
    ax.plot(x, prior, "--", color=colour, lw=1.0, label=prior_name)
    low, high = posterior.interval(0.95)
    inside = (x >= low) & (x <= high)
    shade: dict[str, Any] = {"color": colour, "alpha": 0.2, "lw": 0}
    ax.fill_between(x[inside], density[inside], label="95% credible interval", **shade)
    ticks.set(ax)
    plain_ticks(ax.yaxis, EvenLocator())
    of = "Density of the log" if ticks.logarithmic else "Density"
    set_titles(ax, title, f"{of}, given H$_1$")
    spare = legend_on_top(ax)
    siblings = ax.get_shared_y_axes().get_siblings(ax)
    top = max(each.dataLim.y1 for each in siblings if each.has_data())
    ax.set_ylim(0, top / (1 - spare))
    return ax
