"""What tests of counts share, whichever library made them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._columns import Column, choose
from .._record.meaning import Inversion
from .._record.pvalues import rounding_of, verified
from .._record.record import Design, Family, Note, Record, note_where
from .extraction import extracted

# Cochran's rule for the expected count in a cell.
LEAST_EXPECTED = 5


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
        smallest < LEAST_EXPECTED - 1e-6,
        f"Some expected counts are below {LEAST_EXPECTED}, so the large-sample test may be "
        "poor, for the BFF as for the p-value.",
        caution="small expected counts",
    )


def not_counts(fractional: Column) -> tuple[Note, ...]:
    return note_where(
        fractional,
        "The counts are not whole numbers. n is their sum, which is wrong for "
        "proportions or percentages.",
        caution="the counts are not whole",
    )


# Below this many successes, failures or events, a Wald interval covers too seldom.
_FEW_FOR_WALD = 10
NO_COUNTS = Note(
    "This output does not hold the counts, so the interval uses H0's standard error, which "
    "can be too small in unequal groups. run_test gives the score interval."
)


@np.errstate(all="ignore")
def with_score_interval(
    record: Record,
    inversion: Inversion,
    counts: Sequence[Column],
    sizes: Sequence[Column],
    se: Column,
    is_wald: bool = False,
) -> Record:
    """Give a z test of counts the interval that inverts a score test.

    `se` is the statistic's own. A Wald test keeps its interval unless its counts are few.
    """

    def column(values: Column) -> Column:
        values = np.asarray(values, dtype=float)
        return (
            values.flat[0] if values.size == 1 else np.broadcast_to(values, shape).ravel()
        )

    shape = np.broadcast_shapes(*map(np.shape, (*counts, *sizes, se)))
    fields, few = {"test_se": column(se)}, np.False_
    bounded = inversion in (Inversion.PROPORTION, Inversion.TWO_PROPORTIONS)
    for i, (count, size) in enumerate(zip(counts, sizes, strict=True), start=1):
        fields |= {f"rate{i}": column(count / size), f"size{i}": column(size)}
        rarer = np.minimum(count, size - count) if bounded else count
        few = few | (column(rarer) < _FEW_FOR_WALD)
    code = choose(few, inversion, Inversion.NONE) if is_wald else inversion
    return record.with_fields(inversion=code, **fields)
