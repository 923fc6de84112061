"""Every test of a table: its effect against its Bayes factor."""

from itertools import takewhile

import numpy as np
from matplotlib.axes import Axes

from ..._curves.omegas import Omegas
from ..._curves.per_test import TestCurves
from ..._errors import BFFError
from ..ranges import strongest
from .axes import COLOURS, RULE, axes_or_new, odds_axis
from .effect_axis import drawn_effects, effect_axis
from .labels import LabelPlacer, set_titles
from .lettering import BF10, assumptions, bf_title, name_text, points, wrapped
from .limits import fit_evidence

# More dots than this go into a PDF or an SVG as one image.
_MOST_VECTOR = 2000


@np.errstate(all="ignore")
def plot_volcano(tests: TestCurves, omegas: Omegas, ax: Axes | None, top: int) -> Axes:
    effects, title = drawn_effects(tests)
    scale, x, y = effects.scale, effects.effect, omegas.log_bf(tests)
    usable = np.isfinite(y + (np.log(x) if scale.axis.logarithmic else x))
    if not (count := int(usable.sum())):
        raise BFFError("No row has a Bayes factor to draw. Check omega and the statistics.")
    ax, many = axes_or_new(ax), count > _MOST_VECTOR
    named = strongest(np.where(usable, y, np.nan), top).tolist()
    (dots,) = ax.plot(x[usable], y[usable], "o", color="0.55", ms=2 if many else 3, mew=0)
    dots.set(rasterized=many, in_layout=False)
    ax.axhline(0, **RULE)
    null = effect_axis(ax, scale)
    ax.margins(x=0.12)
    fit_evidence(ax.yaxis, y[usable], spare=0.18)
    lines = [f"{title}, as observed", bf_title(tests, omegas), *assumptions(tests)]
    if count < usable.size:
        lines.append(f"{usable.size - count:,} not shown: no BF")
    set_titles(ax, "\n".join(lines), f"Bayes factor {BF10}{odds_axis(ax.yaxis)}")
    placer = LabelPlacer(ax, [], [0.0], dots)
    placer.avoid([(null, end) for end in ax.get_ylim()])
    # To skip a name that has no room would pass off weaker tests as the strongest.
    size, name = points("x-small"), tests.record.label_text
    named = list(
        takewhile(
            lambda i: placer.name(wrapped(name_text(name(i)), 90, size), (x[i], y[i])),
            named,
        )
    )
    ax.plot(x[named], y[named], "o", color=COLOURS[0], ms=4, mew=0)
    return ax
