"""Wald statistics that fall far below the likelihood ratio."""

import numpy as np
import pytest
import statsmodels.api as sm
from support import caveats, fitted, has

import bff_adapters as bfa

MODELS = {
    "Logit": sm.Logit,
    "Probit": sm.Probit,
    "MNLogit": sm.MNLogit,
    "GLM": lambda y, x: sm.GLM(y, x, sm.families.Binomial()),
}


def sample(seed, slope, n=80):
    rng = np.random.default_rng(seed)
    x = sm.add_constant(rng.normal(size=(n, 2)))
    return (rng.logistic(size=n) < slope * x[:, 1]).astype(float), x


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_it_warns_when_a_refit_shows_the_collapse(name):
    seen = set()
    for seed in range(12):
        y, x = sample(seed, [1, 5, 12][seed % 3])
        full, reduced = (fitted(MODELS[name](y, each)) for each in (x, x[:, [0, 2]]))
        wald = np.ravel(full.tvalues)[1] ** 2
        limit = max((3 if wald < 6.635 else 5) * wald, 3.84)
        expected = bool(wald < 10.83 and 2 * (full.llf - reduced.llf) > limit)
        with caveats():
            _, steep, flat = bfa.coefficients(full)
            others = bfa.terms(full)["x1"], bfa.bff(full, hypothesis=[0, 1, 0])
            mended = bfa.bff(full, reduced)
        if not has(steep.notes, "separation"):
            assert [has(each.notes, "Hauck") for each in (steep, *others)] == [expected] * 3
            assert not has(flat.notes + mended.notes, "Hauck")
            seen.add(expected)
    assert seen == {True, False}


@pytest.mark.slow
def test_a_strong_slope_in_a_small_sample_seldom_warns():
    with caveats() as texts:
        for seed in range(1000):
            y, x = sample(seed, 2, n=50)
            bfa.coefficients(fitted(sm.Logit(y, x[:, :2])))
    assert sum("Hauck" in text for text in texts) < 10
