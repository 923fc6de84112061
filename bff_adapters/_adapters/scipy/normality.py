"""Tests of skewness, kurtosis and normality."""

from typing import Any

import numpy as np

from ..._columns import Array, Column
from ..._errors import BFFError
from ..._record.meaning import EffectKind
from ..._record.pvalues import rounding_of
from ..._record.record import Family, Record
from ..._record.validate import refuse_where
from ..call import Call
from ..extraction import departure_test, extracted, with_found_side
from ..given import Given
from ..notes import too_few
from ..registry import Role, reads
from ..variation import unless_constant

# scipy's own limits.
_KURTOSIS_N, _JARQUE_BERA_N = 20, 2000


def _given(call: Call, data: Any) -> Given:
    return Given(n=call.sizes(data)[0], side=call.side)


def _varying(record: Record, call: Call, data: Any) -> Record:
    return unless_constant(record, call.constant(data)[0])


def _moment_z(name: str, function: str, result: Any, given: Given) -> Record:
    given.require(f"A {function} result", f"stats.{function}, x", "n")
    record = extracted(name, *result, family=Family.Z, n=given.n)
    record = record.about(EffectKind.PER_OBSERVATION)
    return with_found_side(record, rounding_of(*result), given.side)


@reads(Role.OUTPUT, "scipy.stats.SkewtestResult")
def skewtest(result: Any, given: Given) -> Record:
    return _moment_z("Skewness test", "skewtest", result, given).against("no skew")


@reads(Role.CALL, "scipy.stats.skewtest")
def skewtest_call(call: Call) -> Record:
    return _varying(skewtest(call.result, _given(call, call["a"])), call, call["a"])


@reads(Role.OUTPUT, "scipy.stats.KurtosistestResult")
def kurtosistest(result: Any, given: Given) -> Record:
    record = _moment_z("Kurtosis test", "kurtosistest", result, given)
    return record.against("no excess kurtosis").noted(*too_few(record.n, _KURTOSIS_N))


@np.errstate(all="ignore")
def _excess_kurtosis(sample: Array) -> Column:
    n = np.sum(~np.isnan(sample), axis=-1)
    squares = (sample - (np.nansum(sample, axis=-1) / n)[..., None]) ** 2
    return n * np.nansum(squares**2, axis=-1) / np.nansum(squares, axis=-1) ** 2 - 3


@reads(Role.CALL, "scipy.stats.kurtosistest")
def kurtosistest_call(call: Call) -> Record:
    record = _varying(kurtosistest(call.result, _given(call, call["a"])), call, call["a"])
    excess = np.ravel(_excess_kurtosis(call.samples(call["a"])[0]))
    # Its cube root's argument passes through 0 at an excess of about -1.3.
    wrapped = np.reshape(excess < -1, np.shape(record.statistic)) & (record.statistic > 0)
    refuse_where(
        record,
        wrapped,
        "z",
        record.statistic,
        "these data are flatter than kurtosistest's approximation can take, so its z has "
        "the wrong sign. Use jarque_bera.",
    )
    return record


def _normality(name: str, result: Any, n: Column, least: int) -> Record:
    record = departure_test(name, *result[:2], family=Family.CHI2, df=2, n=n)
    return record.against("normality").noted(*too_few(record.n, least))


@reads(Role.OUTPUT, "scipy.stats.NormaltestResult")
def normaltest(result: Any, given: Given) -> Record:
    given.require("A normaltest result", "stats.normaltest, x", "n")
    return _normality("D'Agostino-Pearson normality test", result, given.n, _KURTOSIS_N)


@reads(Role.CALL, "scipy.stats.normaltest", "statsmodels.stats.stattools.omni_normtest")
def normaltest_call(call: Call) -> Record:
    data = call.bound.args[0]
    if type(call.result) is tuple:
        raise BFFError("omni_normtest needs at least 8 observations, and gave NaN.")
    return _varying(normaltest(call.result, _given(call, data)), call, data)


@reads(Role.CALL, "scipy.stats.jarque_bera", "statsmodels.stats.stattools.jarque_bera")
def jarque_bera_call(call: Call) -> Record:
    data = call.bound.args[0]
    n = call.sizes(data)[0]
    record = _normality("Jarque-Bera normality test", call.result, n, _JARQUE_BERA_N)
    return _varying(record, call, data)
