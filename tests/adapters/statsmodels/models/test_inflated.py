"""Zero-inflated models."""

import statsmodels.api as sm
from support import fitted, near
from support.fits import TINY

import bff_adapters as bfa


def test_zero_inflated_df():
    y, x = TINY.y.where(~TINY.x.isin([0, 1, 2, 4, 6]), 0), sm.add_constant(TINY.x)
    result = bfa.bff(fitted(sm.ZeroInflatedPoisson(y, x, exog_infl=x), maxiter=500))
    assert (result.statistic, result.df) == (near(12.78), 2)
