"""Variances that are rounding error, from which upstream still computes a statistic."""

from dataclasses import replace
from typing import Any

import numpy as np

from .._columns import Array, Column, anywhere
from .._errors import BFFError
from .._record.record import Record
from .._record.validate import refuse_where

# How many units in the last place a few steps of arithmetic can move a value.
_ULPS = 8
ONE_GROUP = "A group has one value or is"


def resolution(*data: Any) -> float:
    """The relative spread that rounding alone can give the coarsest of these samples."""
    steps = [np.finfo(float).eps]
    for sample in data:
        dtype = np.asarray(sample).dtype
        if dtype.kind == "f":
            steps.append(np.finfo(dtype).eps)
    return _ULPS * float(max(steps))


def magnitude(sample: Array) -> Column:
    return np.fmax.reduce(np.abs(sample), axis=-1, initial=0.0)


def is_constant(sample: Array, step: float, size: Column = None) -> Column:
    """Whether the last axis varies by no more than `step` of `size`, or of its values."""
    top = np.fmax.reduce(sample, axis=-1, initial=-np.inf)
    bottom = np.fmin.reduce(sample, axis=-1, initial=np.inf)
    with np.errstate(all="ignore"):
        spread = top - bottom
    size = magnitude(sample) if size is None else size
    return np.isfinite(spread) & (spread <= step * size)


@np.errstate(all="ignore")
def differ_by_a_constant(a: Array, b: Array, step: float) -> Column:
    """Whether one number is within rounding error of every pair's difference."""
    error = step / 2 * np.maximum(np.abs(a), np.abs(b))
    low = np.fmax.reduce(a - b - error, axis=-1, initial=-np.inf)
    high = np.fmin.reduce(a - b + error, axis=-1, initial=np.inf)
    return np.isfinite(low) & (low <= high) & ~np.isinf(error).any(axis=-1)


def has_no_spread(mean: Any, deviation: Any) -> Column:
    """`is_constant`, from a sample's mean and standard deviation."""
    return np.asarray(deviation) <= resolution(mean) * np.abs(np.asarray(mean))


def unless_constant(record: Record, constant: Column, what: str = "The data are") -> Record:
    """Refuse a test whose variance is rounding error; in a table, blank its row."""
    if not anywhere(constant):
        return record
    if record.single:
        raise BFFError(
            f"{what} constant, up to rounding error, so there is no variance and no "
            "test. If tiny differences are real, subtract the common offset first."
        )
    return replace(record, statistic=np.where(np.ravel(constant), np.nan, record.statistic))


def with_possible_welch_df(record: Record, first: Column, second: Column) -> Record:
    """Refuse a df outside Welch's range: the squared variances left the float range."""
    low, high = np.minimum(first, second) - 1, first + second - 2
    possible = (record.df >= low * (1 - 1e-3)) & (record.df <= high * (1 + 1e-3))
    refuse_where(
        record,
        ~possible & np.isfinite(record.statistic),
        "Welch's df",
        record.df,
        "groups of these sizes cannot give that. Their variances are too small or too "
        "large to square: rescale the data, or convert float32 to float64.",
    )
    return record
