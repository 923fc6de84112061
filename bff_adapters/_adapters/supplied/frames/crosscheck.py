"""Whether a frame's statistic, p-value and interval agree with its estimate and SE."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from typing import NamedTuple

import numpy as np

from ...._columns import Column, anywhere, choose
from ...._record.meaning import Measure
from ...._record.pvalues import analytic, tail_area
from ...._record.record import NAN, Family, Note, Record, is_signed, note_where
from ..agreement import Range, absolute, apart, implied_range, printed_range, pvalue_differs
from ..estimates import LOG_FIX, Printed, interval_quantile
from ..rounding import rounding
from ..text_numbers import NOT_SIGNIFICANT, NUMBER, Unreadable, normalised, read_number
from .headers import Convention

# A relative difference this small, in a statistic or an interval's width, does no harm.
_SLACK = 0.01
# A profile-likelihood interval may differ this much from the one that the SE gives.
_PROFILE_SLACK = 0.15
_DISAGREE = "the supplied numbers disagree"
_P_TEXT = re.compile(rf"(?:p ?)?([<≤>≥]?)=? ?({NUMBER}) ?\**")


@np.errstate(all="ignore")
def pvalue_range(p: Column) -> Range:
    """What p-values given as numbers may have been; NaN if they are not p-values."""
    p = np.where((p >= 0) & (p <= 1), p, NAN)
    half = np.where(p == 0, 0.005, rounding(p))
    # Sheets drop the "<" of "< .001", and programs stop near 1e-16.
    usual_bounds = np.array([0.001, 0.0001], np.float32)
    bound = np.isin(p.astype(np.float32), usual_bounds) | (p < 1e-15)
    return np.where(bound, 0, p - half), p + half + 1e-16


def printed_pvalue(entry: object) -> tuple[float, str]:
    """An entry's number, and "<", ">" or "". One that cannot be read is NaN."""
    text = normalised(str(entry))
    if re.fullmatch(NOT_SIGNIFICANT, text):
        return 0.05, ">"
    if match := _P_TEXT.fullmatch(text):
        with suppress(Unreadable):
            relation = {"≤": "<", "≥": ">"}.get(match[1], match[1])
            return read_number(match[2], "decimal").value, relation
    return NAN, ""


@np.errstate(all="ignore")
def _as_pvalues(form: str, values: Column, record: Record) -> Column:
    """From any of the forms in `CHECKS`. A statistic's sign is not checked."""
    if form in ("p", "-log10 p"):
        return values if form == "p" else 10.0**-values
    size = np.sqrt(values) if form == "chi2" else values
    areas = tail_area(record.family, size, record.df, NAN, 0)
    return np.where(is_signed(record.family), areas, NAN)


def plainly_agrees(form: str, values: Column, record: Record) -> bool:
    """Whether no row needs the slower check that allows for rounding."""
    own = analytic(record)
    return not anywhere(abs(_as_pvalues(form, values, record) - own) > _SLACK / 2 * own)


def allowed_pvalues(form: str, values: Column, record: Record) -> Range:
    if form == "p":
        return pvalue_range(values)
    size, half = np.abs(values), rounding(values)
    return [
        _as_pvalues(form, end, record) for end in (size + half, np.maximum(size - half, 0))
    ]


class Row(NamedTuple):
    """The numbers of each row as they were typed, with NaN for those that it lacks."""

    family: Column
    statistic: Column
    printed: Printed
    # The p-values that each column allows.
    checks: dict[str, Range]
    convention: Convention

    def own_range(self, df: Column) -> Range:
        return printed_range(self.family, self.statistic, rounding(self.statistic), df)

    def se_rounding(self) -> Column:
        se = self.printed.se
        if self.convention.by_variance:
            return se - np.sqrt(se * se - rounding(se * se))
        return rounding(se)

    def implied_range(self, df: Column) -> Range:
        printed = self.printed
        halves = [rounding(printed.estimate), self.se_rounding()]
        halves += [rounding(printed.low), rounding(printed.high)]
        return implied_range(self.family, printed, df, halves)

    @np.errstate(all="ignore")
    def statistic_differs(self, df: Column) -> Column:
        if not anywhere(~np.isnan(self.statistic + self.printed.estimate)):
            return np.False_
        low, high = self.own_range(df)
        slack = _SLACK * (1 + np.abs(self.statistic))
        return apart((low - slack, high + slack), self.implied_range(df))

    def pvalue_differs(self, record: Record, any_df: bool = False) -> Column:
        """With `any_df`, a z may be a t on few df."""
        if not self.checks:
            return np.False_
        lows, highs = zip(*self.checks.values(), strict=True)
        pvalue = reduce(np.fmax, lows), reduce(np.fmin, highs)
        ends: Column = self.own_range(record.df)
        if anywhere(absent := np.isnan(self.statistic)):
            ends = np.where(absent, self.implied_range(record.df), ends)
        ends = ends + _SLACK * (1 + np.abs(ends)) * np.array([[-1], [1]])
        # A p-value may have one tail or two, whatever the frame says.
        side = choose(record.side == 0, np.where(record.statistic < 0, -1, 1), record.side)
        sides = 0, is_signed(record.family) * side
        differs = pvalue_differs(pvalue, record, ends, sides)
        if any_df:
            # Any df in between gives a p-value in between.
            as_t = replace(record, family=Family.T, df=_fewest_df(record))
            differs &= pvalue_differs((pvalue[0], 1), as_t, ends, [0]) | pvalue_differs(
                (0, pvalue[1]), record, ends, sides
            )
        return differs

    def interval_differs(
        self, record: Record, slack: float, any_df: bool = False
    ) -> Column:
        printed = self.printed
        if not anywhere(~np.isnan(printed.se + printed.low)):
            return np.False_
        df = choose(self.family == Family.T, record.df, NAN)
        fewest = _fewest_df(record) if any_df else df
        half = self.se_rounding()
        least = interval_quantile(printed.level, df) * (printed.se - half) * (1 - slack)
        most = interval_quantile(printed.level, fewest) * (printed.se + half)
        reach = least, most * (1 + slack)
        low, middle, high = (
            printed.ends(value, rounding(value))
            for value in (printed.low, printed.estimate, printed.high)
        )
        return apart(middle - low[::-1], reach) | apart(high - middle[::-1], reach)

    def differs(
        self, record: Record, slack: float = _SLACK, any_df: bool = False
    ) -> Column:
        return (
            self.statistic_differs(record.df)
            | self.pvalue_differs(record, any_df)
            | self.interval_differs(record, slack, any_df)
        )


def _fewest_df(record: Record) -> Column:
    """What a t whose df are missing may have. In a large sample it is as good as a z."""
    return np.fmax(2.0, record.n / 10)


def is_far(statistic: Column, other: Column) -> Column:
    """Whether two z or t statistics differ too much to be versions of one test."""
    return ~(np.abs(other - statistic) <= 0.1 + 0.1 * np.abs(statistic))


@np.errstate(all="ignore")
def likely_causes(
    row: Row, differs: Callable[[Row], Column], wrong: Column
) -> list[tuple[Column, str]]:
    """Other readings of the numbers, the likeliest first, and the rows that each mends.

    A row that is not clearly `wrong` is only tried as an exponentiated one.
    """
    printed, ratio_fix = row.printed, row.convention.ratio_fix
    logged = np.bool_(printed.logged)
    positive = (printed.estimate > 0) & np.logical_not(printed.low <= 0)

    def agrees(**changes: Column) -> Column:
        return ~differs(row._replace(printed=printed._replace(**changes)))

    as_ratio = {"measure": Measure.LOG_RATIO, "null": NAN}
    # Division hides how the SE was rounded, so allow for two digits only.
    unit = 10.0 ** np.floor(np.log10(printed.se / printed.estimate) - 1)
    log_se = np.rint(printed.se / printed.estimate / unit) * unit
    return [
        (wrong & bool(row.convention.cause), row.convention.cause),
        (
            wrong & (agrees(level=0.9) | agrees(level=0.99)),
            "They agree if the interval is a 90% or 99% one. If so, add the column "
            "'confidence_level', as in frame.assign(confidence_level=0.9).",
        ),
        (
            ~logged & positive & agrees(**as_ratio),
            "They agree if the estimate is a ratio and its SE is the log's, as in an "
            f"exponentiated table. If so, {ratio_fix}.",
        ),
        (
            wrong & positive & ~np.isnan(log_se) & agrees(**as_ratio, se=log_se),
            "They agree if the estimate is a ratio and its SE is the ratio's own. If so, "
            f"divide se by estimate{'' if anywhere(logged) else ' and ' + ratio_fix}.",
        ),
        (
            wrong & logged & agrees(measure=Measure.EFFECT, null=NAN),
            f"They agree if the estimate is not a ratio, or is a log already. {LOG_FIX}",
        ),
    ]


@np.errstate(all="ignore")
def contradiction_notes(record: Record, row: Row, among: Column) -> tuple[Note, ...]:
    """Warn of each row once, with the first other reading that makes it agree."""
    suspect = among & ~np.isnan(record.statistic) & row.differs(record)
    if not anywhere(suspect):
        return ()
    notes: tuple[Note, ...] = ()
    wrong = suspect & row.differs(record, _PROFILE_SLACK)
    for explains, cause in (
        *likely_causes(row, lambda other: other.differs(record), wrong),
        (
            wrong & (row.family == Family.Z) & ~row.differs(record, any_df=True),
            "It may be a t that is read as a z. If so, add the column 'df', and make any "
            "'family' t.",
        ),
        (
            wrong,
            "The BFF follows the statistic, or else the estimate. Look for a misprint, a "
            "p-value that is adjusted or from another test (such as Firth's), a shrunken "
            "estimate, or a missing column 'null' or 'confidence_level'. Rename a column "
            "that holds something else.",
        ),
    ):
        rows = suspect & explains
        suspect = suspect & ~rows
        if anywhere(rows):
            columns = " and ".join(
                repr(name)
                for name, ends in row.checks.items()
                if anywhere(row._replace(checks={name: ends}).pvalue_differs(record) & rows)
            )
            parts = {
                "statistic": row.statistic_differs(record.df),
                f"p-value (column {columns})": row.pvalue_differs(record),
                "interval": row.interval_differs(record, _SLACK),
            }
            names = " and ".join(
                name for name, bad in parts.items() if anywhere(bad & rows)
            )
            text = f"The frame's other numbers contradict its {names}, beyond rounding."
            notes += note_where(rows, f"{text} {cause}", _DISAGREE)
    return notes


@np.errstate(all="ignore")
def unused_estimate_notes(record: Record, row: Row, among: Column) -> tuple[Note, ...]:
    """Warn of a z or t that its estimate cannot give, on a scale that ignores estimates."""
    printed = row.printed
    wrong = among & is_signed(row.family) & (printed.se > 0)
    # It may be a ratio, with the SE of its log or its own, and a sign may be left out.
    ratio = printed._replace(measure=Measure.LOG_RATIO)
    for reading in (printed, ratio, ratio._replace(se=printed.se / printed.estimate)):
        near, far = absolute(row._replace(printed=reading).implied_range(record.df))
        size = np.abs(row.statistic)
        wrong = wrong & is_far(size, np.clip(size, near, far))
    return note_where(
        wrong & ~np.isnan(record.statistic + printed.estimate),
        "The statistic is not the estimate divided by its se. The BFF follows the "
        "statistic. Correct it, add the column 'null' if the test is not against 0, or "
        "drop the column 'se'.",
        _DISAGREE,
    )
