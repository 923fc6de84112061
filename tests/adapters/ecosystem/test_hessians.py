"""Standard errors of other libraries' likelihood models, against a numerical Hessian."""

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats
from statsmodels.tools.numdiff import approx_fprime, approx_hess3
from support import caveats, study, upstream
from support.ecosystem import library

import bff_adapters as bfa

D = study(120).assign(entry=lambda d: d.time * np.resize([0, 0.3, 0.6], 120))
X = np.column_stack([np.ones(120), D.x, D.z])
ENTRY, TIME, EVENT, W = (D[name].to_numpy() for name in ("entry", "time", "event", "w"))
pytestmark = pytest.mark.slow


def errors_of(fit):
    with caveats():
        table = bfa.coefficients(fit)
    return [table["x"].se, table["z"].se]


def covariance(rows, at):
    return np.linalg.inv(-approx_hess3(np.asarray(at), lambda p: rows(p).sum()))


def test_cox():
    at_risk = (TIME[:, None] > ENTRY) & (TIME[:, None] <= TIME)

    def rows(beta):
        predictor = X[:, 1:] @ beta
        return W * EVENT * (predictor - np.log(at_risk @ (W * np.exp(predictor))))

    with upstream():
        fit = library("lifelines").CoxPHFitter()
        fit.fit(D, "time", "event", formula="x + z", entry_col="entry", weights_col="w")
    assert errors_of(fit) == approx(np.diag(covariance(rows, fit.params_)) ** 0.5, rel=1e-4)


@pytest.mark.parametrize("robust", [False, True])
@pytest.mark.parametrize(
    ("kind", "law", "sign"),
    [
        ("Weibull", stats.gumbel_l, -1),
        ("LogNormal", stats.norm, 1),
        ("LogLogistic", stats.logistic, -1),
    ],
)
def test_accelerated_failure_times(kind, law, sign, robust):
    weights = 1 if robust else W

    def rows(p):
        log_time = law(X @ p[:3], np.exp(sign * p[3]))
        end = np.where(EVENT, log_time.logpdf(np.log(TIME)), log_time.logsf(np.log(TIME)))
        return weights * (end - log_time.logsf(np.log(ENTRY + 1e-300)))

    options = {"robust": True} if robust else {"weights_col": "w"}
    with upstream():
        fit = getattr(library("lifelines"), f"{kind}AFTFitter")()
        fit.fit(D, "time", "event", formula="x + z", entry_col="entry", **options)
    right = covariance(rows, fit.params_)
    if robust:
        scores = approx_fprime(fit.params_.to_numpy(), rows, centered=True)
        right = right @ scores.T @ scores @ right
    assert errors_of(fit) == approx(np.diag(right)[1:3] ** 0.5, rel=1e-4)


def test_cox_with_a_piecewise_baseline():
    early, late = np.minimum(TIME, 0.7), np.maximum(TIME - 0.7, 0)

    def rows(p):
        rate = np.exp(X @ p[:3])
        log_hazard = np.log(rate) + p[3] * (late > 0)
        return EVENT * log_hazard - rate * (early + np.exp(p[3]) * late)

    with upstream():
        fit = library("lifelines").CoxPHFitter(
            baseline_estimation_method="piecewise", breakpoints=[0.7]
        )
        fit.fit(D, "time", "event", formula="x + z")
    assert errors_of(fit) == approx(
        np.diag(covariance(rows, fit.params_))[1:3] ** 0.5, rel=1e-4
    )


@pytest.mark.parametrize("family", ["poisson", "logit", "probit"])
def test_pyfixest(family):
    pf = library("pyfixest")
    options = {"vcov": "iid", "ssc": pf.ssc(k_adj=False)}
    with upstream():
        if family == "poisson":
            fit = pf.fepois("count ~ x + z", D, **options)
        else:
            fit = pf.feglm("event ~ x + z", D, family=family, **options)
    inverse = {"poisson": np.exp, "logit": special.expit, "probit": special.ndtr}[family]
    # A GLM's errors are from the expected information, so the response is its mean.
    y = inverse(X @ fit.coef().to_numpy())

    def rows(beta):
        mean = inverse(X @ beta)
        rest = -mean if family == "poisson" else (1 - y) * np.log1p(-mean)
        return y * np.log(mean) + rest

    assert errors_of(fit) == approx(
        np.diag(covariance(rows, fit.coef()))[1:] ** 0.5, rel=1e-3
    )
