"""Results as DataFrames. Their dtypes never depend on the rows, as Dask needs."""

import numpy as np
import pandas as pd

from .._columns import Array, Column, exp, filled
from .._curves.base import Curve
from .._curves.combinations import Combination
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves, check_size
from .._record.effects import MEASURE_NAMES
from .._record.pvalues import pvalues
from .._record.record import FAMILY_NAMES, NAN, SIDE_NAMES, Record


def index_of(record: Record) -> pd.Index:
    if record.labels is None:
        return pd.RangeIndex(record.size)
    if isinstance(record.labels, pd.Index):
        return record.labels.copy()
    if isinstance(record.labels, np.ndarray):
        return pd.Index(record.labels, copy=True)
    return pd.Index(list(record.labels), tupleize_cols=False)


def _by_omega(name: str, values: Array, omegas: Omegas) -> dict[str, Array]:
    if omegas.one_each:
        return {name: values[:, 0]}
    return {f"{name}_{w:.12g}": values[:, i] for i, w in enumerate(omegas.shared)}


def tests_frame(curve: Curve, omegas: Omegas) -> pd.DataFrame:
    """One row a test, or a study of a combination."""
    curves = curve.tests
    record = curves.record
    check_size(record.size, omegas.shared.size or 1, columns=2 if curve is curves else 4)

    def words(codes: Column, names: tuple[str, ...]) -> pd.Categorical:
        return pd.Categorical.from_codes(np.full(record.size, codes, np.int8), names)

    groups = record.group_sizes or (NAN, NAN)
    two_groups = np.isnan(groups[2]) if len(groups) > 2 else True
    log_bf = omegas.log_bf_columns(curves)
    columns: dict[str, Column] = {
        "family": words(record.family, FAMILY_NAMES),
        "statistic": record.statistic,
        "df": record.df,
        "df_denom": record.df_denom,
        "n": record.n,
        "n1": np.where(two_groups, groups[0], NAN),
        "n2": np.where(two_groups, groups[1], NAN),
        "alternative": words(record.side % 3, SIDE_NAMES),
        "pvalue": pvalues(record),
    }
    # The columns of the standardized scales are fixed by the stored format.
    if not curves.scale.uses_n:
        columns |= {"estimate": record.estimate, "se": record.se, "null": record.null}
        columns["measure"] = words(record.measure, MEASURE_NAMES)
        columns["observed_omega"] = curves.observed_omega
    if omegas.one_each:
        columns["omega"] = omegas.values
    columns |= {
        **_by_omega("log_bf", log_bf, omegas),
        **_by_omega("bf", exp(log_bf), omegas),
    }
    if isinstance(curve, Combination):
        total, others = omegas.log_bf(curve), curve.without_each(omegas.shared)
        columns |= _by_omega("combined_log_bf", total + filled(0.0, log_bf), omegas)
        columns |= _by_omega("leave_one_out_log_bf", others, omegas)
    columns |= {
        "peak_omega": curves.peak_omega,
        "peak_log_bf": curves.peak_log_bf,
        "peak_bf": exp(curves.peak_log_bf),
        "breakeven_omega": curves.breakeven_omega,
        "prior": words(0, (repr(curves.prior),)),
        "effect_size": words(0, (curves.effect_size,)),
    }
    for name, values in columns.items():
        if not isinstance(values, pd.Categorical):
            columns[name] = np.full(record.size, values, dtype=float)
    return pd.DataFrame(columns, index=index_of(record), copy=False)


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
