"""Marginal effects and score tests, which are methods of a fit."""

from typing import Any

import numpy as np

from ..._columns import Array
from ..._errors import BFFError
from ..._record.meaning import EffectKind, Measure
from ..._record.record import Family, Record, note_where
from ..._upstream import detached
from ..call import Call
from ..counts import are_whole
from ..extraction import SMALLER_MODEL, Estimate, floats, signed_fields
from ..given import Given
from ..refusals import refuse_output
from ..registry import Role, reads
from ..regression.checks import fit_notes
from ..regression.design import DesignMatrix
from ..regression.model import quietly
from ..regression.nesting import nested_pair
from ..regression.records import fit_record
from ..regression.scaling import checked_estimates, refuse_scaling
from .contrasts import require_full_rank
from .models.base import StatsmodelsFit, read_fit
from .models.family import FamilyFit

_MARGINS = {
    "dydx": ("marginal effects", Measure.MARGINAL_EFFECT),
    "eyex": ("elasticities", Measure.ELASTICITY),
    "dyex": ("semi-elasticities", Measure.SEMI_ELASTICITY),
    "eydx": ("semi-elasticities", Measure.SEMI_ELASTICITY),
}


def _counts(fit: StatsmodelsFit) -> Array:
    """How many observations each row stands for."""
    if not isinstance(fit, FamilyFit):
        return np.ones(len(fit.response))
    counted = np.isclose(fit.weights.sum(), fit.n) and are_whole(fit.weights)
    return fit.weights if counted else fit.model.freq_weights * fit.trials


def _over_observations(
    fit: StatsmodelsFit, result: Any, counts: Array, atexog: object
) -> Any:
    """get_margeff again, on a design with one row for each observation."""
    fault = "get_margeff averages over the rows, and ignores their trials or weights."
    options = result.margeff_options | {
        "atexog": atexog,
        "dummy": result.dummy_idx is not None,
        "count": result.count_idx is not None,
    }
    # The output does not record atexog.
    if not np.allclose(fit.results.get_margeff(**options).margeff, result.margeff, atol=0):
        raise BFFError(f"{fault} Call run_test(fit.get_margeff, ...), which counts them.")
    if not are_whole(counts) or counts.sum() * fit.blocks.width**2 > 1e8:
        raise BFFError(
            f"{fault} These are fractional, or too many to count. Pass at='mean', with "
            "the weighted means as atexog, or use coefficients(fit)."
        )
    results = detached(fit.results)
    results.model = detached(fit.model)
    results.model.exog = np.repeat(fit.exog, np.rint(counts).astype(int), axis=0)
    return results.get_margeff(**options)


@reads(Role.OUTPUT, "statsmodels.discrete.discrete_margins.DiscreteMargins")
@quietly()
def margins(result: Any, given: Given, atexog: Any = None) -> Record:
    at, method = result.margeff_options["at"], result.margeff_options["method"]
    if at == "all":
        raise BFFError("get_margeff(at='all') has no standard errors. Use at='overall'.")
    fit = read_fit(result.results)
    counts = _counts(fit)
    every_column = atexog is not None and (
        not isinstance(atexog, dict) or len(atexog) >= np.sum(~fit.intercepts)
    )
    averaged = at != "zero" and not every_column
    if repeated := bool(averaged and np.ptp(counts)):
        result = _over_observations(fit, result, counts, atexog)
    weights = fit.weights if isinstance(fit, FamilyFit) else counts
    notes = fit_notes(fit) + note_where(
        bool(np.any(fit.offset)),
        "get_margeff leaves out the offset or exposure, so its effects are at an offset of "
        "0: per unit of exposure.",
    )
    notes += note_where(
        repeated,
        "get_margeff counts each row once. These effects count its trials or frequency "
        "weights, so they differ from statsmodels' own.",
    )
    notes += note_where(
        averaged and bool(np.ptp((weights / counts)[counts > 0]) > 1e-9),
        "get_margeff ignores var_weights when it averages, so these effects describe the "
        "rows, and not a population that the weights stand for.",
    )
    checked_estimates(fit)
    name, measure = _MARGINS[method]
    frame = detached(result).summary_frame()
    se, z, pvalue = floats(frame.iloc[:, 1:4]).T
    labels = [": ".join(name) if isinstance(name, tuple) else name for name in frame.index]
    record = fit_record(
        fit,
        f"{name} ({method})",
        z,
        pvalue,
        labels=tuple(labels),
        effect=Estimate(measure, se),
        **signed_fields(False, np.nan),
    )
    return record.about(EffectKind.PER_OBSERVATION).noted(*notes)


@reads(
    Role.CALL,
    "statsmodels.DiscreteResults.get_margeff",
    "statsmodels.GLMResults.get_margeff",
)
def margins_call(call: Call) -> Record:
    return margins(call.result, Given(), call["atexog"])


def _score_test(fit: StatsmodelsFit, statistic: Any, pvalue: Any, df: Any) -> Record:
    fields = {"family": Family.CHI2, "df": df, "h0": SMALLER_MODEL}
    return fit_record(fit, "score test", statistic, pvalue, **fields)


@reads(Role.CALL, "statsmodels.RegressionResults.compare_lm_test")
@quietly()
def compare_lm_call(call: Call) -> Record:
    full, _, _ = nested_pair(read_fit(call.owner), read_fit(call["restricted"]))
    notes = fit_notes(full)
    if full.blocks.collinearity > 1e5:
        refuse_scaling(full, "compare_lm_test would lose its digits")
    require_full_rank(full, "compare_lm_test")
    return _score_test(full, *call.result).about(EffectKind.PER_OBSERVATION).noted(*notes)


refuse_output(
    "statsmodels.ScoreTestResult",
    "It holds no n. Call run_test(fit.score_test, exog_extra).",
)


@reads(
    Role.CALL, "statsmodels.DiscreteResults.score_test", "statsmodels.GLMResults.score_test"
)
@quietly()
def score_call(call: Call) -> Record:
    if call["hypothesis"] != "joint":
        raise BFFError(
            "score_test's separate z values ignore the other coefficients, so they are not "
            "standard normal. Test one column at a time, with hypothesis='joint'."
        )
    fit, extra = read_fit(call.owner), call["exog_extra"]
    notes = fit_notes(fit)
    if extra is None:
        df = call["k_constraints"] if fit.fixed is None else len(fit.fixed)
    else:
        parts = [
            floats(part)
            for part in (extra if isinstance(extra, tuple) else [extra])
            if part is not None
        ]
        df = sum(part.shape[1] for part in parts) * (
            1 if isinstance(extra, tuple) else len(fit.blocks)
        )
        wider = DesignMatrix(np.column_stack([fit.exog, parts[0]]))
        if not isinstance(extra, tuple) and wider.rank < wider.width:
            raise BFFError("exog_extra repeats what the model holds. Drop those columns.")
        if wider.collinearity > 1e5:
            refuse_scaling(fit, "score_test would lose its digits")
    result = call.result
    numbers = (result.statistic, result.pvalue) if hasattr(result, "pvalue") else result[:2]
    statistic, pvalue = (np.squeeze(value)[()] for value in numbers)
    return _score_test(fit, statistic, pvalue, df).noted(*notes)
