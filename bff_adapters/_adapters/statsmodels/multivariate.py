"""Hotelling's tests, MANOVA, and the homogeneity of a meta-analysis."""

from typing import Any

import numpy as np

from ..._errors import BFFError, show
from ..._record.record import Family, Note, Record
from ..call import Call
from ..extraction import departure_test, floats, same_data
from ..given import Given
from ..registry import Role, holding, reads
from ..regression.design import DesignMatrix

_HOLDER = "statsmodels.stats.base.HolderTuple"


@reads(Role.OUTPUT, "statsmodels.stats.multivariate.HotellingResult")
@reads(Role.OUTPUT, _HOLDER, when=holding("t2"))
def hotelling(result: Any, given: Given) -> Record:
    n = given.n if given.group_sizes is None else sum(given.group_sizes)
    if n is None:
        given.require("A test_mvmean result", "test_mvmean, data", "n")
    df, df_denom = result.df
    if n - df - df_denom not in (0, 1):
        raise BFFError(
            f"n={show(n)} does not fit the df, which need {df + df_denom} rows in one "
            "sample, or one more in two."
        )
    numbers = result.statistic, result.pvalue
    fields = {"df": df, "df_denom": df_denom, "n": n, "group_sizes": given.group_sizes}
    fields["h0"] = "the stated means" if n == df + df_denom else "equal means"
    return departure_test("Hotelling's test", *numbers, family=Family.F, **fields)


def _require_full_rank(*samples: Any) -> None:
    centred = DesignMatrix(
        np.vstack([floats(each) - floats(each).mean(axis=0) for each in samples])
    )
    if centred.rank < centred.width:
        raise BFFError("A variable is constant, or a sum of the others. Drop it.")


@reads(Role.CALL, "statsmodels.stats.multivariate.test_mvmean")
def one_vector_call(call: Call) -> Record:
    _require_full_rank(call["data"])
    return hotelling(call.rerun(return_results=True), Given(n=len(call["data"])))


@reads(Role.CALL, "statsmodels.stats.multivariate.test_mvmean_2indep")
def two_vectors_call(call: Call) -> Record:
    data = call["data1"], call["data2"]
    _require_full_rank(*data)
    return hotelling(call.result, Given(group_sizes=tuple(map(len, data))))


def _tests_every_outcome(term: dict[str, Any]) -> bool:
    """Whether a hypothesis is against 0, on the outcomes as they are."""
    transform = term["transform_M"]
    return np.array_equal(transform, np.eye(len(transform))) and not np.any(
        term["constant_C"]
    )


@reads(Role.OUTPUT, "statsmodels.multivariate.MultivariateTestResults")
def manova(result: Any, given: Given) -> Record:
    given.require("An mv_test result", "manova.mv_test", "n")
    rows = {
        f"{term}: {name}": row
        for term, parts in result.results.items()
        for name, row in parts["stat"].iterrows()
        if not name.startswith("Roy")
    }
    f, pvalue, df, df_denom = (
        np.array([row[key] for row in rows.values()], dtype=float)
        for key in ("F Value", "Pr > F", "Num DF", "Den DF")
    )
    fields = {"df": df, "df_denom": df_denom, "n": given.n, "labels": tuple(rows)}
    plain = all(map(_tests_every_outcome, result.results.values()))
    fields["h0"] = "no effect on any outcome" if plain else "the constraints hold"
    record = departure_test("MANOVA", f, pvalue, family=Family.F, **fields, **same_data(f))
    return record.noted(
        Note(
            "Roy's greatest root is left out: its F is only an upper bound, so has no BFF."
        )
    )


@reads(Role.OUTPUT, "statsmodels.multivariate.manova.MANOVA")
def manova_model(model: Any, given: Given) -> Record:
    return manova(model.mv_test(), Given(n=len(model.endog)))


@reads(Role.CALL, "statsmodels.multivariate.manova.MANOVA.mv_test")
def manova_call(call: Call) -> Record:
    return manova(call.result, Given(n=len(call.owner.endog)))


def _holds_homogeneity(holder: Any) -> bool:
    return set(vars(holder)) == {"statistic", "pvalue", "df", "distr", "tuple"}


@reads(Role.OUTPUT, "statsmodels.stats.meta_analysis.HomogeneityTestResult")
@reads(Role.OUTPUT, _HOLDER, when=_holds_homogeneity)
def homogeneity(result: Any, given: Given) -> Record:
    numbers, df = (result.statistic, result.pvalue), result.df
    record = departure_test(
        "Test of homogeneity", *numbers, family=Family.CHI2, df=df, n=df + 1
    )
    return record.against("the studies agree").noted(
        Note(
            "This tests whether the studies differ, and n counts them. For their pooled "
            "effect, call combine(from_estimate(effects, errors), effect='random', "
            "heterogeneity=...), or effect='common' if they share one effect."
        )
    )


@reads(Role.OUTPUT, "statsmodels.stats.meta_analysis.CombineResults")
def meta_analysis(result: Any, given: Given) -> Record:
    return homogeneity(result.test_homogeneity(), given)


@reads(Role.CALL, "statsmodels.stats.meta_analysis.combine_effects")
def meta_analysis_call(call: Call) -> Record:
    return meta_analysis(call.result, Given())


@reads(Role.CALL, "statsmodels.stats.meta_analysis.CombineResults.test_homogeneity")
def homogeneity_call(call: Call) -> Record:
    return homogeneity(call.result, Given())
