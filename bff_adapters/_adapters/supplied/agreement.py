"""What printed numbers allow, given their rounding. Text and frames are both held to it."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from ..._columns import Column, choose
from ..._record.pvalues import tail_area
from ..._record.record import NAN, Family, Record, is_signed
from ..extraction import t_from_r
from .bare import R
from .estimates import Printed, statistic_range

# The least and the greatest value, as a pair or as two rows.
Range: TypeAlias = Column


def apart(first: Range, second: Range) -> Column:
    return (first[0] > second[1]) | (second[0] > first[1])


def absolute(values: Range) -> Range:
    low, high = values
    return np.abs(np.clip(0, low, high)), np.maximum(-low, high)


def printed_range(family: Column, statistic: Column, half: Column, df: Column) -> Range:
    """What a statistic was before it was rounded by up to `half`. An r becomes its t."""
    ends = np.array([statistic - half, statistic + half])
    return choose(family == R, t_from_r(np.clip(ends, -1, 1), df), ends)


@np.errstate(all="ignore")
def implied_range(
    family: Column, printed: Printed, df: Column, halves: list[Column]
) -> Range:
    """The statistics that an estimate and its SE or interval allow."""
    ends = statistic_range(printed, choose(family == Family.T, df, NAN), halves)
    return choose(is_signed(family), ends, np.square(absolute(ends)))


def pvalue_differs(
    pvalue: Range, test: Record, ends: Range, sides: Iterable[Column]
) -> Column:
    """Where no statistic between `ends` gives such a p-value, on any of these `sides`."""
    differs, sizes = np.True_, absolute(ends)
    for side in sides:
        first, second = (
            tail_area(test.family, end, test.df, test.df_denom, side)
            for end in choose(side == 0, sizes, ends)
        )
        differs = differs & apart(
            pvalue, (np.minimum(first, second), np.maximum(first, second))
        )
    return differs
