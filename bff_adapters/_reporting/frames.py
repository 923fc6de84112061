"""Labels and curves as pandas objects."""

import numpy as np
import pandas as pd

from .._columns import Array, Column, exp
from .._curves.base import Curve
from .._curves.per_test import TestCurves, check_size
from .._record.record import Record


def index_of(record: Record) -> pd.Index:
    if record.labels is None:
        return pd.RangeIndex(record.size)
    if isinstance(record.labels, pd.Index):
        return record.labels.copy()
    if isinstance(record.labels, np.ndarray):
        return pd.Index(record.labels, copy=True)
    return pd.Index(list(record.labels), tupleize_cols=False)


def curve_frame(curve: Curve, omega: Array) -> pd.DataFrame:
    """One row an effect size, or for a table one row a test and effect size."""
    columns: dict[str, Column] = {"omega": omega}
    if isinstance(curve, TestCurves):
        record = curve.record
        check_size(record.size, omega.size, columns=5)
        if not record.single:
            labels = index_of(record).to_flat_index().repeat(omega.size)
            columns = {"label": labels, "omega": np.tile(omega, record.size)}
        columns["tau2"] = curve.tau2(omega).ravel()
    log_bf = curve.log_bf(omega).ravel()
    return pd.DataFrame({**columns, "log_bf": log_bf, "bf": exp(log_bf)})
