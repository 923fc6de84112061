"""t tests."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Column, anywhere
from ..._errors import BFFError
from ..._record.pvalues import rounding_of, verified
from ..._record.record import Family, Note, Record, Row, note_where
from ..._record.validate import refuse_where
from ..call import Call
from ..extraction import (
    extracted,
    floats,
    verified_or_resampled,
    with_found_side,
)
from ..given import Given, two_sample
from ..notes import TRIMMED, UNEQUAL
from ..registry import Role, reads
from .shared import recorded_side, with_own_pvalue


@reads(Role.OUTPUT, "scipy.stats.TtestResult")
def ttest(result: Any, given: Given) -> Record:
    """Only one-sample and paired tests give their df an integer type."""
    statistic, df = result.statistic, result.df
    rounding = rounding_of(statistic, result.pvalue)
    proven = np.asarray(df).dtype.kind in "iu"
    # Omitting NaNs from many columns makes df a float whatever the design.
    stated = np.ndim(df) > 0 and given.n is not None and given.group_sizes is None
    if proven or stated or not anywhere(np.isfinite(statistic)):
        record = extracted(
            "One-sample or paired t test",
            statistic,
            result.pvalue,
            family=Family.T,
            row=Row.ONE_SAMPLE,
            n=df + 1,
            df=df,
            side=recorded_side(result),
        )
        return verified(record, rounding)
    if np.ndim(df) > 0 and given.group_sizes is None:
        raise BFFError(
            "This TtestResult does not show its design. Call bff(result, "
            "group_sizes=(n1, n2)) for ttest_ind or bff(result, n=result.df + 1) for "
            "one sample or pairs, or let run_test(stats.ttest_ind, a, b) read the call."
        )
    rerun = "stats.ttest_ind, a, b"
    design = given.two_groups("A ttest_ind result", rerun)
    if not anywhere(np.isfinite(df)):
        raise BFFError(f"This permutation test has no df. Call run_test({rerun}, ...).")
    record = _two_sample_t(result, df, design, recorded_side(result))
    return verified_or_resampled(record.noted(*_df_notes(record, rounding)), rounding)


def _two_sample_t(result: Any, df: Any, design: dict[str, Any], side: int) -> Record:
    record = extracted(
        "Two-sample t test", *result, family=Family.T, df=df, side=side, **design
    )
    if anywhere(record.df < (record.n - 2) * (1 - 1e-6)):
        return replace(record, name="Welch's two-sample t test").noted(UNEQUAL)
    return record


def _df_notes(record: Record, rounding: float) -> tuple[Note, ...]:
    """Refuse group sizes that cannot give the df, and warn of those that barely can."""
    assert record.group_sizes is not None
    first, second = record.group_sizes
    df, pooled = record.df, record.n - 2

    def near(value: Column) -> Column:
        return np.abs(df - value) <= rounding * df

    # Welch's df is whole only when one group is constant.
    welch = (df > np.minimum(first, second) - 1) & (df < pooled)
    welch &= np.abs(df - np.round(df)) > min(rounding, 1e-7) * df
    constant = (near(first - 1) | near(second - 1)) & ~near(pooled)
    refuse_where(
        record,
        ~(near(pooled) | welch | constant) & np.isfinite(record.statistic),
        "The source's df",
        df,
        "group_sizes cannot give that. Count only the values that were used (no NaNs). "
        "For a trimmed test, call run_test(stats.ttest_ind, a, b, trim=...).",
    )
    return note_where(
        constant,
        "df is one less than a group's size, which fits only Welch's test with the other "
        "group constant. Otherwise group_sizes is wrong.",
        warn=True,
    )


def _one_sample_t(name: str, call: Call, n: Column) -> Record:
    result = call.result
    record = extracted(
        name,
        *result,
        family=Family.T,
        row=Row.ONE_SAMPLE,
        n=n,
        df=result.df,
        side=call.side,
    )
    return verified(record, rounding_of(*result))


@reads(Role.CALL, "scipy.stats.ttest_1samp")
def ttest_1samp_call(call: Call) -> Record:
    return _one_sample_t("One-sample t test", call, *call.sizes(call["a"]))


@reads(Role.CALL, "scipy.stats.ttest_rel")
def ttest_rel_call(call: Call) -> Record:
    return _one_sample_t("Paired t test", call, call.pairs(call["a"], call["b"]))


@reads(Role.CALL, "scipy.stats.ttest_ind")
def ttest_ind_call(call: Call) -> Record:
    result = call.result
    if call["permutations"] or call["method"] is not None:
        result = call.rerun(permutations=None, method=None)
    design = two_sample(call.sizes(call["a"], call["b"]))
    welch = not call["equal_var"]
    name = "Welch's two-sample t test" if welch else "Two-sample t test"
    record = extracted(
        name, *result, family=Family.T, df=result.df, side=call.side, **design
    )
    if welch:
        record = record.noted(UNEQUAL)
    if call["trim"]:
        record = record.noted(TRIMMED)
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
    shape = np.shape(call.result.statistic)
    n1, n2, sd1, sd2 = (
        np.broadcast_to(floats(call[name]), shape).ravel()
        for name in ("nobs1", "nobs2", "std1", "std2")
    )
    df = n1 + n2 - 2
    if not call["equal_var"]:
        with np.errstate(all="ignore"):
            v1, v2 = sd1**2 / n1, sd2**2 / n2
            df = (v1 + v2) ** 2 / (v1**2 / (n1 - 1) + v2**2 / (n2 - 1))
    design = two_sample((n1, n2))
    record = _two_sample_t(call.result, df, design, call.side)
    return verified(record, rounding_of(*call.result))
