"""Designs that are rank-deficient or badly scaled."""

import numpy as np
import pytest
from pytest import approx
from support import has, refused
from support.fits import D, ols, tiny_ols

import bff_adapters as bfa


def test_aliased_coefficients():
    fit = tiny_ols("y ~ x + z + I(x + z)")
    with pytest.warns(bfa.BFFWarning, match="3 of 4 rows"):
        table = bfa.coefficients(fit)
    assert np.isnan(table.log_bf(0.2)).tolist() == [False, True, True, True]
    assert has(table["x"].notes, "Not estimable")
    with refused("not estimable"):
        bfa.bff(fit, hypothesis="x = 0")
    estimable = bfa.bff(fit, hypothesis=[0, 1, 0, 1])
    assert estimable.statistic == approx(tiny_ols("y ~ x + z").tvalues["x"] ** 2)


def test_a_design_too_badly_scaled_for_statsmodels():
    fit = ols("y ~ year + I(year**2) + I(year**3)", D.assign(year=2000.0 + D.cluster))
    with pytest.raises(bfa.BFFError, match="rescale"):
        bfa.bff(fit)
