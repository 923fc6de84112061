"""Tests of proportions."""

from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..._columns import Array, Column
from ..._errors import BFFError, show
from ..._record.meaning import EffectKind, Measure
from ..._record.pvalues import verified
from ..._record.record import NAN, Design, Family, Record, note_where
from ..call import Call, upstream_side
from ..counts import count_test, small_counts
from ..extraction import Estimate, extracted, floats
from ..given import Given
from ..refusals import PROPORTION, refuse_equivalence, refuse_test
from ..registry import Role, reads
from .means import z_or_t_test


def _least_expected(counts: Array, sizes: Array, value: Any = None) -> Column:
    """Under H0's rate, or else the pooled one. The first axis is the samples."""
    rate = np.sum(counts, axis=0) / sizes.sum(axis=0) if len(sizes) > 1 else floats(value)
    return np.squeeze(sizes.min(axis=0) * np.minimum(rate, 1 - rate))[()]


@reads(Role.CALL, "statsmodels.stats.proportion.proportions_ztest")
def ztest_call(call: Call) -> Record:
    sizes = np.broadcast_arrays(floats(call["count"]), floats(call["nobs"]))[1].ravel()
    if np.size(call.result[0]) == 1:
        call.result = tuple(np.ravel(value)[0] for value in call.result)
    total = floats(call["count"]).sum()
    if total in (0, sizes.sum()) and not np.isfinite(call.result[0]).any():
        raise BFFError(
            f"count={show(call['count'])} has no {'failures' if total else 'successes'}, "
            "so the test has no standard error. Wait for more data, or leave this look out."
        )
    wald = note_where(
        sizes.size == 1 and not call["prop_var"],
        "statsmodels takes the variance from the sample proportion; prop_var=value "
        "gives the score test.",
    )
    return (
        z_or_t_test(call, *sizes, spread=0.1, of=" of proportions")
        .about(EffectKind.PROPORTIONS)
        .noted(
            *wald,
            *small_counts(_least_expected(floats(call["count"]), sizes, call["value"])),
        )
    )


@reads(Role.CALL, "statsmodels.stats.proportion.proportions_chisquare")
def chisquare_call(call: Call) -> Record:
    statistic, pvalue, (observed, expected) = call.result
    result = SimpleNamespace(statistic=statistic, pvalue=pvalue)
    df = len(observed) - 1 if call["value"] is None else len(observed)
    h0 = "equal proportions" if call["value"] is None else "the stated proportions"
    record = count_test("Test of proportions", h0, result, df, np.sum(observed))
    return record.noted(*small_counts(np.min(expected)))


def _compared(result: Any) -> Estimate | None:
    """A score test of a ratio is not an estimate over its standard error."""
    se, score = np.sqrt(floats(result.variance)), result.method == "score"
    if result.compare == "diff":
        null = (
            np.round(result.prop1_null - result.prop2_null, 12) if score else result.value
        )
        return Estimate(Measure.PROPORTION_DIFFERENCE, se, null=null)
    if score:
        return None
    measure = (
        Measure.LOG_RISK_RATIO if result.compare == "ratio" else Measure.LOG_ODDS_RATIO
    )
    return Estimate(measure, se, null=np.log(result.value))


def _holds_two_proportions(holder: Any) -> bool:
    proportions = hasattr(holder, "odds_ratio") or hasattr(holder, "prop1_null")
    return proportions and hasattr(holder, "compare")


@reads(
    Role.OUTPUT,
    "statsmodels.stats.proportion.Proportions2indepTestResult",
    "statsmodels.stats.proportion.ScoreTestProportionsResult",
)
@reads(Role.OUTPUT, "statsmodels.stats.base.HolderTuple", when=_holds_two_proportions)
def two_proportions(result: Any, given: Given) -> Record:
    design: dict[str, Any] = {"design": Design.TWO_SAMPLE, "n": NAN}
    effect = _compared(result)
    if given.needs_n or given.group_sizes is not None or effect is None:
        rerun = "test_proportions_2indep, count1, n1, count2, n2"
        design = given.two_groups("A two-proportion result", rerun)
    record = extracted(
        f"Two-proportion z test ({result.method}, {result.compare})",
        result.statistic,
        result.pvalue,
        family=Family.Z,
        side=upstream_side(result.alternative),
        effect=effect,
        **design,
    )
    return verified(record).about(EffectKind.PROPORTIONS)


@reads(
    Role.CALL,
    "statsmodels.stats.proportion.test_proportions_2indep",
    "statsmodels.stats.proportion.score_test_proportions_2indep",
)
def two_proportions_call(call: Call) -> Record:
    result = call.rerun(return_results=True) if type(call.result) is tuple else call.result
    labels = call.index("count1", "nobs1", "count2", "nobs2")
    shape = np.shape(result.statistic)
    sizes = tuple(np.broadcast_to(floats(call[n]), shape) for n in ("nobs1", "nobs2"))
    record = two_proportions(result, Given(group_sizes=sizes))
    counts = [np.broadcast_to(floats(call[n]), shape) for n in ("count1", "count2")]
    record = record.noted(*small_counts(_least_expected(np.array(counts), np.array(sizes))))
    return replace(record, labels=labels) if len(shape) == 1 else record


refuse_test("statsmodels.stats.proportion.binom_test", nearest=PROPORTION)
refuse_equivalence(
    "statsmodels.stats.proportions_ztost",
    "statsmodels.stats.binom_tost",
    "statsmodels.stats.tost_proportions_2indep",
)
