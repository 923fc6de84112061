"""The summary of many tests, one row each: the table for a paper."""

import numpy as np

from ... import _digits as digits
from ..._columns import Column, Mask
from ..._curves.omegas import Omegas
from ..._curves.per_test import TestCurves
from ..._record.pvalues import pvalues
from ..._record.record import SIDE_NAMES, Record, is_signed
from ..formats.document import Summary, fits, summary_of
from ..formats.escaping import UserText
from ..ranges import without_intercepts
from ..sizes import detectable_size, sizes_around
from ..words import hypotheses, prose
from ..words import numbers as fmt
from ..words.effect_text import interval_notes
from ..words.misfit import misfit_notes
from ..words.notes import footnotes, note_texts
from .summaries import effect_columns, grid_of, listed, setting

Columns = dict[str, list[str]]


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
        columns[f"BF10\nat {hypotheses.h1_of(tests).heading(omega)}"] = fmt.odds_cells(
            log_bf
        )
    return columns


def _landmark_columns(tests: TestCurves) -> Columns:
    """BF10 at a size that the typical row can tell from none, and each row's peak."""
    heights = np.where(_tested(tests), tests.peak_log_bf, np.nan)
    sizes = [detectable_size(tests.at(i)) for i in np.flatnonzero(heights >= 0).tolist()]
    omegas = sizes_around(tests.scale, float(np.median(sizes)) if sizes else np.nan)
    columns = _bf_columns(tests, Omegas(omegas[:2][-1]))
    places = [
        tests.scale.axis.text(omega) if height > 0 else ""
        for omega, height in zip(tests.peak_omega, heights, strict=True)
    ]
    return columns | {"peak\nBF10": fmt.odds_cells(heights), "peak\nat": places}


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
    n = _shared(record.n, record)
    columns: Columns = {"": [UserText(record.label_text(i)) for i in range(record.size)]}
    of_tests = _test_columns(record, n is None and not np.all(np.isnan(scale.n_used)))
    observed = tests.estimator.reported.observed()
    columns |= effect_columns(observed) | of_tests
    notes += interval_notes(tests, observed)
    reading, omega = [prose.READING], None
    if chosen is None:
        columns |= _landmark_columns(tests)
        if not fits(grid_of(columns)):
            # The statistic is what a reader can best spare.
            del columns[next(iter(of_tests))]
        example = "{label: size}" if np.isnan(scale.default_omega) else "..."
        reading += [
            prose.PEAK,
            f"To test sizes that matter to you: summary(omega={example}).",
        ]
    else:
        chosen = first = chosen.take(rows)
        columns |= _bf_columns(tests, chosen)
        if chosen.shared.size == 1:
            omega = chosen.shared[0]
        if chosen.shared.size:
            first = _each_own(chosen.shared[0], _tested(tests))
        notes += misfit_notes(tests, first, chosen.shared.size > 1)

    name = f"{_shared(record.name, record) or 'mixed'} ({table.record.size:,})"
    if n is not None and not np.isnan(n):
        name += f", n = {digits.count(n)}"
    return summary_of(
        "Bayes Factor Functions",
        [("Tests", name), *setting(tests, omega)],
        [grid_of(columns)],
        [" ".join(reading), *footnotes([*notes, *note_texts(tests)])],
    )
