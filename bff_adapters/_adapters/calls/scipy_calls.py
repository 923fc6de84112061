"""Calls of scipy.stats functions."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Column, anywhere
from ..._errors import BFFError
from ..._record.pvalues import disagrees, not_analytic, rounding_of, verified
from ..._record.record import Family, Record, Row, note_where
from ..._upstream import class_name
from ..extraction import extracted, floats, same_data
from ..given import Given, two_sample
from ..notes import RANKS, TRIMMED, UNEQUAL
from ..outputs import ADAPTERS, counts, scipy_tests
from .call import Call


def _checked(record: Record, call: Call, analytic: Any, rounding: Column = None) -> Record:
    """Check `record` against the analytic result, then give it the call's p-value."""
    rounding = rounding_of(*analytic) if rounding is None else rounding
    record = verified(record, rounding)
    pvalue = floats(call.result.pvalue)
    record = replace(record, pvalue=pvalue.flatten().reshape(record.statistic.shape)[()])
    return not_analytic(record) if anywhere(disagrees(record, rounding)) else record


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


def ttest_1samp(call: Call) -> Record:
    return _one_sample_t("One-sample t test", call, *call.sizes(call["a"]))


def ttest_rel(call: Call) -> Record:
    return _one_sample_t("Paired t test", call, call.pairs(call["a"], call["b"]))


def ttest_ind(call: Call) -> Record:
    result = call.result
    if call["permutations"] or call["method"] is not None:
        result = call.rerun(permutations=None, method=None)
    design = two_sample(call.sizes(call["a"], call["b"]))
    welch = not call["equal_var"]
    name = "Welch's two-sample t test" if welch else "Two-sample t test"
    record = extracted(
        name, *result, family=Family.T, df=result.df, side=call.side, **design
    )
    notes = [UNEQUAL] * welch + [TRIMMED] * bool(call["trim"])
    return _checked(record, call, result).noted(*notes)


def ttest_ind_from_stats(call: Call) -> Record:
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
    record = scipy_tests.two_sample_t(call.result, df, design, call.side)
    return verified(record, rounding_of(*call.result))


def groups(call: Call) -> Record:
    """Any test of several independent samples."""
    sizes = call.sizes(*call["samples"])
    if len(sizes) < 2:
        name = call.test.__name__
        raise BFFError(f"Pass each group on its own: run_test(stats.{name}, *groups).")
    welch = call["equal_var"] is not None and not call["equal_var"]
    given = Given(group_sizes=sizes, df_denom=_welch_df(call) if welch else None)
    return ADAPTERS[class_name(call.result)](call.result, given)


def _welch_df(call: Call) -> Column:
    samples = [np.ma.masked_invalid(s) for s in call.samples(*call["samples"])]
    n = np.array([np.ravel(sample.count(axis=-1)) for sample in samples])
    variances = [np.ravel(floats(sample.var(axis=-1, ddof=1))) for sample in samples]
    with np.errstate(all="ignore"):
        weights = n / variances
        unequal = np.sum((1 - weights / weights.sum(axis=0)) ** 2 / (n - 1), axis=0)
        return (len(samples) ** 2 - 1) / (3 * unequal)


def friedman(call: Call) -> Record:
    samples = call["samples"]
    given = Given(n=call.pairs(*samples), df=len(samples) - 1)
    return scipy_tests.friedman(call.result, given)


def goodness_of_fit(call: Call) -> Record:
    data = [call["f_obs"]] + [call["f_exp"]] * (call["f_exp"] is not None)
    observed, *expected = np.broadcast_arrays(*call.samples(*data))
    used = ~np.isnan(observed + sum(expected))
    cells, n = used.sum(axis=-1), np.sum(observed, axis=-1, where=used)
    smallest = n / np.maximum(cells, 1)
    if expected:
        smallest = np.min(expected[0], axis=-1, where=used, initial=np.inf)
    fractional = np.any(observed != np.round(observed), axis=-1, where=used)

    def per_test(values: Column) -> Column:
        shape = np.shape(call.result.statistic)
        return np.ravel(values) if shape else values

    df = per_test(cells) - 1 - np.asarray(call["ddof"])
    record = counts.count_test("Goodness-of-fit test", call.result, df, n)
    unasked = not record.single and "axis" not in call.bound.arguments
    return record.noted(
        *[counts.BY_COLUMN] * unasked,
        *counts.small_counts(per_test(smallest)),
        *counts.not_counts(per_test(fractional)),
    )


def contingency(call: Call) -> Record:
    record = counts.contingency(call.result, Given(), bool(call["correction"]))
    observed = floats(call["observed"])
    notes = counts.not_counts(np.any(observed != np.round(observed)))
    return record.noted(*(note for note in notes if note not in record.notes))


def median_test(call: Call) -> Record:
    return counts.median_test(call.result, Given(), bool(call["correction"]))


def _correlation(name: str, call: Call, result: Any, r: Any, n: Column) -> Record:
    record, rounding = scipy_tests.correlation(name, r, result.pvalue, n, call.side)
    return _checked(record, call, result, rounding)


def pearsonr(call: Call) -> Record:
    result = call.result if call["method"] is None else call.rerun(method=None)
    n = call.pairs(call["x"], call["y"])
    return _correlation("Pearson correlation", call, result, result.statistic, n)


def pointbiserialr(call: Call) -> Record:
    n, result = call.pairs(call["x"], call["y"]), call.result
    return _correlation("Point-biserial correlation", call, result, result.statistic, n)


def linregress(call: Call) -> Record:
    x, y = call["x"], call["y"]
    n = np.size(x) / 2 if y is None else call.pairs(x, y)
    return _correlation("Regression slope", call, call.result, call.result.rvalue, n)


def spearmanr(call: Call) -> Record:
    """More than two variables give a matrix; each pair in it becomes a row."""
    name, result = "Spearman correlation", call.result
    data = [call["a"]] + [call["b"]] * (call["b"] is not None)
    present = np.vstack([~np.isnan(call.samples(each)[0]) for each in data]).astype(float)
    n = present @ present.T
    if not np.ndim(result.statistic):
        return _correlation(name, call, result, result.statistic, n[0, -1]).noted(RANKS)
    upper = np.triu_indices(len(n), 1)
    names = call.labels(len(n))
    names = range(len(n)) if names is None else list(names)
    r, p = floats(result.statistic)[upper], floats(result.pvalue)[upper]
    record, rounding = scipy_tests.correlation(name, r, p, n[upper], call.side)
    labels = tuple((names[i], names[j]) for i, j in zip(*upper, strict=True))
    return verified(replace(record, labels=labels, **same_data(r)), rounding).noted(RANKS)


def ranksums(call: Call) -> Record:
    given = Given(group_sizes=call.sizes(call["x"], call["y"]), side=call.side)
    return scipy_tests.ranksums(call.result, given)


def mannwhitneyu(call: Call) -> Record:
    from scipy.stats import rankdata

    result = (
        call.result if call["method"] == "asymptotic" else call.rerun(method="asymptotic")
    )
    first, second = sizes = call.sizes(call["x"], call["y"])
    pooled = np.concatenate(call.samples(call["x"], call["y"]), axis=-1)
    ranks = rankdata(pooled, axis=-1, nan_policy="omit")
    total = first + second
    # The variance of the ranks themselves carries the correction for ties.
    squares = np.ravel(
        np.nansum((ranks - np.reshape(total + 1, (*ranks.shape[:-1], 1)) / 2) ** 2, -1)
    )
    with np.errstate(all="ignore"):
        variance = first * second / (total * (total - 1)) * squares
    step = 0.5 * bool(call["use_continuity"])
    record = scipy_tests.mann_whitney_z(
        result, two_sample(sizes), call.side, step, variance
    )
    return _checked(record, call, result)


def wilcoxon(call: Call) -> Record:
    result = call.rerun(method="approx")
    z = getattr(result, "zstatistic", np.nan)
    if not call.side:
        # The two-sided z is always negative; a one-sided one has the effect's sign.
        upward = call.rerun(method="approx", alternative="greater", correction=False)
        z = np.copysign(z, getattr(upward, "zstatistic", np.nan))
    n = call.pairs(*[call["x"]] + [call["y"]] * (call["y"] is not None))
    name = "Wilcoxon signed-rank test"
    record = extracted(
        name, z, result.pvalue, family=Family.Z, row=Row.ONE_SAMPLE, n=n, side=call.side
    )
    corrected = note_where(call["correction"], "z has scipy's continuity correction.")
    return _checked(record, call, result).noted(RANKS, *corrected)


READERS: dict[str, Callable[[Call], Record]] = {
    "ttest_1samp": ttest_1samp,
    "ttest_rel": ttest_rel,
    "ttest_ind": ttest_ind,
    "ttest_ind_from_stats": ttest_ind_from_stats,
    **dict.fromkeys(
        ("f_oneway", "levene", "kruskal", "bartlett", "alexandergovern"), groups
    ),
    "friedmanchisquare": friedman,
    "chisquare": goodness_of_fit,
    "power_divergence": goodness_of_fit,
    "chi2_contingency": contingency,
    "median_test": median_test,
    "pearsonr": pearsonr,
    "pointbiserialr": pointbiserialr,
    "linregress": linregress,
    "spearmanr": spearmanr,
    "ranksums": ranksums,
    "mannwhitneyu": mannwhitneyu,
    "wilcoxon": wilcoxon,
}
