"""statsmodels' ANOVA tables."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats
from statsmodels.stats.anova import anova_lm
from support import has, near, refused, same_curve, upstream
from support.fits import CLUSTER, TINY, D, ols, tiny_ols

import bff_adapters as bfa

UNUSED = TINY.assign(g=pd.Categorical(TINY.g, categories=list("abcd")))


def test_anova_routes():
    fit = ols("y ~ g")
    overall = bfa.bff(fit)
    same_curve(bfa.run_test(stats.f_oneway, *(y for _, y in D.groupby("g").y)), overall)
    same_curve(bfa.bff(anova_lm(fit), n=len(D))["g"], overall)
    same_curve(bfa.terms(fit)["g"], overall)
    same_curve(bfa.bff(fit, ols("y ~ 1")), overall)
    same_curve(bfa.bff(ols("y ~ 0 + g")), overall)


def test_anova_comparison_uses_the_last_scale():
    table = anova_lm(tiny_ols("y ~ 1"), tiny_ols("y ~ x"), tiny_ols("y ~ x + z + g"))
    with pytest.warns(bfa.BFFWarning, match="last model"):
        row = bfa.bff(table, n=12)[1]
    assert (row.df_denom, row.pvalue) == (7, approx(stats.f.sf(table.F[1], 1, 7)))


def test_anova_with_clusters():
    fit = tiny_ols("y ~ x + z", **CLUSTER)
    with refused(r"clustered.*terms\(fit\)"):
        bfa.bff(anova_lm(fit, typ=3), n=12)
    assert has(bfa.bff(anova_lm(fit, typ=1), n=12).notes, "terms(fit)")
    with refused(r"cluster.*terms\(fit\)"):
        bfa.run_test(anova_lm, fit, typ=3)


def test_unused_category():
    fit = tiny_ols("y ~ g", UNUSED)
    term = bfa.terms(fit)["g"]
    assert (term.df, term.statistic) == (2, near(1.142))
    with pytest.warns(bfa.BFFWarning, match="unused category"):
        bfa.bff(anova_lm(fit), n=12)
    with refused("unused category"):
        bfa.run_test(anova_lm, fit)
    with upstream():
        output = fit.wald_test_terms(scalar=True)
    if output.table.df_constraint["g"] == 3:
        with refused("unused categories"):
            bfa.bff(output, n=12)
    else:
        assert bfa.bff(output, n=12)["g"].df == 2


def test_empty_cell():
    fit = tiny_ols("y ~ g * h")
    with pytest.warns(bfa.BFFWarning, match="Row: h|simple effect") as caught:
        terms = bfa.terms(fit)
    assert any("Row: h" in str(each.message) for each in caught)
    assert has(terms["h"].notes, "Not estimable")
    term = terms["g:h"]
    assert (term.df, term.statistic) == (1, near(1.369))
    with upstream():
        table = anova_lm(fit, typ=2)
    with refused("empty cell"):
        bfa.bff(table, n=12)


def test_anova_options():
    with refused("no F column"):
        bfa.bff(anova_lm(tiny_ols("y ~ x"), test="Chisq"), n=12)
    with refused("typ=2"):
        bfa.run_test(anova_lm, tiny_ols("y ~ x"), type=2)


def test_type_iii_intercept_as_formulaic_names_it():
    table = anova_lm(tiny_ols("y ~ x + z"), typ=3).rename(index={"Intercept": "1"})
    assert not has(bfa.bff(table, n=12).notes, "do not add up")


def test_a_correction_that_changes_nothing_is_only_a_note():
    x, y = np.random.default_rng(0).normal(size=(2, 3000))
    fits = [sm.OLS(y, np.vander(x, k)).fit() for k in (2, 3, 4)]
    table = bfa.run_test(anova_lm, *fits)
    assert table.pvalue == approx(anova_lm(*fits)["Pr(>F)"].dropna().to_numpy(), rel=1e-4)
