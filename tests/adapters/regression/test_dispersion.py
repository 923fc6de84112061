"""Overdispersion, and an estimated scale that a test takes as known."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.discrete.conditional_models import ConditionalPoisson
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
    with pytest.warns(bfa.BFFWarning, match="overstated. For a t or F test, call coeff"):
        bfa.bff(model.fit(use_t=True))
    assert bfa.terms(model.fit(use_t=True))["g"].df_denom == 7
    with caveats() as warned:
        bfa.bff(model.fit(scale=2.0))
        bfa.bff(smf.glm("y ~ x + z + g", D).fit())
    assert not warned


RNG = np.random.default_rng(3)
X, GROUP = sm.add_constant(RNG.normal(size=300)), np.arange(300) // 5
RATE = np.exp(X @ [1, 0.3])
HEALTHY, SPREAD = RNG.poisson(RATE), RNG.poisson(RATE * RNG.gamma(1, size=300))
ZEROS = RNG.random(300) < 0.3
DUMMIES = np.c_[X[:, 1], np.eye(60)[GROUP]]


def inflated(y, **options):
    return fitted(sm.ZeroInflatedPoisson(y * ~ZEROS, X), **options)


def truncated(y, limit=0, **options):
    return fitted(sm.TruncatedLFPoisson(y, X, truncation=limit), method="newton", **options)


def hurdle(y, **options):
    return fitted(sm.HurdleCountModel(y * ~ZEROS, X, **options), method="newton")


def conditional(y):
    return fitted(ConditionalPoisson(y, X[:, 1:], groups=GROUP))


def with_dummies(y, **options):
    return fitted(sm.Poisson(y, DUMMIES), **options)


@pytest.mark.parametrize(
    ("make", "advice", "mended"),
    [
        (inflated, "cov_type='HC0'", lambda y: inflated(y, cov_type="HC0")),
        (truncated, "cov_type='HC0'", lambda y: truncated(y, cov_type="HC0")),
        (hurdle, "dist='negbin'", lambda y: hurdle(y, dist="negbin")),
        (
            conditional,
            "a dummy for each group",
            lambda y: with_dummies(y, cov_type="cluster", cov_kwds={"groups": GROUP}),
        ),
    ],
)
def test_overdispersion_in_the_other_poisson_models(make, advice, mended):
    with pytest.warns(bfa.BFFWarning, match=f"overdispersed.*{advice}"):
        bfa.coefficients(make(SPREAD))
    for fit in (make(HEALTHY), mended(SPREAD)):
        assert not has(bfa.bff(fit, hypothesis="x1 = 0").notes, "overdispersed")


@pytest.mark.parametrize("limit", [0, 2])
def test_pearsons_statistic_of_truncated_counts(limit):
    fit, values = truncated(SPREAD, limit), np.arange(limit + 1, 200)
    chances = stats.poisson.pmf(values, np.exp(fit.model.exog @ fit.params)[:, None])
    chances /= chances.sum(axis=1, keepdims=True)
    mean = chances @ values
    squares = (fit.model.endog - mean) ** 2 / (chances @ values**2 - mean**2)
    ratio = squares.sum() / (mean.size - 2)
    with pytest.warns(bfa.BFFWarning, match=f"df = {ratio:.2f} among .* above {limit}"):
        bfa.coefficients(fit)


def test_pearsons_statistic_within_groups_is_that_with_dummies():
    ratio = pearson(sm.GLM(SPREAD, DUMMIES, POISSON()).fit())
    with pytest.warns(bfa.BFFWarning, match=f"df = {ratio:.2f}"):
        bfa.coefficients(conditional(SPREAD))
