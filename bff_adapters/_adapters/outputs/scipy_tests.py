"""scipy.stats results on means, ranks, variances and correlations."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Column, anywhere
from ..._errors import BFFError
from ..._record.inputs import side_of
from ..._record.pvalues import disagrees, rounding_of, verified
from ..._record.record import (
    Family,
    Note,
    Record,
    Row,
    note_where,
)
from ..._record.validate import refuse_where
from ..._upstream import class_name, private
from ..extraction import (
    correlation_t,
    extracted,
    verified_or_resampled,
    with_found_side,
)
from ..given import Given
from ..notes import RANKS, SPREAD, SUBJECTS, UNEQUAL


def recorded_side(result: Any) -> int:
    side = private(result, "_alternative")
    if isinstance(side, str):
        return side_of(side)
    # It is NaN when every statistic is.
    side = np.fmax.reduce(side, axis=None) if np.ndim(side) else side
    return int(side) if side == side else 0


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
    record = two_sample_t(result, df, design, recorded_side(result))
    return verified_or_resampled(record.noted(*_df_notes(record, rounding)), rounding)


def two_sample_t(result: Any, df: Any, design: dict[str, Any], side: int) -> Record:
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


def ttest_from_stats(result: Any, given: Given) -> Record:
    """Pooled unless a df is given; Welch's p-value would not match the pooled df."""
    rerun = "stats.ttest_ind_from_stats, mean1, std1, nobs1, mean2, std2, nobs2"
    design = given.two_groups("A ttest_ind_from_stats result", rerun)
    df = design["n"] - 2 if given.df is None else given.df
    record = two_sample_t(result, df, design, 0)
    return with_found_side(record, rounding_of(*result), given.side)


def _f_of_groups(name: str, function: str, result: Any, given: Given) -> Record:
    design = given.several_groups(f"A {function} result", f"stats.{function}, a, b, c")
    pooled = design["n"] - design["df"] - 1
    df_denom = pooled if given.df_denom is None else given.df_denom
    record = extracted(
        name, *result, family=Family.F, row=Row.LINEAR, df_denom=df_denom, **design
    )
    fix = (
        "Check the sizes and df. Welch's ANOVA also needs df_denom, which "
        f"run_test(stats.{function}, ...) works out."
    )
    welch = note_where(record.df_denom < record.n - record.df - 1, UNEQUAL.text)
    return verified(record, rounding_of(*result), fix).noted(*welch)


def f_oneway(result: Any, given: Given) -> Record:
    return _f_of_groups("One-way ANOVA", "f_oneway", result, given)


def levene(result: Any, given: Given) -> Record:
    return _f_of_groups("Levene's test", "levene", result, given).noted(SPREAD)


_CHI2_OF_GROUPS = {
    "KruskalResult": ("Kruskal-Wallis test", "kruskal", RANKS),
    "BartlettResult": ("Bartlett's test", "bartlett", SPREAD),
    "AlexanderGovernResult": ("Alexander-Govern test", "alexandergovern", UNEQUAL),
}


def chi2_of_groups(result: Any, given: Given) -> Record:
    name, function, note = _CHI2_OF_GROUPS[class_name(result)]
    design = given.several_groups(f"A {function} result", f"stats.{function}, a, b, c")
    numbers = result.statistic, result.pvalue
    record = extracted(name, *numbers, family=Family.CHI2, row=Row.LIKELIHOOD, **design)
    return verified(record, rounding_of(*numbers)).noted(note)


def friedman(result: Any, given: Given) -> Record:
    given.require(
        "A friedmanchisquare result", "stats.friedmanchisquare, a, b, c", "n", "df"
    )
    record = extracted(
        "Friedman test",
        *result,
        family=Family.CHI2,
        row=Row.LIKELIHOOD,
        n=given.n,
        df=given.df,
    )
    return verified(record, rounding_of(*result)).noted(RANKS, SUBJECTS)


def correlation(name: str, r: Any, pvalue: Any, n: Any, side: int) -> tuple[Record, Column]:
    """The t test of a correlation, and the rounding to allow in checking it."""
    t, rounding = correlation_t(r, n - 2, rounding_of(r, pvalue))
    record = extracted(
        name, t, pvalue, family=Family.T, row=Row.LINEAR, n=n, df=n - 2, side=side
    )
    return record, rounding


def pearson(result: Any, given: Given) -> Record:
    n = np.asarray(private(result, "_n"), dtype=float)
    return verified_or_resampled(
        *correlation("Pearson correlation", result[0], result[1], n, recorded_side(result))
    )


def linregress(result: Any, given: Given) -> Record:
    """t²(1 - r²)/r² is n - 2 to rounding, so n is asked for only when r is 0."""
    n = given.n
    if n is None:
        r = np.asarray(result.rvalue, dtype=float)
        with np.errstate(all="ignore"):
            found = 2 + (result.slope / result.stderr) ** 2 * (1 - r * r) / (r * r)
            rounding = max(rounding_of(result.slope) / 10, 1e-9)
            unclear = ~(np.abs(found - np.round(found)) < 0.01) | (found * rounding > 0.1)
        if anywhere(unclear & (1 - np.abs(r) > 1e-14)):
            given.require("This linregress result", "stats.linregress, x, y", "n")
        n = np.round(found)[()]
    record, rounding = correlation("Regression slope", result.rvalue, result.pvalue, n, 0)
    return with_found_side(record, rounding, given.side)


def ranksums(result: Any, given: Given) -> Record:
    design = given.two_groups("A ranksums result", "stats.ranksums, x, y")
    record = extracted("Wilcoxon rank-sum test", *result, family=Family.Z, **design)
    return with_found_side(record, rounding_of(*result), given.side).noted(RANKS)


def mann_whitney_z(
    result: Any, design: dict[str, Any], side: int, step: float, variance: Any
) -> Record:
    """U as a signed z, moved by the continuity correction `step` as scipy moves it."""
    (u, pvalue), (first, second) = result, design["group_sizes"]
    excess = np.ravel(u) - np.ravel(first * second / 2)
    if side:
        excess = excess - side * step
    else:
        excess = np.sign(excess) * np.maximum(np.abs(excess) - step, 0)
    with np.errstate(all="ignore"):
        z = np.reshape(excess / np.sqrt(np.ravel(variance)), np.shape(u))
    record = extracted(
        "Mann-Whitney U test", z, pvalue, family=Family.Z, side=side, **design
    )
    corrected = note_where(step > 0, "z has scipy's continuity correction.")
    return record.noted(RANKS, *corrected)


def mann_whitney(result: Any, given: Given) -> Record:
    """Works when the p-value proves that there were no ties and the test asymptotic."""
    rerun = "stats.mannwhitneyu, x, y"
    design = given.two_groups("A mannwhitneyu result", rerun)
    first, second = design["group_sizes"]
    variance = first * second * (first + second + 1) / 12
    informative = np.all((result.pvalue > 1e-290) & (result.pvalue < 1))
    for side in (0, 1, -1) if informative else ():
        for step in (0.5, 0.0):
            record = mann_whitney_z(result, design, side, step, variance)
            if not anywhere(disagrees(record, rounding_of(*result))):
                return record
    raise BFFError(
        "U and group_sizes do not give this result's p-value: the data have ties, the "
        f"test was exact, or the sizes are wrong. Call run_test({rerun})."
    )
