"""Multinomial logit models."""

import numpy as np
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from support import fitted, same_curve
from support.fits import D

import bff_adapters as bfa


def test_hypotheses_across_mnlogit_equations():
    fit = fitted(smf.mnlogit("grade ~ x + z", D))
    rows, expected = np.eye(6)[[1, 4]], bfa.terms(fit)["x"]
    same_curve(bfa.bff(fit, hypothesis=rows), expected)
    if fit.wald_test(rows, scalar=True).statistic == approx(expected.statistic):
        same_curve(bfa.run_test(fit.wald_test, rows, scalar=True), expected)
    else:
        with pytest.raises(bfa.BFFError, match="mixes up"):
            bfa.run_test(fit.wald_test, rows, scalar=True)
