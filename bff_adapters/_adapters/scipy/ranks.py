"""Rank tests, read through their large-sample distributions."""

from typing import Any

import numpy as np

from ..._columns import anywhere
from ..._errors import BFFError
from ..._record.pvalues import disagrees, rounding_of, verified
from ..._record.record import Family, Note, Record
from ..call import Call
from ..extraction import departure_test, extracted, floats, signed_fields, with_found_side
from ..given import Given, one_sample, two_sample
from ..notes import SUBJECTS, of_ranks, too_few
from ..refusals import refuse_output
from ..registry import Role, reads
from ..variation import is_constant, resolution, unless_constant
from .shared import chi2_of_groups, group_sizes, with_own_pvalue

_CORRECTED = Note("z has scipy's continuity correction.")


def _with_an_order(record: Record, call: Call, *data: Any) -> Record:
    """Refuse to rank values that are all tied, or differ only by rounding."""
    pooled = np.concatenate(call.samples(*data), axis=-1)
    return unless_constant(record, is_constant(pooled, resolution(*data)))


@reads(Role.OUTPUT, "scipy.stats.RanksumsResult")
def ranksums(result: Any, given: Given) -> Record:
    design = given.two_groups("A ranksums result", "stats.ranksums, x, y")
    record = extracted("Wilcoxon rank-sum test", *result, family=Family.Z, **design)
    return of_ranks(with_found_side(record, rounding_of(*result), given.side))


@reads(Role.CALL, "scipy.stats.ranksums")
def ranksums_call(call: Call) -> Record:
    given = Given(group_sizes=call.sizes(call["x"], call["y"]), side=call.side)
    return _with_an_order(ranksums(call.result, given), call, call["x"], call["y"])


def _mann_whitney_z(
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
    name = "Mann-Whitney U test"
    record = of_ranks(extracted(name, z, pvalue, family=Family.Z, side=side, **design))
    return record.noted(*_CORRECTED.where(step > 0))


@reads(Role.OUTPUT, "scipy.stats.MannwhitneyuResult")
def mann_whitney(result: Any, given: Given) -> Record:
    """Works when the p-value proves that there were no ties and the test asymptotic."""
    rerun = "stats.mannwhitneyu, x, y"
    design = given.two_groups("A mannwhitneyu result", rerun)
    first, second = design["group_sizes"]
    variance = first * second * (first + second + 1) / 12
    # A central U has z = 0 whatever the ties.
    central = np.abs(np.ravel(result.statistic) - first * second / 2) <= 0.5
    pvalue = np.ravel(result.pvalue)
    if anywhere((pvalue < 1e-290) | ((pvalue == 1) & ~central)):
        raise BFFError(
            "This result's p-value has rounded to 0 or 1, so it cannot show whether the "
            f"data have ties, on which z depends. Call run_test({rerun})."
        )
    for side in (0, 1, -1):
        for step in (0.5, 0.0):
            record = _mann_whitney_z(result, design, side, step, variance)
            if not anywhere(disagrees(record, rounding_of(*result))):
                return record
    raise BFFError(
        "U and group_sizes do not give this result's p-value: the data have ties, the "
        f"test was exact, or the sizes are wrong. Call run_test({rerun})."
    )


@reads(Role.OUTPUT, "scipy.stats._mstats_basic.MannwhitneyuResult")
def masked_mann_whitney(result: Any, given: Given) -> Record:
    """scipy.stats.mstats gives the smaller U, whichever group has it."""
    if given.side:
        raise BFFError(
            "An mstats.mannwhitneyu result does not show which group is the larger. "
            "Call run_test(stats.mannwhitneyu, x, y, alternative=...)."
        )
    unsigned = Note("mstats gives the smaller U, so the sign of z shows no direction.")
    return mann_whitney(result, given).noted(unsigned)


@reads(Role.CALL, "scipy.stats.mannwhitneyu")
def mann_whitney_call(call: Call) -> Record:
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
    step = 0.5 if call["use_continuity"] else 0.0
    record = _mann_whitney_z(result, two_sample(sizes), call.side, step, variance)
    record = _with_an_order(record, call, call["x"], call["y"])
    return with_own_pvalue(record, call, result)


refuse_output(
    "scipy.stats.WilcoxonResult",
    "It holds neither n nor the sign of the effect. Call run_test(stats.wilcoxon, x, y).",
)


@reads(Role.CALL, "scipy.stats.wilcoxon")
def wilcoxon_call(call: Call) -> Record:
    result = call.rerun(method="approx")
    z = getattr(result, "zstatistic", np.full(np.shape(result.pvalue), np.nan))
    if not call.side:
        # The two-sided z is always negative; a one-sided one has the effect's sign.
        upward = call.rerun(method="approx", alternative="greater", correction=False)
        z = np.copysign(z, getattr(upward, "zstatistic", np.nan))
    design = one_sample(call.pairs(*call.supplied("x", "y")))
    name = "Wilcoxon signed-rank test"
    record = extracted(name, z, result.pvalue, family=Family.Z, side=call.side, **design)
    if call["y"] is not None:
        a, b = call.paired(call["x"], call["y"])
        with np.errstate(all="ignore"):
            apart = np.abs(a - b) >= resolution(call["x"], call["y"]) * np.abs(a)
        equal = ~np.any(apart & (a != b), axis=-1) & ~np.isnan(a).all(axis=-1)
        record = unless_constant(record, equal, "The differences are 0 and so")
    record = of_ranks(with_own_pvalue(record, call, result), "symmetry about 0")
    return record.noted(*_CORRECTED.where(call["correction"]))


@reads(Role.OUTPUT, "scipy.stats.KruskalResult")
def kruskal(result: Any, given: Given) -> Record:
    return of_ranks(chi2_of_groups("Kruskal-Wallis test", "kruskal", result, given))


@reads(Role.CALL, "scipy.stats.kruskal")
def kruskal_call(call: Call) -> Record:
    record = kruskal(call.result, Given(group_sizes=group_sizes(call)))
    return _with_an_order(record, call, *call["samples"])


@reads(Role.OUTPUT, "scipy.stats.FriedmanchisquareResult")
def friedman(result: Any, given: Given) -> Record:
    given.require(
        "A friedmanchisquare result", "stats.friedmanchisquare, a, b, c", "n", "df"
    )
    record = extracted("Friedman test", *result, family=Family.CHI2, n=given.n, df=given.df)
    return of_ranks(verified(record, rounding_of(*result))).noted(SUBJECTS)


@reads(Role.CALL, "scipy.stats.friedmanchisquare")
def friedman_call(call: Call) -> Record:
    samples = call["samples"]
    given = Given(n=call.pairs(*samples), df=len(samples) - 1)
    if np.size(given.n) > np.size(call.result.statistic):
        raise BFFError(
            "This scipy's friedmanchisquare cannot test several columns at once. Pass "
            "one vector a treatment."
        )
    return _with_an_order(friedman(call.result, given), call, *samples)


refuse_output(
    "scipy.stats.BrunnerMunzelResult",
    "It holds neither its df nor n. Call run_test(stats.brunnermunzel, x, y).",
)


@reads(Role.CALL, "scipy.stats.brunnermunzel")
@np.errstate(all="ignore")
def brunner_munzel_call(call: Call) -> Record:
    from scipy.stats import rankdata

    def ranks(values: Any) -> Any:
        return rankdata(values, axis=-1, nan_policy="omit")

    x, y = call.samples(call["x"], call["y"])
    sizes, pooled = call.sizes(call["x"], call["y"]), ranks(np.concatenate([x, y], axis=-1))
    places = np.split(pooled, [x.shape[-1]], axis=-1)
    parts = [
        n * np.ravel(np.nanvar(place - ranks(own), axis=-1, ddof=1))
        for n, place, own in zip(sizes, places, (x, y), strict=True)
    ]
    if not np.ndim(call.result.statistic) and not np.any(parts):
        raise BFFError(
            "The groups do not overlap, or are constant, so the Brunner-Munzel test has no "
            "variance. Call run_test(stats.mannwhitneyu, x, y)."
        )
    df = sum(parts) ** 2 / sum(p**2 / (n - 1) for p, n in zip(parts, sizes, strict=True))
    fields = signed_fields(call["distribution"] == "t", df) | two_sample(sizes)
    fields["side"] = call.side
    statistic, pvalue = -floats(call.result.statistic)[()], call.result.pvalue
    record = departure_test("Brunner-Munzel test", statistic, pvalue, **fields)
    return of_ranks(record).noted(
        Note("scipy's statistic is negated here, so it is positive if x is larger."),
        *too_few(np.minimum(*sizes), 10 if "df" in fields else 50, "in a group"),
    )
