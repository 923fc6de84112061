"""Granger causality, between two series or within a VAR."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from ..._columns import Array
from ..._record.pvalues import verified
from ..._record.record import Family, Note, Record, stack
from ..._upstream import unwrapped
from ..call import Call
from ..extraction import departure_test, extracted, same_data, wald_fields
from ..given import Given
from ..registry import Role, reads
from ..regression.checks import fit_notes
from ..regression.design import DesignMatrix
from ..regression.model import quietly
from ..regression.records import fit_record
from ..regression.scaling import same_tests
from .diagnostics import RESCALED
from .models.base import read_fit


def _is_granger(source: dict[Any, Any]) -> bool:
    first = next(iter(source.values()), None)
    return (
        isinstance(first, tuple) and isinstance(first[0], dict) and "ssr_ftest" in first[0]
    )


def _lag_test(theirs: tuple[float, ...], joint: Any) -> Record:
    """The columns of `joint` are the series' own lags, the other's lags and a constant."""
    f, pvalue, df_denom, df = theirs
    response, lags = joint.model.endog, joint.model.exog[:, :-1]
    exog = np.column_stack([np.ones(len(lags)), (lags - lags.mean(0)) / lags.std(0)])
    response = (response - response.mean()) / response.std()
    full, own = (type(joint.model)(response, x).fit() for x in (exog, exog[:, : -int(df)]))
    fit, right = read_fit(full), full.compare_f_test(own)
    notes = fit_notes(fit)
    if df_denom != full.df_resid or not same_tests(np.sqrt(f), np.sqrt(right[0])):
        (f, pvalue, df), df_denom, notes = right, full.df_resid, (*notes, RESCALED)
    fields = wald_fields(True, df, df_denom)
    return fit_record(fit, "", f, pvalue, **fields).noted(*notes)


@reads(Role.OUTPUT, "builtins.dict", when=_is_granger)
@quietly()
def granger(result: Any, given: Given) -> Record:
    """Each lag's F test, whose tuple gives the denominator's df first."""
    records = [_lag_test(tests["ssr_ftest"], fits[1]) for tests, fits in result.values()]
    table = stack(records, tuple(map(int, result)))
    name, h0 = "Granger causality, by lag", "no Granger causality"
    return replace(table, name=name, **same_data(table.statistic)).against(h0)


@reads(Role.CALL, "statsmodels.tsa.stattools.grangercausalitytests")
def granger_call(call: Call) -> Record:
    return granger(call.result, Given())


@reads(Role.OUTPUT, "statsmodels.tsa.CausalityTestResults")
def causality(result: Any, given: Given) -> Record:
    given.require("A causality result", "fit.test_causality, caused, causing", "n")
    kind = "Granger" if result.test == "granger" else "instantaneous"
    name = f"VAR {kind} causality"
    statistic, pvalue = result.test_statistic, result.pvalue
    chi2 = {"family": Family.CHI2, "n": given.n, "h0": f"no {kind} causality"}
    if not np.ndim(result.df):
        return departure_test(name, statistic, pvalue, df=result.df, **chi2)
    df, df_denom = result.df
    fields = wald_fields(True, df, df_denom)
    verified(extracted(name, statistic, pvalue, n=given.n, **fields))
    wald = departure_test(
        name, statistic * df, special.chdtrc(df, statistic * df), df=df, **chi2
    )
    return wald.noted(
        Note(
            f"statsmodels' F({df}, {df_denom}) counts every equation's rows (p = "
            f"{pvalue:.3g}). This is the same test as a Wald chi2, as with kind='wald'."
        )
    )


def _standardized(fit: Any) -> Any:
    """The same VAR, in units that lose nothing to rounding."""

    def scaled(columns: Array) -> Array:
        centred = columns - columns.mean(axis=0) if fit.trend.startswith("c") else columns
        return centred / DesignMatrix(centred).lengths * np.sqrt(len(columns))

    exog = fit.model.exog
    model = type(fit.model)(scaled(fit.endog), None if exog is None else scaled(exog))
    again = unwrapped(model.fit(fit.k_ar, trend=fit.trend))
    again.names = fit.names
    return again


@reads(
    Role.CALL,
    "statsmodels.tsa.VARResults.test_causality",
    "statsmodels.tsa.VARResults.test_inst_causality",
)
@quietly()
def causality_call(call: Call) -> Record:
    given = Given(n=call.owner.nobs)
    test = getattr(_standardized(call.owner), call.test.__name__)
    right = test(*call.bound.args, **call.bound.kwargs)
    if same_tests(np.sqrt(call.result.test_statistic), np.sqrt(right.test_statistic)):
        return causality(call.result, given)
    return causality(right, given).noted(RESCALED)
