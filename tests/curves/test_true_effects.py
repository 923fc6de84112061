"""A true or observed effect has one meaning, whichever statistic measures it."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import integrate, stats
from support import caveats

import bff_adapters as bfa


def test_the_observed_rmses_of_two_groups_is_cohens_f():
    noise = stats.zscore(np.random.default_rng(0).normal(size=(2, 5000)), axis=1)
    result = bfa.run_test(stats.f_oneway, noise[0] - 0.2, noise[1] + 0.2)
    assert result.observed_omega == approx(0.2, rel=1e-3)
    assert result.posterior(0.2).mean() == approx(0.2, rel=0.01)
    three = bfa.from_f(4.05, df=2, df_denom=82, n=85)
    assert three.observed_omega == approx(0.218282, abs=1e-6)


def test_one_analysis_has_one_power():
    as_f, as_t = bfa.plan("F", df=1, omega=0.2), bfa.plan("coefficient", omega=0.2)
    assert as_f.power([100, 400]) == approx(as_t.power([100, 400]))
    assert as_f.sample_size() == approx(as_t.sample_size(), abs=1)


def test_a_flat_prior_gives_the_confidence_interval():
    engel = sm.datasets.engel.load_pandas().data
    fit = sm.OLS.from_formula("foodexp ~ income", engel).fit()
    for table in (bfa.coefficients, bfa.terms):
        posterior = table(fit, effect_size="raw")["income"].posterior(0.485)
        assert posterior.interval() == approx(fit.conf_int().loc["income"], abs=1e-4)


@pytest.mark.parametrize("df", [1, 4, 60])
@pytest.mark.parametrize("estimates", [[0.9], [0.9, 0.2, 1.4]])
def test_a_posterior_in_own_units_against_quadrature(estimates, df):
    se = np.array([0.3, 0.2, 0.5])[: len(estimates)]
    studies = bfa.from_estimate(estimates, se, df=df)
    with caveats():
        result = bfa.combine(studies, effect="common") if se.size > 1 else studies[0]

    def joint(b):
        return b * b * np.exp(-4 * b * b) * np.prod(stats.t.pdf((estimates - b) / se, df))

    def area(f, high=9):
        return integrate.quad(lambda b: f(np.float64(b)), -9, high, points=[0], epsabs=0)[0]

    posterior, total = result.posterior(0.5), area(joint)
    assert posterior.mean() == approx(area(lambda b: b * joint(b)) / total)
    assert area(joint, posterior.interval(0.9)[1]) / total == approx(0.95)
