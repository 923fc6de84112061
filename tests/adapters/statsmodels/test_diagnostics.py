"""Assumption checks, whose df and n their outputs do not show."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.stats import diagnostic
from support import fitted, refused, study, upstream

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
