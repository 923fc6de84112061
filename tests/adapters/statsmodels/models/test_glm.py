"""Generalised linear models."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from support import fitted, near, refused, same_curve
from support.fits import BINOMIAL, FAMILY, LINK, POISSON, TINY, D, poisson

import bff_adapters as bfa


def test_binomial_routes():
    logit, glm = (
        fitted(smf.logit("event ~ g", D)),
        smf.glm("event ~ g", D, family=FAMILY.Binomial()),
    )
    groups = D.groupby("g").event.agg(wins="sum", size="size").reset_index()
    grouped = smf.glm("wins + I(size - wins) ~ g", groups, family=FAMILY.Binomial())
    for other in (glm.fit(), fitted(grouped)):
        same_curve(bfa.bff(other), bfa.bff(logit))
        same_curve(bfa.coefficients(other), bfa.coefficients(logit), 1e-6)


def test_grouped_binomial_keeps_its_trials_beside_an_offset():
    groups = D.groupby(["g", "w"]).event.agg(wins="sum", size="size").reset_index()
    groups = groups.iloc[1:]
    rows = D.merge(groups[["g", "w"]])
    grouped = smf.glm(
        "wins + I(size - wins) ~ g", groups, family=FAMILY.Binomial(), offset=groups.w / 3
    )
    full, null = (
        fitted(smf.logit(formula, rows, offset=rows.w / 3))
        for formula in ("event ~ g", "event ~ 1")
    )
    same_curve(bfa.bff(grouped.fit()), bfa.bff(full, null))


@pytest.mark.parametrize(
    ("response", "family"),
    [
        ("y", FAMILY.Gaussian()),
        ("event", FAMILY.Binomial(LINK.CLogLog())),
        ("count", FAMILY.Poisson()),
        ("count", FAMILY.NegativeBinomial(alpha=0.4)),
        ("count", FAMILY.Tweedie(var_power=1.4)),
        ("time", FAMILY.Gamma(LINK.Log())),
        ("I(time + 1)", FAMILY.InverseGaussian(LINK.Log())),
    ],
)
@pytest.mark.parametrize("offset", [None, 0.1 * D.z])
def test_glm_drop_in_deviance(response, family, offset):
    full, null = (
        smf.glm(
            f"{response} ~ {terms}", D, family=family, offset=offset, freq_weights=D.w
        ).fit(tol=1e-12)
        for terms in ("x + g", "1")
    )
    expected = (null.deviance - full.deviance) / full.scale
    for result in (bfa.bff(full), bfa.bff(null, full)):
        assert (result.statistic, result.df, result.n) == (approx(expected), 3, D.w.sum())


def test_a_glm_that_stalls_away_from_its_maximum():
    model = poisson("count ~ x")
    fit = fitted(model, tol=1e6, start_params=[4.0, 0.0])
    assert fit.converged
    assert fit.params["Intercept"] > model.fit().params["Intercept"] + 0.5
    with pytest.warns(bfa.BFFWarning, match="did not converge"):
        bfa.coefficients(fit)


def test_glm_scale():
    assert bfa.bff(smf.glm("y ~ x", TINY).fit()).statistic == near(39.72)
    assert bfa.bff(
        smf.glm("y ~ x", TINY, family=POISSON()).fit(scale="X2")
    ).statistic == near(36.09)
    data = TINY.assign(y=[0, 0, 1, 0, 0, 1, 0, 1, 1, 0, 1, 1])
    fit = smf.glm("y ~ x", data, family=BINOMIAL()).fit(scale="X2")
    assert bfa.bff(fit).statistic == near(2.613)


def test_pearson_scale_of_a_two_column_response():
    wins, x = np.array([2, 12, 7, 17]), sm.add_constant(np.arange(4))
    counts = sm.GLM(np.c_[wins, 20 - wins], x, BINOMIAL())
    shares = sm.GLM(wins / 20, x, BINOMIAL(), var_weights=np.full(4, 20)).fit(scale="X2")
    with refused(f"scale={shares.scale:.8g}"):
        bfa.bff(counts.fit(scale="X2"))
    mended = bfa.bff(counts.fit(scale=float(shares.scale)))
    with pytest.warns(bfa.BFFWarning, match="only 2 residual df"):
        assert mended.statistic == approx(bfa.bff(shares).statistic)


def test_glm_n():
    assert bfa.bff(smf.glm("y ~ x", TINY, freq_weights=[2] * 8 + [1] * 4).fit()).n == 20
    wins, x = np.array([4, 9, 11, 16]), sm.add_constant(np.arange(4))
    counts = bfa.bff(sm.GLM(np.c_[wins, 20 - wins], x, family=BINOMIAL()).fit())
    shares = bfa.bff(
        sm.GLM(wins / 20, x, family=BINOMIAL(), var_weights=np.full(4, 20)).fit()
    )
    assert (counts.n, shares.n, shares.statistic) == (80, 80, approx(counts.statistic))
