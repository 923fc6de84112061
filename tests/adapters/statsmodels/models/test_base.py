"""What every statsmodels fit has in common."""

import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from statsmodels.miscmodels.ordinal_model import OrderedModel
from support import fitted, has, upstream
from support.fits import EXOG, FAMILY, D, ols, poisson

import bff_adapters as bfa


def test_array_fits():
    assert bfa.terms(sm.OLS(D.y.to_numpy(), EXOG).fit()).labels == ("x1", "x2")
    for model, labels in [
        (sm.MixedLM(D.y.to_numpy(), EXOG, D.cluster.to_numpy()), ("const", "x1", "x2")),
        (sm.PHReg(D.time.to_numpy(), EXOG[:, 1:]), ("x1", "x2")),
        (OrderedModel(D.grade.to_numpy(), EXOG[:, 1:]), ("x1", "x2")),
        (sm.NegativeBinomial(D["count"].to_numpy(), EXOG), ("const", "x1", "x2")),
    ]:
        fit = fitted(model, maxiter=2000)
        assert (bfa.coefficients(fit).labels, bfa.bff(fit).df) == (labels, 2)
    fit = fitted(sm.MNLogit(D.grade.to_numpy(), EXOG))
    assert bfa.coefficients(fit)["y=2: x1"].statistic == fit.tvalues[1, 1]


def test_dependent_rows_say_which_n():
    for model, phrase in [
        (smf.mixedlm("y ~ x", D, groups="cluster"), "30 groups"),
        (smf.gee("y ~ x", D.index // 4, D), "60 groups"),
        (sm.PHReg(D.time, D[["x"]], status=D.event), "events"),
    ]:
        assert has(bfa.coefficients(fitted(model)).notes, phrase)


@pytest.mark.parametrize(
    "penalised",
    [
        lambda: sm.OLS(D.y, EXOG).fit_regularized(alpha=0.1),
        lambda: sm.OLS(D.y, EXOG).fit_regularized(alpha=0.1, refit=True),
        lambda: sm.GLM(D.y, EXOG).fit_regularized(alpha=0.1, refit=True),
        lambda: sm.Logit(D.event, EXOG).fit_regularized(alpha=1),
        lambda: sm.PHReg(D.time, EXOG[:, 1:]).fit_regularized(alpha=0.01, refit=True),
        lambda: sm.MixedLM(D.y.to_numpy(), EXOG, D.cluster).fit_regularized(alpha=1.0),
        lambda: sm.GEE(
            D["count"], EXOG, D.cluster, family=FAMILY.Poisson()
        ).fit_regularized(0.1),
    ],
)
def test_penalised_fits(penalised):
    with upstream():
        fit = penalised()
    with pytest.raises(bfa.BFFError, match="penalised"):
        bfa.coefficients(fit)


class MyOLS(sm.OLS):
    pass


def stripped():
    fit = ols("y ~ x")
    fit.remove_data()
    return fit


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (lambda: smf.ols("y ~ x", D), r"model\.fit\(\)"),
        (lambda: smf.ols("y ~ x", D).fit, "Call it first"),
        (lambda: ols("I(2 * x + 1) ~ x"), "perfect fit"),
        (lambda: ols("I(0 * x + 3) ~ x"), "perfect fit"),
        (lambda: ols("y ~ x", D[:2]), "perfect fit"),
        (lambda: smf.glm("I(2 * x + 1) ~ x", D).fit(), "perfect fit"),
        (lambda: poisson("count ~ 1").fit(), "only an intercept"),
        (lambda: sm.OLS(D.y.where(D.x < 2), EXOG).fit(), "missing='drop'"),
        (lambda: MyOLS(D.y, EXOG).fit(), "MyOLS"),
        (lambda: sm.RecursiveLS(D.y, EXOG).fit(), "RecursiveLS"),
        (lambda: sm.tsa.ARIMA(D.y).fit(), "ARIMA"),
        (lambda: sm.OLS(EXOG, D.y.to_numpy()).fit(), "response columns"),
        (stripped, "remove_data"),
    ],
)
def test_refusals(source, message):
    with upstream():
        source = source()
    with pytest.raises(bfa.BFFError, match=message):
        bfa.bff(source)
