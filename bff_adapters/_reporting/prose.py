"""Sentences about a curve. Evidence is always for or against a stated size."""

import math
from typing import cast

import numpy as np

from .. import _digits as digits
from .._curves.base import Curve, Intervals
from .._curves.per_test import TestCurves
from .._maths.priors import PAPER_PRIOR
from .._record.pvalues import pvalues
from .._record.record import SIDE_NAMES, Record
from . import numbers as fmt
from .escaping import as_plain
from .sizes import is_plausible
from .vocabulary import EVIDENCE

NO_STATISTIC = "This row has no usable statistic, so it has no Bayes factor."
READING = (
    "BF10 is how many times more probable the data are with an effect of that size than "
    "with none; 1:x favours none."
)
PEAK = "The peak is a best case, and its size is not an estimate."


def shared_side(record: Record) -> int | None:
    """The side of all the tests; None if they differ."""
    sides = np.unique(record.side).tolist()
    return sides[0] if len(sides) == 1 else None


def sides_of(record: Record, form: str = "one-sided ({})") -> str:
    if (side := shared_side(record)) is None:
        return "by row"
    return form.format(SIDE_NAMES[side]) if side else "two-sided"


def _an_effect(curve: Curve) -> str:
    return ("an effect", "an increase", "a decrease")[shared_side(curve.tests.record) or 0]


def at(curve: Curve, omega: float) -> str:
    return f"{curve.scale.words.symbol} = {digits.chosen(omega)}"


def bayes_factor(log_bf: float) -> str:
    """Whichever of BF10 and BF01 is at least 1."""
    return f"BF{'01' if log_bf < 0 else '10'} = {digits.from_log(abs(log_bf))}"


def statistic_line(test: Record) -> str:
    parts = [fmt.statistic(test)]
    if not math.isnan(test.n):
        parts.append(f"n = {digits.count(test.n)}")
    if test.side:
        parts.append(sides_of(test))
    return ", ".join([*parts, digits.p_clause(pvalues(test))])


def shape(curve: Curve) -> str:
    """For which sizes the data favour an effect, and above which they favour none."""
    scale, effect = curve.scale, _an_effect(curve)
    spans = cast(Intervals, curve.intervals(0.0)) if curve.peak_log_bf > 0 else []
    if not spans:
        return f"The data favour no effect over {effect}, whatever its size."
    parts = []
    for low, high in spans:
        start = f"from {scale.text(low)} " if low > scale.null else ""
        if is_plausible(curve, high):
            parts.append(f"{start or 'up '}to {scale.text(high)}")
        elif start:
            parts.append(f"{start}up")
    favour = "barely favour" if curve.peak_log_bf < math.log(1.5) else "favour"
    if not parts:
        return f"The data {favour} {effect} of any plausible size over none."
    rest = ""
    if is_plausible(curve, spans[-1][1]):
        only = len(spans) == 1 and spans[0][0] == scale.null
        rest = f"; {'above that' if only else 'otherwise'}, they favour no effect"
    by = f"for {scale.words.symbol}"
    if scale.logarithmic and shared_side(curve.tests.record) == -1:
        by = "by a factor of"
    return f"The data {favour} {effect} {by} {' and '.join(parts)}{rest}."


def verdict(curve: Curve, omega: float) -> str:
    value, effect = curve.log_bf(omega), _an_effect(curve)
    if value == 0:
        return f"At {at(curve, omega)}, H1 is the same as H0, so there is no evidence."
    strength = EVIDENCE.describe(value)[0]
    return (
        f"At {at(curve, omega)}, {bayes_factor(value)}: {strength} evidence "
        f"{'for' if value > 0 else 'against'} {effect} of that size "
        f"(words of {EVIDENCE.name})."
    )


def _apa_p(p: float) -> str:
    if p < 0.001:
        return "p < .001"
    return "p > .999" if p > 0.9995 else f"p = {p:.3f}".replace("0.", ".")


def sentence(curve: Curve, subject: str | None, omega: float) -> str:
    """One line for a paper. `subject` stands in for a single test's statistic."""
    tests = curve.tests
    record, value = tests.record, curve.log_bf(omega)
    if math.isnan(value):
        return NO_STATISTIC
    if subject is None:
        statistic = f"{fmt.statistic_name(record)} = {record.statistic:.2f}"
        subject = f"{statistic}, {_apa_p(pvalues(record))}"
    asides = []
    if np.any(record.side):
        asides.append(sides_of(record, "one-sided, {}"))
    if tests.prior != PAPER_PRIOR:
        asides.append(f"prior: {tests.prior._name}")
    aside = f" ({'; '.join(asides)})" if asides else ""
    return f"{subject}, {bayes_factor(value)} at {at(curve, omega)}{aside}"


def one_line(kind: str, subject: str, tests: TestCurves, curve: Curve | None) -> str:
    """A repr. `curve` is None for a table, whose peaks are not worked out for this."""
    scale, parts = tests.scale, [subject]
    if curve is not None and curve.peak_log_bf > 0:
        peak = f"{scale.words.symbol} = {scale.text(curve.peak_omega)}"
        parts.append(f"BF10 at best {digits.odds(curve.peak_log_bf)}, at {peak}")
        if is_plausible(curve, curve.breakeven_omega):
            parts[-1] += f", and below 1 past {scale.text(curve.breakeven_omega)}"
    elif curve is not None and curve.peak_log_bf == 0:
        parts.append("BF10 below 1 at every size")
    parts.append(f"{tests.prior}, {scale.words.name}")
    return as_plain(f"<{kind} {'; '.join(parts)}>")
