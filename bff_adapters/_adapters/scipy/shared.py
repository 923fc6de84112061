"""What scipy's results and calls have in common."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Column, anywhere
from ..._errors import BFFError
from ..._record.inputs import side_of
from ..._record.pvalues import disagrees, not_analytic, rounding_of, verified
from ..._record.record import Family, Record
from ..._upstream import private
from ..call import Call
from ..extraction import extracted, floats
from ..given import Given
from ..notes import of_unequal_variances


def recorded_side(result: Any) -> int:
    side = private(result, "_alternative")
    if isinstance(side, str):
        return side_of(side)
    # It is NaN when every statistic is.
    side = np.fmax.reduce(side, axis=None) if np.ndim(side) else side
    return int(side) if side == side else 0


def with_own_pvalue(
    record: Record, call: Call, analytic: Any, rounding: Column = None
) -> Record:
    """Check `record` against the analytic result, then give it the call's p-value."""
    rounding = rounding_of(*analytic) if rounding is None else rounding
    record = verified(record, rounding)
    pvalue = floats(call.result.pvalue)
    record = replace(record, pvalue=pvalue.flatten().reshape(record.statistic.shape)[()])
    return not_analytic(record) if anywhere(disagrees(record, rounding)) else record


def group_sizes(call: Call) -> tuple[Column, ...]:
    """The sizes in any test of several independent samples."""
    sizes = call.sizes(*call["samples"])
    if len(sizes) < 2:
        name = call.test.__name__
        raise BFFError(f"Pass each group on its own: run_test(stats.{name}, *groups).")
    return sizes


def chi2_of_groups(name: str, function: str, result: Any, given: Given) -> Record:
    design = given.several_groups(f"A {function} result", f"stats.{function}, a, b, c")
    numbers = result.statistic, result.pvalue
    record = extracted(name, *numbers, family=Family.CHI2, **design)
    return verified(record, rounding_of(*numbers))


def f_of_groups(name: str, function: str, result: Any, given: Given) -> Record:
    design = given.several_groups(f"A {function} result", f"stats.{function}, a, b, c")
    pooled = design["n"] - design["df"] - 1
    df_denom = pooled if given.df_denom is None else given.df_denom
    record = extracted(name, *result, family=Family.F, df_denom=df_denom, **design)
    fix = (
        "Check the sizes and df. Welch's ANOVA also needs df_denom, which "
        f"run_test(stats.{function}, ...) works out."
    )
    record = verified(record, rounding_of(*result), fix)
    if anywhere(record.df_denom < record.n - record.df - 1):
        return of_unequal_variances(record)
    return record
