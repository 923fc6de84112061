"""Zero-inflated models."""

import numpy as np
import statsmodels.api as sm
from pytest import approx
from statsmodels.tools.numdiff import approx_fprime, approx_hess3
from support import fitted, has, near, refused
from support.fits import EXOG, TINY, D

import bff_adapters as bfa


def test_zero_inflated_df():
    y, x = TINY.y.where(~TINY.x.isin([0, 1, 2, 4, 6]), 0), sm.add_constant(TINY.x)
    result = bfa.bff(fitted(sm.ZeroInflatedPoisson(y, x, exog_infl=x), maxiter=500))
    assert (result.statistic, result.df) == (near(12.78), 2)


def test_every_route_has_the_corrected_sandwich():
    model = sm.ZeroInflatedPoisson(D.inflated.to_numpy(), EXOG, exog_infl=EXOG)
    fit = fitted(model, maxiter=500, cov_type="HC0")
    theirs, bread = fit.bse.copy(), np.linalg.inv(approx_hess3(fit.params, model.loglike))
    scores = approx_fprime(fit.params, model.loglikeobs, centered=True)
    right = np.linalg.norm(scores @ bread, axis=0)
    table = bfa.coefficients(fit)
    assert table.se == approx(right, rel=1e-4)
    assert has(table.notes, "Hessian")
    assert bfa.run_test(fit.t_test, np.eye(6)).se == approx(table.se)
    wald = bfa.run_test(fit.wald_test, np.eye(6)[[1]], scalar=True)
    assert wald.statistic == approx(table.statistic[1] ** 2)
    assert f"{table.statistic[1]:.3f}" in bfa.augment_summary(fit).as_text()
    assert np.array_equal(fit.bse, theirs)
    assert "hessian" not in vars(model)


def test_a_failed_fit_is_named_as_the_cause():
    model = sm.ZeroInflatedNegativeBinomialP(D.inflated, EXOG)
    with refused("fit failed.*method='nm'"):
        bfa.bff(fitted(model, start_params=[0, 1, 0, 0, -5.0]))
    assert bfa.bff(fitted(model, method="nm", maxiter=5000)).df == 2
