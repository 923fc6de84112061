"""Least-squares fits."""

import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from support import near, refused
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
