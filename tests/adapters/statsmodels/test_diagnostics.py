"""Assumption checks, whose df and n their outputs do not show."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.stats import diagnostic
from support import caveats, fitted, has, refused, study, upstream

import bff_adapters as bfa

D = study()
FIT = smf.ols("y ~ x + z", D).fit()


def run(test, *args, **options):
    with upstream():
        return bfa.run_test(test, *args, **options)


def test_a_dummys_square_adds_no_df():
    fit = smf.ols("GPA ~ TUCE + PSI", sm.datasets.spector.load_pandas().data).fit()
    result = run(diagnostic.het_white, fit.resid, fit.model.exog)
    assert (result.df, result.n) == (4, 32)
    assert result.pvalue == pytest.approx(0.458, abs=5e-4)


@pytest.mark.parametrize("test", [diagnostic.het_white, diagnostic.het_breuschpagan])
@pytest.mark.parametrize("origin", [0, 2000, 1.7e9])
def test_an_origin_changes_nothing_or_is_refused(test, origin):
    right = run(test, FIT.resid, FIT.model.exog)
    try:
        moved = run(test, FIT.resid, FIT.model.exog + np.array([0, origin, 0]))
    except bfa.BFFError as error:
        assert origin > 0
        assert "rescale" in str(error)
    else:
        assert (moved.statistic, moved.df) == (
            pytest.approx(right.statistic, 1e-3),
            right.df,
        )


def test_auxiliary_designs_that_make_the_test_wrong():
    with refused("aliased columns"):
        run(diagnostic.het_breuschpagan, FIT.resid, FIT.model.exog[:, [0, 1, 1]])
    y, dummies = D.y.to_numpy(), smf.ols("y ~ g", D).exog
    with refused("ignores the weights"):
        run(diagnostic.linear_reset, sm.WLS(y, FIT.model.exog, D.time.to_numpy()).fit())
    with refused("too few values"):
        run(diagnostic.linear_reset, sm.OLS(y, dummies).fit())


def test_fitted_parameters_cost_ljung_box_its_df():
    gdp = sm.datasets.macrodata.load_pandas().data.realgdp
    residuals = fitted(sm.tsa.ARIMA(np.diff(np.log(gdp)), order=(1, 0, 1))).resid
    table = run(diagnostic.acorr_ljungbox, residuals, lags=6, model_df=2)
    assert (table[6].df, table[6].n) == (4, 202)
    assert table[6].pvalue == pytest.approx(stats.chi2.sf(table[6].statistic, 4))
    assert np.isnan(table.bf(0.2)[:2]).all()
    with refused("auto_lag"):
        run(diagnostic.acorr_ljungbox, residuals, auto_lag=True)


@pytest.mark.parametrize("alternative", ["increasing", "decreasing"])
def test_goldfeld_quandt_with_unequal_parts(alternative):
    first, last = (smf.ols("y ~ x + z", part).fit() for part in (D[:60], D[60:]))
    top, bottom = (last, first) if alternative == "increasing" else (first, last)
    ratio = top.scale / bottom.scale
    test = diagnostic.het_goldfeldquandt
    result = run(test, D.y, FIT.model.exog, split=60, alternative=alternative)
    assert result.statistic == pytest.approx(ratio)
    assert result.pvalue == pytest.approx(stats.f.sf(ratio, top.df_resid, bottom.df_resid))


def test_a_two_sided_goldfeld_quandt_test():
    with refused("both tails of F"):
        run(diagnostic.het_goldfeldquandt, D.y, FIT.model.exog, alternative="two-sided")


def test_a_result_frame_is_not_called_raw_data():
    with pytest.raises(bfa.BFFError, match="run_test") as caught:
        bfa.bff(diagnostic.acorr_ljungbox(FIT.resid, lags=3))
    assert "raw data" not in str(caught.value).lower()


def test_order_by_takes_positions():
    with refused("argsort"):
        run(diagnostic.linear_rainbow, FIT, order_by=D.x.to_numpy())
    placed = run(diagnostic.linear_rainbow, FIT, order_by=np.argsort(D.x.to_numpy()))
    named = run(diagnostic.linear_rainbow, FIT, order_by=["x"])
    assert placed.statistic == pytest.approx(named.statistic)


@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_arch_in_any_units(unit):
    result = run(diagnostic.het_arch, FIT.resid * unit, 2, ddof=1)
    with upstream():
        right = diagnostic.het_arch(FIT.resid, 2, ddof=1)[:2]
    assert (result.statistic, result.pvalue) == pytest.approx(right)
    assert has(result.notes, "rounding")


def test_breusch_godfrey_in_tiny_units():
    tiny = smf.ols("I(y * 1e-16) ~ x + z", D).fit()
    right = run(diagnostic.acorr_breusch_godfrey, FIT, 3)
    assert not has(right.notes, "rounding")
    result = run(diagnostic.acorr_breusch_godfrey, tiny, 3)
    assert result.statistic == pytest.approx(right.statistic)


@pytest.mark.parametrize("kind", ["fitted", "exog", "princomp"])
@pytest.mark.parametrize(
    "options", [{}, {"use_f": True, "power": [3]}, {"cov_type": "HC1", "power": 4}]
)
def test_reset_in_any_units(kind, options):
    y, x = D.y.to_numpy(), D[["x", "z"]].to_numpy() + 3
    plain, large = (sm.OLS(y * k, sm.add_constant(x * k)).fit() for k in (1, 1e7))
    with upstream():
        right = diagnostic.linear_reset(plain, test_type=kind, **options)
    results = [
        run(diagnostic.linear_reset, f, test_type=kind, **options) for f in (plain, large)
    ]
    assert not has(results[0].notes, "rounding")
    for result in results:
        assert result.pvalue == pytest.approx(right.pvalue, rel=1e-4)


def test_reset_of_a_model_that_holds_a_square():
    square = smf.ols("y ~ x + I(x**2)", D).fit()
    fit = sm.OLS(D.y.to_numpy(), square.model.exog).fit()
    result = run(diagnostic.linear_reset, fit, 2, "exog", use_f=True)
    added = sm.OLS(D.y, np.c_[square.model.exog, D.x**4]).fit().compare_f_test(square)
    assert (result.statistic, result.pvalue, result.df) == pytest.approx(added)


def test_a_constant_series_has_no_test():
    for test in (diagnostic.acorr_ljungbox, diagnostic.het_arch):
        with refused("constant"):
            run(test, np.full(50, 0.1), 3)


@pytest.mark.parametrize("seasonal", [(0, 0, 0, 0), (0, 1, 0, 12)])
def test_ljung_box_of_residuals_that_start_with_the_level(seasonal):
    order = (0, 1 - seasonal[1], 0)
    fit = fitted(sm.tsa.ARIMA(500 + D.z.cumsum(), order=order, seasonal_order=seasonal))
    with caveats() as texts:
        bfa.run_test(diagnostic.acorr_ljungbox, fit.resid, lags=[10])
    assert has(texts, "fit.resid[fit.loglikelihood_burn:]")
    bfa.run_test(diagnostic.acorr_ljungbox, fit.resid[fit.loglikelihood_burn :], lags=[10])


@pytest.mark.slow
@pytest.mark.parametrize("n", [10, 20, 50])
def test_ljung_box_of_squared_normals_seldom_warns(n):
    with caveats() as texts:
        for series in np.random.default_rng(0).normal(size=(500, n)) ** 2:
            bfa.run_test(diagnostic.acorr_ljungbox, series, lags=[2])
    assert sum("dominate" in text for text in texts) < 5


def test_ljung_box_with_one_wild_value():
    series = np.random.default_rng(0).normal(size=50)
    series[30] = 25
    with caveats() as texts:
        bfa.run_test(diagnostic.acorr_ljungbox, series, lags=[2])
    assert has(texts, "dominate")


def test_a_state_space_fits_own_ljung_box_shows_the_same_test():
    fit = fitted(sm.tsa.ARIMA(D.y, order=(1, 1, 0)))
    with refused("standardized_forecasts_error"):
        bfa.run_test(fit.test_serial_correlation, "ljungbox")
    errors = fit.standardized_forecasts_error[0, fit.loglikelihood_burn :]
    table = bfa.run_test(diagnostic.acorr_ljungbox, errors, lags=10)
    with upstream():
        right = fit.test_serial_correlation("ljungbox", lags=10)[0, 0]
    assert table.statistic == pytest.approx(right)
