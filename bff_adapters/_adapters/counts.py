"""What tests of counts share, whichever library made them."""

from typing import Any

import numpy as np

from .._columns import Column
from .._record.pvalues import rounding_of, verified
from .._record.record import Design, Family, Note, Record, note_where
from .extraction import extracted


def count_test(name: str, h0: str, result: Any, df: Any, n: Any, fix: str = "") -> Record:
    """The checked record of anything with a chi2 `statistic` and a `pvalue`."""
    numbers = result.statistic, result.pvalue
    if np.shape(result.statistic) != np.shape(result.pvalue):
        # Several ddof give one statistic several p-values.
        numbers = np.broadcast_to(result.statistic, np.shape(result.pvalue)), result.pvalue
    record = extracted(name, *numbers, family=Family.CHI2, design=Design.COUNTS, df=df, n=n)
    return verified(record.against(h0), rounding_of(*numbers), fix)


def is_whole(values: Column) -> Column:
    return np.abs(values - np.round(values)) <= 1e-7 + 1e-13 * np.abs(values)


def are_whole(values: Column) -> bool:
    return bool(np.all(is_whole(values)))


def small_counts(smallest: Column) -> tuple[Note, ...]:
    return note_where(
        smallest < 5 - 1e-6,
        "Some expected counts are below 5, so the large-sample test may be poor, for "
        "the BFF as for the p-value.",
        caution="small expected counts",
    )


def not_counts(fractional: Column) -> tuple[Note, ...]:
    return note_where(
        fractional,
        "The counts are not whole numbers. n is their sum, which is wrong for "
        "proportions or percentages.",
        caution="the counts are not whole",
    )
