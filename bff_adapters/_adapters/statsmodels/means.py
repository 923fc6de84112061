"""z and t tests of means, and one-way ANOVA from data."""

from typing import Any

import numpy as np

from ..._columns import Column
from ..._errors import BFFError, show
from ..._record.meaning import Measure, Nominal
from ..._record.pvalues import rounding_of, verified
from ..._record.record import Family, Note, Record, note_where
from ..call import Call
from ..extraction import Estimate, extracted, floats, signed_fields
from ..given import Given, one_sample, two_sample
from ..notes import TRIMMED, of_unequal_variances
from ..refusals import PAIRWISE, refuse_equivalence, refuse_test
from ..registry import Role, holding, reads
from ..two_groups import moments, pooled_notes, welch_notes
from ..variation import (
    ONE_GROUP,
    has_no_spread,
    is_constant,
    resolution,
    unless_constant,
    with_possible_welch_df,
)

_ONEWAY = {
    "equal": "One-way ANOVA",
    "unequal": "Welch's ANOVA",
    "bf": "Brown-Forsythe ANOVA",
}
_MEANS = Measure.MEAN, Measure.MEAN_DIFFERENCE
_PROPORTIONS = Measure.PROPORTION, Measure.PROPORTION_DIFFERENCE


@np.errstate(all="ignore")
def _effect(call: Call, measure: Measure, step: Column) -> Estimate:
    """The output has no standard error, but moving H0's value shows the one it used."""
    null = floats(0.0 if call["value"] is None else call["value"])
    moved = null + step
    change = floats(call.result[0]) - floats(call.rerun(value=moved)[0])
    return Estimate(measure, (moved - null) / change, null=null)


def _spread(*data: Any) -> Column:
    with np.errstate(all="ignore"):
        return sum(np.ptp(floats(sample), axis=0) for sample in data if len(sample))


def z_or_t_test(
    call: Call, *sizes: Column, spread: Column, of: str = "", constant: Column = False
) -> Record:
    """The bare (z, p) or (t, p, df) of a test of one or two samples.

    `spread` is any distance of about the data's own size.
    """
    statistic, pvalue, *df = call.result
    fields = signed_fields(bool(df), df[0] if df else None)
    fields |= two_sample(sizes) if len(sizes) == 2 else one_sample(sizes[0])
    name = f"{'Two' if len(sizes) == 2 else 'One'}-sample {'t' if df else 'z'} test{of}"
    measures = _PROPORTIONS if of else _MEANS
    effect = _effect(call, measures[len(sizes) - 1], spread)
    record = extracted(name, statistic, pvalue, side=call.side, effect=effect, **fields)
    record = unless_constant(record, np.broadcast_to(constant, np.shape(statistic)))
    if call["usevar"] == "unequal" and len(sizes) == 2:
        record = with_possible_welch_df(record, *sizes) if df else record
        record = of_unequal_variances(record)
    return verified(record, rounding_of(statistic, pvalue))


def _all_constant(*data: Any) -> Column:
    """Whether every sample is constant down its rows."""
    each = (is_constant(np.moveaxis(floats(x), 0, -1), resolution(x)) for x in data)
    return np.all(np.broadcast_arrays(*each), axis=0)


def _variance_notes(call: Call, data: list[Any], weights: list[Any]) -> tuple[Note, ...]:
    if len(data) != 2:
        return ()
    groups = [moments(floats(x).T, w) for x, w in zip(data, weights, strict=True)]
    if call["usevar"] == "unequal":
        return welch_notes(groups, "usevar='pooled'")
    return pooled_notes(groups, "usevar='unequal'")


def _weighted(call: Call, *samples: Any) -> Record:
    """For DescrStatsW samples, whose sizes are sums of frequency weights."""
    weighted = any(np.any(sample.weights != 1) for sample in samples)
    note = note_where(weighted, "The sample sizes are the sums of the weights.")
    sizes = [np.float64(sample.nobs) for sample in samples]
    if weighted and min(sizes) < 1 + 1e-9:
        raise BFFError(
            f"A sample's weights sum to {show(min(sizes))}, which statsmodels takes as "
            "its size. Pass frequency weights, which count observations."
        )
    data = [sample.data[sample.weights > 0] for sample in samples]
    weights = [sample.weights[sample.weights > 0] for sample in samples]
    return z_or_t_test(
        call, *sizes, spread=_spread(*data), constant=_all_constant(*data)
    ).noted(*note, *_variance_notes(call, data, weights))


@reads(Role.CALL, "statsmodels.stats.weightstats.ztest")
def ztest_call(call: Call) -> Record:
    data = call.supplied("x1", "x2")
    return z_or_t_test(
        call, *map(len, data), spread=_spread(*data), constant=_all_constant(*data)
    ).noted(*_variance_notes(call, data, [1.0, 1.0]))


@reads(Role.CALL, "statsmodels.stats.weightstats.ttest_ind")
def ttest_ind_call(call: Call) -> Record:
    from statsmodels.stats.weightstats import DescrStatsW

    return _weighted(call, *map(DescrStatsW, (call["x1"], call["x2"]), call["weights"]))


@reads(
    Role.CALL,
    "statsmodels.stats.DescrStatsW.ttest_mean",
    "statsmodels.stats.DescrStatsW.ztest_mean",
)
def one_mean_call(call: Call) -> Record:
    return _weighted(call, call.owner)


@reads(
    Role.CALL,
    "statsmodels.stats.CompareMeans.ttest_ind",
    "statsmodels.stats.CompareMeans.ztest_ind",
)
def two_means_call(call: Call) -> Record:
    return _weighted(call, call.owner.d1, call.owner.d2)


@reads(Role.OUTPUT, "statsmodels.stats.oneway.AnovaResult")
@reads(Role.OUTPUT, "statsmodels.stats.HolderTuple", when=holding("use_var", "nobs_t"))
def oneway(result: Any, given: Given) -> Record:
    """Its `nobs` are counted after any trimming, so larger sizes may be given."""
    kept = tuple(np.asarray(result.nobs, dtype=float))
    sizes = given.group_sizes or kept
    if len(sizes) != len(kept) or np.any(np.less(sizes, kept)):
        raise BFFError(
            f"group_sizes does not fit the result, whose groups hold "
            f"{[int(size) for size in kept]} values. Leave it out."
        )
    record = extracted(
        _ONEWAY[result.use_var],
        result.statistic,
        result.pvalue,
        family=Family.F,
        df=result.df_num,
        df_denom=result.df_denom,
        n=sum(sizes),
        group_sizes=sizes,
        h0="equal means" if sizes == kept else "equal trimmed means",
    )
    constant = has_no_spread(result.means, np.sqrt(result.vars_))
    if result.use_var == "unequal":
        record = unless_constant(record, constant.any(), ONE_GROUP)
    record = unless_constant(record, constant.all(), "Every group is")
    notes: list[Note] = []
    if result.use_var != "equal":
        record = of_unequal_variances(record)
    if sizes != kept:
        record = record.with_fields(nominal=Nominal.NOT_LEAST_SQUARES)
        notes += [TRIMMED]
    elif given.group_sizes is None:
        notes.append(Note("If trim_frac was used, n counts only the values it kept."))
    return verified(record, rounding_of(result.statistic)).noted(*notes)


@reads(Role.CALL, "statsmodels.stats.oneway.anova_oneway")
def oneway_call(call: Call) -> Record:
    if call["groups"] is None:
        sizes = [len(sample) for sample in call["data"]]
    else:
        sizes = np.unique(call["groups"], return_counts=True)[1].tolist()
    return oneway(call.result, Given(group_sizes=tuple(sizes)))


refuse_test("statsmodels.pairwise_tukeyhsd", "TukeyHSDResults", nearest=PAIRWISE)
refuse_equivalence("statsmodels.stats", "ttost_ind ttost_paired ztost equivalence_oneway")
refuse_equivalence("statsmodels.stats.DescrStatsW", "ttost_mean ztost_mean")
refuse_equivalence("statsmodels.stats.CompareMeans", "ttost_ind ztost_ind")
