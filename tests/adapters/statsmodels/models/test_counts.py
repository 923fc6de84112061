"""Count models, and the Poisson GLMs that equal them."""

import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from support import fitted, has, near, refused, upstream
from support.fits import POISSON, TINY

import bff_adapters as bfa


def test_null_keeps_the_exposure():
    y, x = [2, 9, 4, 30, 11, 52], sm.add_constant([0, 0, 0, 1, 1, 1])
    exposure = [10, 50, 20, 80, 30, 150]
    for model in (
        sm.GLM(y, x, POISSON(), exposure=exposure),
        sm.Poisson(y, x, exposure=exposure),
    ):
        assert bfa.bff(fitted(model)).statistic == approx(6.269338, abs=5e-7)


def test_no_intercept():
    for model in (
        sm.Poisson(TINY.y, TINY[["x", "z"]]),
        sm.GLM(TINY.y, TINY[["x", "z"]], POISSON()),
    ):
        result = bfa.bff(fitted(model))
        assert (result.statistic, result.df) == (near(197.5), 2)


@pytest.mark.parametrize("model", [smf.poisson, lambda *a: smf.glm(*a, family=POISSON())])
def test_constrained(model):
    with upstream():
        fit = model("y ~ x + z", TINY).fit_constrained("z = 0.3")
    with refused("constrained"):
        bfa.bff(fit)
    with pytest.warns(bfa.BFFWarning, match="1 of 3 rows"):
        assert has(bfa.coefficients(fit)["z"].notes, "constraint")
