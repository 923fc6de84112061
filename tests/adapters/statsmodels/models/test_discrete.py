"""Null models and saved fits of the models that an optimiser fits."""

import pickle

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from support import fitted, has
from support.fits import SEEN, D, R, poisson

import bff_adapters as bfa


def test_loaded_negative_binomial_against_r():
    fits = [fitted(smf.negativebinomial(f, SEEN)) for f in ("count ~ x + z", "count ~ x")]
    full, reduced = pickle.loads(pickle.dumps(fits))
    assert bfa.bff(full).statistic == approx(R["negbin_overall_lr"], abs=1e-4)
    assert bfa.bff(full, reduced).statistic == approx(R["negbin_nested_lr"], abs=1e-4)


def test_a_null_model_short_of_its_maximum():
    model = sm.ZeroInflatedNegativeBinomialP.from_formula("inflated ~ x", SEEN)
    fit = fitted(model, maxiter=500)
    assert bfa.bff(fit).statistic == approx(R["zinb_lr"], abs=1e-3)
    fit.set_null_options(method="nm", maxiter=2, start_params=[0.0, 0.0, 1.0])
    with pytest.warns(bfa.BFFWarning, match="not the null model's maximum"):
        assert bfa.bff(fit).statistic == approx(R["zinb_lr"], abs=1e-3)


@pytest.mark.parametrize("model", [smf.logit("event ~ x", D), poisson("count ~ x")])
def test_hc3_is_called_hc0_where_it_is(model):
    fit = fitted(model, cov_type="HC3")
    assert fit.bse.tolist() == approx(fitted(model, cov_type="HC0").bse.tolist())
    assert has(bfa.bff(fit).notes, "computes HC0 when asked for HC3")
    assert has(bfa.bff(smf.ols("y ~ x", D).fit(cov_type="HC3")).notes, "covariance (HC3)")


def test_a_fractional_response():
    shares = D.assign(p=1 / (1 + np.exp(-D.y)))
    formulas = "p ~ x + z", "p ~ z"
    right = [fitted(smf.glm(f, shares, family=sm.families.Binomial())) for f in formulas]
    fits = [fitted(smf.logit(f, shares)) for f in formulas]
    assert bfa.bff(*fits).statistic == approx(right[1].deviance - right[0].deviance)
    with pytest.warns(bfa.BFFWarning, match="LLR p-value"):
        assert bfa.bff(fits[0]).statistic == approx(
            right[0].null_deviance - right[0].deviance
        )
    # Only statsmodels 0.14 lets a Probit be built on fractions.
    with pytest.raises(ValueError, match=r"Use GLM|must be binary"):
        bfa.coefficients(fitted(smf.probit("p ~ x", shares)))
