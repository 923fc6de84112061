"""Granger causality, between two series or within a VAR."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from ..._record.pvalues import verified
from ..._record.record import Design, Family, Note, Record, stack
from ..call import Call
from ..extraction import departure_test, extracted, same_data
from ..given import Given
from ..registry import Role, reads
from ..regression.checks import fit_notes
from ..regression.model import quietly
from ..regression.records import fit_record
from .models.base import read_fit


def _is_granger(source: dict[Any, Any]) -> bool:
    first = next(iter(source.values()), None)
    return (
        isinstance(first, tuple) and isinstance(first[0], dict) and "ssr_ftest" in first[0]
    )


@reads(Role.OUTPUT, "builtins.dict", when=_is_granger)
@quietly()
def granger(result: Any, given: Given) -> Record:
    """Each lag's F test, whose tuple gives the denominator's df first."""
    records = []
    for tests, (_, joint, _) in result.values():
        fit, (f, pvalue, df_denom, df) = read_fit(joint), tests["ssr_ftest"]
        fields = {
            "family": Family.F,
            "design": Design.LINEAR,
            "df": df,
            "df_denom": df_denom,
        }
        records.append(fit_record(fit, "", f, pvalue, **fields).noted(*fit_notes(fit)))
    table = stack(records, tuple(map(int, result)))
    name, h0 = "Granger causality, by lag", "no Granger causality"
    return replace(table, name=name, h0=h0, **same_data(table.statistic))


@reads(Role.CALL, "statsmodels.tsa.stattools.grangercausalitytests")
def granger_call(call: Call) -> Record:
    return granger(call.result, Given())


@reads(Role.OUTPUT, "statsmodels.tsa.CausalityTestResults")
def causality(result: Any, given: Given) -> Record:
    given.require("A causality result", "fit.test_causality, caused, causing", "n")
    kind = "Granger" if result.test == "granger" else "instantaneous"
    name = f"VAR {kind} causality"
    statistic, pvalue, chi2 = (
        result.test_statistic,
        result.pvalue,
        {"family": Family.CHI2, "n": given.n, "h0": f"no {kind} causality"},
    )
    if not np.ndim(result.df):
        return departure_test(name, statistic, pvalue, df=result.df, **chi2)
    df, df_denom = result.df
    fields = {"family": Family.F, "design": Design.LINEAR, "df": df, "df_denom": df_denom}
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


@reads(
    Role.CALL,
    "statsmodels.tsa.VARResults.test_causality",
    "statsmodels.tsa.VARResults.test_inst_causality",
)
def causality_call(call: Call) -> Record:
    return causality(call.result, Given(n=call.owner.nobs))
