"""An axis of observed effects, which the forest and the volcano share."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from ..._curves.base import Curve
from ..._effects.estimators import Estimator, estimator_on
from ..._scales.scale import Scale
from .axes import RULE, EffectTicks


def drawn_effects(curve: Curve) -> tuple[Estimator, str]:
    """The effects to draw, and their title.

    Where H0's value differs by row, what the rows share is the distance from it.
    """
    effects, record = curve.estimator.reported, curve.record
    scale, words = effects.scale, effects.scale.words
    if scale.nulls_differ:
        apart = replace(
            record, estimate=record.estimate - np.nan_to_num(record.null), null=0.0
        )
        return estimator_on(type(scale)(apart)), words.name
    if effects.name == words.symbol and not words.effect:
        return effects, words.name
    return effects, effects.name[0].upper() + effects.name[1:]


def effect_axis(ax: Axes, scale: Scale) -> float:
    """With a line at H0's value, which is returned."""
    EffectTicks(scale.axis.null, 1, scale.axis.logarithmic).set(ax)
    ax.axvline(null := float(scale.shared.effect(0.0)), **RULE)
    return null
