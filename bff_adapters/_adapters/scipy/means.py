"""t tests."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Array, Column, anywhere
from ..._errors import BFFError
from ..._record.meaning import EffectKind, Measure, Nominal
from ..._record.pvalues import rounding_of, verified
from ..._record.record import NAN, Family, Note, Record, note_where
from ..._record.validate import refuse_where
from ..._upstream import private
from ..call import Call
from ..extraction import Estimate, extracted, floats, verified_or_resampled, with_found_side
from ..given import Given, one_sample, two_sample
from ..notes import TRIMMED, of_unequal_variances
from ..registry import Role, reads
from ..two_groups import Moments, moments, pooled_notes, welch_notes
from ..variation import (
    differ_by_a_constant,
    has_no_spread,
    is_constant,
    resolution,
    unless_constant,
    with_possible_welch_df,
)
from .shared import recorded_side, with_own_pvalue


def _effect(result: Any, measure: Measure) -> Estimate:
    return Estimate(
        measure, private(result, "_standard_error"), private(result, "_estimate")
    )


@reads(Role.OUTPUT, "scipy.stats.TtestResult")
def ttest(result: Any, given: Given) -> Record:
    """Only one-sample and paired tests give their df an integer type."""
    statistic, df = result.statistic, result.df
    rounding = rounding_of(statistic, result.pvalue)
    held = np.asarray(df)
    proven, many = held.dtype.kind in "iu", held.ndim > 0
    # Omitting NaNs from many columns makes df a float whatever the design.
    stated = many and given.n is not None and given.group_sizes is None
    if proven or stated or not anywhere(np.isfinite(statistic)):
        name = "One-sample or paired t test"
        record = _one_sample_t(name, result, df + 1, recorded_side(result))
        # A constant tested against itself gives 0 / 0, or by rounding exactly this t.
        if anywhere(abs(record.statistic**2 - record.df) < rounding * record.df):
            end = 0 if record.side > 0 else 1
            near, far = (result.confidence_interval(level)[end] for level in (0.5, 0.9))
            record = unless_constant(record, has_no_spread(near, np.abs(far - near)))
        return verified(record, rounding)
    if given.group_sizes is None and not given.needs_n:
        effect = _effect(result, Measure.MEAN if many else Measure.MEAN_DIFFERENCE)
        fields = {"n": NAN, "df": df, "side": recorded_side(result), "effect": effect}
        record = extracted("t test", *result, family=Family.T, **fields)
        return verified_or_resampled(
            record.noted(*_rounding_notes(result, record)), rounding
        )
    if many and given.group_sizes is None:
        raise BFFError(
            "This TtestResult does not show its design. Call bff(result, "
            "group_sizes=(n1, n2)) for ttest_ind or bff(result, n=result.df + 1) for "
            "one sample or pairs, or let run_test(stats.ttest_ind, a, b) read the call."
        )
    rerun = "stats.ttest_ind, a, b"
    design = given.two_groups("A ttest_ind result", rerun)
    if not anywhere(np.isfinite(df)):
        raise BFFError(f"This permutation test has no df. Call run_test({rerun}, ...).")
    design["effect"] = _effect(result, Measure.MEAN_DIFFERENCE)
    record = _two_sample_t(result, df, design, recorded_side(result))
    notes = *_df_notes(record, rounding), *_rounding_notes(result, record)
    return verified_or_resampled(record.noted(*notes), rounding)


@np.errstate(all="ignore")
def _rounding_notes(result: Any, record: Record) -> tuple[Note, ...]:
    """Warn of means that differ in their last bits only. The output hides their size."""
    # At this level a one-sided interval ends at the difference, and a two-sided one
    # is centred on it.
    low, high = (np.ravel(floats(end)) for end in result.confidence_interval(0.5))
    difference = {0: (low + high) / 2, 1: low, -1: high}[record.side]
    bits = np.frexp(difference)[0] * 64
    tolerance = 10 * rounding_of(result.statistic) + 1e-9
    last_bits = np.abs(bits - np.round(bits)) < tolerance
    error = np.abs(difference / record.statistic)
    tiny = np.where(record.statistic == 0, high - low < 1e-14, error < 1e-6)
    tiny &= (difference != 0) | (record.statistic == 0)
    return note_where(
        np.reshape(last_bits & tiny, record.statistic.shape),
        "The means differ by what looks like rounding error, as when both groups hold "
        "one constant. If so there is no test; run_test checks the data.",
        caution="the difference may be rounding error",
    )


def _two_sample_t(result: Any, df: Any, design: dict[str, Any], side: int) -> Record:
    record = extracted(
        "Two-sample t test", *result, family=Family.T, df=df, side=side, **design
    )
    if anywhere(record.df < (record.n - 2) * (1 - 1e-6)):
        return of_unequal_variances(replace(record, name="Welch's two-sample t test"))
    return record


@np.vectorize
def _welch_can_give(df: float, first: float, second: float) -> bool:
    """Whether a rational ratio of variances, as any data have, gives this whole df.

    Welch's equation is a quadratic in that ratio, and this is its discriminant.
    """
    factors = first - 1, second - 1, df, first + second - 2 - df
    if not all(0 < factor < math.inf for factor in factors):
        return False
    product = math.prod(map(int, factors))
    return math.isqrt(product) ** 2 == product


def _df_notes(record: Record, rounding: float) -> tuple[Note, ...]:
    """Refuse group sizes that cannot give the df, and warn of those that barely can."""
    assert record.group_sizes is not None
    first, second = record.group_sizes
    df, pooled = record.df, record.n - 2

    def near(value: Column) -> Column:
        return np.abs(df - value) <= rounding * df

    constant = (near(first - 1) | near(second - 1)) & ~near(pooled)
    welch = (df > np.minimum(first, second) - 1) & (df < pooled)
    whole = welch & (df == np.round(df))
    if anywhere(whole):
        welch = welch & (~whole | _welch_can_give(df, first, second))
    refuse_where(
        record,
        ~(near(pooled) | welch | constant) & np.isfinite(record.statistic),
        "The source's df",
        df,
        "group_sizes cannot give that. Count only the values that were used (no NaNs). "
        "For a trimmed test, or variances so extreme that Welch's df fails, call "
        "run_test(stats.ttest_ind, a, b, ...).",
    )
    return note_where(
        whole & ~constant,
        "A whole df below n - 2 is read as Welch's. Trimming or omitted NaNs could give "
        "it too; run_test tells them apart.",
    ) + note_where(
        constant,
        "df is one less than a group's size, which fits only Welch's test with the other "
        "group constant. Otherwise group_sizes is wrong.",
        caution="the group sizes may be wrong",
    )


def _one_sample_t(name: str, result: Any, n: Column, side: int) -> Record:
    fields = {"df": result.df, "side": side, "effect": _effect(result, Measure.MEAN)}
    fields |= one_sample(n)
    return extracted(name, result.statistic, result.pvalue, family=Family.T, **fields)


@reads(Role.CALL, "scipy.stats.ttest_1samp")
def ttest_1samp_call(call: Call) -> Record:
    # popmean can broadcast one sample to several tests.
    data = call["a"], call["popmean"]
    record = _one_sample_t(
        "One-sample t test", call.result, call.sizes(*data)[0], call.side
    )
    record = verified(record, rounding_of(*call.result))
    return unless_constant(record, call.constant(*data)[0])


@reads(Role.CALL, "scipy.stats.ttest_rel")
def ttest_rel_call(call: Call) -> Record:
    data = call["a"], call["b"]
    record = _one_sample_t("Paired t test", call.result, call.pairs(*data), call.side)
    record = verified(record, rounding_of(*call.result))
    a, b = call.paired(*data)
    constant = differ_by_a_constant(a, b, resolution(*data))
    return unless_constant(record, constant, "The differences are")


def _trimmed(sample: Array, share: float) -> Array:
    """The sample with NaN for the values that trimming cuts."""
    if not share:
        return sample
    n = np.sum(~np.isnan(sample), axis=-1, keepdims=True)
    cut, place = np.floor(n * share), np.arange(sample.shape[-1])
    return np.where((place >= cut) & (place < n - cut), np.sort(sample, axis=-1), np.nan)


@reads(Role.CALL, "scipy.stats.ttest_ind")
def ttest_ind_call(call: Call) -> Record:
    result = call.result
    if call["permutations"] or call["method"] is not None:
        result = call.rerun(permutations=None, method=None)
    design = two_sample(call.sizes(call["a"], call["b"]))
    design["effect"] = _effect(result, Measure.MEAN_DIFFERENCE)
    welch = not call["equal_var"]
    name = "Welch's two-sample t test" if welch else "Two-sample t test"
    record = extracted(
        name, *result, family=Family.T, df=result.df, side=call.side, **design
    )
    data = call["a"], call["b"]
    kept = [_trimmed(sample, call["trim"]) for sample in call.samples(*data)]
    constant = [is_constant(sample, resolution(*data)) for sample in kept]
    record = unless_constant(record, np.all(constant, axis=0), "Both groups are")
    if welch:
        sizes = (
            np.sum(~np.isnan(s), axis=-1).reshape(record.statistic.shape) for s in kept
        )
        record = of_unequal_variances(with_possible_welch_df(record, *sizes))
    if call["trim"]:
        record = record.about(EffectKind.PER_OBSERVATION).noted(TRIMMED)
        record = record.with_fields(nominal=Nominal.NOT_LEAST_SQUARES)
    elif anywhere(np.not_equal(*design["group_sizes"])):
        check = welch_notes if welch else pooled_notes
        # pingouin's test comes through here too.
        option = f"equal_var={welch} to scipy's ttest_ind"
        record = record.noted(*check(list(map(moments, kept)), option))
    return with_own_pvalue(record, call, result)


@reads(Role.OUTPUT, "scipy.stats.Ttest_indResult")
def ttest_from_stats(result: Any, given: Given) -> Record:
    """Pooled unless a df is given; Welch's p-value would not match the pooled df."""
    rerun = "stats.ttest_ind_from_stats, mean1, std1, nobs1, mean2, std2, nobs2"
    design = given.two_groups("A ttest_ind_from_stats result", rerun)
    df = design["n"] - 2 if given.df is None else given.df
    record = _two_sample_t(result, df, design, 0)
    return with_found_side(record, rounding_of(*result), given.side)


@reads(Role.CALL, "scipy.stats.ttest_ind_from_stats")
def ttest_from_stats_call(call: Call) -> Record:
    names = "mean1", "std1", "nobs1", "mean2", "std2", "nobs2"
    labels, shape = call.index(*names), np.shape(call.result.statistic)
    mean1, sd1, n1, mean2, sd2, n2 = (
        np.broadcast_to(floats(call[name]), shape).flatten()
        if shape
        else floats(call[name])
        for name in names
    )
    df = n1 + n2 - 2
    with np.errstate(all="ignore"):
        variance = ((n1 - 1) * sd1**2 + (n2 - 1) * sd2**2) / df * (1 / n1 + 1 / n2)
        if not call["equal_var"]:
            v1, v2 = sd1**2 / n1, sd2**2 / n2
            variance, df = v1 + v2, (v1 + v2) ** 2 / (v1**2 / (n1 - 1) + v2**2 / (n2 - 1))
            df = np.where(np.isnan(df), 1.0, df)  # as scipy does
        design = two_sample((n1, n2))
        design["effect"] = Estimate(Measure.MEAN_DIFFERENCE, np.sqrt(variance))
    record = _two_sample_t(call.result, df, design, call.side)
    constant = has_no_spread(mean1, sd1) & has_no_spread(mean2, sd2)
    record = unless_constant(record, constant, "Both groups are")
    if call["equal_var"]:
        groups = Moments(n1, sd1 * sd1), Moments(n2, sd2 * sd2)
        record = record.noted(*pooled_notes(groups, "equal_var=False"))
    if len(shape) == 1:
        record = replace(record, labels=labels)
    return verified(with_possible_welch_df(record, n1, n2), rounding_of(*call.result))
