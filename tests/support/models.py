"""A row for each statsmodels model, as a function of a formula and the data."""

import numpy as np
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import linalg, special
from statsmodels.discrete import conditional_models, truncated_model
from statsmodels.miscmodels.ordinal_model import OrderedModel
from statsmodels.othermod.betareg import BetaModel

from bff_adapters._adapters.registry import Role, supported
from support import fitted, noise, study, upstream

VETTED = sorted(
    name.rpartition(".")[2]
    for name in supported(Role.MODEL)
    if name.startswith("statsmodels")
)
STUDY = study()


def columns(formula, data):
    """A formula's columns, for the models that take no formula or no constant."""
    return smf.ols("y" + formula, data).data.orig_exog.iloc[:, 1:]


def correlated(size):
    return linalg.toeplitz(0.3 ** np.arange(size))


MODELS = {
    "OLS": lambda f, D: smf.ols("y" + f, D),
    "WLS": lambda f, D: smf.wls("y" + f, D, weights=D.w),
    "GLS": lambda f, D: smf.gls("y" + f, D, sigma=correlated(len(D))),
    "GLM": lambda f, D: smf.glm(
        "time" + f, D, family=sm.families.Gamma(sm.families.links.Log())
    ),
    "Logit": lambda f, D: smf.logit("event" + f, D),
    "Probit": lambda f, D: smf.probit("event" + f, D),
    "MNLogit": lambda f, D: smf.mnlogit("grade" + f, D),
    "Poisson": lambda f, D: smf.poisson("count" + f, D, exposure=D.w),
    "NegativeBinomial": lambda f, D: smf.negativebinomial("count" + f, D),
    "OrderedModel": lambda f, D: OrderedModel.from_formula("grade" + f, D),
    **{
        name: lambda f, D, name=name: getattr(sm, name).from_formula("inflated" + f, D)
        for name in VETTED
        if name.startswith("ZeroInflated")
    },
    "MixedLM": lambda f, D: smf.mixedlm("y" + f, D, groups="cluster"),
    "GEE": lambda f, D: smf.gee("count" + f, D.index // 4, D, family=sm.families.Poisson()),
    "PHReg": lambda f, D: smf.phreg("time" + f, D, status=D.event.to_numpy()),
    "RLM": lambda f, D: smf.rlm("y" + f, D),
    "QuantReg": lambda f, D: smf.quantreg("y" + f, D),
    "GLSAR": lambda f, D: sm.GLSAR.from_formula("y" + f, D, rho=np.array([0.3])),
    "BetaModel": lambda f, D: BetaModel.from_formula("I(1 / (1 + np.exp(-y)))" + f, D),
    **{
        name: lambda f, D, name=name: getattr(sm, name).from_formula("count" + f, D)
        for name in ("NegativeBinomialP", "GeneralizedPoisson")
    },
    **{
        name: lambda f, D, name=name: getattr(truncated_model, name).from_formula(
            "count" + f, D
        )
        for name in (
            "TruncatedLFPoisson",
            "TruncatedLFNegativeBinomialP",
            "HurdleCountModel",
        )
    },
    "ConditionalLogit": lambda f, D: conditional_models.ConditionalLogit(
        D.event, columns(f, D), groups=D.cluster
    ),
    "ConditionalPoisson": lambda f, D: conditional_models.ConditionalPoisson(
        D["count"], columns(f, D), groups=D.cluster
    ),
    "OrdinalGEE": lambda f, D: sm.OrdinalGEE(D.grade, columns(f, D), D.index // 4),
    "NominalGEE": lambda f, D: smf.nominal_gee("grade" + f, D.index // 2, D),
    "AutoReg": lambda f, D: sm.tsa.AutoReg(D.y, 1, exog=columns(f, D)),
    "ARDL": lambda f, D: sm.tsa.ARDL(D.y, 1, columns(f, D), 0),
    "ARIMA": lambda f, D: sm.tsa.ARIMA(D.y, columns(f, D), (1, 0, 0)),
    "SARIMAX": lambda f, D: sm.tsa.SARIMAX(D.y, columns(f, D), (1, 0, 0), trend="c"),
}


def fit_options(name):
    if name.startswith(("Zero", "Negative", "Ordered", "Trunc", "General", "Hurdle")):
        return {"method": "bfgs", "maxiter": 500}
    return {"reml": False} if name == "MixedLM" else {}


def fit_model(name, formula=" ~ x + g", data=STUDY, **options):
    with upstream():
        return fitted(MODELS[name](formula, data), **fit_options(name), **options)


def healthy(name, seed, size):
    """Data with no effect, whose response has the distribution that this model states."""
    data, rng = noise(size, seed), np.random.default_rng([seed, 2])
    shared = rng.normal(0, 0.7, size)[data.cluster]
    if name == "WLS":
        data["y"] /= np.sqrt(data.w)
    elif name in ("GLS", "GLSAR"):
        data["y"] = np.linalg.cholesky(correlated(size)) @ data.y.to_numpy()
    elif name == "MixedLM":
        data["y"] += shared
    elif name == "BetaModel":
        data["y"] = special.logit(rng.beta(3, 4, size))
    elif name == "Poisson":
        data["count"] = rng.poisson(2 * data.w)
    elif name == "ZeroInflatedPoisson":
        # At a low mean, the estimates of the two parts depend on each other.
        data["count"] = rng.poisson(0.7, size)
    elif name == "ConditionalLogit":
        data["cluster"] = data.index // 4
    elif name == "ConditionalPoisson":
        data["count"] = rng.poisson(2 * np.exp(shared))
    elif "NegativeBinomial" in name or "Generalized" in name:
        data["count"] = rng.negative_binomial(3, 3 / 7, size)
    data["inflated"] = data["count"] * (rng.random(size) < 0.6)
    return data
