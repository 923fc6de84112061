"""Observed effects and their intervals, as text."""

import numpy as np

from ..._curves.base import Curve
from ..._curves.per_test import TestCurves
from ..._effects.estimators import Estimator
from ..._effects.observed import Observed


def shown_effect(curve: Curve) -> Observed | None:
    """On the scale that a report prefers; None if there is no one effect."""
    reported = curve.estimator.reported
    if isinstance(curve, TestCurves):
        return reported.observed()
    if (observed := curve.observed()) is None or reported is curve.estimator:
        return observed
    return observed._replace(scale=reported.scale, name=reported.name)


def effect_cells(observed: Observed) -> tuple[list[str], list[str]]:
    """Each effect, and its interval. There is none if it would be the point 0."""
    effects, intervals, axis = [], [], observed.scale.axis
    columns = np.atleast_1d(
        observed.effect, *observed.interval, observed.low, observed.high
    )
    for value, low, high, *sizes in zip(*columns, strict=True):
        texts = ["", "", ""] if np.isnan(value) else axis.with_interval(value, low, high)
        effects.append(texts[0])
        intervals.append(f"[{texts[1]}, {texts[2]}]" if sizes[0] < sizes[1] else "")
    return effects, intervals


def effect_text(observed: Observed, interval: str = "95% CI") -> str:
    """As in "d = 0.50, 95% CI [0.10, 0.90]"; "" if the test has no effect size."""
    _, name, size, low, high = observed
    if np.isnan(size):
        return ""
    [effect], [ends] = effect_cells(observed)
    text = f"{name} = {effect}"
    # Only a chi2's or an F's effect can lie beyond its own interval.
    if abs(size) > max(-low, high):
        text += " (inflated by chance)"
    return f"{text}, {interval} {ends}" if ends else text


def chance_text(test: Estimator) -> str:
    """What one chi2 or F gives with no effect, if that is much of its observed effect."""
    if test.signed or test.record.df == 1 or not test.chi2 < 4 * test.record.df:
        return ""
    effect = test.scale.axis.text(test.by_chance.effect)
    return f"chance alone gives {test.name} of about {effect}"
