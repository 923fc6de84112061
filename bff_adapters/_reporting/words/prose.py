"""Sentences about a curve. They claim only that H1 or H0 predicted the data better."""

import math
from typing import cast

import numpy as np

from ... import _digits as digits
from ..._curves.base import Curve, Intervals
from ..._curves.combinations import Combination
from ..._curves.per_test import tests_of
from ..._effects.observed import Observed
from ..._maths.priors import PAPER_PRIOR
from ..._record.pvalues import pvalues
from ..._record.record import SIDE_NAMES, Record
from ..formats.escaping import as_plain
from ..sizes import is_plausible
from . import hypotheses
from . import numbers as fmt
from .effect_text import effect_text, interval_remarks, shown_effect
from .hypotheses import h1_of, own_h0
from .misfit import MISFITS, Misfit, misfit_of
from .vocabulary import EVIDENCE

NO_STATISTIC = "This row has no usable statistic, so it has no Bayes factor."
READING = (
    "BF10 is how many times more probable the data are under H1 than under H0; 1:x "
    "favours H0."
)
PEAK = "The peak is H1's best case, not an estimate."


def sides_of(record: Record) -> str:
    if (side := hypotheses.one_value(record.side)) is None:
        return "sides differ by row"
    return f"one-sided ({SIDE_NAMES[side]})" if side else "two-sided"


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


def h0_text(curve: Curve) -> str:
    """ "H0", with its own terms if it has any."""
    return f"H0 ({own_h0(curve)})" if own_h0(curve) else "H0"


def shape(curve: Curve) -> str:
    """Where H1 must be set for the data to favour it."""
    scale, h0 = curve.scale, h0_text(curve)
    spans = cast(Intervals, curve.intervals(0.0)) if curve.peak_log_bf > 0 else []
    if not spans:
        return f"The data favour {h0} over H1, whatever size H1 is given."

    def size(omega: float) -> str:
        own_null = hypotheses.has_own_null(scale)
        return scale.axis.text(omega) if own_null else h1_of(curve).omega_text(omega, False)

    parts = []
    for low, high in spans:
        start = f"from {size(low)} " if low > scale.axis.null else ""
        if is_plausible(curve, high):
            parts.append(f"{start}out to {size(high)}")
        elif start:
            parts.append(f"{start}outwards")
    favour = "barely favour" if curve.peak_log_bf < math.log(1.5) else "favour"
    if not parts:
        return f"The data {favour} H1 over {h0} for any plausible choice of ω."
    return (
        f"The data {favour} H1 over {h0} for any choice of ω {' and '.join(parts)}. That "
        "is no limit on the effect."
    )


def winner(curve: Curve, log_bf: float) -> str:
    """Completes "evidence for"."""
    return f"H1 over {h0_text(curve)}" if log_bf > 0 else f"{h0_text(curve)} over H1"


def _includes_null(observed: Observed) -> bool:
    return bool(observed.low <= 0 <= observed.high)


def _misfit(observed: Observed, curve: Curve, omega: float) -> str:
    """As in "the effect is smaller than H1 expects"; "" if H1 expects it."""
    misfit = Misfit(int(misfit_of(observed, curve, omega).flat[0]))
    if misfit == Misfit.NONE or omega == curve.scale.axis.null:
        return ""
    subject = "the effect"
    if _includes_null(observed):
        subject = "any effect on H1's side" if np.any(curve.side) else "any effect"
    return f"{subject} is {MISFITS[misfit]}"


def about_effect(
    observed: Observed, curve: Curve, omega: float, log_bf: float
) -> list[str]:
    """What one Bayes factor cannot say: the direction, and whether H1 fits at all."""
    scale, parts, includes = observed.scale, [], _includes_null(observed)
    if np.isnan(observed.size):
        return []
    if observed.size and np.all(curve.estimator.shows_sign):
        link = "but its interval includes" if includes else "and its interval excludes"
        direction = curve.scale.words.directions[bool(observed.size > 0)]
        parts.append(f"The estimate is {direction}, {link} {hypotheses.null_text(scale)}.")
    if misfit := _misfit(observed, curve, omega):
        parts.append(
            f"{misfit[0].upper()}{misfit[1:]}: 80% of H1 lies at "
            f"{curve.scale.words.effect_name} {h1_of(curve).range_text(omega)}."
        )
    if log_bf < 0 and not includes:
        parts.append("H0 does better than this H1, but that does not show it to be true.")
    return parts


def verdict(curve: Curve, omega: float) -> str:
    value, observed = curve.log_bf(omega), curve.observed()
    if value == 0:
        return (
            f"At {h1_of(curve).at(omega)}, H1 is the same as H0, so there is no evidence."
        )
    strength = EVIDENCE.describe(value)[0]
    parts = [f"{bayes_factor(value)}: {strength} evidence for {winner(curve, value)}."]
    if observed is not None:
        parts += about_effect(observed, curve, omega, value)
    elif value < 0:
        parts.append("H1 needs an effect in every study, so one may still have an effect.")
    return " ".join(parts)


def _apa_p(p: float) -> str:
    if p < 0.001:
        return "p < .001"
    return "p > .999" if p > 0.9995 else f"p = {p:.3f}".replace("0.", ".")


def _studies_apart(curve: Curve, omega: float) -> tuple[str, list[str]]:
    """For studies with no one effect: their range, and how many H1 does not expect."""
    tests, reported = tests_of(curve), curve.estimator.reported
    scale, effects = reported.scale, reported.effect
    if np.isnan(effects).any():
        return "", []
    ends = dict.fromkeys(scale.axis.text(end) for end in (effects.min(), effects.max()))
    found = misfit_of(tests.observed(), tests, omega)
    misfits = [
        f"in {count:,} of them the 95% interval holds only effects {words}"
        for misfit, words in MISFITS.items()
        if (count := int(np.sum(found == misfit)))
    ]
    name = reported.name
    return f"{name} {'from' if len(ends) > 1 else '='} {' to '.join(ends)}", misfits


def sentence(curve: Curve, omega: float) -> str:
    """One line for a paper."""
    record, value = curve.record, curve.log_bf(omega)
    if math.isnan(value):
        return NO_STATISTIC
    shown, observed = shown_effect(curve), curve.observed()
    if shown is None or observed is None:
        effect, misfits = _studies_apart(curve, omega)
    else:
        effect, misfits = effect_text(shown), [_misfit(observed, curve, omega)]
    h1 = h1_of(curve).clause(
        omega, not effect or curve.estimator.reported is not curve.estimator
    )
    notes = curve.estimator.notes
    if isinstance(curve, Combination):
        count = digits.counted(record.size, "study", "studies")
        parts = [f"{count} combined ({curve.name.lower()})", effect]
        asides = [
            f"H0: {hypotheses.combined_h0(curve)}",
            f"{h1}, {curve.h1}",
            *curve.asides,
        ]
        notes = curve.notes + notes
    else:
        statistic = f"{fmt.statistic_name(record)} = {record.statistic:.2f}"
        parts, h0 = [effect, statistic, _apa_p(pvalues(record))], own_h0(curve)
        if not h0 and hypotheses.has_own_null(curve.scale):
            h0 = hypotheses.null_text(curve.scale)
        asides = [h0 and f"H0: {h0}", h1]
        misfits += interval_remarks(tests_of(curve), shown) if shown else ()
    if curve.prior != PAPER_PRIOR:
        asides.append(f"prior: {curve.prior._name}")
    asides += misfits
    asides += dict.fromkeys(f"caution: {note.caution}" for note in notes if note.caution)
    numbers = ", ".join(filter(None, [*parts, bayes_factor(value)]))
    return f"{numbers} ({'; '.join(filter(None, asides))})"


def one_line(kind: str, subject: str, tests: Curve, curve: Curve | None) -> str:
    """A repr. `curve` is None for a table, whose peaks are not worked out for this."""
    scale, parts = tests.scale, [subject]
    if curve is not None and (h0 := hypotheses.own_h0(curve)):
        parts.append(f"H0: {h0}")
    if curve is not None and curve.peak_log_bf > 0:
        h1 = h1_of(curve)
        peak = f"{scale.words.symbol} = {h1.omega_text(curve.peak_omega, False)}"
        parts.append(
            f"BF10 at best {digits.odds(curve.peak_log_bf)}, for H1 {h1.preposition} {peak}"
        )
    elif curve is not None and curve.peak_log_bf == 0:
        parts.append("BF10 below 1 at every size")
    parts.append(f"{tests.prior}, {scale.words.name}")
    return as_plain(f"<{kind} {'; '.join(parts)}>")
