"""A labelled correlation matrix, as one row a pair."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Array
from ..._errors import BFFError, show
from ..._record.inputs import from_polars, numbers
from ..._record.record import Record
from ..extraction import same_data
from .bare import R, from_arguments


def _square(name: str, frame: Any) -> Array:
    """With both triangles filled in, and its rows in the order of its columns."""
    rows, columns = list(frame.index), list(frame.columns)
    if rows != columns and len(set(rows)) == len(rows) and set(rows) == set(columns):
        frame = frame.loc[columns]
    elif rows not in (columns, list(range(len(columns)))) or len(columns) < 2:
        raise BFFError(
            f"{name} has rows {show(rows)} and columns {show(columns)}, so it is not a "
            "matrix of pairs. Pass data.corr(), or one column of correlations."
        )
    values = numbers(name, frame.to_numpy(), max_ndim=2)
    values = np.where(np.isnan(values), values.T, values)
    if np.any(np.abs(values - values.T) > 1e-6):
        raise BFFError(f"{name} is not symmetric. Blank one triangle, or correct it.")
    return values


def read_matrix(r: Any, n: Any, df: Any, alternative: object) -> Record:
    """`n` and `df` are numbers, or matrices like `r`."""
    import pandas as pd

    r = from_polars(r)
    matrix, names = _square("r", r), list(r.columns)
    if np.any(np.abs(np.diag(matrix) - 1) > 1e-6):
        raise BFFError("r does not have 1 on its diagonal, so it is not data.corr().")
    pairs = np.triu_indices(len(names), 1)
    labels = pd.Index([f"{names[i]}, {names[j]}" for i, j in zip(*pairs, strict=True)])

    def by_pair(name: str, value: Any) -> object:
        value = from_polars(value)
        if hasattr(value, "columns"):
            if set(value.columns) != set(names):
                raise BFFError(f"{name} must have the same labels as r: {show(names)}.")
            order = [list(value.columns).index(each) for each in names]
            return _square(name, value)[np.ix_(order, order)][pairs]
        if np.shape(value) == matrix.shape:
            return np.asarray(value)[pairs]
        if np.ndim(value):
            raise BFFError(f"With a matrix, {name} must be one number or a matrix like r.")
        return value

    values = pd.Series(matrix[pairs], labels)
    record = from_arguments(R, values, alternative, n=by_pair("n", n), df=by_pair("df", df))
    return replace(record, **same_data(matrix))
