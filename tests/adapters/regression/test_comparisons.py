"""A fit against another, or against its null model."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from scipy import optimize, stats
from statsmodels.miscmodels.ordinal_model import OrderedModel
from support import fitted, refused, upstream
from support.fits import FAMILY, LINK, TINY, D, poisson, tiny_ols

import bff_adapters as bfa


@pytest.mark.parametrize(
    ("other", "message"),
    [
        (poisson("inflated ~ x"), "responses"),
        (poisson("count ~ x", family=FAMILY.Gaussian()), "families"),
        (
            poisson("count ~ x", family=FAMILY.Poisson(LINK.Sqrt())),
            "links",
        ),
        (poisson("count ~ x", exposure=D.w), "exposures"),
        (poisson("count ~ x", freq_weights=D.w), "frequency weights"),
        (poisson("count ~ x", var_weights=D.w), "variance weights"),
        (poisson("count ~ I(x + z) + I(x - z)"), "same model"),
        (poisson("count ~ w"), "not nested"),
        (smf.poisson("count ~ x", D), "model classes"),
    ],
)
def test_fits_that_cannot_be_compared(other, message):
    with pytest.raises(bfa.BFFError, match=message):
        bfa.bff(poisson("count ~ x + z").fit(), fitted(other))


def test_other_settings_must_match():
    for first, second, message in [
        (smf.wls("y ~ x", D, weights=D.w), smf.wls("y ~ 1", D, weights=1 / D.w), "weights"),
        (
            smf.mixedlm("y ~ x", D, groups="cluster"),
            smf.mixedlm("y ~ 1", D, groups="g"),
            "groups",
        ),
        (
            OrderedModel(D.grade, D[["x", "z"]], distr="logit"),
            OrderedModel(D.grade, D[["x"]]),
            "links",
        ),
    ]:
        with pytest.raises(bfa.BFFError, match=message):
            bfa.bff(fitted(first), fitted(second))


def test_null_without_an_intercept():
    fit = fitted(sm.NegativeBinomial(D["count"], D[["x", "z"]]))
    best = optimize.minimize_scalar(
        lambda size: -stats.nbinom.logpmf(D["count"], size, size / (size + 1)).sum(),
        bounds=(0.01, 50),
    )
    assert bfa.bff(fit).statistic == approx(2 * (fit.llf + best.fun))
    fit = fitted(sm.MNLogit(D.grade, D[["x", "z"]]))
    assert bfa.bff(fit).statistic == approx(2 * (fit.llf + len(D) * np.log(3)))
    with upstream():
        fit = sm.GLM(D.time + 1, D.w, FAMILY.Gamma()).fit()
    with pytest.raises(bfa.BFFError, match="no null model"):
        bfa.bff(fit)


def test_fits_on_different_rows():
    data = TINY.assign(z=TINY.z.where(TINY.x != 8))
    full, reduced = tiny_ols("y ~ x + z", data), tiny_ols("y ~ x", data)
    with refused("rows"):
        bfa.bff(full, reduced)
    with refused("rows"):
        bfa.run_test(full.compare_f_test, reduced)
    result = bfa.bff(full, tiny_ols("y ~ x", data.dropna()))
    assert (result.statistic, result.df) == (approx(0.0045, abs=5e-5), 1)
