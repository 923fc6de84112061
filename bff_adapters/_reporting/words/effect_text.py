"""Observed effects and their intervals, as text."""

import numpy as np

from ..._columns import Column
from ..._curves.base import Curve
from ..._curves.per_test import TestCurves
from ..._effects.estimators import Estimator
from ..._effects.observed import Observed
from ..._record.pvalues import pvalues
from .notes import rows_named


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


def _is_inflated(observed: Observed) -> Column:
    """Only a chi2's or an F's effect can lie beyond its own interval."""
    return np.abs(observed.size) > (1 + 1e-9) * np.maximum(-observed.low, observed.high)


def interval_remarks(tests: TestCurves, observed: Observed) -> dict[str, Column]:
    """Why a 95% interval and the p-value seem to disagree, and in which tests."""
    record, includes = tests.record, (observed.low <= 0) & (observed.high >= 0)
    p, sided = pvalues(record), record.side != 0
    reaches = includes & (p < 0.05)
    one_tail = reaches & (p >= 0.025) & (sided | ~tests.estimator.reported.shows_sign)
    excludes = ((observed.low > 0) | (observed.high < 0)) & (p > 0.05) & (record.side == 0)
    remarks = {
        "the interval has two tails, so it excludes H0 only if p < .025": one_tail,
        "the interval and the p-value use different methods, so they can disagree": (
            (reaches & ~one_tail) | excludes
        ),
    }
    return {text: rows for text, rows in remarks.items() if np.any(rows)}


def interval_notes(tests: TestCurves, observed: Observed, with_p: bool = True) -> list[str]:
    """For a table, each remark with its rows."""
    remarks = interval_remarks(tests, observed) if with_p else {}
    if np.any(inflated := _is_inflated(observed)):
        text = "a chi2 or F is inflated by chance, so its effect can lie above its interval"
        remarks[text] = inflated
    return [
        f"{text[0].upper()}{text[1:]}. {rows_named(tests.record, np.flatnonzero(rows))}"
        for text, rows in remarks.items()
    ]


def effect_text(observed: Observed, interval: str = "95% CI") -> str:
    """As in "d = 0.50, 95% CI [0.10, 0.90]"; "" if the test has no effect size."""
    if np.isnan(observed.size):
        return ""
    [effect], [ends] = effect_cells(observed)
    text = f"{observed.name} = {effect}"
    if _is_inflated(observed):
        text += " (inflated by chance)"
    return f"{text}, {interval} {ends}" if ends else text


def chance_text(test: Estimator) -> str:
    """What one chi2 or F gives with no effect, if that is much of its observed effect."""
    if test.signed or test.record.df == 1 or not test.chi2 < 4 * test.record.df:
        return ""
    effect = test.scale.axis.text(test.by_chance.effect)
    return f"chance alone gives {test.name} of about {effect}"
