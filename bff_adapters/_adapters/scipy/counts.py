"""Tests of counts: goodness of fit, and independence in a table."""

from typing import Any

import numpy as np

from ..._columns import Array, Column
from ..._errors import BFFError
from ..._record.meaning import Nominal
from ..._record.pvalues import not_analytic, rounding_of
from ..._record.record import Design, Family, Note, Record
from ..call import Call
from ..counts import are_whole, count_test, is_whole, not_counts, small_counts
from ..extraction import extracted, floats
from ..given import Given
from ..refusals import CONTINGENCY, PROPORTION, refuse_test
from ..registry import Role, reads

_GOODNESS_OF_FIT = "Goodness-of-fit test", "the expected frequencies"
_BY_COLUMN = Note(
    "chisquare tests each column on its own. For independence in a table, use "
    "chi2_contingency.",
    caution="each column is tested alone",
)


@reads(Role.OUTPUT, "scipy.stats.Power_divergenceResult")
def goodness_of_fit(result: Any, given: Given) -> Record:
    given.require("A chisquare result", "stats.chisquare, observed", "df", "n")
    record = count_test(*_GOODNESS_OF_FIT, result, given.df, given.n)
    return record.noted(_BY_COLUMN) if np.size(result.statistic) > 1 else record


@reads(Role.CALL, "scipy.stats.chisquare", "scipy.stats.power_divergence")
def goodness_of_fit_call(call: Call) -> Record:
    data = call.supplied("f_obs", "f_exp")
    observed, *expected = np.broadcast_arrays(*call.samples(*data))
    used = ~np.isnan(observed + sum(expected))
    cells, n = used.sum(axis=-1), np.sum(observed, axis=-1, where=used)
    n = np.where(is_whole(n), np.round(n), n)
    smallest = n / np.maximum(cells, 1)
    if expected:
        smallest = np.min(expected[0], axis=-1, where=used, initial=np.inf)
    fractional = np.any(~is_whole(observed), axis=-1, where=used)

    def per_test(values: Column) -> Column:
        shape = np.shape(call.result.pvalue)
        values = np.reshape(values, np.shape(call.result.statistic))
        return np.broadcast_to(values, shape).flatten() if shape else values[()]

    df = np.reshape(cells, np.shape(call.result.statistic)) - 1 - np.asarray(call["ddof"])
    record = count_test(*_GOODNESS_OF_FIT, call.result, df, per_test(n))
    if np.size(n) > 1 and np.ndim(call["f_obs"]) > 1 and "axis" not in call.bound.arguments:
        record = record.noted(_BY_COLUMN)
    return record.noted(
        *small_counts(per_test(smallest)), *not_counts(per_test(fractional))
    )


def _yates(expected: Array, statistic: float, corrected: bool | None) -> tuple[Note, ...]:
    """Name the Yates correction, unless the numbers show that there was none."""
    if expected.size != 4 or corrected is False:
        return ()
    if corrected is None:
        # In a 2 x 2 table every cell is equally far from its expected count.
        distance = np.sqrt(statistic / np.sum(1 / expected))
        plain, moved = (
            any(are_whole(expected.flat[0] + sign * gap) for sign in (1, -1))
            for gap in (distance, distance + 0.5)
        )
        if plain and not moved:
            return ()
    verb = "includes" if corrected else "may include"
    return (
        Note(
            f"The statistic {verb} scipy's Yates correction for 2 x 2 tables, which "
            "lowers it, the effect and the BFF. Pass correction=False to scipy for "
            "Pearson's chi2."
        ),
    )


def _independence(
    name: str, h0: str, result: Any, expected: Array, corrected: bool | None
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
            extracted(name, *numbers, family=Family.CHI2, design=Design.COUNTS, df=df, n=n)
        ).against(h0)
        corrected = False
    else:
        record = count_test(name, h0, result, df, n)
    if yates := _yates(expected, result.statistic, corrected):
        record = record.with_fields(nominal=Nominal.CORRECTED_STATISTIC)
    return record.noted(
        *yates, *small_counts(expected.min()), *not_counts(not counted or n == 1)
    )


@reads(Role.OUTPUT, "scipy.stats.Chi2ContingencyResult")
def contingency(result: Any, given: Given, corrected: bool | None = None) -> Record:
    expected = np.asarray(result.expected_freq)
    return _independence(
        "Test of independence", "independence", result, expected, corrected
    )


@reads(Role.CALL, "scipy.stats.chi2_contingency")
def contingency_call(call: Call) -> Record:
    record = contingency(call.result, Given(), bool(call["correction"]))
    observed = floats(call["observed"])
    notes = not_counts(not are_whole(observed))
    return record.noted(*(note for note in notes if note not in record.notes))


@reads(Role.OUTPUT, "scipy.stats.MedianTestResult")
def median_test(result: Any, given: Given, corrected: bool | None = None) -> Record:
    if result.table is None:
        return extracted(
            "", np.nan, None, family=Family.CHI2, design=Design.COUNTS, n=np.nan
        )
    counts = np.asarray(result.table, dtype=float)
    expected = np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()
    note = Note("omega measures how the groups differ in their shares above the median.")
    record = _independence(
        "Mood's median test", "equal medians", result, expected, corrected
    )
    return record.noted(note)


@reads(Role.CALL, "scipy.stats.median_test")
def median_test_call(call: Call) -> Record:
    return median_test(call.result, Given(), bool(call["correction"]))


refuse_test("scipy.stats.fisher_exact", nearest=CONTINGENCY)
refuse_test("scipy.stats.barnard_exact", "BarnardExactResult", nearest=CONTINGENCY)
refuse_test("scipy.stats.boschloo_exact", "BoschlooExactResult", nearest=CONTINGENCY)
refuse_test("scipy.stats.binom_test", nearest=PROPORTION)
refuse_test(
    "scipy.stats.binomtest",
    "BinomTestResult",
    nearest=f"run_test(stats.chisquare, [k, n - k], [n * p, n * (1 - p)]), or {PROPORTION}",
)
