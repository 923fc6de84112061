"""Time-series models."""

import pickle

import numpy as np
import pytest
import statsmodels.api as sm
from support import caveats, fitted, has, refused, upstream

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


RNG = np.random.default_rng(5)
AR1 = sm.tsa.ArmaProcess([1, -0.5]).generate_sample(150, distrvs=RNG.standard_normal)
X = RNG.normal(size=150)


def arima(series, exog=None, order=(1, 0, 0), **options):
    return fitted(sm.tsa.ARIMA(series, exog, order), **options)


def test_a_fit_in_thousands_is_taken_to_its_maximum():
    right, short = (arima(unit * (5 + AR1 + 0.2 * X), X) for unit in (1, 2000))
    for fit in (short, pickle.loads(pickle.dumps(short))):
        with pytest.warns(bfa.BFFWarning, match="missed the log-likelihood's maximum"):
            table = bfa.coefficients(fit)
        assert table.statistic == pytest.approx(right.tvalues[:3], rel=1e-3)


@pytest.mark.parametrize("unit", [1, 1e3, 1e6])
def test_a_differenced_population_in_any_unit(unit):
    people = unit * sm.datasets.macrodata.load_pandas().data["pop"]
    with caveats():
        table = bfa.coefficients(arima(people, order=(1, 1, 0)))
    # R's arima(pop, c(1, 1, 0)).
    assert table["ar.L1"].estimate == pytest.approx(0.9897, abs=5e-4)


def test_a_fit_by_another_estimator_is_told_so():
    co2 = sm.datasets.co2.load_pandas().data.co2.ffill().to_numpy()[::4]
    changes = np.diff(co2[13:] - co2[:-13])
    model = sm.tsa.ARIMA(changes, order=(1, 0, 1), trend="n")
    with caveats() as texts:
        bfa.coefficients(fitted(model, method="hannan_rissanen"))
    assert has(texts, "not those of maximum likelihood")
    assert not has(texts, "converge")


def test_an_appended_autoregression_has_estimates_from_other_data():
    later = sm.tsa.AutoReg(AR1[:100], 2).fit().append(AR1[100:])
    with caveats() as texts:
        bfa.coefficients(later)
    assert has(texts, "refit=True")
    assert not has(texts, "converge")
    bfa.coefficients(sm.tsa.AutoReg(AR1[:100], 2).fit().append(AR1[100:], refit=True))


def test_an_intervention_in_one_period():
    pulse = 1.0 * (np.arange(150) == 70)
    right = arima(AR1 + 6 * pulse, pulse, cov_type="oim")
    with pytest.warns(bfa.BFFWarning, match="cov_type='opg' fails"):
        table = bfa.coefficients(arima(AR1 + 6 * pulse, pulse))
    assert table.se == pytest.approx(bfa.coefficients(right).se, rel=1e-2)
    with caveats():
        text = bfa.augment_summary(arima(AR1 + 6 * pulse, pulse)).as_text()
    assert "outer product" not in text
    with pytest.warns(bfa.BFFWarning, match="Refit with cov_type='oim'"):
        bfa.coefficients(arima(AR1 + 6 * pulse, pulse, cov_type="robust"))


@pytest.mark.parametrize("method", ["extend", "append", "apply"])
def test_estimates_from_other_data(method):
    fit = arima(AR1[:120])
    later = getattr(fit, method)(AR1[120:])
    with pytest.warns(bfa.BFFWarning, match="other data"):
        bfa.coefficients(later)
    right = bfa.coefficients(fit).log_bf(0.3)
    with pytest.warns(bfa.BFFWarning, match="cannot be checked"):
        assert bfa.coefficients(later, n=120).log_bf(0.3) == pytest.approx(right)


@pytest.mark.parametrize(
    "options", [{}, {"concentrate_scale": True}, {"measurement_error": True}]
)
def test_predictors_named_like_variances(options):
    exog = INFLATION[:150].to_frame("sigma2").assign(**{"var.1": X})
    fit = fitted(sm.tsa.SARIMAX(AR1, exog, order=(1, 0, 0), **options))
    with upstream():
        assert bfa.coefficients(fit).labels == ("sigma2", "var.1", "ar.L1")


def test_reading_leaves_the_state_space_alone():
    fit = arima(AR1, X)
    before = fit.model.ssm["transition"].copy()
    bfa.coefficients(fit)
    np.testing.assert_array_equal(fit.model.ssm["transition"], before, strict=True)


@pytest.mark.parametrize("orders", [{"order": (1, 0, 1)}, {"seasonal_order": (1, 0, 1, 4)}])
def test_roots_that_cancel(orders):
    with caveats() as texts:
        bfa.coefficients(fitted(sm.tsa.ARIMA(X, **orders)))
    assert has(texts, "nearly cancel")
    assert not has(bfa.coefficients(arima(AR1, order=(1, 0, 1))).notes, "cancel")


def test_an_ma_root_on_the_boundary():
    nile = sm.datasets.nile.load_pandas().data
    dam = 1.0 * (nile.year >= 1899).rename("dam")
    full, reduced = (arima(nile.volume, dam, (1, 1, q)) for q in (1, 0))
    with pytest.warns(bfa.BFFWarning, match=r"unit circle.*from_chi2.*df=1, n=99\)"):
        table = bfa.coefficients(full)
    assert [has(table[name].notes, "unit circle") for name in table.labels] == [0, 0, 1]
    with pytest.warns(bfa.BFFWarning, match="unit circle"):
        bfa.bff(full, hypothesis="ma.L1 = 0")
    assert not has(bfa.bff(full, hypothesis="dam = 0").notes, "unit circle")
    mended = bfa.from_chi2(2 * (full.llf - reduced.llf), df=1, n=99)
    assert table["ma.L1"].bf(0.5) < 0.1
    assert mended.bf(0.5) > 1000


def test_a_seasonal_ma_root_on_the_boundary():
    noise = np.random.default_rng(0).normal(size=100)
    fit = fitted(sm.tsa.ARIMA(noise, order=(0, 0, 1), seasonal_order=(0, 1, 1, 4)))
    with caveats():
        table = bfa.coefficients(fit)
    assert [has(table[name].notes, "unit circle") for name in table.labels] == [0, 1]


def test_default_errors_that_are_far_from_the_informations():
    series = np.random.default_rng(0).normal(size=150) * X**2
    opg, oim = (arima(series, X, cov_type=name) for name in ("opg", "oim"))
    assert oim.bse[1] > 1.4 * opg.bse[1]
    assert has(bfa.coefficients(opg).notes, "cov_type='oim'")
    for fit in (oim, arima(AR1, X)):
        assert not has(bfa.coefficients(fit).notes, "cov_type='oim'")
