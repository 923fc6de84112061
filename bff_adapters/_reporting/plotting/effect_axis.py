"""An axis of observed effects, which the forest and the volcano share."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from ..._curves.per_test import TestCurves
from ..._scales.scale import Scale
from ..words.hypotheses import effect_name, observed_name
from .axes import RULE, EvenLocator, plain_ticks, ratio_axis


def effect_scale(tests: TestCurves) -> tuple[Scale, str]:
    """The scale to draw on, and its title.

    Where H0's value differs by row, what the rows share is the distance from it.
    """
    scale, record = tests.scale.preferred, tests.record
    words, null = scale.words, np.nan_to_num(record.null)
    if scale.uses_se and np.ptp(null):
        scale = type(scale)(replace(record, estimate=record.estimate - null, null=0.0))
        return scale, words.name
    name = observed_name(scale)
    if name == effect_name(scale) and not words.effect:
        return scale, words.name
    return scale, name[0].upper() + name[1:]


def effect_axis(ax: Axes, scale: Scale) -> float:
    """With a line at H0's value, which is returned."""
    if scale.logarithmic:
        ratio_axis(ax)
    else:
        plain_ticks(ax.xaxis, EvenLocator())
    ax.axvline(null := float(scale.shared.effect(0.0)), **RULE)
    return null
