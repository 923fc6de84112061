"""Coefficients and contrasts in their own units, and as ratios."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from support import fitted, has, refused, upstream
from support.fits import BINOMIAL, LINK, POISSON, D, ols
from test_contract import VETTED, corrected, fit_model, listed

import bff_adapters as bfa

SPECTOR = sm.datasets.spector.load_pandas().data
LOGIT = fitted(smf.logit("GRADE ~ GPA + TUCE + PSI", SPECTOR))


def test_an_odds_ratio_by_every_route():
    options = {"effect_size": "ratio"}
    for result in (
        bfa.coefficients(LOGIT, **options)["PSI"],
        bfa.terms(LOGIT, **options)["PSI"],
        bfa.bff(LOGIT, hypothesis="PSI = 0", **options),
        bfa.run_test(LOGIT.t_test, "PSI", **options),
        bfa.run_test(LOGIT.wald_test, "PSI", scalar=True, **options),
    ):
        assert result.log_bf([3, 1 / 3]) == approx(1.233106, abs=1e-6)
        assert (result.estimate, result.se) == approx((LOGIT.params.PSI, LOGIT.bse.PSI))
        assert result.observed_omega == approx(np.exp(LOGIT.params.PSI))
        assert result.sentence(3).startswith("odds ratio = 10.8")


@pytest.mark.slow
@pytest.mark.parametrize("name", VETTED)
def test_raw_needs_only_the_estimate_and_its_error(name):
    fit = fit_model(name)
    table = bfa.coefficients(fit, effect_size="raw")
    fit = corrected(name, fit)
    params, errors = (listed(name, v)[: len(table)] for v in (fit.params, fit.bse))
    assert (table.estimate, table.se) == (approx(params), approx(errors))
    assert table.tau2(0.3) == approx((0.3 / errors) ** 2 / 2)
    assert bfa.coefficients(fit, n=10**6, effect_size="raw").bf(0.3) == approx(
        table.bf(0.3)
    )


with upstream():
    LOG_BINOMIAL = smf.glm("event ~ g", D, family=BINOMIAL(LINK.Log()))


@pytest.mark.parametrize(
    ("model", "name"),
    [
        (smf.poisson("count ~ x", D), "rate ratio"),
        (smf.glm("event ~ x", D, family=POISSON()), "risk ratio"),
        (LOG_BINOMIAL, "risk ratio"),
        (smf.glm("time ~ x", D, family=sm.families.Gamma(LINK.Log())), "ratio of means"),
        (smf.phreg("time ~ x", D), "hazard ratio"),
        (smf.mnlogit("grade ~ x", D), "odds ratio"),
    ],
)
def test_a_ratio_has_its_models_name(model, name):
    table = bfa.coefficients(fitted(model), effect_size="ratio")
    assert f"the {name};" in str(table.summary())
    assert list(table)[-1].sentence(1.5).startswith(f"{name} = ")


def test_what_is_no_ratio():
    for model in (
        smf.ols("y ~ x", D),
        smf.probit("event ~ x", D),
        smf.glm("event ~ x", D, family=BINOMIAL(LINK.Probit())),
    ):
        with refused("log or logit link.*'raw'"):
            bfa.coefficients(fitted(model), effect_size="ratio")
    with refused("needs one estimate"):
        bfa.bff(LOGIT, effect_size="raw")
    cells = bfa.coefficients(fitted(smf.logit("event ~ 0 + g + x", D)), effect_size="ratio")
    assert has(cells["g[a]"].notes, "not a ratio")
    assert not cells["x"].notes


def test_a_contrast_is_measured_from_its_null():
    fit = ols("y ~ x + z")
    own = fit.t_test("x - z = 0.1")
    for result in (
        bfa.bff(fit, hypothesis="x - z = 0.1", effect_size="raw"),
        bfa.bff(own, n=240, effect_size="raw"),
    ):
        assert (result.estimate, result.se) == approx((own.effect.item(), own.sd.item()))
        assert result.observed_omega == approx(abs(own.effect.item() - 0.1))
        assert "measured from 0.1" in " ".join(str(result.summary()).split())


def test_one_coefficients_f_is_its_t():
    right = bfa.coefficients(ols("I(-y) ~ x"), effect_size="raw")["x"]
    for result in (
        bfa.bff(ols("I(-y) ~ x"), effect_size="raw"),
        bfa.bff(ols("I(-y) ~ x"), ols("I(-y) ~ 1"), effect_size="raw"),
    ):
        assert result.log_bf(0.2) == approx(right.log_bf(0.2))
        assert result.posterior(0.2).mean() == approx(right.posterior(0.2).mean())
        assert result.posterior(0.2).mean() < 0


def test_words_fit_the_model():
    assert "residual SD" in str(bfa.coefficients(ols("y ~ x")).summary())
    assert "residual" not in str(bfa.coefficients(LOGIT).summary())
    groups = {"groups": np.arange(240) // 4}
    with pytest.warns(bfa.BFFWarning, match="do not count observations"):
        bfa.terms(ols("y ~ x", cov_type="cluster", cov_kwds=groups), effect_size="eta2")


def test_an_augmented_summary_by_label():
    text = str(bfa.augment_summary(LOGIT, omega={"PSI": 3}, effect_size="ratio"))
    row = next(line for line in text.splitlines() if line.startswith("PSI"))
    assert row.split()[7:9] == ["3", f"{np.exp(1.233106):.2f}"]
    with refused("no default omega"):
        bfa.augment_summary(LOGIT, effect_size="raw")
