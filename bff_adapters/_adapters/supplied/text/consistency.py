"""Whether the numbers printed in one report agree with each other, within rounding."""

import math
from dataclasses import replace

import numpy as np

from ...._columns import Column
from ...._record.meaning import Measure
from ...._record.pvalues import analytic
from ...._record.record import NAN, Family, Note, Record, is_signed, note_where
from ...extraction import t_from_r
from ..bare import R
from ..estimates import FEW_DIGITS, Printed, is_coarse, statistic_range
from ..text_numbers import Number
from .grammar import Report


def lacks_statistic(report: Report) -> bool:
    return math.isnan(report.statistic.value)


def _statistic_range(report: Report, df: Column) -> tuple[float, float]:
    """The least and greatest z or t that the estimate allows, given its rounding."""
    found = report.estimate
    assert found is not None
    absent = Number(NAN, 0.0)
    numbers = found.value, found.se or absent, *(found.interval or (absent, absent))
    estimate, se, low, high = (number.value for number in numbers)
    printed = Printed(estimate, se, low, high, found.level or 0.95, NAN, found.measure)
    return statistic_range(printed, df, [number.rounding for number in numbers])


def estimate_agrees(report: Report) -> bool:
    """Whether its estimate is what its statistic tests."""
    if report.estimate is None or lacks_statistic(report):
        return True
    df = report.dfs[0].value if report.family == Family.T else NAN
    low, high = _statistic_range(report, df)
    value, rounding = report.statistic
    if report.family in (Family.Z, Family.T):
        return bool(low <= value + rounding and value - rounding <= high)
    if report.family == R or report.dfs[0].value != 1:
        return False
    nearest = 0 if low < 0 < high else min(low**2, high**2)
    return bool(nearest <= value + rounding and value - rounding <= max(low**2, high**2))


def contradiction_notes(record: Record, reports: list[Report]) -> list[Note]:
    """Warn where no statistic that rounds to the printed one gives the printed p."""
    wrong = np.zeros(len(reports), dtype=bool)
    for i, report in enumerate(reports):
        test = record if record.single else record.at(i)
        if report.pvalue is None or np.isnan(test.statistic):
            continue
        value, rounding = report.statistic
        ends = np.array([value - rounding, value, value + rounding])
        if lacks_statistic(report):
            low, high = _statistic_range(report, test.df)
            ends = np.array([low, np.clip(0, low, high), high])
        elif report.family == R:
            ends = t_from_r(np.clip(ends, -1, 1), test.df)
        elif not is_signed(report.family):
            ends = np.maximum(ends, 0)
        # The printed p-value may be two-sided even where the user wants one side.
        tails = {0, int(test.side)}
        if report.one_tailed and not test.side:
            tails = {0, 1, -1}
        ranges = [analytic(replace(test, statistic=ends, side=side)) for side in tails]
        wrong[i] = not any(_allows(*report.pvalue, p.min(), p.max()) for p in ranges)
    own = f" (p = {analytic(record):.3g})" if record.single else ""
    text = (
        f"The reported p-value contradicts the statistic{own} beyond rounding: a "
        "misprint, or a one-tailed or adjusted p. The BFF follows the statistic."
    )
    return list(note_where(wrong, text, caution="the reported p contradicts the statistic"))


def _allows(relation: str, printed: Number, low: float, high: float) -> bool:
    if relation == "<":
        return low <= printed.value
    if relation == ">":
        return high >= printed.value
    return (
        low <= printed.value + printed.rounding and high >= printed.value - printed.rounding
    )


def rounding_notes(reports: list[Report]) -> tuple[Note, ...]:
    """Warn where the printed digits hardly fix the standard error, or the z."""
    coarse = np.zeros(len(reports), dtype=bool)
    for i, report in enumerate(reports):
        if report.estimate:
            coarse[i] = is_coarse(*_statistic_range(report, NAN))
    return FEW_DIGITS.where(coarse)


def is_opposed(report: Report) -> bool:
    found = report.estimate
    if found and found.measure >= Measure.LOG_RATIO and is_signed(report.family):
        return bool((found.value.value - 1) * report.statistic.value < 0)
    return report.opposed


def sign_notes(record: Record, opposed: Column) -> tuple[Note, ...]:
    """Papers often drop a statistic's sign, on which a one-sided BFF depends."""
    return note_where(
        opposed & (record.side != 0) & ~np.isnan(record.statistic),
        "The estimate and the statistic have opposite signs. The one-sided BFF follows "
        "the statistic; restore its sign if the paper left it out.",
        caution="the statistic's sign is in doubt",
    )
