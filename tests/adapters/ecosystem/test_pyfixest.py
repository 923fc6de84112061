"""pyfixest's fits."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from support import fitted, nominal, refused, same_curve, study, upstream
from support.ecosystem import check_fit, library
from support.fits import D, ols, simple_effects
from support.libraries import FIXEST, FIXEST_VCOV, in_units

import bff_adapters as bfa

pf = library("pyfixest")
DATA = in_units(D)


def fit_of(function, formula, data=DATA, **options):
    with upstream():
        return getattr(pf, function)(formula, data, **options)


@pytest.mark.parametrize(("function", "formula", "options"), FIXEST)
@pytest.mark.parametrize("vcov", FIXEST_VCOV)
def test_contract(function, formula, options, vcov):
    fit = fit_of(function, formula, vcov=vcov, **options)
    check_fit(fit, fit.pvalue(), 240)
    assert bfa.terms(fit)["g"].df == 2


def test_the_same_curve_as_statsmodels():
    fit, dummies = (
        fit_of("feols", "y ~ x + g | unit", vcov="iid"),
        ols("y ~ x + g + C(unit)", DATA),
    )
    same_curve(bfa.coefficients(fit)["x"], bfa.coefficients(dummies)["x"])
    same_curve(bfa.bff(fit_of("feols", "y ~ x", vcov="iid")), bfa.bff(ols("y ~ x")))
    rates = (
        fit_of("fepois", "count ~ x | period", vcov="iid"),
        fitted(smf.poisson("count ~ x + C(period)", DATA)),
    )
    same_curve(*(bfa.coefficients(each, effect_size="ratio")["x"] for each in rates), 0.03)


def test_clustered_df():
    firms = sm.datasets.grunfeld.load_pandas().data
    fit = fit_of("feols", "invest ~ value + capital | firm", firms, vcov={"CRV1": "firm"})
    capital = bfa.coefficients(fit)["capital"]
    assert (capital.statistic, capital.df, capital.n) == (approx(5.908505), 10, 220)
    assert bfa.bff(fit).df_denom == 10


def test_driscoll_kraay_df():
    options = {"time_id": "period", "panel_id": "unit", "lag": 1}
    assert (
        bfa.bff(fit_of("feols", "y ~ x | unit", vcov="DK", vcov_kwargs=options)).df_denom
        == 3
    )


@pytest.mark.parametrize("slope", [0.2, 0.3, 0.4, 0.5, 1, 9])
def test_p_values_found_as_one_minus_the_cdf(slope):
    data = DATA.assign(y=DATA.z + slope * DATA.x)
    result = bfa.coefficients(fit_of("feols", "y ~ x", data, vcov="iid"))["x"]
    assert result.pvalue == approx(ols("y ~ x", data).pvalues["x"], rel=1e-4)


def test_rows_that_are_dropped():
    data = DATA.assign(count=DATA["count"].where(DATA.unit > 4, 0))
    assert bfa.bff(fit_of("fepois", "count ~ x | unit", data, vcov="iid")).n <= 220


def test_refusals():
    with refused("Use feols"):
        bfa.coefficients(fit_of("feglm", "y ~ x", family="gaussian", vcov="iid"))
    with refused("all_fitted_models"):
        bfa.bff(fit_of("feols", "y ~ csw(x, z)"))
    several = fit_of("feols", "y ~ csw(x, z)")
    with refused("to_list"):
        bfa.summary_col(several, omega=0.2)
    assert "BF10" in str(bfa.summary_col(several.to_list(), omega=0.2))
    with refused("lean=True"):
        bfa.bff(fit_of("feols", "y ~ x", lean=True))
    with refused("no statsmodels summary"):
        bfa.augment_summary(fit_of("feols", "y ~ x"))


@pytest.mark.parametrize("effects", ["", " | period"])
def test_separation(effects):
    data = (
        study()
        .assign(s=np.arange(240) < 30, period=np.arange(240) % 8)
        .astype({"s": float})
    )
    data.loc[data.s == 1, ["event", "count"]] = 1, 0
    with upstream():
        logit = pf.feglm("event ~ x + s" + effects, data, family="logit")
        poisson = pf.fepois("count ~ x + s" + effects, data)
    for fit in (logit, poisson):
        with pytest.warns(bfa.BFFWarning, match="eparat"):
            bfa.coefficients(fit)


def test_r_is_nominal_outside_ordinary_least_squares():
    def count(formula, vcov="iid", **options):
        fit = fit_of("feols", formula, vcov=vcov, **options)
        return nominal(bfa.coefficients(fit, effect_size="r"))

    assert count("y ~ x | unit") == 0
    assert count("y ~ x", "hetero") == count("y ~ x", weights="w") == 1
    assert count("y ~ 1 | x ~ near") == 1


def test_simple_effects_warn():
    data = DATA.assign(age=DATA.z + 40, mid=DATA.z - DATA.z.mean())
    assert simple_effects(fit_of("feols", "y ~ g * age | period", data)) == {"g", "age"}
    assert simple_effects(fit_of("feols", "y ~ g * mid | period", data)) == {"mid"}
    assert not simple_effects(fit_of("feols", "y ~ C(g, Sum) * center(age)", data))
