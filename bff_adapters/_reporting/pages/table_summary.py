"""The summary of many tests, one row each: the table for a paper."""

import numpy as np

from ... import _digits as digits
from ..._columns import Column, Mask
from ..._curves.omegas import Omegas
from ..._curves.per_test import TestCurves
from ..._record.pvalues import pvalues
from ..._record.record import SIDE_NAMES, Record, is_signed
from ..formats.document import Summary, fits, plain_table, summary_of
from ..formats.escaping import UserText
from ..ranges import without_intercepts
from ..sizes import CONVENTIONAL, STANDARD_ERRORS, fixed_sizes
from ..words import hypotheses, papers_scale, prose
from ..words import numbers as fmt
from ..words.effect_text import interval_notes
from ..words.misfit import misfit_notes
from ..words.notes import footnotes, note_texts, shown_n
from .summaries import effect_columns, grid_of, listed, setting

Columns = dict[str, list[str]]
# A long table prints this many rows from each end.
_END_ROWS = 5


def _shared(column: Column, record: Record) -> Column:
    """The one value that all usable rows have, or None."""
    if not isinstance(column, np.ndarray):
        return column
    values = column[~np.isnan(record.statistic)]
    same = values.size and (np.all(values == values[0]) or np.all(values != values))
    return values[0] if same else None


def _tested(tests: TestCurves) -> Mask:
    """Intercepts get no Bayes factor, unless there is nothing else."""
    rows = np.arange(tests.record.size)
    return np.isin(rows, without_intercepts(tests, rows))


def _each_own(omega: float, tested: Mask) -> Omegas:
    return Omegas(np.where(tested, omega, np.nan), by_label=True)


def _bf_columns(tests: TestCurves, omegas: Omegas) -> Columns:
    """A column of BF10 for each shared omega, blank for intercepts."""
    if omegas.by_label:
        return fmt.bf_columns(omegas.log_bf_columns(tests), omegas, "", "ω")
    columns, tested = {}, _tested(tests)
    for omega in omegas.shared:
        log_bf = _each_own(omega, tested).log_bf(tests)
        size = hypotheses.h1_of(tests).heading(omega)
        columns[f"BF10\nat {size}"] = fmt.odds_cells(log_bf)
    return columns


def _fixed_columns(tests: TestCurves) -> tuple[Columns, str]:
    """Each row's BF10 at its own fixed sizes, and a sentence that gives those sizes."""
    tested = _tested(tests) & ~np.isnan(tests.record.statistic)
    rows = {i: tests.at(i) for i in np.flatnonzero(tested).tolist()}
    fixed = {i: fixed_sizes(row) for i, row in rows.items()}
    if not tests.scale.words.benchmarks:
        sizes = {f"at {k} SE": k * tests.record.se for k in STANDARD_ERRORS}
        text = "H1 is set at multiples of each row's standard error."
    else:
        own = np.full((3, tested.size), np.nan)
        own[:, tested] = np.reshape(
            [each.omegas[-3:] for each in fixed.values()], (-1, 3)
        ).T
        sizes = dict(zip(CONVENTIONAL, own, strict=True))
        named = {prose.conventional_sizes(row, fixed[i]) for i, row in rows.items()}
        noun = hypotheses.h1_of(tests).noun
        noun = "distance from H0" if hypotheses.has_own_null(tests.scale) else noun
        values = f": {named.pop()}" if len(named) == 1 else ", by each test's convention"
        text = f"H1 is a small, medium or large {noun}{values}."
        if smaller := [each.stated[0] for each in fixed.values() if each.stated.size > 3]:
            least = min(smaller) / papers_scale.cohens_factors(tests)
            sizes = {f"at {digits.chosen(min(smaller))}": least, **sizes}
    log_bfs = (tests.log_bf_each(np.where(tested, each, np.nan)) for each in sizes.values())
    cells = map(fmt.odds_cells, log_bfs)
    return dict(zip((f"BF10\n{name}" for name in sizes), cells, strict=True)), text


def _cohens_column(tests: TestCurves, omegas: Omegas) -> Columns:
    """The sizes on Cohen's scale with the same BF10, if they are not omega itself."""
    factors = papers_scale.cohens_factors(tests)
    if not np.any(abs(factors - 1) > 1e-9):
        return {}
    sizes = (factor * omegas.of(i) for i, factor in enumerate(factors))
    return {
        "ω as\nCohen's": [", ".join(f"{s:.3g}" for s in own if s == s) for own in sizes]
    }


def _labels(record: Record) -> Columns:
    return {"": [UserText(record.label_text(i)) for i in range(record.size)]}


def table_lines(table: TestCurves) -> str:
    """What printing a table shows: its first and last rows, as a DataFrame does."""
    size = table.record.size
    if not size:
        return "A table with no rows."
    ends = np.r_[:_END_ROWS, size - _END_ROWS : size] if size > 4 * _END_ROWS else None
    tests = table.take(np.arange(size) if ends is None else ends)
    fixed, sizes = _fixed_columns(tests)
    columns = _labels(tests.record) | _test_columns(tests.record, with_n=False) | fixed
    if ends is not None:
        columns = {k: [*v[:_END_ROWS], "...", *v[_END_ROWS:]] for k, v in columns.items()}
    count = digits.counted(size, "test", "tests")
    sides = prose.sides_of(tests.record) if np.any(tests.side) else ""
    last = prose.with_asides(count, table, [prose.h0_aside(tests), sides])
    return plain_table(grid_of(columns), f"{last}. {sizes} 1:x favours H0.")


def _test_columns(record: Record, with_n: bool) -> Columns:
    tests = [record.at(i) for i in range(record.size)]
    kinds = {fmt.statistic_name(test) for test in tests if not np.isnan(test.statistic)}
    if len(kinds) == 1:
        columns = {kinds.pop(): list(map(fmt.statistic_value, tests))}
    else:
        columns = {"statistic": list(map(fmt.statistic, tests))}
    if with_n:
        columns["n"] = [digits.count(test.n) for test in tests]
    if hypotheses.one_value(record.side) is None:
        columns["H1"] = [SIDE_NAMES[t.side] if is_signed(t.family) else "" for t in tests]
    pvalue = np.broadcast_to(pvalues(record), record.size)
    return columns | {"p": ["" if np.isnan(p) else digits.pvalue(p) for p in pvalue]}


def table_summary(table: TestCurves, chosen: Omegas | None) -> Summary:
    if not table.record.size:
        return summary_of("Bayes Factor Functions", [], [], ["The table has no rows."])
    rows, notes = listed(table, chosen)
    tests = table.take(rows)
    record, scale = tests.record, tests.scale
    n, columns = _shared(shown_n(tests), record), _labels(record)
    of_tests = _test_columns(record, n is None and not np.all(np.isnan(scale.n_used)))
    observed = tests.estimator.reported.observed()
    columns |= effect_columns(observed) | of_tests
    notes += interval_notes(tests, observed)
    reading, omega = [prose.READING], None
    if chosen is None:
        fixed, sizes = _fixed_columns(tests)
        columns |= fixed
        example = "{label: size}" if np.isnan(scale.default_omega) else "..."
        reading.append(f"To test sizes that matter to you: summary(omega={example}).")
        reading.insert(0, sizes)
    else:
        chosen = first = chosen.take(rows)
        columns |= _cohens_column(tests, chosen) | _bf_columns(tests, chosen)
        if chosen.shared.size == 1:
            omega = chosen.shared[0]
        if chosen.shared.size:
            first = _each_own(chosen.shared[0], _tested(tests))
        notes += misfit_notes(tests, first, chosen.shared.size > 1)

    # The statistic is what a reader can best spare.
    shorter = {k: v for k, v in columns.items() if k != next(iter(of_tests))}
    if not fits(grid_of(columns)) and (chosen is None or fits(grid_of(shorter))):
        columns = shorter
    name = f"{_shared(record.name, record) or 'mixed'} ({table.record.size:,})"
    if n is not None and not np.isnan(n):
        name += f", n = {digits.count(n)}"
    return summary_of(
        "Bayes Factor Functions",
        [("Tests", name), *setting(tests, omega)],
        [grid_of(columns)],
        [" ".join(reading), *footnotes([*notes, *note_texts(tests)])],
    )
