"""The footnotes under a regression table that has Bayes factors in it."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ... import _digits as digits
from ..._columns import Array, Column, Positions
from ..._curves.omegas import Omegas
from ..._curves.per_test import TestCurves
from ..._record.meaning import INTERCEPTS
from ..._record.record import SIDE_NAMES, NoteKind
from ..words import hypotheses, prose
from ..words.misfit import misfit_notes
from ..words.notes import note_texts, rows_named
from ..words.papers_scale import same_bf

ONLY_INTERCEPTS = "An intercept gets a Bayes factor only if omega names it by its label."


def rows_tested(tests: TestCurves, omegas: Omegas) -> Positions:
    """All but the intercepts, unless omega names them."""
    named = ~np.isnan(omegas.values) if omegas.by_label else False
    return np.flatnonzero(named | ~np.isin(tests.record.meaning.measure, INTERCEPTS))


def overall_line(
    overall: TestCurves, tests: TestCurves, omegas: Omegas, default: bool
) -> str:
    """At the coefficients' shared omegas, if it is on their scale."""
    sizes = omegas.shared if overall.effect_size == tests.effect_size else np.empty(0)
    parts = [f"{overall.record.name}: {prose.statistic_line(overall)}."]
    results = [_at(overall, omega) for omega in sizes.tolist()]
    if not sizes.size:
        results.append(prose.at_fixed_sizes(overall))
    parts.append(f"With {prose.h0_text(overall)}, {'; '.join(results)}.")
    if default and sizes.size and _is_hidden(overall.log_bf(sizes[0]), overall.peak_log_bf):
        parts.append(f"That hides evidence for H1: {prose.at_fixed_sizes(overall)}.")
    return " ".join(parts)


def _at(test: TestCurves, omega: float) -> str:
    asides = same_bf(test, omega), prose.misfit_text(test.observed(), test, omega)
    text = f"{prose.bayes_factor(test.log_bf(omega))} at ω = {digits.chosen(omega)}"
    return f"{text} ({'; '.join(filter(None, asides))})" if any(asides) else text


def size_line(tests: TestCurves, with_n: bool = False) -> str:
    n = tests.scale.n_used
    size = f"; n = {digits.count(n)}" if with_n and not np.ndim(n) and n > 0 else ""
    return f"The size ω is {hypotheses.h1_of(tests).meaning}{size}."


def reading(tests: TestCurves) -> str:
    """It holds for every model in a table."""
    side = hypotheses.one_value(tests.record.side)
    direction = "in either direction"
    if side:
        direction = f"one-sided ({SIDE_NAMES[side]}), unlike the table's p-values"
    return (
        f"{prose.READING} H0 is a coefficient of 0. H1 is a prior ({tests.prior._name}) "
        f"{hypotheses.h1_of(tests).around}, {direction}."
    )


def texts(tests: TestCurves) -> list[str]:
    """The notes, less one that would be untrue of the table's two-sided p-values."""
    pairs = zip(tests.estimator.notes, note_texts(tests), strict=True)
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


def about_sizes(
    tests: TestCurves, omegas: Omegas, log_bf: Array, default: bool
) -> list[str]:
    """Where the data are not what H1 expects. `log_bf` has the table's columns."""
    if np.isnan(omegas.values).all():
        return []
    notes = misfit_notes(tests, omegas)
    return notes + _understated(tests, omegas.shared, log_bf) if default else notes


def _is_hidden(shown: Column, best: Column) -> Column:
    """Whether a log BF shows little, though other sizes favour H1."""
    return ((shown < 0) & (best >= math.log(3))) | (
        (shown < math.log(3)) & (best >= math.log(10))
    )


def _understated(tests: TestCurves, omegas: Array, log_bf: Array) -> list[str]:
    hidden = _is_hidden(log_bf.max(axis=1), tests.peak_log_bf)
    if not hidden.any():
        return []
    return [
        f"The default omega = {digits.chosen(omegas[0])} hides evidence for H1 at another "
        f"size. {rows_named(tests.record, np.flatnonzero(hidden))} Pass the size that "
        "matters to you as omega."
    ]
