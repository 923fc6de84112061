"""Overdispersion, and an estimated scale that a test takes as known."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from support import caveats, fitted, has, upstream
from support.ecosystem import library
from support.fits import BINOMIAL, POISSON, TINY, D

import bff_adapters as bfa

pytestmark = pytest.mark.filterwarnings("error")


def pearson(fit):
    return fit.pearson_chi2 / fit.df_resid


def test_overdispersed_counts_warn_in_every_test():
    ratio = pearson(smf.glm("count ~ x + g", D, family=POISSON()).fit())
    model = smf.poisson("count ~ x + g", D)
    fit, smaller = fitted(model), fitted(smf.poisson("count ~ x", D))
    for call in (
        bfa.coefficients,
        bfa.terms,
        bfa.bff,
        lambda fit: bfa.bff(fit, smaller),
        lambda fit: bfa.bff(fit, hypothesis="x = 0"),
    ):
        with pytest.warns(bfa.BFFWarning, match=f"df = {ratio:.2f}.*cov_type='HC0'"):
            call(fit)
        assert not has(call(fitted(model, cov_type="HC0")).notes, "overdispersed")


def test_overdispersed_counts_in_pyfixest():
    ratio = pearson(smf.glm("count ~ x + g", D, family=POISSON()).fit())
    with upstream():
        fit = library("pyfixest").fepois("count ~ x | g", D, vcov="iid")
    with pytest.warns(bfa.BFFWarning, match=f"df = {ratio:.2f}.*vcov='hetero'"):
        bfa.coefficients(fit)


def test_overdispersed_trials_and_the_scale_that_mends_them():
    rng = np.random.default_rng(0)
    wins, x = rng.binomial(20, rng.beta(2, 4, 40)), sm.add_constant(rng.normal(size=40))
    shares = sm.GLM(wins / 20, x, BINOMIAL(), var_weights=np.full(40, 20))
    scale = f"{pearson(shares.fit()):#.4g}"
    for model in (shares, sm.GLM(np.c_[wins, 20 - wins], x, BINOMIAL())):
        with pytest.warns(bfa.BFFWarning, match=f"scale={scale} and use_t=True"):
            bfa.coefficients(model.fit())
        assert bfa.coefficients(model.fit(scale=float(scale), use_t=True))["x1"].df == 38


def test_what_is_not_overdispersion():
    rng = np.random.default_rng(0)
    x = sm.add_constant(rng.normal(size=200))
    y = rng.poisson(np.exp(x @ [1, 1]))
    full, null = (fitted(sm.Poisson(y, each)) for each in (x, x[:, :1]))
    weighted = smf.glm("event ~ x", D, family=BINOMIAL(), var_weights=3 * D.w).fit()
    # One event where almost none was expected is most of Pearson's statistic.
    rare = rng.poisson(np.exp(x @ [-3, 2.5]))
    rare[x[:, 1].argmin()] = 1
    sparse = sm.GLM(rare, x, POISSON()).fit()
    assert pearson(sparse) > 3
    for result in (bfa.bff(full, null), bfa.bff(weighted), bfa.bff(sparse)):
        assert not has(result.notes, "overdispersed")


def test_an_estimated_scale_on_few_df():
    model = smf.glm("y ~ x + z + g", TINY)
    for call in (bfa.coefficients, bfa.terms, bfa.bff):
        with pytest.warns(bfa.BFFWarning, match="only 7 residual df.*use_t=True"):
            call(model.fit())
    assert bfa.terms(model.fit(use_t=True))["g"].df_denom == 7
    with caveats() as warned:
        bfa.bff(model.fit(scale=2.0))
        bfa.bff(smf.glm("y ~ x + z + g", D).fit())
    assert not warned
