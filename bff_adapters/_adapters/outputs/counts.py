"""Tests of counts: scipy's chi2 results and statsmodels' contingency tables."""

from typing import Any

import numpy as np

from ..._columns import Array, Column
from ..._errors import BFFError, UnsupportedSourceError
from ..._record.pvalues import not_analytic, rounding_of, verified
from ..._record.record import Family, Note, Record, Row, note_where
from ..._upstream import detached
from ..extraction import extracted
from ..given import Given
from ..notes import SUBJECTS

BY_COLUMN = Note(
    "chisquare tests each column on its own. For independence in a table, use "
    "chi2_contingency.",
    warn=True,
)


def count_test(name: str, result: Any, df: Any, n: Any, fix: str = "") -> Record:
    """The checked record of anything with a chi2 `statistic` and a `pvalue`."""
    numbers = result.statistic, result.pvalue
    record = extracted(name, *numbers, family=Family.CHI2, row=Row.COUNTS, df=df, n=n)
    return verified(record, rounding_of(*numbers), fix)


def small_counts(smallest: Column) -> tuple[Note, ...]:
    return note_where(
        smallest < 5,
        "Some expected counts are below 5, so the chi2 approximation may be poor, for "
        "the BFF as for the p-value.",
        warn=True,
    )


def not_counts(fractional: Column) -> tuple[Note, ...]:
    return note_where(
        fractional,
        "The counts are not whole numbers. n is their sum, which is wrong for "
        "proportions or percentages.",
        warn=True,
    )


def shifted_zeros(shifted: Column) -> tuple[Note, ...]:
    return note_where(
        shifted,
        "statsmodels' shift_zeros added 0.5 to empty cells, which changed the "
        "statistic; n leaves the halves out. Build the table with shift_zeros=False "
        "for the usual test.",
        warn=True,
    )


def goodness_of_fit(result: Any, given: Given) -> Record:
    given.require("A chisquare result", "stats.chisquare, observed", "df", "n")
    record = count_test("Goodness-of-fit test", result, given.df, given.n)
    return record if record.single else record.noted(BY_COLUMN)


def _whole(values: Column) -> bool:
    return bool(np.all(np.abs(values - np.round(values)) <= 1e-7 + 1e-13 * np.abs(values)))


def _yates(expected: Array, statistic: float, corrected: bool | None) -> tuple[Note, ...]:
    """Name the Yates correction, unless the numbers show that there was none."""
    if expected.size != 4 or corrected is False:
        return ()
    if corrected is None:
        # In a 2 x 2 table every cell is equally far from its expected count.
        distance = np.sqrt(statistic / np.sum(1 / expected))
        plain, moved = (
            any(_whole(expected.flat[0] + sign * gap) for sign in (1, -1))
            for gap in (distance, distance + 0.5)
        )
        if plain and not moved:
            return ()
    verb = "includes" if corrected else "may include"
    return (
        Note(
            f"The statistic {verb} scipy's Yates correction for 2 x 2 tables, which "
            "lowers it and the BFF. Pass correction=False to scipy for Pearson's chi2."
        ),
    )


def _independence(
    name: str, result: Any, expected: Array, corrected: bool | None
) -> Record:
    df = expected.size - sum(expected.shape) + expected.ndim - 1
    if df < 1:
        raise BFFError(
            f"A table of shape {expected.shape} has no df, so there is no test of "
            "independence. For one row of counts, call run_test(stats.chisquare, counts)."
        )
    total = expected.sum()
    counted = abs(total - round(total)) <= max(1e-7, rounding_of(expected) * total / 10)
    n = round(total) if counted else total
    if np.isnan(getattr(result, "dof", 0)):
        numbers = result.statistic, result.pvalue
        record = not_analytic(
            extracted(name, *numbers, family=Family.CHI2, row=Row.COUNTS, df=df, n=n)
        )
        corrected = False
    else:
        record = count_test(name, result, df, n)
    return record.noted(
        *_yates(expected, result.statistic, corrected),
        *small_counts(expected.min()),
        *not_counts(not counted or n == 1),
    )


def contingency(result: Any, given: Given, corrected: bool | None = None) -> Record:
    expected = np.asarray(result.expected_freq)
    return _independence("Test of independence", result, expected, corrected)


def median_test(result: Any, given: Given, corrected: bool | None = None) -> Record:
    if result.table is None:
        return extracted("", np.nan, None, family=Family.CHI2, row=Row.COUNTS, n=np.nan)
    counts = np.asarray(result.table, dtype=float)
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    note = Note("omega measures how the groups differ in their shares above the median.")
    return _independence("Mood's median test", result, expected, corrected).noted(note)


def table_counts(source: Any) -> tuple[float, tuple[Note, ...]]:
    """A statsmodels Table's n before `shift_zeros`, and the notes on its counts."""
    counts = np.array(source.table, dtype=float)
    original = np.asarray(source.table_orig)
    # The shift can overwrite table_orig too, so halves among counts are its trace.
    shifted = counts == 0.5
    if original.shape == counts.shape and np.any(original == 0):
        shifted &= original == 0
    elif not _whole(counts[~shifted]):
        shifted[:] = False
    counts[shifted] = 0
    return counts.sum(), shifted_zeros(shifted.any()) + not_counts(not _whole(counts))


def table(source: Any, given: Given) -> Record:
    """The test of nominal association."""
    source = detached(source)
    cells = np.asarray(source.table)
    n, notes = table_counts(source)
    filled = cells > (0.5 if _whole(cells[cells != 0.5]) else 0)
    if not (filled.any(axis=0).all() and filled.any(axis=1).all()):
        raise BFFError(
            "The table has an empty row or column, which statsmodels counts in the df "
            "(and shift_zeros fills with 0.5). Drop it and build the table again."
        )
    result = source.test_nominal_association()
    record = count_test("Test of independence", result, result.df, n)
    return record.noted(*notes, *small_counts(np.min(np.asarray(source.fittedvalues))))


def ordinal(result: Any, n: Any) -> Record:
    """Its `statistic` is a sum of scores; the test is `zscore`."""
    name = "Test of linear-by-linear association"
    return verified(
        extracted(name, result.zscore, result.pvalue, family=Family.Z, row=Row.LINEAR, n=n)
    )


def cochran(result: Any, given: Given) -> Record:
    given.require("A cochrans_q result", "cochrans_q, x", "n")
    return count_test("Cochran's Q test", result, result.df, given.n).noted(SUBJECTS)


def bunch(result: Any, given: Given) -> Record:
    """The class that statsmodels' contingency tests share."""
    is_z = hasattr(result, "zscore")
    df = getattr(result, "df", given.df)
    if given.n is None or (df is None and not is_z):
        raise UnsupportedSourceError(
            "This statsmodels result does not say which test made it, and holds no n. "
            "Pass the test itself, as in run_test(table.test_nominal_association), "
            "run_test(table.symmetry) or run_test(mcnemar, table, exact=False)."
        )
    fix = "An exact McNemar test has no chi2: call run_test(mcnemar, table, exact=False)."
    record = (
        ordinal(result, given.n)
        if is_z
        else count_test("Contingency table test", result, df, given.n, fix)
    )
    return record.noted(
        Note(
            "This result cannot show whether shift_zeros, an empty row or a continuity "
            "correction changed its statistic or df; run_test checks them."
        )
    )
