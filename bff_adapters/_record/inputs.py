"""Turn the user's arguments into private columns of numbers."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any, SupportsFloat, TypeGuard

import numpy as np

from .._columns import Column
from .._errors import BFFError, show
from .record import Note

if TYPE_CHECKING:
    from pandas import Index

_SIDES = {
    **dict.fromkeys(("twosided", "2sided", "twotailed", "2tailed", "2s"), 0),
    **dict.fromkeys(("greater", "larger"), 1),
    **dict.fromkeys(("less", "smaller"), -1),
}


def is_pandas(value: object) -> bool:
    """Whether `value` is a pandas object, without importing pandas."""
    return hasattr(value, "isna") and hasattr(value, "to_numpy")


def is_polars(value: object) -> bool:
    return type(value).__module__.startswith("polars.") and hasattr(value, "to_numpy")


def from_polars(value: Any) -> Any:
    """A polars Series or DataFrame as pandas', without pyarrow; anything else as it is."""
    if not is_polars(value):
        return value
    import pandas as pd

    if hasattr(value, "columns"):
        return pd.DataFrame({column.name: from_polars(column) for column in value})
    values = value.to_numpy() if value.dtype.is_numeric() else value.to_list()
    return pd.Series(values, name=value.name)


def is_missing(value: object) -> bool:
    return (
        value is None
        or type(value).__name__ == "NAType"
        or (isinstance(value, float | np.floating) and math.isnan(value))
    )


def is_number(value: object) -> TypeGuard[SupportsFloat]:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool)


def numbers(name: str, value: object, max_ndim: int = 1) -> Column:
    """A float64 copy of `value`, with NaN for missing entries."""
    try:
        array = _as_floats(value)
    except (TypeError, ValueError, OverflowError):
        array = None
    if array is None:
        fix = "Pass a number or a list, array or Series of numbers."
        if hasattr(value, "pvalue") or hasattr(value, "params"):
            fix = "To read a test result or a fit, call bff(source)."
        elif isinstance(value, str) and "=" in value:
            fix = 'Pass a number; from_report("t(24) = 2.1", n=25) reads text.'
        raise BFFError(f"{name}={show(value)} is not numeric. {fix}")
    if array.ndim > max_ndim:
        raise BFFError(
            f"{name} has shape {array.shape}, but must be a number or "
            f"one-dimensional. Flatten it: np.ravel({name})."
        )
    return array[()]


def _as_floats(value: object) -> Column:
    if hasattr(value, "_fields") and hasattr(value, "pvalue"):
        return None
    array = np.asarray(value)
    if array.dtype.kind == "O":
        if value is None or not all(is_number(v) or is_missing(v) for v in array.flat):
            return None
        floats = [np.nan if is_missing(v) else float(v) for v in array.flat]
        return np.reshape(floats, array.shape)
    if array.dtype.kind not in "fiu":
        return None
    array = array.astype(np.float64)
    if isinstance(value, np.ma.MaskedArray):
        array[np.ma.getmaskarray(value)] = np.nan
    return array


def named_groups(value: Any) -> dict[str, object]:
    """The entries of `group_sizes` as given, by the name that a message should use."""
    value = from_polars(value)
    if hasattr(value, "columns"):
        value = [column for _, column in value.items()]
    elif isinstance(value, Mapping):
        value = list(value.values())
    ordered = hasattr(value, "__getitem__") and not isinstance(value, str | np.generic)
    if not ordered or getattr(value, "ndim", 1) == 0 or len(value) < 2:
        raise BFFError(
            f"group_sizes={show(value)} needs one entry a group, as in "
            "group_sizes=(20, 25). For one sample or pairs, pass n."
        )
    return {f"group_sizes[{i}]": size for i, size in enumerate(value)}


def group_columns(value: object) -> tuple[Column, ...]:
    """`group_sizes` as one column a group."""
    return tuple(numbers("group_sizes", size) for size in named_groups(value).values())


def crossed_groups_note(value: object) -> tuple[Note, ...]:
    """Warn of a list of two pairs, which may be one pair a group or one a test."""
    if not isinstance(value, list | np.ndarray) or any(map(is_pandas, value)):
        return ()
    groups = group_columns(value)
    two_pairs = [np.shape(group) for group in groups] == [(2,), (2,)]
    if not two_pairs or groups[0][1] == groups[1][0]:
        return ()
    (a, b), (c, d) = (map(show, group) for group in groups)
    text = (
        f"group_sizes has one entry a group, so the tests compare {a} with {c} and {b} "
        f"with {d}. Pass a tuple to confirm that, or group_sizes=([{a}, {c}], [{b}, {d}]) "
        "if each pair is one test."
    )
    return (Note(text, caution="the group sizes are ambiguous"),)


def side_of(word: object) -> int:
    """0, +1 or -1 for a two-sided, "greater" or "less" alternative."""
    key = re.sub(r"[\s._\-–]", "", word.lower()) if isinstance(word, str) else ""
    if key not in _SIDES:
        raise BFFError(
            f"alternative={show(word)} is not understood. Use 'two-sided', "
            "'greater' (or 'larger') or 'less' (or 'smaller')."
        )
    return _SIDES[key]


def sides(alternative: object) -> Column:
    """One side, or a column of them."""
    if isinstance(alternative, str) or np.asarray(alternative).ndim != 1:
        return side_of(alternative)
    words, repeat = np.unique(np.asarray(alternative, dtype=str), return_inverse=True)
    return np.array([side_of(str(word)) for word in words], dtype=np.int8)[repeat]


def common_length(columns: Mapping[str, Column]) -> int | None:
    """The length that the vectors among `columns` share; None if all are scalars."""
    lengths = {
        name: len(column)
        for name, column in columns.items()
        if isinstance(column, np.ndarray) and column.ndim
    }
    if len(set(lengths.values())) > 1:
        found = ", ".join(f"{name} has {size}" for name, size in lengths.items())
        raise BFFError(
            f"The lengths differ: {found}. Give each argument one value a test, or "
            "one number for all."
        )
    return next(iter(lengths.values()), None)


def common_index(arguments: Mapping[str, object]) -> "Index | None":
    """The index that the Series among `arguments` share, if there are any."""
    indexed = [
        (name, value.index)
        for name, value in arguments.items()
        if is_pandas(value) and hasattr(value, "index")
    ]
    for name, index in indexed[1:]:
        if not index.equals(indexed[0][1]):
            first = indexed[0][0]
            raise BFFError(
                f"The index of {name} differs from that of {first}, so their rows may "
                f"not match. Align them first: {name}.reindex({first}.index)."
            )
    return indexed[0][1].copy() if indexed else None


def one_number(name: str, value: object) -> float:
    """A scalar argument, which may come wrapped in a list of one."""
    values = numbers(name, value)
    if values.size != 1:
        raise BFFError(f"{name}={show(value)} must be one number. Call once for each.")
    return float(values.item())


def confidence(level: object) -> float:
    value = one_number("confidence_level", level)
    if not 0 < value < 1:
        raise BFFError(
            f"confidence_level={show(level)} must lie between 0 and 1. For 95%, pass 0.95."
        )
    return value
