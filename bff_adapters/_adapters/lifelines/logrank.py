"""Log-rank tests, and the other chi2 tests, from lifelines."""

import re
import sys
from typing import Any

import numpy as np

from ..._columns import Array
from ..._errors import BFFError
from ..._record.record import Family, Note, Record, note_where
from ..call import Call
from ..counts import are_whole
from ..extraction import departure_test, floats, same_data
from ..given import Given
from ..notes import EVENTS, too_few
from ..registry import Role, reads
from ..regression.model import quietly

# By words in a result's `test_name`.
_H0 = {
    "logrank|Wilcoxon|Tarone|Peto|Harrington": "equal hazards",
    "proportional_hazard": "proportional hazards",
    "fixed_point_in_time": "equal survival at that time",
    "likelihood ratio": "every slope is 0",
}
# The most rows that weights may be expanded into.
_MOST_ROWS = 5e6


@reads(Role.OUTPUT, "lifelines.statistics.StatisticalResult")
def chi2_result(result: Any, given: Given) -> Record:
    df = getattr(result, "degrees_of_freedom", getattr(result, "degrees_freedom", None))
    if df is None or getattr(result, "null_distribution", "") != "chi squared":
        raise BFFError("This StatisticalResult is not of a chi2 test, so it has no BFF.")
    given.require("A StatisticalResult, whose n is its events,", "logrank_test, ...", "n")
    statistic, fields = result.test_statistic, {}
    if np.ndim(statistic):
        names = [
            ", ".join(map(str, each)) if isinstance(each, tuple) else each
            for each in result.name
        ]
        fields = {"labels": tuple(names), **same_data(statistic)}
    name = result.test_name
    if name in ("logrank_test", "multivariate_logrank_test"):
        name = "Log-rank test"
    record = departure_test(
        name, statistic, result.p_value, family=Family.CHI2, df=df, n=given.n, **fields
    )
    known = (h0 for words, h0 in _H0.items() if re.search(words, str(result.test_name)))
    h0 = next(known, "the null model")
    return record.against(h0).noted(EVENTS, *too_few(record.n, 10, "events"))


def _column(values: Any, size: int) -> Array:
    return np.ones(size) if values is None else floats(values).ravel()


def _events(call: Call, times: Array, codes: Array) -> Array:
    """Each row's event, up to the `t_0` at which the test stops."""
    return ((codes != 0) & ((call["t_0"] == -1) | (times <= call["t_0"]))).astype(float)


def _code_notes(call: Call) -> tuple[Note, ...]:
    given = call.supplied("event_observed", "event_observed_A", "event_observed_B")
    return note_where(
        not all(np.isin(floats(codes), (0, 1)).all() for codes in given),
        "event_observed holds values other than 0 and 1, and lifelines takes them all as "
        "events. Pass an indicator, such as status == 2.",
        caution="events not coded 0 and 1",
    )


def _with_weights(
    call: Call, times: Array, groups: Any, events: Array, weights: Array
) -> Any:
    """The test, with each weight on its own row and counted throughout.

    lifelines matches a Series of weights by its labels but the other columns by position,
    and leaves the weights out of Fleming and Harrington's survival curve.
    """
    options = {"weightings": call["weightings"], **call.bound.arguments.get("kwargs", {})}
    rows = np.arange(times.size)
    if call["weightings"] == "fleming-harrington":
        if not are_whole(weights) or weights.sum() > _MOST_ROWS:
            raise BFFError(
                "lifelines leaves the weights out of the Fleming-Harrington test's "
                "survival curve. Use weightings='peto', or none."
            )
        rows, weights = np.repeat(rows, np.round(weights).astype(int)), np.ones(times.size)
    test = sys.modules["lifelines.statistics"].multivariate_logrank_test
    with quietly():
        return test(times[rows], groups[rows], events[rows], weights[rows], **options)


def _log_rank(
    call: Call, times: Array, groups: Any, codes: Array, weights: Array
) -> Record:
    result, events, notes = call.result, _events(call, times, codes), _code_notes(call)
    if np.any(weights != 1):
        right = _with_weights(call, times, groups, events, weights)
        if not np.isclose(right.test_statistic, result.test_statistic, rtol=1e-8):
            text = (
                f"lifelines' chi2 of {result.test_statistic:.4g} misapplies the weights. "
                "This is the test of each row repeated as often as its weight."
            )
            result, notes = right, (*notes, Note(text))
    return chi2_result(result, Given(n=events @ weights)).noted(
        *notes,
        *note_where(
            not are_whole(weights),
            "The test takes its weights as counts, but they are not whole. If they are "
            "sampling weights, fit CoxPHFitter with weights_col and robust=True.",
            caution="fractional weights taken as counts",
        ),
    )


@reads(Role.CALL, "lifelines.statistics.logrank_test")
def logrank_call(call: Call) -> Record:
    sizes = {arm: np.size(call[f"durations_{arm}"]) for arm in "AB"}
    times, codes, weights = (
        np.concatenate([_column(call[f"{name}_{arm}"], sizes[arm]) for arm in "AB"])
        for name in ("durations", "event_observed", "weights")
    )
    return _log_rank(call, times, np.repeat([0, 1], [*sizes.values()]), codes, weights)


@reads(Role.CALL, "lifelines.statistics.multivariate_logrank_test")
def multivariate_call(call: Call) -> Record:
    times = floats(call["event_durations"]).ravel()
    codes, weights = (_column(call[k], times.size) for k in ("event_observed", "weights"))
    return _log_rank(call, times, np.ravel(call["groups"]), codes, weights)


@reads(Role.CALL, "lifelines.statistics.pairwise_logrank_test")
def pairwise_call(call: Call) -> Record:
    times, groups = floats(call["event_durations"]).ravel(), np.ravel(call["groups"])
    events = _events(call, times, _column(call["event_observed"], times.size))
    n = np.array([events[np.isin(groups, pair)].sum() for pair in call.result.name])
    return chi2_result(call.result, Given(n=n)).noted(*_code_notes(call))
