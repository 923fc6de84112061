"""Whether the numbers printed in one report agree with each other, within rounding."""

import math

import numpy as np

from ...._columns import Column, choose
from ...._record.meaning import Basis
from ...._record.pvalues import analytic
from ...._record.record import (
    NAN,
    Family,
    Note,
    NoteKind,
    Record,
    effective_n,
    is_signed,
    note_where,
)
from ..agreement import Range, apart, implied_range, printed_range, pvalue_differs
from ..bare import R
from ..estimates import FEW_DIGITS, Printed, is_coarse
from ..text_numbers import Number
from .grammar import Report

# Versions of one effect, such as Cohen's d and Hedges' g, differ by less than this share.
_SAME_EFFECT = 0.1


def lacks_statistic(report: Report) -> bool:
    return math.isnan(report.statistic.value)


def _implied(report: Report, family: int, df: Column) -> Range:
    """The statistics of this family that the report's estimate allows."""
    found = report.estimate
    assert found is not None
    absent = Number(NAN, 0.0)
    numbers = found.value, found.se or absent, *(found.interval or (absent, absent))
    estimate, se, low, high = (number.value for number in numbers)
    printed = Printed(estimate, se, low, high, found.level or 0.95, NAN, found.measure)
    return implied_range(family, printed, df, [number.rounding for number in numbers])


def estimate_agrees(report: Report) -> bool:
    """Whether its estimate is what its statistic tests."""
    if report.estimate is None or lacks_statistic(report):
        return True
    family, df = report.family, report.dfs[0].value if report.dfs else NAN
    if family == R or not (is_signed(family) or df == 1):
        return False
    own = printed_range(family, *report.statistic, df)
    return not apart(own, _implied(report, family, df))


def contradiction_notes(record: Record, reports: list[Report]) -> list[Note]:
    """Warn where no statistic that rounds to the printed one gives the printed p."""
    wrong = np.zeros(len(reports), dtype=bool)
    for i, report in enumerate(reports):
        test = record if record.single else record.at(i)
        if report.pvalue is None or np.isnan(test.statistic):
            continue
        ends = printed_range(report.family, *report.statistic, test.df)
        if lacks_statistic(report):
            ends = _implied(report, test.family, test.df)
        # The printed p-value may be two-sided even where the user wants one side.
        sides = {0, 1, -1} if report.one_tailed and not test.side else {0, int(test.side)}
        relation, (p, half) = report.pvalue
        allowed = {"<": (0, p), ">": (p, 1)}.get(relation, (p - half, p + half))
        wrong[i] = pvalue_differs(allowed, test, ends, sides)
    own = f" (p = {analytic(record):.3g})" if record.single else ""
    text = (
        f"The reported p-value contradicts the statistic{own} beyond rounding: a "
        "misprint, or a one-tailed or adjusted p. The BFF follows the statistic."
    )
    return list(note_where(wrong, text, caution="the reported p contradicts the statistic"))


def rounding_notes(reports: list[Report]) -> tuple[Note, ...]:
    """Warn where the printed digits hardly fix the standard error, or the z."""
    coarse = [bool(r.estimate and is_coarse(*_implied(r, Family.Z, NAN))) for r in reports]
    return FEW_DIGITS.where(np.array(coarse))


def sign_notes(record: Record, reports: list[Report]) -> tuple[Note, ...]:
    """Papers often drop a statistic's sign, on which a one-sided BFF depends."""
    tested = ~np.isnan(record.statistic)
    # A d is often printed with no sign.
    opposed = [
        any(
            e.change * r.statistic.value < 0 and (e.symbol != "d" or e.change < 0)
            for e in r.effects
        )
        for r in reports
    ]
    return note_where(
        np.array([report.signed_by_effect for report in reports], dtype=bool) & tested,
        "The text states a decrease, so its statistic, which has no sign, is read as "
        "negative. To keep it positive, write a + before it.",
    ) + note_where(
        np.array(opposed, dtype=bool) & (record.side != 0) & tested,
        "The estimate and the statistic have opposite signs. The one-sided BFF follows "
        "the statistic; check which sign is right.",
        caution="the statistic's sign is in doubt",
    )


@np.errstate(all="ignore")
def replaced_effect_notes(record: Record, reports: list[Report]) -> tuple[Note, ...]:
    """Say where the effect that a result shows is not the one in its text."""
    signed, statistic = is_signed(record.family), record.statistic
    ratio = choose(signed, statistic**2, statistic * record.df / record.df_denom)
    ratio = choose(signed, ratio / record.df, ratio)
    share = ratio / (1 + ratio)
    d = choose(signed, abs(statistic) / np.sqrt(effective_n(record)), NAN)
    notes: tuple[Note, ...] = ()
    for symbol, ours, basis, meaning in (
        ("d", d, Basis.N, "For pairs it is d_z, in SDs of the differences."),
        ("r", np.sqrt(share), Basis.DF, "It is a partial correlation."),
        ("eta2", share, Basis.DF, "It is partial η²."),
    ):
        stated = [
            next((e.value for e in r.effects if e.symbol == symbol), (NAN, NAN))
            for r in reports
        ]
        value, half = np.reshape(stated, (-1, 2)).T
        notes += Note(
            f"The effect shown comes from the statistic, and is not the text's {symbol}. "
            + meaning,
            "the text gives another effect",
            basis=basis,
            kind=NoteKind.QUIET,
        ).where(abs(abs(value) - ours) > half + _SAME_EFFECT * ours)
    return notes
