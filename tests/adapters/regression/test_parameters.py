"""Tests of single coefficients and of terms."""

import pytest
from pytest import approx
from statsmodels.stats.anova import anova_lm
from support import has, same_curve
from support.fits import ols

import bff_adapters as bfa


def test_terms_are_type_iii():
    fit = ols("y ~ C(g, Sum) * center(x)")
    table = anova_lm(fit, typ=3).iloc[1:-1]
    result = bfa.terms(fit)
    assert result.labels == tuple(table.index)
    assert result.statistic == approx(table.F.to_numpy())


def test_one_sided_and_explicit_n():
    fit = ols("y ~ x + z")
    slope = bfa.coefficients(fit, alternative="larger")["x"]
    assert slope.pvalue == approx(fit.pvalues["x"] / 2)
    assert has(slope.notes, "one-sided")
    same_curve(bfa.bff(fit, hypothesis="x = 0", alternative="greater"), slope)
    fewer = bfa.bff(fit, n=30)
    assert (fewer.tau2(1), fewer.df_denom) == (15, 237)
    assert has(fewer.notes, "n = 30 was given")
    with pytest.raises(bfa.BFFError, match="no direction"):
        bfa.bff(fit, alternative="less")


def test_a_factor_in_place_of_the_intercept():
    with pytest.warns(bfa.BFFWarning, match="every level is 0"):
        table = bfa.terms(ols("y ~ 0 + g + x"))
    assert not has(table["x"].notes, "every level")
