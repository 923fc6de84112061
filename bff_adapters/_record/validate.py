"""Refuse impossible tests, and blank the rows of a table that have no statistic."""

from dataclasses import replace

import numpy as np

from .._columns import Column, Positions, and_masks, anywhere, choose, pick
from .._errors import BFFError, show
from .inputs import is_missing
from .meaning import Basis
from .record import Design, Family, Note, Record, is_signed, matches, note_where

# Bounds that keep every intermediate product inside a double's range.
_LARGEST_SIGNED, _LARGEST_SQUARED, _LARGEST_COUNT = 1e30, 1e60, 1e18
# Estimated degrees of freedom can pass their bounds by a rounding error.
_SLACK = 1 + 1e-6


class RowsError(BFFError):
    """A refusal that names one row of a table, and holds all the rows that share it."""

    positions: Positions
    # The message without the row's name.
    cause: str


def validated(record: Record, n_limits_df: Column = True) -> Record:
    """Return the record fit for the mathematics, or raise `BFFError`.

    `n_limits_df` marks the tests whose df are checked against their n.
    """
    if not record.size:
        return record
    record, usable = _with_usable_statistics(record)
    family, n, df, df_denom = record.family, record.n, record.df, record.df_denom
    is_t, is_f = matches(family, Family.T), matches(family, Family.F)

    def require(applies: Column, ok: Column, name: str, value: Column, fix: str) -> None:
        if anywhere(applies) and anywhere(~ok):
            refuse_where(record, ~ok & applies & usable, name, value, fix)

    for i, size in enumerate(record.group_sizes or (), start=1):
        require(
            matches(record.design, Design.TWO_SAMPLE) | ~np.isnan(size),
            _in_range(size),
            f"n{i} (entry {i} of group_sizes)",
            size,
            "it must be from 1 to 1e18. Pass the number of observations in the group.",
        )
    fix = "it must be from 1 to 1e18. Pass the total number of observations."
    # An estimate and its standard error need no n.
    counted = np.isnan(record.se) | ~np.isnan(n) if anywhere(~np.isnan(record.se)) else True
    require(counted, _in_range(n), "n", n, fix)
    fix = "it must be from 1 to 1e18. Check it and the sample size (z has no df)."
    require(family != int(Family.Z), _in_range(df), "df", df, fix)
    limited = and_masks(counted, n_limits_df)
    if anywhere(limited) and anywhere(is_t):
        grouped = bool(record.group_sizes) and matches(record.design, Design.TWO_SAMPLE)
        used = choose(grouped, 2, 1)
        spare = n - df
        # The slack costs two more arrays, so add it only when some row needs it.
        if anywhere(spare < used):
            spare = spare + df * (_SLACK - 1)
        fix = (
            "a t test has at most n - 1 df, or n1 + n2 - 2 with two groups. Check df "
            "and the sample size, which counts all observations."
        )
        require(is_t & limited, spare >= used, "df", df, fix)
    if anywhere(is_f):
        fix = "it must be from 1 to 1e18. Pass the F test's second df."
        require(is_f, _in_range(df_denom), "df_denom", df_denom, fix)
        fix = "that is too few for df_denom. Pass the total number of observations."
        require(is_f & limited, df_denom < df * n, "n", n, fix)
    if anywhere(record.side) and anywhere(~is_signed(family)):
        require(
            ~is_signed(family),
            np.equal(record.side, 0),
            "alternative",
            choose(record.side > 0, "greater", "less"),
            "chi2 and F statistics have no direction, so cannot be one-sided. Leave it "
            "out, or use the z or t form of the test.",
        )
    return record


def _in_range(value: Column) -> Column:
    return _between(value, 1 / _SLACK, _LARGEST_COUNT)


def _between(value: Column, low: Column, high: Column) -> Column:
    """A mask, or one true value if the extremes show that none is needed."""
    if (
        isinstance(value, np.ndarray)
        and value.min() >= np.max(low)
        and value.max() <= np.min(high)
    ):
        return np.True_
    return (value >= low) & (value <= high)


def refuse_where(record: Record, bad: Column, name: str, value: Column, fix: str) -> None:
    """Raise for the first test in `bad`, naming its row, the argument and its value."""
    if anywhere(bad):
        first = int(np.argmax(bad))
        found = pick(value, first)
        found = "missing" if is_missing(found) else show(found)
        cause = f"{name} is {found}, but {fix}"
        if record.single or not np.ndim(bad):
            raise BFFError(cause)
        error = RowsError(record.where(first) + cause)
        error.positions, error.cause = np.flatnonzero(bad), cause
        raise error


def require_whole(record: Record, name: str, count: Column) -> None:
    """Refuse a fractional count, which usually means swapped arguments."""
    fix = "it must be a whole number. Check the arguments, or round an effective size."
    refuse_where(record, np.floor(count) < count, name, count, fix)


def _with_usable_statistics(record: Record) -> tuple[Record, Column]:
    value, signed = record.statistic, is_signed(record.family)
    low = choose(signed, -_LARGEST_SIGNED, 0.0)
    usable = _between(value, low, choose(signed, _LARGEST_SIGNED, _LARGEST_SQUARED))
    if not anywhere(~usable):
        return record, True
    if record.single:
        raise BFFError(f"The statistic is {_cause(value, signed, record.design)}")
    rows = np.flatnonzero(~usable)
    count = Note(
        f"{rows.size} of {record.size} rows have no usable statistic (it is missing, "
        "infinite or impossible) and are NaN.",
        caution="no usable statistic",
        rows=rows,
    )
    pvalue = None if record.pvalue is None else np.where(usable, record.pvalue, np.nan)
    record = replace(record, statistic=np.where(usable, value, np.nan), pvalue=pvalue)
    return record.noted(count), usable


def _cause(value: float, signed: bool, design: int) -> str:
    if design == Design.COUNTS and not np.isfinite(value):
        return (
            f"{'NaN' if np.isnan(value) else 'infinite'}, so there is no test. A count "
            "may be missing, or one that the test divides by is 0 (an expected count, "
            "an empty cell, or the pairs that differ)."
        )
    if np.isnan(value):
        return (
            "NaN, so there is no test. The data may be constant, too few, or hold "
            "infinities or NaNs. Drop incomplete rows first, as with data.dropna()."
        )
    if value < 0 and not signed:
        return f"{show(value)}, but chi2 and F cannot be negative. Check its source."
    if np.isinf(value):
        return (
            "infinite, so there is no test. The data have no residual variance: "
            "they are constant or fit perfectly."
        )
    return f"{show(value)}, beyond the supported 1e30 (1e60 for chi2 and F). Check it."


def repeated_measures_note(record: Record) -> tuple[Note, ...]:
    """Warn of an F whose df only a repeated-measures design could give."""
    if not anywhere(matches(record.family, Family.F)):
        return ()
    return note_where(
        record.df + record.df_denom > record.n * _SLACK,
        "df + df_denom exceeds n, which is possible only if n counts the subjects of "
        "a repeated-measures design. Otherwise n is too small.",
        caution="n may be too small",
        basis=Basis.N,
    )
