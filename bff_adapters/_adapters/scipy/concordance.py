"""Tests of agreement in order, through their large-sample z."""

from typing import Any

import numpy as np

from ..._columns import Array
from ..._errors import BFFError
from ..._record.pvalues import rounding_of
from ..._record.record import Family, Note, Record, note_where
from ..call import Call
from ..extraction import extracted, floats, with_found_side
from ..given import Given
from ..notes import SUBJECTS, of_ranks, too_few
from ..refusals import refuse_output
from ..registry import Role, reads
from .shared import with_own_pvalue


def _rank_z(name: str, z: Any, pvalue: Any, n: Any, side: int = 0) -> Record:
    record = extracted(name, z, pvalue, family=Family.Z, n=n, side=side)
    return of_ranks(record, "no rank correlation")


@np.errstate(all="ignore")
def _kendall_z(tau_b: float, x: Array, y: Array) -> float:
    """Concordant less discordant pairs, over its SD given the ties (Kendall, 1970)."""
    n = float(np.sum(~np.isnan(x)))
    ties = [np.unique(v[~np.isnan(v)], return_counts=True)[1].astype(float) for v in (x, y)]
    pairs = [np.sum(t * (t - 1)) for t in ties]
    triples = [np.sum(t * (t - 1) * (t - 2)) for t in ties]
    tied = sum(np.sum(t * (t - 1) * (2 * t + 5)) for t in ties)
    every = n * (n - 1)
    variance = (every * (2 * n + 5) - tied) / 18 + pairs[0] * pairs[1] / (2 * every)
    variance += triples[0] * triples[1] / (9 * every * (n - 2))
    return float(tau_b * np.sqrt((every - pairs[0]) * (every - pairs[1]) / variance) / 2)


@reads(Role.CALL, "scipy.stats.kendalltau")
def kendall_call(call: Call) -> Record:
    result = call.rerun(method="asymptotic", variant="b")
    x, y = call.paired(call["x"], call["y"])
    if not np.ndim(result.statistic):
        x, y = x.ravel(), y.ravel()
    tau = floats(result.statistic).reshape(x.shape[:-1])
    z = np.vectorize(_kendall_z, signature="(),(n),(n)->()")(tau, x, y)
    n = np.sum(~np.isnan(x), axis=-1)
    z = z.reshape(np.shape(result.statistic))[()]
    record = _rank_z("Kendall's tau", z, result.pvalue, n, call.side)
    return with_own_pvalue(record, call, result).noted(*too_few(record.n, 10, "pairs"))


def _below_and_right(table: Array) -> Array:
    """For each cell, the count in later rows and later columns."""
    totals = table[::-1, ::-1].cumsum(axis=0).cumsum(axis=1)[::-1, ::-1]
    return np.pad(totals[1:, 1:], ((0, 1), (0, 1)))


@reads(Role.OUTPUT, "scipy.stats.SomersDResult")
@np.errstate(all="ignore")
def somers(result: Any, given: Given) -> Record:
    table = floats(result.table)
    # Each cell's concordant observations, less its discordant ones.
    net = np.zeros_like(table)
    for down in (1, -1):
        for across in (1, -1):
            net += (
                down * across * _below_and_right(table[::down, ::across])[::down, ::across]
            )
    total, n = np.sum(table * net), table.sum()
    z = total / np.sqrt(4 * (np.sum(table * net**2) - total**2 / n))
    record = with_found_side(_rank_z("Somers' D", z, result.pvalue, n), 1e-9, given.side)
    return record.noted(
        *too_few(n, 30, "pairs"),
        # Kendall's z, whose variance is that under H0, can never be this large.
        *note_where(
            z**2 > 2.25 * n,
            "So near a perfect association, the standard error of Somers' D collapses and "
            "its z overstates the evidence. Use kendalltau.",
            caution="z overstates a near-perfect association",
        ),
    )


@reads(Role.CALL, "scipy.stats.somersd")
def somers_call(call: Call) -> Record:
    if np.isnan(call.samples(*call.supplied("x", "y"))).any():
        raise BFFError("somersd counts NaN as a value. Drop the incomplete pairs first.")
    return somers(call.result, Given(side=call.side))


refuse_output(
    "scipy.stats.PageTrendTestResult",
    "It holds neither the subjects nor the treatments. Call "
    "run_test(stats.page_trend_test, data).",
)


def _ignored_ties(call: Call, z: float) -> tuple[Note, ...]:
    """Ties within subjects shrink the ranks' variance, which scipy takes as fixed."""
    from scipy import stats

    ranks = stats.rankdata(floats(call["data"]), axis=1)
    share = ranks.var(axis=1).mean() * 12 / (ranks.shape[1] ** 2 - 1)
    if share == 0:
        raise BFFError("Every subject's values are constant, so there is no trend to test.")
    right = z / np.sqrt(share)
    return note_where(
        share < 0.95,
        "page_trend_test ignores ties, so its z is too near 0. For the corrected test, "
        f"call from_z({right:.4g}, n={len(ranks)}, alternative='greater').",
        caution="ties are ignored",
    )


@reads(Role.CALL, "scipy.stats.page_trend_test")
def page_call(call: Call) -> Record:
    result = call.rerun(method="asymptotic")
    n, k = map(float, np.shape(call["data"]))
    mean, sd = n * k * (k + 1) ** 2 / 4, k * (k + 1) * np.sqrt(n * (k - 1)) / 12
    z = (result.statistic - mean) / sd
    record = _rank_z("Page's trend test", z, result.pvalue, n, side=1).against("no trend")
    record = with_own_pvalue(record, call, result, rounding_of(result.pvalue))
    return record.noted(SUBJECTS, *too_few(n * k, 30), *_ignored_ties(call, z))
