"""The arguments of bff and run_test."""

import numpy as np
import pytest
import statsmodels.formula.api as smf
from statsmodels.stats.anova import anova_lm
from support.fits import D, ols

import bff_adapters as bfa


def test_misplaced_arguments():
    full, reduced = ols("y ~ x + g"), ols("y ~ x")
    weighted = smf.wls("y ~ x", D, weights=D.w).fit()
    for call, message in [
        (lambda: bfa.bff(full, "x = 0"), "hypothesis='x = 0'"),
        (lambda: bfa.bff(full, reduced, hypothesis="x = 0"), "only one"),
        (lambda: bfa.bff(full, hypothesis="q = 0"), "could not be read"),
        (lambda: bfa.bff(full, hypothesis=np.zeros(4)), "constrains nothing"),
        (lambda: bfa.bff(full, ols("y ~ x", cov_type="HC1")), "same cov_type"),
        (lambda: bfa.bff(full, n=0), "n=0"),
        (lambda: bfa.bff(full, df=2), "has 3"),
        (lambda: bfa.bff(full.f_test(np.eye(4)[1:]), n=200), "more observations"),
        (lambda: bfa.bff(anova_lm(reduced, full, scale=2.0), n=240), "scale="),
        (lambda: bfa.run_test(reduced.compare_f_test, full), "reversed"),
        (lambda: bfa.run_test(anova_lm, weighted), "ignores the weights"),
        (lambda: bfa.coefficients(D), "not a supported fitted"),
        (lambda: bfa.terms(ols("y ~ 1")), "no terms"),
    ]:
        with pytest.raises(bfa.BFFError, match=message):
            call()
