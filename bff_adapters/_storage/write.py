"""Write the frame of ``to_frame()``. The order and meaning of its columns are fixed."""

from typing import TYPE_CHECKING

import numpy as np

from .._columns import Array, Column, constant_like, exp
from .._curves.base import Curve
from .._curves.combinations import Combination
from .._curves.omegas import Omegas
from .._curves.per_test import check_size, tests_of
from .._record.meaning import MEASURE_NAMES, Basis
from .._record.pvalues import pvalues
from .._record.record import FAMILY_NAMES, SIDE_NAMES
from .meaning_columns import meaning_columns, two_groups

if TYPE_CHECKING:
    from pandas import DataFrame


def _by_omega(name: str, values: Array, omegas: Omegas) -> dict[str, Array]:
    if omegas.one_each:
        return {name: values[:, 0]}
    return {f"{name}_{w:.12g}": values[:, i] for i, w in enumerate(omegas.shared)}


def tests_frame(curve: Curve, omegas: Omegas) -> "DataFrame":
    """One row a test, or a study of a combination.

    The dtypes never depend on the rows, as Dask needs.
    """
    import pandas as pd

    from .._reporting.frames import index_of

    curves = tests_of(curve)
    record = curves.record
    check_size(record.size, omegas.shared.size or 1, columns=2 if curve is curves else 4)

    def words(codes: Column, names: tuple[str, ...]) -> pd.Categorical:
        return pd.Categorical.from_codes(np.full(record.size, codes, np.int8), names)

    # First, so that its working memory is free again for the rest.
    meanings = meaning_columns(curve)
    n1, n2 = two_groups(record)
    log_bf = omegas.log_bf_columns(curves)
    columns: dict[str, Column] = {
        "family": words(record.family, FAMILY_NAMES),
        "statistic": record.statistic,
        "df": record.df,
        "df_denom": record.df_denom,
        "n": record.n,
        "n1": n1,
        "n2": n2,
        "alternative": words(record.side % 3, SIDE_NAMES),
        "pvalue": pvalues(record),
    }
    # The columns of the standardized scales are fixed by the stored format.
    if curves.scale.basis is not Basis.N:
        columns |= {"estimate": record.estimate, "se": record.se, "null": record.null}
        columns["measure"] = words(record.meaning.measure, MEASURE_NAMES)
        columns["observed_omega"] = curves.observed_omega
    if omegas.one_each:
        columns["omega"] = omegas.values
    columns |= _by_omega("log_bf", log_bf, omegas)
    columns |= _by_omega("bf", exp(log_bf), omegas)
    if isinstance(curve, Combination):
        total, others = omegas.log_bf(curve), curve.without_each(omegas.shared)
        columns |= _by_omega("combined_log_bf", total + constant_like(0.0, log_bf), omegas)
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
    return pd.DataFrame(columns | meanings, index=index_of(record), copy=False)
