"""Correlations and simple regression, as t tests on n - 2 df."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Column, anywhere
from ..._record.meaning import EffectKind, Measure
from ..._record.pvalues import rounding_of, verified
from ..._record.record import Family, Record
from ..._upstream import private
from ..call import Call
from ..extraction import (
    Estimate,
    correlation_t,
    extracted,
    floats,
    same_data,
    verified_or_resampled,
    with_found_side,
)
from ..given import Given
from ..notes import RANKS
from ..refusals import CONTINGENCY, refuse_output
from ..registry import Role, reads
from ..variation import is_constant, resolution, unless_constant
from .shared import recorded_side, with_own_pvalue


def _t_test(
    name: str, r: Any, pvalue: Any, n: Any, side: int, effect: Estimate | None = None
) -> tuple[Record, Column]:
    """The t test of a correlation, and the rounding to allow in checking it."""
    t, rounding = correlation_t(r, n - 2, rounding_of(r, pvalue))
    fields = {"n": n, "df": n - 2, "side": side, "effect": effect}
    record = extracted(name, t, pvalue, family=Family.T, **fields)
    return record.about(EffectKind.CORRELATION), rounding


def _called_t_test(
    name: str, call: Call, result: Any, r: Any, n: Column, effect: Estimate | None = None
) -> Record:
    record, rounding = _t_test(name, r, result.pvalue, n, call.side, effect)
    return with_own_pvalue(record, call, result, rounding)


def _varying(record: Record, call: Call) -> Record:
    """Refuse the correlation of a variable that is constant over the complete pairs."""
    data = call.supplied("x", "y")
    pairs = zip(call.paired(*data), map(resolution, data), strict=True)
    constant = [is_constant(sample, step) for sample, step in pairs]
    return unless_constant(record, np.any(constant, axis=0), "A variable is")


@reads(Role.OUTPUT, "scipy.stats.PearsonRResult")
def pearson(result: Any, given: Given) -> Record:
    n = np.asarray(private(result, "_n"), dtype=float)
    return verified_or_resampled(
        *_t_test("Pearson correlation", result[0], result[1], n, recorded_side(result))
    )


@reads(Role.CALL, "scipy.stats.pearsonr")
def pearson_call(call: Call) -> Record:
    result = call.result if call["method"] is None else call.rerun(method=None)
    n = call.pairs(call["x"], call["y"])
    record = _called_t_test("Pearson correlation", call, result, result.statistic, n)
    return _varying(record, call)


def _slope(result: Any) -> Estimate:
    return Estimate(Measure.COEFFICIENT, result.stderr)


@reads(Role.OUTPUT, "scipy.stats.LinregressResult")
def linregress(result: Any, given: Given) -> Record:
    """t²(1 - r²)/r² is n - 2 to rounding, so n is asked for only when r is 0."""
    n = given.n
    # Older scipy gives a constant y an r of 0, not NaN.
    constant = (result.stderr == 0) & (result.rvalue == 0)
    if n is None:
        r = np.asarray(result.rvalue, dtype=float)
        with np.errstate(all="ignore"):
            found = 2 + (result.slope / result.stderr) ** 2 * (1 - r * r) / (r * r)
            rounding = max(rounding_of(result.slope) / 10, 1e-9)
            unclear = ~(np.abs(found - np.round(found)) < 0.01) | (found * rounding > 0.1)
        if anywhere(unclear & (1 - np.abs(r) > 1e-14) & ~constant):
            given.require("This linregress result", "stats.linregress, x, y", "n")
        n = np.round(found)[()]
    record, rounding = _t_test(
        "Regression slope", result.rvalue, result.pvalue, n, 0, _slope(result)
    )
    record = unless_constant(record, constant, "A variable is")
    return with_found_side(record, rounding, given.side)


@reads(Role.CALL, "scipy.stats.linregress")
def linregress_call(call: Call) -> Record:
    x, y = call["x"], call["y"]
    n = np.size(x) / 2 if y is None else call.pairs(x, y)
    record = _called_t_test(
        "Regression slope", call, call.result, call.result.rvalue, n, _slope(call.result)
    )
    return record if y is None else _varying(record, call)


refuse_output(
    "scipy.stats.SignificanceResult",
    "Several tests share it, and it holds no n. Pass the test that made it, as in "
    "run_test(stats.spearmanr, x, y). fisher_exact has no z, t, chi2 or F statistic; the "
    f"nearest test is {CONTINGENCY}.",
)


@reads(Role.CALL, "scipy.stats.pointbiserialr")
def point_biserial_call(call: Call) -> Record:
    n, result = call.pairs(call["x"], call["y"]), call.result
    record = _called_t_test("Point-biserial correlation", call, result, result.statistic, n)
    return _varying(record, call)


@reads(Role.CALL, "scipy.stats.spearmanr")
def spearman_call(call: Call) -> Record:
    """More than two variables give a matrix; each pair in it becomes a row."""
    name, result = "Spearman correlation", call.result
    data = call.supplied("a", "b")
    present = np.vstack([~np.isnan(call.samples(each)[0]) for each in data]).astype(float)
    n = present @ present.T
    if not np.ndim(result.statistic):
        record = _called_t_test(name, call, result, result.statistic, n[0, -1])
        return record.against("no rank correlation").noted(RANKS)
    upper = np.triu_indices(len(n), 1)
    names = call.labels(len(n))
    names = range(len(n)) if names is None else list(names)
    r, p = floats(result.statistic)[upper], floats(result.pvalue)[upper]
    record, rounding = _t_test(name, r, p, n[upper], call.side)
    labels = tuple((names[i], names[j]) for i, j in zip(*upper, strict=True))
    record = replace(record, labels=labels, **same_data(r)).against("no rank correlation")
    return verified(record, rounding).noted(RANKS)


@reads(Role.CALL, "scipy.stats.spearmanrho")
def spearmanrho_call(call: Call) -> Record:
    result = call.result if call["method"] is None else call.rerun(method=None)
    n = call.pairs(call["x"], call["y"])
    record = _called_t_test("Spearman correlation", call, result, result.statistic, n)
    return record.against("no rank correlation").noted(RANKS)
