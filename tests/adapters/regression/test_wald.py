"""Wald tests under robust covariances."""

import pytest
import statsmodels.formula.api as smf
from pytest import approx
from support import caveats, fitted, has, same_curve, upstream
from support.fits import CLUSTER, D, ols, poisson, tiny_ols

import bff_adapters as bfa


@pytest.mark.parametrize(
    "options",
    [
        {"cov_type": "HC1"},
        {"cov_type": "HAC", "cov_kwds": {"maxlags": 2}},
        {"cov_type": "cluster", "cov_kwds": {"groups": D.index // 4}},
    ],
)
def test_robust_covariances(options):
    fit = ols("y ~ x + z", **options)
    own = fit.f_test("x = 0, z = 0")
    for result in (
        bfa.bff(fit),
        bfa.bff(fit, ols("y ~ 1")),
        bfa.bff(fit, hypothesis="x = 0, z = 0"),
    ):
        assert (result.statistic, result.df_denom) == (approx(fit.fvalue), own.df_denom)
        assert result.pvalue == approx(own.pvalue)
    same_curve(bfa.bff(ols("y ~ 0 + g", **options)), bfa.bff(ols("y ~ g", **options)))
    for model in (poisson("count ~ x + z"), smf.logit("event ~ x + z", D)):
        fit = fitted(model, **options)
        result = bfa.bff(fit)
        assert result.statistic == approx(fit.wald_test("x, z", scalar=True).statistic)
        assert has(result.notes, "Wald")


def test_cluster_df():
    fit = tiny_ols("y ~ x + z", **CLUSTER)
    with pytest.warns(bfa.BFFWarning, match="many constraints"):
        assert bfa.bff(fit).df_denom == bfa.terms(fit)["x"].df_denom == 3
    assert bfa.coefficients(tiny_ols("y ~ x + z", use_t=True, **CLUSTER))["x"].df == 3
    fit = tiny_ols("y ~ x + z + g", **CLUSTER)
    with caveats() as warned:
        result = bfa.bff(fit)
    assert has(warned, "too few clusters")
    with upstream():
        assert (result.df, result.df_denom, result.statistic) == (3, 3, approx(fit.fvalue))
