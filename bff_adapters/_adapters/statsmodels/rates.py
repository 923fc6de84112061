"""Tests of Poisson rates and of survival curves. Their n is the number of events."""

from typing import Any

import numpy as np

from ..._columns import Column
from ..._errors import BFFError
from ..._record.meaning import Inversion, Measure
from ..._record.record import Family, Note, Record, note_where
from ..call import Call, upstream_side
from ..counts import LEAST_EXPECTED, NO_COUNTS, with_score_interval
from ..extraction import Estimate, departure_test, floats
from ..given import Given
from ..notes import EVENTS, too_few
from ..refusals import no_statistic, refuse_equivalence
from ..registry import Role, holding, reads

_HOLDER = "statsmodels.stats.base.HolderTuple"
_TWO_RATES = "Test of two Poisson rates"


def _z_test(name: str, result: Any, events: Column, effect: Estimate | None) -> Record:
    if result.distribution != "normal":
        raise BFFError(no_statistic(f"method={result.method!r}", "method='score'"))
    if np.ndim(events) == 0 and events == 0:
        raise BFFError(
            "There are no events, so this test has no large-sample distribution."
        )
    record = departure_test(
        f"{name} ({result.method})",
        result.statistic,
        result.pvalue,
        family=Family.Z,
        n=np.where(events > 0, events, np.nan)[()],
        side=upstream_side(result.alternative),
        effect=effect,
    )
    return record.noted(EVENTS, *too_few(np.nan_to_num(record.n), 10, "events"))


def _wald_notes(method: str, least_expected: Column) -> tuple[Note, ...]:
    return note_where(
        method.startswith("wald") and least_expected < LEAST_EXPECTED,
        f"Under H0 fewer than {LEAST_EXPECTED} events are expected in a sample, where a "
        "Wald test can be far out. Pass method='score'.",
        caution="few events expected",
    )


@reads(Role.OUTPUT, "statsmodels.stats.rates.PoissonTestResult")
@reads(Role.OUTPUT, _HOLDER, when=holding("rate", "distribution"))
def one_rate(result: Any, given: Given, effect: Estimate | None = None) -> Record:
    events = np.round(floats(result.rate * result.nobs), 9)
    record = _z_test("Test of a Poisson rate", result, events, effect)
    if effect is None and result.method == "score":
        # In events, the statistic shows H0's standard error.
        z = floats(result.statistic)
        se = np.sqrt(events + z * z / 4) - z / 2
        return with_score_interval(record, Inversion.RATE, [events], [1.0], se)
    return record


@reads(Role.CALL, "statsmodels.stats.rates.test_poisson")
def one_rate_call(call: Call) -> Record:
    count, exposure, value = (floats(call[name]) for name in ("count", "nobs", "value"))
    expected = {"wald": count, "waldccv": count + 0.5, "score": value * exposure}
    if (method := call["method"]) not in expected:
        return one_rate(call.result, Given())
    dispersion = call["dispersion"]
    se = np.sqrt(dispersion * expected[method]) / exposure
    record = one_rate(call.result, Given(), Estimate(Measure.RATE, se, null=value))
    sample = [count / dispersion], [exposure / dispersion]
    record = with_score_interval(record, Inversion.RATE, *sample, se, method != "score")
    return record.noted(*_wald_notes(method, value * exposure))


@reads(Role.OUTPUT, "statsmodels.stats.rates.PoissonTest2indepResult")
@reads(Role.OUTPUT, _HOLDER, when=holding("rates", "distribution"))
def two_rates(result: Any, given: Given) -> Record:
    source = "A test_poisson_2indep result, whose n is its events,"
    given.require(source, "test_poisson_2indep, count1, exposure1, count2, exposure2", "n")
    record = _z_test(_TWO_RATES, result, given.n, None)
    return record.noted(*NO_COUNTS.where(result.method.startswith("score")))


@reads(Role.CALL, "statsmodels.stats.rates.test_poisson_2indep")
@np.errstate(all="ignore")
def two_rates_call(call: Call) -> Record:
    names, result = ("count1", "exposure1", "count2", "exposure2"), call.result
    a, s, b, t = (floats(call[name]) for name in names)
    effect = None
    if result.compare == "diff" and result.distribution == "normal":
        extra = 0.5 if result.method == "waldccv" else 0
        first, second = result.rates_cmle or ((a + extra) / s, (b + extra) / t)
        se = np.sqrt(first / s + second / t)
        effect = Estimate(Measure.RATE_DIFFERENCE, se, null=result.value)
    elif result.method in ("wald-log", "score-log"):
        odds = result.value * s / t
        score = (2 + odds + 1 / odds) / (a + b)
        se = np.sqrt(1 / a + 1 / b if result.method == "wald-log" else score)
        effect = Estimate(Measure.LOG_RATE_RATIO, se, null=np.log(result.value))
    # Under H0 the events divide between the samples in these odds.
    odds = s / t * (1 if result.compare == "diff" else result.value)
    notes = _wald_notes(result.method, (a + b) * np.minimum(odds, 1) / (1 + odds))
    record = _z_test(_TWO_RATES, result, a + b, effect).noted(*notes)
    if result.compare == "diff":
        is_wald = result.method != "score"
        return with_score_interval(record, Inversion.TWO_RATES, [a, b], [s, t], se, is_wald)
    if result.method == "score-log":
        return with_score_interval(record, Inversion.RATE_RATIO, [a, b], [s, t], se)
    if result.method == "score":
        # It tests the first sample's share of the events.
        se = np.sqrt(odds / (a + b)) / (1 + odds)
        return with_score_interval(record, Inversion.PROPORTION, [a], [a + b], se)
    return record


@reads(Role.CALL, "statsmodels.duration.survfunc.survdiff")
def survdiff_call(call: Call) -> Record:
    status = floats(call["status"])
    if not np.all(np.isin(status, (0, 1))):
        raise BFFError("survdiff adds up status as events, so it must hold only 0 and 1.")
    df = len(np.unique(call["group"])) - 1
    name = "Weighted log-rank test" if call["weight_type"] else "Log-rank test"
    record = departure_test(name, *call.result, family=Family.CHI2, df=df, n=status.sum())
    return record.against("equal hazards").noted(EVENTS, *too_few(record.n, 10, "events"))


refuse_equivalence("statsmodels.stats.rates", "tost_poisson_2indep")
