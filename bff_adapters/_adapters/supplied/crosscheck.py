"""Whether a frame's statistic, p-value and interval agree with its estimate and SE."""

import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from ..._columns import Column, anywhere, choose
from ..._record.effects import Measure
from ..._record.pvalues import tail_area
from ..._record.record import NAN, Family, Note, Record, is_signed, note_where
from ..extraction import t_from_r
from .bare import R
from .estimates import Printed, interval_quantile, statistic_range
from .headers import Convention
from .rounding import rounding
from .text_numbers import NUMBER, Unreadable, normalised, read_number

# A disagreement of this share of the statistic, or of an interval's reach, does no harm.
_SLACK = 0.01
# A profile-likelihood interval differs this much from a sound SE's.
_PROFILE_SLACK = 0.15
_P_TEXT = re.compile(rf"(?:p ?)?([<≤>≥]?)=? ?({NUMBER}) ?\**")
Range = tuple[Column, Column]


@np.errstate(all="ignore")
def pvalue_range(p: Column) -> Range:
    """What p-values given as numbers may have been; NaN if they are not p-values."""
    p = np.where((p >= 0) & (p <= 1), p, NAN)
    half = np.where(p == 0, 0.005, rounding(p))
    # Sheets drop the "<" of "< .001", and programs stop near 1e-16.
    bound = np.isin(p.astype(np.float32), np.array([0.001, 0.0001], np.float32)) | (
        p < 1e-15
    )
    return np.where(bound, 0, p - half), p + half + 1e-16


def printed_pvalue(entry: object) -> tuple[float, str]:
    """An entry's number, and "<", ">" or "". One that cannot be read is NaN."""
    if match := _P_TEXT.fullmatch(normalised(str(entry))):
        with suppress(Unreadable):
            relation = {"≤": "<", "≥": ">"}.get(match[1], match[1])
            return read_number(match[2], "decimal").value, relation
    return NAN, ""


class Row(NamedTuple):
    """The numbers of each row as they were typed, with NaN for those that it lacks."""

    family: Column
    statistic: Column
    printed: Printed
    pvalue: Range
    pvalue_column: str
    convention: Convention

    def own_range(self, df: Column) -> Range:
        """Of the statistic, with an r as its t."""
        half = rounding(self.statistic)
        low, high = (
            choose(self.family == R, t_from_r(np.clip(end, -1, 1), df), end)
            for end in (self.statistic - half, self.statistic + half)
        )
        return low, high

    def se_rounding(self) -> Column:
        se = self.printed.se
        if self.convention.by_variance:
            return se - np.sqrt(se * se - rounding(se * se))
        return rounding(se)

    def implied_range(self, df: Column) -> Range:
        """Of the statistic that the estimate gives."""
        printed = self.printed
        df = choose(self.family == Family.T, df, NAN)
        halves = [rounding(printed.estimate), self.se_rounding()]
        halves += [rounding(printed.low), rounding(printed.high)]
        low, high = statistic_range(printed, df, halves)
        near, far = _sizes(low, high)
        signed = is_signed(self.family)
        return choose(signed, low, near**2), choose(signed, high, far**2)

    @np.errstate(all="ignore")
    def statistic_differs(self, df: Column) -> Column:
        if not anywhere(~np.isnan(self.statistic + self.printed.estimate)):
            return np.False_
        low, high = self.own_range(df)
        slack = _SLACK * (1 + np.abs(self.statistic))
        return _apart((low - slack, high + slack), self.implied_range(df))

    def pvalue_differs(self, record: Record, any_df: bool = False) -> Column:
        """With `any_df`, a z may be a t on as few as 2 df."""
        if not anywhere(~np.isnan(self.pvalue[1])):
            return np.False_
        ends: Column = self.own_range(record.df)
        if anywhere(absent := np.isnan(self.statistic)):
            ends = np.where(absent, self.implied_range(record.df), ends)
        near, far = _sizes(*ends)
        near, far = np.maximum(near - _SLACK * (1 + near), 0), far + _SLACK * (1 + far)
        low = tail_area(record.family, far, record.df, record.df_denom, 0)
        family, df = (Family.T, 2) if any_df else (record.family, record.df)
        high = tail_area(family, near, df, record.df_denom, 0)
        # A p-value may have one tail or two, whatever the frame says.
        wrong_way = record.side * record.statistic < 0
        one_tail = np.where(wrong_way, [1 - high / 2, 1 - low / 2], [low / 2, high / 2])
        return _apart(self.pvalue, (low, high)) & (
            _apart(self.pvalue, (one_tail[0], one_tail[1])) | ~is_signed(record.family)
        )

    def interval_differs(self, df: Column, slack: float, any_df: bool = False) -> Column:
        printed = self.printed
        if not anywhere(~np.isnan(printed.se + printed.low)):
            return np.False_
        df = choose(self.family == Family.T, df, NAN)
        half = self.se_rounding()
        least = interval_quantile(printed.level, df) * (printed.se - half) * (1 - slack)
        most = interval_quantile(printed.level, 2 if any_df else df) * (printed.se + half)
        reach = least, most * (1 + slack)
        low, middle, high = (
            printed.ends(value, rounding(value))
            for value in (printed.low, printed.estimate, printed.high)
        )
        return _apart(middle - low[::-1], reach) | _apart(high - middle[::-1], reach)

    def differs(
        self, record: Record, slack: float = _SLACK, any_df: bool = False
    ) -> Column:
        return (
            self.statistic_differs(record.df)
            | self.pvalue_differs(record, any_df)
            | self.interval_differs(record.df, slack, any_df)
        )


def _sizes(low: Column, high: Column) -> Range:
    """The least and greatest absolute values in a range."""
    return np.abs(np.clip(0, low, high)), np.maximum(-low, high)


def _apart(first: Column, second: Column) -> Column:
    return (first[0] > second[1]) | (second[0] > first[1])


@np.errstate(all="ignore")
def contradiction_notes(record: Record, row: Row, among: Column) -> tuple[Note, ...]:
    """Warn of each row once, with the first other reading that makes it agree."""
    if not anywhere(among):
        return ()
    suspect = among & ~np.isnan(record.statistic) & row.differs(record)
    if not anywhere(suspect):
        return ()
    printed = row.printed
    logged = np.bool_(printed.logged)
    ratio = printed._replace(measure=Measure.LOG_RATIO, null=NAN)
    positive = (printed.estimate > 0) & np.logical_not(printed.low <= 0)

    def agrees(other: Printed) -> Column:
        return ~row._replace(printed=other).differs(record)

    # Dividing hides how the SE was rounded, so it keeps two digits.
    unit = 10.0 ** np.floor(np.log10(printed.se / printed.estimate) - 1)
    of_log = np.rint(printed.se / printed.estimate / unit) * unit
    notes: tuple[Note, ...] = ()
    wrong = suspect & row.differs(record, _PROFILE_SLACK)
    for explains, cause in (
        (wrong & bool(row.convention.cause), row.convention.cause),
        (
            ~logged & positive & agrees(ratio),
            "They agree if the estimate is a ratio and its SE is the log's, as in an "
            f"exponentiated table. If so, {row.convention.ratio_fix}.",
        ),
        (
            wrong & positive & ~np.isnan(of_log) & agrees(ratio._replace(se=of_log)),
            "They agree if the estimate is a ratio and its SE is the ratio's own. If so, "
            f"divide se by estimate and {row.convention.ratio_fix}.",
        ),
        (
            wrong & logged & agrees(ratio._replace(measure=Measure.EFFECT)),
            "They agree if the estimate is not a ratio, or is a log already. If so, pass "
            "effect_size='raw'.",
        ),
        (
            wrong & (row.family == Family.Z) & ~row.differs(record, any_df=True),
            "It may be a t that is read as a z. If so, add the column 'df', and make any "
            "'family' t.",
        ),
        (
            wrong,
            "Look for a misprint, an adjusted or exact p-value, a shrunken estimate, or an "
            "interval that needs the column 'confidence_level'. Rename a column that holds "
            "something else.",
        ),
    ):
        rows = suspect & explains
        suspect = suspect & ~rows
        if anywhere(rows):
            parts = {
                "statistic": row.statistic_differs(record.df),
                f"p-value (column {row.pvalue_column!r})": row.pvalue_differs(record),
                "interval": row.interval_differs(record.df, _SLACK),
            }
            names = " and ".join(
                name for name, bad in parts.items() if anywhere(bad & rows)
            )
            text = f"The frame's other numbers contradict its {names}, beyond rounding."
            notes += note_where(rows, f"{text} {cause}", "the supplied numbers disagree")
    return notes
