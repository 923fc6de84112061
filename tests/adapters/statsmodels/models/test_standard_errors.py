"""Standard errors, against each likelihood's numerical Hessian and against R."""

import json
from functools import partial

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from scipy.spatial.distance import squareform
from statsmodels.discrete import conditional_models, truncated_model
from statsmodels.miscmodels.ordinal_model import OrderedModel
from statsmodels.othermod.betareg import BetaModel
from statsmodels.regression.mixed_linear_model import MixedLMParams
from statsmodels.tools.numdiff import approx_hess3
from support import ROOT, fitted, upstream
from support.fits import EXOG, FAMILY, LINK, SEEN, D

import bff_adapters as bfa

pytestmark = pytest.mark.slow
OFFSET, SLOPES, SHARE = np.log(D.w.to_numpy()), EXOG[:, 1:], 1 / (1 + np.exp(-D.y))
COUNT, EVENT = D["count"].to_numpy(), D.event.to_numpy()
# GLM's own covariance is the expected information, which is this one for a canonical link.
LIKELIHOODS = {
    "Logit": lambda: sm.Logit(EVENT, EXOG, offset=OFFSET),
    "Probit": lambda: sm.Probit(EVENT, EXOG, offset=OFFSET),
    "MNLogit": lambda: sm.MNLogit(D.grade, EXOG),
    "Poisson": lambda: sm.Poisson(COUNT, EXOG, exposure=D.w),
    "GLM binomial": lambda: sm.GLM(np.c_[COUNT, D.w], EXOG, FAMILY.Binomial()),
    "GLM Poisson": lambda: sm.GLM(COUNT, EXOG, FAMILY.Poisson(), freq_weights=D.w),
    **{
        f"NegativeBinomial {form}": lambda form=form: sm.NegativeBinomial(COUNT, EXOG, form)
        for form in ("nb1", "nb2", "geometric")
    },
    **{
        f"{kind.__name__} {p}": lambda kind=kind, p=p: kind(COUNT, EXOG, p=p, offset=OFFSET)
        for p in (1, 2)
        for kind in (
            sm.NegativeBinomialP,
            sm.GeneralizedPoisson,
            truncated_model.TruncatedLFNegativeBinomialP,
        )
    },
    "TruncatedLFPoisson": lambda: truncated_model.TruncatedLFPoisson(COUNT, EXOG),
    **{
        f"Hurdle {dist}": lambda dist=dist: truncated_model.HurdleCountModel(
            COUNT, EXOG, dist=dist
        )
        for dist in ("poisson", "negbin")
    },
    **{
        f"{kind.__name__} {link}": lambda kind=kind, link=link: kind(
            D.inflated, EXOG, exog_infl=EXOG[:, :2], inflation=link, offset=OFFSET
        )
        for link in ("logit", "probit")
        for kind in (
            sm.ZeroInflatedPoisson,
            sm.ZeroInflatedNegativeBinomialP,
            sm.ZeroInflatedGeneralizedPoisson,
        )
    },
    **{
        f"OrderedModel {link}": lambda link=link: OrderedModel(D.grade, SLOPES, distr=link)
        for link in ("logit", "probit")
    },
    "BetaModel": lambda: BetaModel(SHARE, EXOG, EXOG[:, :2]),
    "BetaModel probit": lambda: BetaModel(SHARE, EXOG, link=LINK.Probit()),
    "ConditionalLogit": lambda: conditional_models.ConditionalLogit(
        EVENT, SLOPES, groups=D.cluster
    ),
    "ConditionalPoisson": lambda: conditional_models.ConditionalPoisson(
        COUNT, SLOPES, groups=D.cluster, offset=OFFSET
    ),
    **{
        f"PHReg {ties}": lambda ties=ties: sm.PHReg(
            np.ceil(D.time), SLOPES, EVENT, ties=ties
        )
        for ties in ("breslow", "efron")
    },
    "MixedLM": lambda: sm.MixedLM(D.y, EXOG, D.cluster),
    "ARIMA": lambda: sm.tsa.ARIMA(D.y, SLOPES, (1, 0, 0)),
    "SARIMAX": lambda: sm.tsa.SARIMAX(D.y, SLOPES, (0, 1, 1)),
}


def fit_and_loglike(name):
    model = LIKELIHOODS[name]()
    if name == "MixedLM":
        # It takes the variances as their ratio, with the scale profiled out.
        unpack = partial(
            MixedLMParams.from_packed, k_fe=3, k_re=1, use_sqrt=False, has_fe=True
        )
        return model.fit(reml=False), lambda params: model.loglike(unpack(params), False)
    if name in ("ARIMA", "SARIMAX"):
        return model.fit(cov_type="approx"), model.loglike
    if name.startswith(("GLM", "PHReg")):
        return model.fit(), model.loglike
    return model.fit(method="bfgs", maxiter=500), model.loglike


@pytest.mark.parametrize("name", LIKELIHOODS)
def test_against_a_numerical_hessian(name):
    with upstream():
        fit, loglike = fit_and_loglike(name)
        hessian = approx_hess3(np.ravel(fit.params, "F"), loglike, 1e-4)
        table = bfa.coefficients(fit)
    se = table.se
    assert table.statistic == approx(table.estimate / se)
    assert se == approx(np.sqrt(np.diag(np.linalg.inv(-hessian)))[: se.size], rel=1e-3)


# The estimate and standard error of x (tests/data/make_options.R).
R = json.loads((ROOT / "tests/data/options.json").read_text())


def of_x(fit):
    with upstream():
        slope = bfa.coefficients(fit)["x"]
    return [slope.estimate, slope.se]


@pytest.mark.parametrize("key", [key for key in R if key.startswith("cox")])
def test_cox_options(key):
    _, ties, option, errors = key.split()
    columns = {"strata": SEEN.g, "offset": SEEN.z, "entry": SEEN.entry}
    options = {k: v.to_numpy() for k, v in columns.items() if option in (k, "all")}
    model = smf.phreg("stop ~ x", SEEN, status=SEEN.event.to_numpy(), ties=ties, **options)
    fit = fitted(model, groups=SEEN.pair.to_numpy() if errors == "robust" else None)
    assert of_x(fit) == approx(R[key], rel=1e-6)


FOUR = np.arange(len(SEEN)) // 4
GEE = {
    "gaussian": ("y", {}),
    "binomial": ("event", {"family": FAMILY.Binomial()}),
    "probit": ("event", {"family": FAMILY.Binomial(LINK.Probit())}),
    "poisson": ("count", {"family": FAMILY.Poisson()}),
    "gamma": ("time", {"family": FAMILY.Gamma(LINK.Log())}),
    "offset": ("count", {"family": FAMILY.Poisson(), "offset": np.log(SEEN.w.to_numpy())}),
    "weights": ("y", {"weights": SEEN.w.to_numpy(float)[4 * FOUR]}),
}


STRUCTURES = {
    "independence": sm.cov_struct.Independence,
    "exchangeable": sm.cov_struct.Exchangeable,
    "ar1": partial(sm.cov_struct.Autoregressive, grid=True),
    "unstructured": sm.cov_struct.Unstructured,
}


@pytest.mark.parametrize("key", [key for key in R if key.startswith("gee")])
def test_gee_options(key):
    _, name, structure, errors = key.split()
    response, options = GEE[name]
    structure = STRUCTURES[structure]()
    options = options | {"time": np.arange(len(SEEN)) % 4, "update_dep": False}
    with upstream():
        model = smf.gee(f"{response} ~ x", FOUR, SEEN, cov_struct=structure, **options)
    # Each program has its own estimate of the correlation, so both are held at R's.
    if alpha := R[key][2:]:
        structure.dep_params = squareform(alpha) + np.eye(4) if alpha[1:] else alpha[0]
    assert of_x(fitted(model, cov_type=errors)) == approx(R[key][:2], rel=1e-6)


def test_gee_with_weights_that_vary_within_groups():
    """Its equations are linear, so the sandwich can be written out."""
    weights, structure = np.exp(D.x.to_numpy()), sm.cov_struct.Exchangeable()
    structure.dep_params = 0.5
    model = sm.GEE(
        D.y, EXOG, D.cluster, cov_struct=structure, weights=weights, update_dep=False
    )
    fit, inverse = fitted(model), np.linalg.inv(np.eye(8) + 1)
    left = EXOG.T @ np.kron(np.eye(30), inverse) * weights
    parts = (np.linalg.solve(left @ EXOG, left) * fit.resid.to_numpy()).reshape(3, 30, 8)
    right = np.linalg.norm(parts.sum(axis=2), axis=1)
    assert np.diag(fit.cov_params()) != approx(right**2, rel=1e-2)
    with upstream():
        assert bfa.coefficients(fit).statistic == approx(fit.params.to_numpy() / right)
