"""The outputs of a fit's own test methods."""

from support import near
from support.fits import tiny_ols

import bff_adapters as bfa


def test_contrast_with_a_nonzero_null():
    assert bfa.bff(tiny_ols("y ~ x + z").t_test("x = 1"), n=12).statistic == near(0.0985)
