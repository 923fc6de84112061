"""Sentences about a curve. They claim only that H1 or H0 predicted the data better."""

import math
from collections.abc import Sequence
from functools import partial
from typing import cast

import numpy as np

from ... import _digits as digits
from ..._curves.base import Curve, Intervals
from ..._curves.combinations import Combination
from ..._curves.per_test import tests_of
from ..._effects.estimators import estimator_on
from ..._effects.observed import Observed
from ..._maths.priors import PAPER_PRIOR
from ..._record.pvalues import pvalues
from ..._record.record import SIDE_NAMES, Record
from ..formats.escaping import as_plain
from ..sizes import FixedSizes, fixed_sizes, is_plausible
from . import hypotheses
from . import numbers as fmt
from .effect_text import effect_text, interval_remarks, shown_effect
from .hypotheses import h1_of, own_h0
from .misfit import Misfit, misfit_of, misfit_words
from .notes import shown_n
from .papers_scale import cohens_factors, cohens_scale, is_spread, on_cohens_scale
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


def statistic_line(test: Curve) -> str:
    record = test.record
    parts = [fmt.statistic(record), _apa_p(pvalues(record))]
    if not math.isnan(shown_n(test)):
        parts.append(f"n = {digits.count(record.n)}")
    return ", ".join([*parts, sides_of(record)] if record.side else parts)


def h0_text(curve: Curve) -> str:
    """ "H0", with its own terms if it has any."""
    return f"H0 ({own_h0(curve)})" if own_h0(curve) else "H0"


def shape(curve: Curve) -> str:
    """Where H1 must be set for the data to favour it."""
    scale, h0 = curve.scale, h0_text(curve)
    spans = cast(Intervals, curve.intervals(0.0)) if curve.peak_log_bf > 0 else []
    if not spans:
        return f"The data favour {h0} over H1, whatever size H1 is given."

    if curve.peak_log_bf < math.log(3):
        return f"The evidence for H1 over {h0} is weak at best: no ω gives a BF10 of 3."

    size = partial(h1_of(curve).cell, chosen=False)

    parts = []
    for low, high in spans:
        start = f"from {size(low)} " if low > scale.axis.null else ""
        if is_plausible(curve, high):
            parts.append(f"{start}out to {size(high)}")
        elif start:
            parts.append(f"{start}outwards")
    if not parts:
        return f"The data favour H1 over {h0} for any plausible choice of ω."
    chosen = "H1" if hypotheses.has_own_null(scale) else "ω"
    return (
        f"The data favour H1 over {h0} for any choice of {chosen} {' and '.join(parts)}. "
        "That is no limit on the effect."
    )


def winner(curve: Curve, log_bf: float) -> str:
    """Completes "evidence for"."""
    return f"H1 over {h0_text(curve)}" if log_bf > 0 else f"{h0_text(curve)} over H1"


def _includes_null(observed: Observed) -> bool:
    return bool(observed.low <= 0 <= observed.high)


def misfit_text(observed: Observed, curve: Curve, omega: float) -> str:
    """As in "the effect is smaller than H1 expects"; "" if H1 expects it."""
    misfit = Misfit(int(misfit_of(observed, curve, omega).flat[0]))
    if misfit == Misfit.NONE or omega == curve.scale.axis.null:
        return ""
    subject = "the effect"
    if _includes_null(observed):
        subject = "any effect on H1's side" if np.any(curve.side) else "any effect"
    return f"{subject} is {misfit_words(curve)[misfit]}"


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
    if misfit := misfit_text(observed, curve, omega):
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


def _range_of_effects(curve: Curve) -> str:
    """For studies with no one effect."""
    reported = curve.estimator.reported
    effects, axis = reported.effect, reported.scale.axis
    if np.isnan(effects).any():
        return ""
    ends = dict.fromkeys(axis.text(end) for end in (effects.min(), effects.max()))
    return f"{reported.name} {'from' if len(ends) > 1 else '='} {' to '.join(ends)}"


def _misfits(observed: Observed | None, curve: Curve, omega: float) -> list[str]:
    if observed is not None:
        return [misfit_text(observed, curve, omega)]
    tests = tests_of(curve)
    found = misfit_of(tests.observed(), tests, omega)
    return [
        f"in {count:,} of them the 95% interval holds only effects {words}"
        for misfit, words in misfit_words(curve).items()
        if (count := int(np.sum(found == misfit)))
    ]


def _and(texts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(texts[:-1]), texts[-1]]))


def _sizes_text(curve: Curve, fixed: FixedSizes, part: slice) -> str:
    stated, omegas = fixed.stated[part], fixed.omegas[part]
    if not is_spread(curve):
        return h1_of(curve).listed(omegas)
    if np.ptp(cohens_factors(curve)) > 1e-9:
        return f"ω = {', '.join(f'{omega:.3g}' for omega in omegas)}"
    return on_cohens_scale(curve, ", ".join(map(digits.chosen, stated)))


def conventional_sizes(curve: Curve, fixed: FixedSizes) -> str:
    return _sizes_text(curve, fixed, slice(-3, None))


def at_fixed_sizes(curve: Curve) -> str:
    """As in "BF10 = 4.87, 1.20 and 1:3.10 for a small, medium and large effect (...)"."""
    fixed, h1 = fixed_sizes(curve), h1_of(curve)
    odds = [digits.odds(value) for value in curve.log_bf(fixed.omegas)]
    if not fixed.conventional or hypotheses.has_own_null(curve.scale):
        place = "around" if h1.role == "mode" else "with a scale of"
        return (
            f"BF10 = {_and(odds)} for H1 {place} {_sizes_text(curve, fixed, slice(None))}"
        )
    text = f"for a small, medium and large {h1.noun} ({conventional_sizes(curve, fixed)})"
    if smaller := odds[:-3]:
        sizes = _sizes_text(curve, fixed, slice(-3))
        text += f", and {_and(smaller)} for smaller sizes ({sizes})"
    return f"BF10 = {_and(odds[-3:])} {text}"


def _subject(curve: Combination) -> str:
    nouns = ("result", "results") if curve.repeated else ("study", "studies")
    count = digits.counted(curve.record.size, *nouns)
    return f"{count} combined ({curve.name.lower()})"


def h0_aside(curve: Curve) -> str:
    """Unless it is plainly no effect."""
    if isinstance(curve, Combination):
        return f"H0: {hypotheses.combined_h0(curve)}"
    h0 = own_h0(curve)
    if not h0 and hypotheses.has_own_null(curve.scale):
        h0 = hypotheses.null_text(curve.scale)
    return h0 and f"H0: {h0}"


def with_asides(
    text: str, curve: Curve, first: list[str], remarks: Sequence[str] = ()
) -> str:
    """Add what a line must not be quoted without."""
    asides = [*first, *(curve.asides if isinstance(curve, Combination) else ())]
    if curve.prior != PAPER_PRIOR:
        asides.append(f"prior: {curve.prior._name}")
    notes = (*curve.notes, *curve.estimator.notes)
    cautions = dict.fromkeys(f"caution: {note.caution}" for note in notes if note.caution)
    if not (listed := "; ".join(filter(None, [*asides, *remarks, *cautions]))):
        return text
    return f"{text}; {listed}" if text.endswith(")") else f"{text} ({listed})"


def sentence(curve: Curve, omega: float | None) -> str:
    """One line for a paper."""
    record = curve.record
    if np.isnan(record.statistic).all():
        return NO_STATISTIC
    # The fixed sizes are stated on Cohen's scale, so the effect must be too.
    cohen = cohens_scale(curve) if omega is None and record.single else None
    shown = estimator_on(cohen).observed() if cohen else shown_effect(curve)
    remarks: list[str] = []
    effect = _range_of_effects(curve) if shown is None else effect_text(shown)
    if isinstance(curve, Combination):
        parts = [_subject(curve), effect]
    else:
        statistic = f"{fmt.statistic_name(record)} = {record.statistic:.2f}"
        parts = [effect, statistic, _apa_p(pvalues(record))]
        remarks += interval_remarks(tests_of(curve), shown) if shown else ()
    if omega is None:
        parts.append(at_fixed_sizes(curve))
        h1 = sides_of(record) if np.any(record.side) else ""
    else:
        parts.append(bayes_factor(curve.log_bf(omega)))
        converted = curve.estimator.reported is not curve.estimator
        h1 = h1_of(curve).clause(omega, not effect or converted)
        h1 = f"{h1}, {curve.h1}" if isinstance(curve, Combination) else h1
        observed = curve.observed() if converted else shown
        remarks = [*_misfits(observed, curve, omega), *remarks]
    return with_asides(
        ", ".join(filter(None, parts)), curve, [h0_aside(curve), h1], remarks
    )


def one_line(curve: Curve) -> str:
    """What printing a test or a combination shows."""
    if np.isnan(curve.record.statistic).all():
        return NO_STATISTIC
    subject, sides = "", ""
    if isinstance(curve, Combination):
        subject, sides = _subject(curve), sides_of(curve.record) * bool(np.any(curve.side))
    text = f"{subject or statistic_line(curve)}; {at_fixed_sizes(curve)}"
    return as_plain(with_asides(text, curve, [h0_aside(curve), sides]))
