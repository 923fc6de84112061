"""Columns: one value a test, or a single scalar that all tests share.

Keeping shared values scalar saves memory on large tables and time on single tests.
"""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
# A scalar or an array, of numbers, codes, flags or names. Which of the two is known only
# at run time, and NumPy's stubs reject ``~``, indexing and ``.size`` on their union, so
# a real type would need a cast at nearly every step.
Column: TypeAlias = Any
Positions: TypeAlias = NDArray[np.intp]
# A NumPy index into a column; ``()`` selects all of it.
Rows: TypeAlias = (
    int | np.integer | slice | Positions | NDArray[np.bool_] | tuple[slice | None, ...]
)


def pick(column: Column, rows: Rows) -> Column:
    """Select rows, leaving a shared scalar as it is."""
    return column[rows] if isinstance(column, np.ndarray) and column.ndim else column


def anywhere(mask: Column) -> bool:
    """`np.any`, without its overhead on scalars."""
    return bool(mask.any() if isinstance(mask, np.ndarray) else mask)


def choose(mask: Column, yes: Column, no: Column) -> Column:
    """`np.where`, but a scalar mask returns one branch untouched."""
    if isinstance(mask, np.ndarray) and mask.ndim:
        return np.where(mask, yes, no)
    return yes if mask else no


def compact(mask: Column) -> Column:
    """A mask that is true everywhere, or nowhere, as one scalar."""
    if not anywhere(mask):
        return np.False_
    return np.True_ if np.all(mask) else mask


def and_masks(first: Column, second: Column) -> Column:
    """``first & second``. NumPy is slow to combine an array with a scalar."""
    if not isinstance(first, np.ndarray):
        return second if first else np.False_
    if not isinstance(second, np.ndarray):
        return first if second else np.False_
    return first & second


def constant_like(value: float, like: Column) -> Column:
    """`value` in the shape of `like`, but NaN wherever `like` is not finite."""
    out = 0 * like
    out += value
    return out


def zero_unless(mask: Column, values: Column) -> Column:
    """Finite `values` where `mask` holds and 0 elsewhere; quicker than `np.where`."""
    if isinstance(mask, np.ndarray) or not mask:
        return values * mask
    return values


def chunks(size: int, step: int) -> Iterator[slice]:
    """Cut ``range(size)`` into slices of at most `step`."""
    step = max(step, 1)
    return (slice(start, min(start + step, size)) for start in range(0, size, step))


def exp(log_value: Column) -> Column:
    """`np.exp`, going quietly to inf or 0 past a double's range."""
    if isinstance(log_value, float) and abs(log_value) < 700:
        return np.exp(log_value)
    with np.errstate(all="ignore"):
        return np.exp(log_value)
