"""What a monitor says."""

import numpy as np

from ... import _digits as digits
from ..._digits import percent
from ..._effects.observed import Observed
from ..._planning.looks import Looks
from ..._record.meaning import Basis
from ..formats.document import Summary, summary_of
from ..formats.escaping import UserText, as_plain
from ..words import numbers as fmt
from ..words import prose
from ..words.effect_text import effect_cells, effect_text
from ..words.hypotheses import h1_of
from ..words.notes import footnotes, note_texts
from .summaries import grid_of, setting

_MOST_LOOKS = 20


def monitor_notes(looks: Looks) -> tuple[str, ...]:
    # A monitor shows n on every scale, so it says what n counts.
    of_n = [n for n in looks.tests.record.notes if n.basis is Basis.N and not n.caution]
    texts = *(note.text for note in (*looks.notes, *of_n)), *note_texts(looks.tests)
    return (looks.guarantee, *dict.fromkeys(texts))


def outcome(looks: Looks) -> str:
    record, stop, high = looks.tests.record, looks.stop, f"{looks.threshold:g}"
    if stop is None:
        h1 = h1_of(looks.tests).clause(looks.omega)
        return f"No look has passed {high} or 1/{high} for the {h1}"
    name, value = record.label_text(stop), looks.log_bf[stop]
    text = (
        f"The first look past a threshold was {f'row {name}' if name.isdigit() else name} "
        f"(n = {digits.count(looks.n[stop])}), with {prose.bayes_factor(value)} for "
        f"{prose.winner(looks.tests, value)}"
    )
    then = looks.tests.at(stop).estimator
    text += f", and {then.name} = {then.scale.axis.text(then.effect)}"
    latest = looks.log_bf[~np.isnan(looks.log_bf)][-1]
    if latest * value < 0:
        text += f". The latest look points the other way, with {prose.bayes_factor(latest)}"
    return text


def _monitor_verdict(looks: Looks, observed: Observed) -> str:
    """The first crossing, and the effect as it stands at the latest look."""
    latest = int(np.flatnonzero(~np.isnan(looks.log_bf))[-1])
    test, value = looks.tests.at(latest), looks.log_bf[latest]
    now = observed.at(latest)
    parts = [f"{outcome(looks)}."]
    parts.append(f"At the latest look, {effect_text(now, 'anytime-valid 95% CI')}.")
    if test.side * now.size < 0:
        parts.append(
            "That is the opposite direction to H1. A one-sided monitor cannot detect an "
            "effect there, so neither BF10 nor the interval shows that there is none."
        )
    else:
        parts += prose.about_effect(now, test, looks.omega, value)
    return as_plain(" ".join(parts))


def monitor_summary(looks: Looks) -> Summary:
    record, observed = looks.tests.record, looks.observed()
    shown = set(np.linspace(0, record.size - 1, _MOST_LOOKS).round().astype(int).tolist())
    if looks.stop is not None:
        shown.add(looks.stop)
    rows = np.array(sorted(shown))
    effects, intervals = ([cells[i] for i in rows] for cells in effect_cells(observed))
    columns: dict[str, list[str]] = {
        "Look": [UserText(record.label_text(i)) for i in rows.tolist()],
        "n": list(map(digits.count, looks.n[rows])),
        "effect": effects,
        "anytime-valid\n95% CI": intervals,
        "BF10": fmt.odds_cells(looks.log_bf[rows]),
        "anytime-\nvalid p": list(map(digits.pvalue, looks.pvalue[rows])),
    }
    reading = (
        "If H0 is true, the chance that BF10 ever reaches "
        f"{looks.threshold:g} is at most {percent(1 / looks.threshold)}, however often you "
        "look. Whatever the effect, the chance that any interval misses it is at most 5%. "
        "Both need ω, the outcome and the test to be fixed before the first look, and each "
        "look to hold all the earlier data. Never multiply the looks' Bayes factors. An "
        "effect that stopped a study early tends to be too large."
    )
    left_out = [f"{len(rows)} of {record.size:,} looks are shown; to_frame() has them all."]
    notes = [*monitor_notes(looks), *(left_out if len(rows) < record.size else [])]
    facts = [("Looks", f"{record.size:,}", "Threshold", f"{looks.threshold:g}")]
    return summary_of(
        "Bayes Factor Monitor",
        [*facts, *setting(looks.tests, looks.omega)],
        [grid_of(columns)],
        [UserText(_monitor_verdict(looks, observed)), reading, *footnotes(notes)],
    )
