"""Observed effects and their intervals, as text."""

import numpy as np

from ... import _digits as digits
from ..._curves.base import Curve
from ..._curves.per_test import TestCurves
from ..._effects.observed import Observed, by_chance, observed_on
from ..._scales.scale import Scale
from .hypotheses import observed_name


def shown_effect(curve: Curve) -> Observed | None:
    """On the scale that a report prefers; None if there is no one effect."""
    if isinstance(curve, TestCurves):
        return observed_on(curve.scale.preferred)
    observed = curve.observed()
    return observed and observed._replace(scale=observed.scale.preferred)


def effect_cells(observed: Observed) -> tuple[list[str], list[str]]:
    """Each effect, and its interval. There is none if it would be the point 0."""
    effects, intervals = [], []
    columns = np.atleast_1d(
        observed.effect, *observed.interval, observed.low, observed.high
    )
    for value, low, high, *sizes in zip(*columns, strict=True):
        if np.isnan(value):
            texts = ["", "", ""]
        else:
            texts = digits.with_interval(value, low, high, observed.scale.logarithmic)
        effects.append(texts[0])
        intervals.append(f"[{texts[1]}, {texts[2]}]" if sizes[0] < sizes[1] else "")
    return effects, intervals


def effect_text(observed: Observed, interval: str = "95% CI") -> str:
    """As in "d = 0.50, 95% CI [0.10, 0.90]"; "" if the test has no effect size."""
    _, size, low, high = observed
    if np.isnan(size):
        return ""
    [effect], [ends] = effect_cells(observed)
    text = f"{observed_name(observed.scale)} = {effect}"
    # Only a chi2's or an F's effect can lie beyond its own interval.
    if abs(size) > max(-low, high):
        text += " (inflated by chance)"
    return f"{text}, {interval} {ends}" if ends else text


def chance_text(scale: Scale) -> str:
    """What one chi2 or F gives with no effect, if that is much of its observed effect."""
    record = scale.record
    if scale.signed or record.df == 1 or not scale.chi2 < 4 * record.df:
        return ""
    effect = by_chance(scale).observed_effect
    return f"chance alone gives {observed_name(scale)} of about {scale.text(effect)}"
