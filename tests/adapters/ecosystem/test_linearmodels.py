"""linearmodels' panel, instrumental and absorbing fits."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from support import nominal, refused, same_curve, study, upstream
from support.ecosystem import check_fit, library
from support.fits import SEEN, D, ols, simple_effects
from support.libraries import PANEL_OPTIONS, PANELS
from test_contract import h0_of

import bff_adapters as bfa

lm, datasets = library("linearmodels"), library("linearmodels.datasets.wage_panel")
PANEL = D.assign(period=np.arange(240) % 4, unit=np.arange(240) // 4).set_index(
    ["unit", "period"]
)
with upstream():
    WAGES, MROZ = datasets.load(), library("linearmodels.datasets.mroz").load().dropna()


def panel(kind, formula, data=PANEL, **options):
    with upstream():
        return getattr(lm, kind).from_formula(formula, data).fit(**options)


@pytest.mark.parametrize(("kind", "formula", "n"), PANELS)
@pytest.mark.parametrize("options", PANEL_OPTIONS)
def test_contract(kind, formula, n, options):
    fit = panel(kind, formula, **options)
    check_fit(fit, fit.pvalues, n)
    own = fit.f_statistic if kind == "IV2SLS" else fit.f_statistic_robust
    assert bfa.bff(fit).statistic == approx(own.stat)
    assert bfa.bff(own, n=n).statistic == own.stat


def test_the_same_curve_as_statsmodels():
    fit = panel("PanelOLS", "y ~ 1 + x + g + EntityEffects")
    dummies = ols("y ~ x + g + C(unit)", PANEL.reset_index())
    same_curve(bfa.coefficients(fit)["x"], bfa.coefficients(dummies)["x"])
    same_curve(bfa.terms(fit)["g"], bfa.terms(dummies)["g"])
    same_curve(
        bfa.bff(fit, panel("PanelOLS", "y ~ 1 + x + EntityEffects")), bfa.terms(fit)["g"]
    )


def test_the_overall_test_uses_the_clusters():
    formula = "lwage ~ 1 + expersq + union + married + EntityEffects + TimeEffects"
    data = WAGES.set_index(["nr", "year"])
    result = bfa.bff(
        panel("PanelOLS", formula, data, cov_type="clustered", cluster_entity=True)
    )
    assert (result.statistic, result.df, result.df_denom) == (approx(18.496497), 3, 3805)


def test_a_t_on_few_clusters_but_many_df():
    firms = sm.datasets.grunfeld.load_pandas().data.set_index(["firm", "year"])
    options = {"cov_type": "clustered", "cluster_entity": True}
    fit = panel("PanelOLS", "invest ~ value + capital + EntityEffects", firms, **options)
    with pytest.warns(bfa.BFFWarning, match="only 11 clusters.*10 residual df"):
        bfa.coefficients(fit)


def test_two_stage_least_squares():
    fit = panel(
        "IV2SLS", "lwage ~ 1 + exper + expersq + [educ ~ motheduc + fatheduc]", MROZ
    )
    result = bfa.bff(fit)
    assert (result.family, result.statistic, result.n) == ("chi2", approx(18.610632), 428)
    with pytest.warns(bfa.BFFWarning, match="instruments are weak"):
        bfa.coefficients(panel("IV2SLS", "y ~ 1 + [x ~ z]"))
    with refused("IVGMM is not among"):
        bfa.bff(panel("IVGMM", "y ~ 1 + [x ~ z + w]"))


def test_absorbed_df():
    data = WAGES[WAGES.year < 1982]
    with upstream():
        absorb = data[["nr"]].astype("category")
        model = library("linearmodels.iv").AbsorbingLS(
            data.lwage, data[["union"]], absorb=absorb
        )
        plain, right = (
            model.fit(cov_type="unadjusted", debiased=flag) for flag in (False, True)
        )
    with pytest.warns(bfa.BFFWarning, match="545 absorbed df"):
        bfa.coefficients(plain)
    union = bfa.coefficients(right)["union"]
    assert (union.statistic, union.df) == (approx(1.55, abs=0.005), 544)


@pytest.mark.parametrize("options", [{}, {"cov_type": "clustered", "cluster_entity": True}])
def test_a_year_and_its_square(options):
    data = SEEN.assign(slot=np.arange(240) % 4).set_index(["pair", "slot"])
    raw, centred = (
        panel("PooledOLS", f"y ~ 1 + x + I({t}) + I(({t})**2)", data, **options)
        for t in ("year", "year - 2015")
    )
    try:
        assert bfa.bff(raw).statistic == approx(bfa.bff(centred).statistic, rel=0.02)
    except bfa.BFFError as error:
        assert "Centre and rescale" in str(error)


def test_a_factor_in_place_of_the_intercept():
    panel = study().set_index([np.arange(240) // 8, np.arange(240) % 8])
    fit = lm.PanelOLS.from_formula("y ~ x + C(g) + EntityEffects", panel).fit()
    with pytest.warns(bfa.BFFWarning, match="every level is 0"):
        bfa.terms(fit)


def test_h0_is_in_each_tests_terms():
    fit = panel("IV2SLS", "lwage ~ 1 + [educ ~ fatheduc + motheduc]", MROZ)
    within = panel("PanelOLS", "y ~ 1 + x + EntityEffects")
    with upstream():
        outputs = {
            "valid instruments": fit.sargan,
            "exogeneity": fit.wu_hausman(),
            "every slope is 0": within.f_statistic,
            "no fixed effects": within.f_pooled,
            "the constraint holds": within.wald_test(formula="x = 1"),
        }
    for h0, output in outputs.items():
        assert h0_of(bfa.bff(output, n=428)) == {h0}


def test_r_is_nominal_outside_ordinary_least_squares():
    def count(kind, formula, data=PANEL, cov_type="unadjusted"):
        fit = panel(kind, formula, data, cov_type=cov_type, debiased=True)
        return nominal(bfa.coefficients(fit, effect_size="r"))

    assert count("PanelOLS", "y ~ x + EntityEffects") == 0
    assert count("IV2SLS", "lwage ~ 1 + educ", MROZ) == 0
    assert count("IV2SLS", "lwage ~ 1 + [educ ~ fatheduc]", MROZ) == 1
    assert count("PooledOLS", "y ~ 1 + x", cov_type="robust") == 1


def test_simple_effects_warn():
    data = PANEL.assign(age=PANEL.z + 40)
    fit = panel("PanelOLS", "y ~ 1 + g * age + TimeEffects", data)
    assert simple_effects(fit) == {"g", "age"}
    assert not simple_effects(panel("IV2SLS", "y ~ 1 + C(g, Sum) * center(age)", data))
