"""p-values from a record, and the check that they are the source's."""

from dataclasses import replace
from fractions import Fraction

import numpy as np
from scipy import special

from .._columns import Column, anywhere, choose, pick
from .._errors import BFFError, show
from .record import (
    FAMILY_NAMES,
    SIDE_NAMES,
    Family,
    Note,
    NoteKind,
    Record,
    is_signed,
    matches,
)

_HALF_PRECISION = 1e-2


def tail_area(
    family: Column, statistic: Column, df: Column, df_denom: Column, side: Column
) -> Column:
    """The analytic p-value."""
    if isinstance(family, np.ndarray):
        out = np.empty(family.size)
        for code in Family:
            rows = np.flatnonzero(matches(family, code))
            out[rows] = tail_area(
                code, *(pick(c, rows) for c in (statistic, df, df_denom, side))
            )
        return out
    if matches(family, Family.CHI2):
        return special.chdtrc(df, statistic)
    if matches(family, Family.F):
        return special.fdtrc(df, df_denom, statistic)
    lower = choose(side == 0, -abs(statistic), -side * statistic)
    area = special.ndtr(lower) if matches(family, Family.Z) else special.stdtr(df, lower)
    return choose(side == 0, 2 * area, area)


def analytic(record: Record, factor: Column = 1.0) -> Column:
    statistic = record.statistic * factor
    return tail_area(record.family, statistic, record.df, record.df_denom, record.side)


def pvalues(record: Record) -> Column:
    """The source's p-values where it has them, and the analytic ones elsewhere."""
    if record.pvalue is None:
        return analytic(record)
    missing = np.isnan(record.pvalue)
    if not anywhere(missing):
        return record.pvalue
    return choose(missing, analytic(record), record.pvalue)


def rounding_of(*values: object) -> float:
    """The relative rounding error to allow for a source's numbers."""
    if all(isinstance(value, float) for value in values):
        return 1e-11
    types = [getattr(value, "dtype", None) for value in values]
    if np.float16 in types:
        return _HALF_PRECISION
    return 1e-5 if np.float32 in types or all(map(_was_float32, values)) else 1e-11


def _was_float32(values: object) -> bool:
    """scipy widens a float32 table after omitting its NaNs, which adds no digits."""
    if not isinstance(values, np.ndarray) or values.dtype != float or not values.ndim:
        return False
    some = np.asarray(values).flat[:100]
    with np.errstate(all="ignore"):
        return np.array_equal(some, some.astype(np.float32), equal_nan=True)


@np.errstate(all="ignore")
def disagrees(record: Record, rounding: Column = 1e-11) -> Column:
    """Where the record's p-value is not that of its statistic, within rounding."""
    given, mine = record.pvalue, analytic(record)
    wrong = ~(abs(mine - given) <= 1e-9 * given) & np.isfinite(record.statistic)
    if not anywhere(wrong):
        return wrong
    # An impossible statistic or df has no p-value on either side; validation names it.
    wrong = wrong & ~(np.isnan(given) & np.isnan(mine))
    ends = analytic(record, 1 - rounding), analytic(record, 1 + rounding)
    margin = np.maximum(rounding, 1e-8) * given
    # statsmodels finds some chi2 p-values as 1 - cdf, and float32 underflows early.
    floor = choose(matches(record.family, Family.CHI2), 1e-15, 1e-300)
    margin = margin + np.maximum(floor, choose(rounding > 1e-6, 1e-37, 0.0))
    margin = margin + choose(rounding == _HALF_PRECISION, 1e-7, 0.0)
    inside = (given >= np.minimum(*ends) - margin) & (given <= np.maximum(*ends) + margin)
    return wrong & ~inside


def verified(record: Record, rounding: Column = 1e-11, fix: str = "") -> Record:
    """Rule 1: the statistic, df and alternative must give the source's p-value."""
    wrong = disagrees(record, rounding)
    tiny = record.pvalue < 1e-10
    if not anywhere(wrong):
        return _with_lost_digits(record) if anywhere(tiny) else record
    position = int(np.argmax(wrong))
    test = record if record.single else record.at(position)
    dfs = " and ".join(show(df) for df in (test.df, test.df_denom) if not np.isnan(df))
    details = f" on {dfs} df" if dfs else ""
    if is_signed(test.family):
        details += f" ({SIDE_NAMES[test.side]})"
    raise BFFError(
        f"{record.where(position)}{FAMILY_NAMES[test.family]} = "
        f"{show(test.statistic)}{details} has p = {show(analytic(test))}, but the "
        f"source's p-value is {show(test.pvalue)}, so they are not the same test. "
        + (fix or "Check the df, sizes and alternative, or use run_test.")
    )


@np.errstate(all="ignore")
def _with_lost_digits(record: Record) -> Record:
    """Restore checked p-values that underflowed, or lost their digits as 1 - cdf."""
    given, mine = record.pvalue, analytic(record)
    # 1 - cdf is a whole multiple of the spacing of doubles below 1.
    lost = (given < 1e-10) & (given * 2.0**53 % 1 == 0) & np.isfinite(mine)
    return replace(record, pvalue=choose(lost, mine, given))


def looks_resampled(pvalue: Column) -> bool:
    """Whether every p-value is a count of resamples over their number."""
    values = [p for p in np.ravel(pvalue)[:50].tolist() if not np.isnan(p)]
    return all(
        p > 0 and abs(Fraction(p).limit_denominator(2 * 10**6) - p) <= 4e-16 * p
        for p in values
    )


def not_analytic(record: Record) -> Record:
    """Keep an exact or resampled p-value, and say that the BFF is not from it."""
    own = f" (p = {analytic(record):.4g})" if record.single else ""
    return record.noted(
        Note(
            "The p-value is exact or resampled. The BFF uses the statistic's "
            f"{FAMILY_NAMES[record.family]} distribution{own}."
        )
    )


def one_sided(record: Record, side: int | None) -> Record:
    """Apply the alternative that the user asked for to a checked source."""
    if side is None or side == record.side:
        return record
    if record.side != 0:
        raise BFFError(
            f"alternative={SIDE_NAMES[side]!r} contradicts the source, which tested "
            f"{SIDE_NAMES[record.side]!r}. Leave it out, or run the test again."
        )
    text = (
        "The source's test is two-sided. The p-value and the BFF here are one-sided "
        f"({SIDE_NAMES[side]})."
    )
    note = Note(text, kind=NoteKind.MADE_ONE_SIDED)
    return replace(record, side=side, pvalue=None).noted(note)
