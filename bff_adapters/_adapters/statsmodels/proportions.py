"""Tests of proportions."""

from dataclasses import replace
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..._columns import Array, Column, choose
from ..._errors import BFFError, show
from ..._record.meaning import EffectKind, Inversion, Measure
from ..._record.pvalues import verified
from ..._record.record import NAN, Design, Family, Record, note_where
from ..call import Call, upstream_side
from ..counts import NO_COUNTS, count_test, small_counts, with_score_interval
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
    is_wald = sizes.size == 1 and not call["prop_var"]
    wald = note_where(
        is_wald,
        "statsmodels takes the variance from the sample proportion; prop_var=value "
        "gives the score test.",
    )
    record = z_or_t_test(call, *sizes, spread=0.1, of=" of proportions")
    counts = np.broadcast_to(floats(call["count"]).ravel(), sizes.shape)
    inversion = Inversion.PROPORTION if sizes.size == 1 else Inversion.TWO_PROPORTIONS
    record = with_score_interval(record, inversion, [*counts], [*sizes], record.se, is_wald)
    return record.about(EffectKind.PROPORTIONS).noted(
        *wald, *small_counts(_least_expected(floats(call["count"]), sizes, call["value"]))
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


@np.errstate(all="ignore")
def _with_samples_effect(record: Record, result: Any) -> Record:
    """The default methods add to the counts, which can even change the effect's sign."""
    if result.method in ("wald", "score", "log", "logit"):
        return record
    own = floats(getattr(result, result.compare.replace("-", "_")))
    own = own if result.compare == "diff" else np.log(own)
    adjustment = (own.reshape(record.statistic.shape) - record.estimate) / record.se
    finite = np.isfinite(adjustment)
    adds = f"The {result.method} method adds to the counts"
    return record.with_fields(adjustment=choose(finite, adjustment, 0.0)).noted(
        *note_where(
            finite, f"{adds} for the test and the interval. The effect is the sample's own."
        ),
        *note_where(
            ~finite,
            f"{adds}. A cell is empty, so the ratio shown is the adjusted one, which may "
            "point the other way from the sample's. Pass compare='diff', method='score'.",
            caution="an empty cell was adjusted",
        ),
    )


@np.errstate(all="ignore")
def _with_score_interval(
    record: Record, result: Any, sizes: Array, counts: Array | None
) -> Record:
    """For a score test of a difference or a ratio, which may hold no counts."""
    rates = np.array(
        np.broadcast_arrays(result.prop1_null, result.prop2_null, sizes[0])[:2]
    )
    variances = rates * (1 - rates) / sizes
    # Miettinen and Nurminen's correction to the variance is that of smaller samples.
    kept = variances.sum(axis=0) / result.variance if result.compare == "diff" else 1.0
    variances = variances / kept
    se = np.sqrt(variances.sum(axis=0))
    if counts is None:
        # Each sample departs from H0's rate in proportion to its variance.
        moves = variances * floats(result.statistic) / se
        counts = sizes * np.clip([rates[0] + moves[0], rates[1] - moves[1]], 0, 1)
    return with_score_interval(
        record, Inversion.TWO_PROPORTIONS, [*(kept * counts)], [*(kept * sizes)], se
    )


def _holds_two_proportions(holder: Any) -> bool:
    proportions = hasattr(holder, "odds_ratio") or hasattr(holder, "prop1_null")
    return proportions and hasattr(holder, "compare")


@reads(
    Role.OUTPUT,
    "statsmodels.stats.proportion.Proportions2indepTestResult",
    "statsmodels.stats.proportion.ScoreTestProportionsResult",
)
@reads(Role.OUTPUT, "statsmodels.stats.base.HolderTuple", when=_holds_two_proportions)
def two_proportions(result: Any, given: Given, counts: Array | None = None) -> Record:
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
    record = _with_samples_effect(verified(record).about(EffectKind.PROPORTIONS), result)
    if given.group_sizes is None:
        return record.noted(*NO_COUNTS.where(result.method == "score"))
    sizes = np.array(np.broadcast_arrays(*given.group_sizes, result.statistic)[:2], float)
    if result.method == "score":
        return _with_score_interval(record, result, sizes, counts)
    if result.method == "wald":
        if counts is None:
            with np.errstate(all="ignore"):
                second = result.diff / (result.ratio - 1)
            counts = sizes * np.array([second + result.diff, second])
        se, inversion = np.sqrt(result.variance), Inversion.TWO_PROPORTIONS
        return with_score_interval(record, inversion, [*counts], [*sizes], se, is_wald=True)
    return record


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
    counts = np.array(
        [np.broadcast_to(floats(call[n]), shape) for n in ("count1", "count2")]
    )
    record = two_proportions(result, Given(group_sizes=sizes), counts)
    record = record.noted(*small_counts(_least_expected(counts, np.array(sizes))))
    return replace(record, labels=labels) if len(shape) == 1 else record


refuse_test("statsmodels.stats.proportion.binom_test", nearest=PROPORTION)
refuse_equivalence("statsmodels", "proportions_ztost binom_tost tost_proportions_2indep")
