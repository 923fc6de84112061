"""Rule 7: no statistic depends on a variable's units or origin."""

import re

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from support import caveats, fitted, has, refused, upstream
from support.fits import POISSON, SEEN, D, R, ols
from support.models import MODELS, VETTED, fit_model

import bff_adapters as bfa

YEARS = " ~ x + year + I(year**2)"
PAIRS = {"cov_type": "cluster", "cov_kwds": {"groups": SEEN.pair}}

# The models whose response has units.
MEASURED = ["OLS", "WLS", "GLS", "GLSAR", "GLM", "MixedLM", "PHReg", "RLM", "QuantReg"]
MEASURED += ["AutoReg", "ARDL", "ARIMA", "SARIMAX"]


def last_and_overall(fit):
    return bfa.coefficients(fit).statistic[-1], bfa.bff(fit).statistic


@pytest.mark.slow
@pytest.mark.parametrize("name", VETTED)
def test_raw_against_centred_predictors(name):
    """The highest power's test, and the overall one, are the same in both forms."""
    rng = np.random.default_rng(sorted(MODELS).index(name))
    # Age is harmless; the rest are a year, an income and Unix time.
    for centre, unit, degree in [(50, 15, 1), (2015, 3, 2), (5e4, 2e4, 3), (1.7e9, 1e7, 1)]:
        origin, size = centre * rng.uniform(0.9, 1.1), unit * rng.uniform(0.5, 2)
        raw, centred = (
            " ~ x + " + " + ".join(f"I({u}**{k + 1})" for k in range(degree))
            for u in (f"({origin} + {size} * z)", "z")
        )
        right = last_and_overall(fit_model(name, centred))
        try:
            fit = fit_model(name, raw)
        except (np.linalg.LinAlgError, ValueError):
            continue
        with caveats() as warned:
            try:
                found = last_and_overall(fit)
            except bfa.BFFError as error:
                assert "Centre and rescale" in str(error)
                assert centre != 50
                continue
        if any("overdispersed" not in text for text in warned):
            # The optimiser has stopped short, on columns too tame to be blamed for it.
            assert has(warned, "standardized predictors")
            assert found != approx(right, rel=1e-4)
        else:
            assert found == approx(right, rel=0.011, abs=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("name", MEASURED)
def test_the_responses_units(name):
    right = last_and_overall(fit_model(name))
    for unit in (1e-6, 1e-3, 1e3, 1e6):
        fit = fit_model(name, data=D.assign(y=unit * D.y, time=unit * D.time))
        with caveats() as warned:
            try:
                found = last_and_overall(fit)
            except bfa.BFFError as error:
                assert re.search("[Rr]escale|[Mm]ultiply", str(error))
                continue
        assert has(warned, "did not converge") or found == approx(right, rel=0.02)


@pytest.mark.parametrize(
    ("formula", "make", "options", "key"),
    [
        ("y", smf.ols, {}, "years_f"),
        ("y", smf.ols, PAIRS, "years_clustered_f"),
        ("y", smf.ols, {"cov_type": "HC3"}, "years_hc3_f"),
        ("count", lambda *a: smf.glm(*a, family=POISSON()), {}, "years_poisson_lr"),
    ],
)
def test_a_year_and_its_square_against_r(formula, make, options, key):
    fit = fitted(make(formula + YEARS, SEEN), **options)
    assert bfa.bff(fit).statistic == approx(R[key], rel=1e-6)


def test_mixed_years_against_r():
    fits = [
        fitted(smf.mixedlm("y" + f, SEEN, groups="pair"), reml=False)
        for f in (YEARS, " ~ x")
    ]
    assert bfa.bff(*fits).statistic == approx(R["years_mixed_lr"], rel=1e-3)


def test_a_sandwich_spoilt_by_scaling_is_right_or_refused():
    fit = fitted(smf.glm("count" + YEARS, SEEN, family=POISSON()), cov_type="HC0")
    try:
        assert bfa.bff(fit).statistic == approx(R["years_poisson_hc0"], rel=1e-4)
    except bfa.BFFError as error:
        assert "changed its standard errors" in str(error)


def test_a_joint_test_keeps_its_rank():
    fit = ols("y ~ x + income + I(income**2)", D.assign(income=5e4 * np.exp(0.6 * D.z)))
    result = bfa.bff(fit, hypothesis=np.eye(4)[1:])
    assert (result.df, result.statistic) == (3, approx(fit.fvalue))
    with upstream(), refused("f_test has lost part of the hypothesis"):
        bfa.run_test(fit.f_test, np.eye(4)[1:])


def test_powers_that_rounding_makes_aliased():
    powers = " + ".join(f"I((1e4 + z)**{k})" for k in range(1, 5))
    for model in (smf.ols, smf.glm, smf.rlm):
        with refused("Centre and rescale"):
            bfa.bff(fitted(model(f"y ~ x + {powers}", D)))
    cohorts = SEEN.assign(age=20 + SEEN.trials, born=SEEN.year - 20 - SEEN.trials)
    assert bfa.bff(ols("y ~ year + age + born", cohorts)).df == 2


def test_quantile_regression_of_a_tiny_response():
    assert bfa.bff(fitted(smf.quantreg("I(y / 1e3) ~ x", D))).statistic == approx(
        bfa.bff(fitted(smf.quantreg("y ~ x", D))).statistic, rel=0.01
    )
    with refused("response is so small"):
        bfa.bff(fitted(smf.quantreg("I(y / 1e8) ~ x", D), q=0.25))


def test_published_data():
    longley = sm.datasets.longley.load_pandas()
    data = longley.endog, sm.add_constant(longley.exog)
    # NIST's certified F.
    assert bfa.bff(sm.OLS(*data).fit()).statistic == approx(330.285339234588, rel=1e-8)
    with refused("do not solve the model's equations"):
        bfa.bff(fitted(sm.QuantReg(*data)))


def test_a_fit_at_its_maximum_is_not_called_unconverged():
    model = smf.logit("event ~ x", D)
    fit = fitted(model, maxiter=3)
    assert not fit.mle_retvals["converged"]
    assert bfa.bff(fit).statistic == approx(fitted(model).llr, rel=1e-6)
