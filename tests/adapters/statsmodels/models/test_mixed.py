"""Mixed models."""

import numpy as np
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from support import fitted, near, refused
from support.fits import TINY, D

import bff_adapters as bfa


def test_variance_parameters_get_no_bff():
    fit = fitted(smf.mixedlm("y ~ x", D, groups="cluster"))
    assert bfa.coefficients(fit).labels == ("Intercept", "x")
    assert bfa.bff(fit, hypothesis=np.array([0, 1])).statistic == approx(
        fit.tvalues["x"] ** 2
    )
    with pytest.raises(bfa.BFFError, match="variance"):
        bfa.bff(fit, hypothesis=np.array([0, 0, 1]))


def test_mixed_and_gee_likelihoods():
    data = TINY.assign(k=TINY.x % 3, y=TINY.y + 4 * (TINY.x % 3))
    models = [smf.mixedlm(formula, data, groups="k") for formula in ("y ~ x", "y ~ 1")]
    ml = [fitted(model, reml=False) for model in models]
    # Refitting overwrites the models' own `reml`.
    reml = [fitted(model) for model in models]
    assert bfa.bff(*ml).statistic == near(15.39)
    with refused("reml=False"):
        bfa.bff(*reml)
    with refused("hypothesis="):
        bfa.bff(*(smf.gee(formula, "k", data).fit() for formula in ("y ~ x", "y ~ 1")))


def test_tests_that_leave_out_the_variances():
    fit = fitted(smf.mixedlm("y ~ x + g", D, groups="cluster"))
    square = pytest.approx(fit.tvalues["x"] ** 2)
    assert bfa.bff(fit, hypothesis=[[0, 0, 0, 1]]).statistic == square
    assert bfa.bff(fit, hypothesis=([[0, 0, 0, 1]], [0])).statistic == square
    assert bfa.run_test(fit.wald_test_terms, scalar=True)["x"].statistic == square


def test_a_group_level_predictor_with_few_groups():
    fit = fitted(smf.mixedlm("y ~ x + arm", D.assign(arm=D.cluster % 2), groups="cluster"))
    with pytest.warns(bfa.BFFWarning, match=r"only 30 groups.*\['arm'\]"):
        bfa.coefficients(fit)
