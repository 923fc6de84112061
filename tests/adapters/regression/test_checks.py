"""Non-convergence and separation."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from statsmodels.miscmodels.ordinal_model import OrderedModel
from support import caveats, fitted, has
from support.fits import BINOMIAL, EXOG, FAMILY, TINY, D, poisson

import bff_adapters as bfa


@pytest.mark.parametrize(
    ("model", "options"),
    [
        (poisson("count ~ x"), {"maxiter": 1}),
        (smf.logit("event ~ x", D), {"maxiter": 1}),
        (smf.rlm("time ~ x", D), {"maxiter": 2}),
        (smf.quantreg("time ~ x", D), {"max_iter": 3}),
        (sm.PHReg(D.time, EXOG[:, 1:]), {"method": "nm", "maxiter": 2}),
    ],
)
def test_non_convergence(model, options):
    fit = fitted(model, **options)
    with pytest.warns(bfa.BFFWarning, match="did not converge"):
        bfa.coefficients(fit)


@pytest.mark.parametrize(
    ("y", "x", "statistic"),
    [(TINY.x > 5, TINY.x, 16.6), ([0, 1] * 4 + [1] * 4, [0] * 8 + [1] * 4, 4.19)],
)
def test_separation(y, x, statistic):
    fit = fitted(sm.GLM(np.array(y, float), sm.add_constant(np.array(x)), BINOMIAL()))
    with caveats() as texts:
        assert bfa.bff(fit).statistic == approx(statistic, rel=3e-3)
    assert has(texts, "separation")
    with caveats() as texts:
        bfa.coefficients(fit)
    assert has(texts, "separation")


def test_separation_in_other_models():
    data = D.assign(
        count=D["count"] * (D.g != "c"),
        grade=D.grade.where(D.g != "c", 2),
        event=D.event * (D.g != "c"),
    )
    for model in (
        smf.glm("count ~ g", data, family=FAMILY.Poisson()),
        smf.probit("event ~ g + x", data),
        smf.mnlogit("grade ~ g", data),
        OrderedModel.from_formula("grade ~ g", data),
        smf.phreg("time ~ g", data, status=data.event.to_numpy()),
    ):
        with caveats() as texts:
            bfa.coefficients(fitted(model, method="bfgs", maxiter=500))
        assert has(texts, "separation"), model


def test_a_strong_predictor_is_not_separation():
    rng = np.random.default_rng(0)
    x = rng.normal(0, 12, 500)
    assert (
        bfa.bff(fitted(sm.Logit(rng.logistic(size=500) < x, sm.add_constant(x)))).notes
        == ()
    )
