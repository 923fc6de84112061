"""For the libraries that are installed only with the ecosystem extra."""

import numpy as np
import pytest
from test_contract import check, state

import bff_adapters as bfa
from support import upstream


def library(name):
    with upstream():
        return pytest.importorskip(name)


def check_fit(fit, pvalues, n):
    """The contract that every fitted model keeps, for the coefficient x."""
    before = state(fit)
    table, terms = bfa.coefficients(fit), bfa.terms(fit)
    stated = bfa.bff(fit, hypothesis="x = 0", effect_size="raw")
    check(bfa.bff(fit), None, draw=False)
    check(table, None)
    check(terms, None, draw=False)
    assert state(fit) == before
    assert np.all(table.n == n)
    assert table.pvalue == pytest.approx(np.asarray(pvalues), rel=1e-6, abs=1e-15)
    squares = terms["x"].statistic, stated.statistic, (stated.estimate / stated.se) ** 2
    assert squares == pytest.approx([table["x"].statistic ** 2] * 3)
