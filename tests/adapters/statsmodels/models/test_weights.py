"""What n counts when rows have weights, trials or counts."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from scipy import stats
from support import fitted, has, refused, same_curve, upstream
from support.fits import BINOMIAL, POISSON, SEEN, D, R

import bff_adapters as bfa

SURVEY = np.random.default_rng(0).uniform(2500, 10000, 240)


def logistic(formula="event ~ x", data=D, **weights):
    with upstream():
        return smf.glm(formula, data, family=BINOMIAL(), **weights)


@pytest.mark.parametrize("weights", [SURVEY, SURVEY.round(), SURVEY / SURVEY.sum()])
def test_sampling_weights_do_not_count(weights):
    result = bfa.bff(fitted(logistic(var_weights=weights), cov_type="HC0"))
    plain = bfa.bff(fitted(logistic(var_weights=weights / weights.mean()), cov_type="HC0"))
    assert result.n == 240
    same_curve(result, plain, 1e-5)


@pytest.mark.parametrize("kind", ["var_weights", "freq_weights"])
def test_sampling_weights_taken_as_counts(kind):
    with pytest.warns(bfa.BFFWarning, match="sampling weights"):
        bfa.bff(fitted(logistic(**{kind: SURVEY})))


def test_frequencies_that_sum_to_one():
    with refused("weights of this GLM fit add up to 1,"):
        bfa.bff(fitted(smf.glm("y ~ x", D, freq_weights=np.full(240, 1 / 240))))


def test_trials_count_under_a_sandwich():
    for model in (
        logistic("successes + failures ~ x", SEEN),
        logistic("I(successes / trials) ~ x", SEEN, var_weights=SEEN.trials),
    ):
        slope = bfa.coefficients(fitted(model, cov_type="HC0"))["x"]
        assert (slope.statistic, slope.n) == (approx(R["trials_hc0_z"]), SEEN.trials.sum())


def test_binomial_gee():
    def gee(formula, **options):
        return smf.gee(formula, "pair", SEEN, family=BINOMIAL(), **options)

    shares = gee("I(successes / trials) ~ x", weights=SEEN.trials.to_numpy(float))
    assert bfa.bff(fitted(shares)).n == SEEN.trials.sum()
    with pytest.warns(bfa.BFFWarning, match="weights=trials"):
        bfa.bff(fitted(gee("successes + failures ~ x")))
    with refused("naive standard errors are wrong"):
        bfa.bff(fitted(gee("successes + failures ~ x"), cov_type="naive"))


@pytest.mark.parametrize("make", [smf.poisson, lambda *a: smf.glm(*a, family=POISSON())])
def test_a_log_linear_model_points_to_the_tables_n(make):
    table = np.array([[30, 20, 25], [15, 35, 40]])
    cells = pd.DataFrame([(*at, k) for at, k in np.ndenumerate(table)], columns=list("abk"))
    fits = [fitted(make(f"k ~ C(a) {sign} C(b)", cells)) for sign in "*+"]
    with pytest.warns(bfa.BFFWarning, match="pass n=165"):
        bfa.bff(*fits)
    g_test = bfa.run_test(stats.chi2_contingency, table, lambda_="log-likelihood")
    same_curve(bfa.bff(*fits, n=165), g_test, 1e-6)
    assert not has(bfa.bff(fitted(make("count ~ g", D))).notes, "cells")


def test_weights_on_counts_warn_and_on_rates_do_not():
    with pytest.warns(bfa.BFFWarning, match="sampling weights"):
        bfa.bff(fitted(smf.glm("count ~ x", D, family=POISSON(), var_weights=SURVEY)))
    rates = fitted(smf.glm("I(count / w) ~ x", D, family=POISSON(), var_weights=D.w))
    counts = fitted(smf.glm("count ~ x", D, family=POISSON(), exposure=D.w))
    same_curve(bfa.bff(rates), bfa.bff(counts), 1e-6)


@pytest.mark.parametrize("kind", ["robust", "bias_reduced"])
def test_a_weighted_gees_sandwich(kind):
    """The sandwich, written out. A group has as many rows as the model has columns."""
    weights = np.exp(0.8 * D.x * np.tile([1, -1], 120) + 0.5 * D.z).to_numpy()
    structure = sm.cov_struct.Exchangeable()
    model = smf.gee("y ~ x + z + w", D.index // 4, D, cov_struct=structure, weights=weights)
    fit = fitted(model, cov_type=kind)
    x, residuals = (
        model.exog.reshape(60, 4, 4),
        np.reshape(fit.resid.to_numpy(), (60, 4, 1)),
    )
    inverse = np.linalg.inv(structure.covariance_matrix(np.zeros(4), 0)[0])
    left = x.transpose(0, 2, 1) @ inverse * weights.reshape(60, 1, 4)
    bread = np.linalg.inv((left @ x).sum(axis=0))
    if kind == "bias_reduced":
        residuals = np.linalg.solve(np.eye(4) - x @ bread @ left, residuals)
    right = np.linalg.norm(bread @ left @ residuals, axis=0).ravel()
    assert bfa.coefficients(fit).se == approx(right, rel=1e-6)
