"""Marginal effects and score tests, which are methods of a fit."""

from typing import Any

import numpy as np

from ..._errors import BFFError
from ..._record.effects import Measure, OmegaKind
from ..._record.record import Record, note_where
from ..._upstream import detached
from ..call import Call
from ..extraction import SMALLER_MODEL, Effect, floats, signed_fields, wald_fields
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
from .models.base import read_fit


@reads(Role.OUTPUT, "statsmodels.discrete.discrete_margins.DiscreteMargins")
@quietly()
def margins(result: Any, given: Given) -> Record:
    if result.margeff_options["at"] == "all":
        raise BFFError("get_margeff(at='all') has no standard errors. Use at='overall'.")
    fit = read_fit(result.results)
    if np.ptp(getattr(fit.model, "freq_weights", 1)):
        raise BFFError(
            "get_margeff averages over the rows and ignores freq_weights, so its effects "
            "are wrong. Refit on repeated rows: data.loc[data.index.repeat(weights)]."
        )
    notes = fit_notes(fit) + note_where(
        bool(np.any(fit.offset)),
        "get_margeff leaves out the offset or exposure, so its effects are at an offset of "
        "0: per unit of exposure.",
    )
    checked_estimates(fit)
    frame = detached(result).summary_frame()
    se, z, pvalue = floats(frame.iloc[:, 1:4]).T
    labels = [": ".join(name) if isinstance(name, tuple) else name for name in frame.index]
    record = fit_record(
        fit,
        f"marginal effects ({result.margeff_options['method']})",
        z,
        pvalue,
        labels=tuple(labels),
        effect=Effect(Measure.MARGINAL_EFFECT, se),
        **signed_fields(False, np.nan),
    )
    return record.about(OmegaKind.PER_OBSERVATION).noted(*notes)


@reads(
    Role.CALL,
    "statsmodels.DiscreteResults.get_margeff",
    "statsmodels.GLMResults.get_margeff",
)
def margins_call(call: Call) -> Record:
    return margins(call.result, Given())


@reads(Role.CALL, "statsmodels.RegressionResults.compare_lm_test")
@quietly()
def compare_lm_call(call: Call) -> Record:
    full, _, _ = nested_pair(read_fit(call.owner), read_fit(call["restricted"]))
    notes = fit_notes(full)
    if full.blocks.collinearity > 1e5:
        refuse_scaling(full, "compare_lm_test would lose its digits")
    require_full_rank(full, "compare_lm_test")
    statistic, pvalue, df = call.result
    record = fit_record(
        full,
        "score test",
        statistic,
        pvalue,
        h0=SMALLER_MODEL,
        **wald_fields(False, df, np.nan),
    )
    return record.about(OmegaKind.PER_OBSERVATION).noted(*notes)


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
    record = fit_record(
        fit,
        "score test",
        statistic,
        pvalue,
        h0=SMALLER_MODEL,
        **wald_fields(False, df, np.nan),
    )
    return record.noted(*notes)
