"""Least-squares fits."""

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from support import near, refused, same_curve
from support.fits import TINY, D, ols

import bff_adapters as bfa


def test_unwrapped_robust_results():
    fit = ols("y ~ x").get_robustcov_results("cluster", groups=D.cluster)
    assert (bfa.coefficients(fit)["x"].df, bfa.bff(fit).statistic) == (
        29,
        approx(fit.fvalue),
    )


def test_false_hasconst():
    with refused("hasconst"):
        bfa.bff(sm.OLS(TINY.y, TINY[["x", "z"]], hasconst=True).fit())
    result = bfa.bff(sm.OLS(TINY.y, TINY[["x", "z"]]).fit())
    assert (result.statistic, result.df) == (near(95.7), 2)


@pytest.mark.parametrize(
    "read", [bfa.bff, bfa.coefficients, bfa.terms, bfa.augment_summary]
)
def test_zero_weights(read):
    with refused("weights are zero"):
        read(smf.wls("y ~ x", TINY, weights=[1] * 8 + [0] * 4).fit())


def test_a_fixed_scale_is_referred_to_chi2():
    weights = np.array([0.1, 0.12, 0.1, 0.15, 0.1]) ** -2
    model = sm.WLS([0.1, 0.3, 0.35, 0.6, 0.8], sm.add_constant(np.arange(5.0)), weights)
    fit = model.fit(cov_type="fixed scale")
    for result in (bfa.bff(fit), bfa.terms(fit)["x1"]):
        assert (result.family, result.pvalue) == ("chi2", pytest.approx(fit.pvalues[1]))


def test_absorbed_fixed_effects():
    within = D[["y", "x"]] - D.groupby("cluster")[["y", "x"]].transform("mean")
    model = sm.OLS(within.y, within[["x"]])
    model.df_resid = 240 - 30 - 1
    right = bfa.coefficients(ols("y ~ x + C(cluster)"))["x"]
    same_curve(bfa.coefficients(model.fit())["x"], right)
