"""Time-series models."""

import numpy as np
import pytest
import statsmodels.api as sm
from support import fitted, refused

import bff_adapters as bfa

INFLATION = sm.datasets.macrodata.load_pandas().data.infl


def test_differencing_uses_a_period_and_the_variance_is_no_effect():
    table = bfa.coefficients(fitted(sm.tsa.ARIMA(INFLATION, order=(1, 1, 1))))
    assert table.labels == ("ar.L1", "ma.L1")
    assert table["ma.L1"].n == 202
    assert table["ma.L1"].statistic == pytest.approx(-9.83065, abs=0.01)


def test_missing_periods_are_not_counted():
    gaps = INFLATION.mask(np.isin(np.arange(203), np.arange(3, 203, 4)))
    assert bfa.coefficients(fitted(sm.tsa.ARIMA(gaps, order=(1, 0, 0))))["ar.L1"].n == 153


def test_lags_use_periods():
    result = bfa.bff(sm.tsa.AutoReg(INFLATION, 3).fit())
    assert (result.df, result.n) == (3, 200)


def test_a_random_walk_has_nothing_to_test():
    with refused("only variances"):
        bfa.coefficients(fitted(sm.tsa.ARIMA(INFLATION, order=(0, 1, 0))))
