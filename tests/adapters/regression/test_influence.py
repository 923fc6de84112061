"""Robust standard errors that rest on a few rows or clusters."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from support import caveats, fitted, has, upstream
from support.ecosystem import library

import bff_adapters as bfa

UNIT, PERIOD = np.divmod(np.arange(240), 6)
BY_UNIT = {"cov_type": "cluster", "cov_kwds": {"groups": UNIT}, "use_t": True}
DUMMIES = "y ~ treated + C(unit) + C(period)"


def panel(treated_units):
    rng = np.random.default_rng(0)
    data = pd.DataFrame({"unit": UNIT, "period": PERIOD, "y": rng.normal(size=240)})
    treated = (treated_units > UNIT) & (PERIOD > 2)
    return data.assign(treated=treated * 1.0, count=rng.poisson(5, 240))


def warnings_of(function, *arguments, **options):
    with caveats() as warned:
        function(*arguments, **options)
    return [text for text in warned if "effective" in text]


@pytest.mark.parametrize("units", [1, 20])
def test_every_route_to_a_difference_in_differences(units):
    fit = fitted(smf.ols(DUMMIES, panel(units)), **BY_UNIT)
    smaller = fitted(smf.ols("y ~ C(unit) + C(period)", panel(units)))
    for warned in (
        warnings_of(bfa.coefficients, fit),
        warnings_of(bfa.terms, fit),
        warnings_of(bfa.run_test, fit.t_test, "treated, C(period)[T.1]"),
    ):
        assert [text.count("(Row: ") for text in warned] == [1] * (units == 1)
    for warned in (
        warnings_of(bfa.bff, fit, smaller),
        warnings_of(bfa.bff, fit, hypothesis="treated = 0", alternative="less"),
        warnings_of(bfa.run_test, fit.f_test, "treated"),
    ):
        assert len(warned) == (units == 1)


def test_unit_dummies_warn_only_when_asked_for():
    data = panel(20).assign(x=np.random.default_rng(1).normal(size=240))
    model = smf.ols(DUMMIES + " + x", data)
    for fit in (model.fit(**BY_UNIT), sm.OLS(model.endog, model.exog).fit(**BY_UNIT)):
        assert has(bfa.coefficients(fit).notes, "these fixed effects")
        assert warnings_of(bfa.bff, fit, hypothesis=np.eye(len(fit.params))[1])


@pytest.mark.parametrize("units", [1, 20])
@pytest.mark.parametrize(
    ("function", "response", "vcov"),
    [("feols", "y", "unit"), ("feols", "y", "period+unit"), ("fepois", "count", "unit")],
)
def test_absorbed_effects_in_pyfixest(units, function, response, vcov):
    estimate, formula = getattr(library("pyfixest"), function), "~ treated | unit + period"
    with upstream():
        fit = estimate(response + formula, panel(units), vcov={"CRV1": vcov})
    assert has(warnings_of(bfa.coefficients, fit), "vcov='iid'") == (units == 1)


@pytest.mark.parametrize("units", [1, 20])
def test_absorbed_effects_in_linearmodels(units):
    model = library("linearmodels").PanelOLS.from_formula(
        "y ~ treated + EntityEffects + TimeEffects",
        panel(units).set_index(["unit", "period"]),
    )
    fit = fitted(model, cov_type="clustered", cluster_entity=True)
    assert has(warnings_of(bfa.bff, fit), "cov_type='unadjusted'") == (units == 1)


@pytest.mark.parametrize("model", [sm.OLS, sm.GLM, sm.Poisson])
def test_three_rows_that_happen_to_agree(model):
    y = np.r_[8, 8, 9, np.random.default_rng(0).poisson(6, 197)]
    x = sm.add_constant(1.0 * (np.arange(200) < 3))
    (text,) = warnings_of(bfa.coefficients, fitted(model(y, x), cov_type="HC1"))
    assert "cov_type='nonrobust'. (Row: x1.)" in text
    assert not warnings_of(bfa.coefficients, fitted(model(y, x), cov_type="nonrobust"))


@pytest.mark.parametrize(
    ("first_size", "treated", "warns"),
    [(500, 25, True), (10, 3, True), (10, 5, True), (10, 8, False), (40, 25, False)],
)
def test_a_giant_cluster_or_a_handful_of_treated_ones(first_size, treated, warns):
    rng, groups = (
        np.random.default_rng(0),
        np.repeat(np.arange(50), [first_size] + [10] * 49),
    )
    y = 0.5 * rng.normal(size=50)[groups] + rng.normal(size=groups.size)
    model = sm.OLS(y, sm.add_constant(1.0 * (groups < treated)))
    fit = model.fit(**BY_UNIT | {"cov_kwds": {"groups": groups}})
    assert bool(warnings_of(bfa.bff, fit, hypothesis="x1 = 0")) == warns


def test_a_giant_cluster_with_a_predictor_that_varies_within_it():
    groups = np.repeat(np.arange(50), [1000] + [10] * 49)
    x, y = np.random.default_rng(351).normal(size=(2, groups.size))
    fit = sm.OLS(y, sm.add_constant(x)).fit(**BY_UNIT | {"cov_kwds": {"groups": groups}})
    assert "one giant" in warnings_of(bfa.bff, fit)[0]


@pytest.mark.slow
def test_ordinary_designs_seldom_warn():
    rng, warned = np.random.default_rng(0), 0
    for _ in range(100):
        groups = np.repeat(np.arange(50), np.ceil(rng.lognormal(2, 0.8, 50)).astype(int))
        n = len(groups)
        x = np.c_[np.ones(n), rng.random(n) < 0.1, rng.exponential(size=n), groups % 2]
        model = sm.OLS(rng.normal(size=n) + 0.5 * rng.normal(size=50)[groups], x)
        for options in ({"cov_type": "HC1"}, BY_UNIT | {"cov_kwds": {"groups": groups}}):
            warned += len(warnings_of(bfa.coefficients, model.fit(**options)))
    assert warned < 2
