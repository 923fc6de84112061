"""The footnotes under a regression table that has Bayes factors in it."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from .. import _digits as digits
from .._columns import Array
from .._curves.per_test import TestCurves
from .._record.effects import INTERCEPTS
from .._record.record import NoteKind
from . import prose
from .notes import note_texts, rows_named


def overall_line(overall: TestCurves, omegas: Array) -> str:
    """`omegas` are on the overall test's own scale, and may be none."""
    line = f"{overall.record.name}: {prose.statistic_line(overall.record)}."
    if omegas.size:
        values = zip(omegas, overall.log_bf(omegas), strict=True)
        fixed = (f"{prose.bayes_factor(v)} at {prose.at(overall, w)}" for w, v in values)
        line += f" {'; '.join(fixed)}."
    if overall.scale.words.symbol == "ω":
        line += f" Here ω is {overall.scale.words.meaning}."
    return f"{line} {prose.shape(overall)}"


def size_line(tests: TestCurves) -> str:
    return f"The size ω is {tests.scale.words.meaning}."


def reading(tests: TestCurves, with_size: bool = True) -> str:
    """Without the size and n, it holds for every model in a table."""
    scale, record = tests.scale, tests.record
    facts = [f"Prior: {tests.prior._name}"]
    if np.any(record.side):
        facts.append(f"BF10 is {prose.sides_of(record)}, unlike the table's p-values")
    if with_size and scale.uses_n and not np.ndim(record.n):
        facts.append(f"n = {digits.count(record.n)}")
    line = f"{prose.READING} {'; '.join(facts)}."
    return f"{size_line(tests)} {line}" if with_size else line


def texts(tests: TestCurves) -> list[str]:
    """The notes, less one that would be untrue of the table's two-sided p-values."""
    pairs = zip(tests.scale.notes, note_texts(tests.scale), strict=True)
    return [text for note, text in pairs if note.kind is not NoteKind.MADE_ONE_SIDED]


def attributed(by_model: Mapping[str, Sequence[str]]) -> list[str]:
    """Each text once, naming its models unless it holds for them all."""
    owners: dict[str, list[str]] = {}
    for name, own in by_model.items():
        for text in own:
            owners.setdefault(text, []).append(name)
    return [
        text if len(names) == len(by_model) else f"{', '.join(names)}: {text}"
        for text, names in owners.items()
    ]


def hidden_effects(tests: TestCurves, omegas: Array) -> list[str]:
    """Say so if a default omega shows little where other sizes show an effect."""
    shown, best = tests.log_bf(omegas).max(axis=1), tests.peak_log_bf
    hidden = ((shown < 0) & (best >= math.log(3))) | (
        (shown < math.log(3)) & (best >= math.log(10))
    )
    rows = np.flatnonzero(hidden & ~np.isin(tests.record.measure, INTERCEPTS))
    if not rows.size:
        return []
    return [
        f"The default omega = {digits.chosen(omegas[0])} hides an effect that the data "
        f"favour at another size. {rows_named(tests.record, rows)} Pass the size that "
        "matters to you as omega."
    ]
