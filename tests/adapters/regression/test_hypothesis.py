"""Hypotheses as users state them."""

import pandas as pd
from pytest import approx
from support import refused
from support.fits import ols

import bff_adapters as bfa

FIT = ols("y ~ x + z")


def test_labels_are_read_by_name():
    frame = pd.DataFrame([[1, 0, 0]], columns=["x", "z", "Intercept"])
    for hypothesis in (frame, pd.Series({"x": 1}), (frame, [0])):
        assert bfa.bff(FIT, hypothesis=hypothesis).statistic == approx(
            FIT.tvalues["x"] ** 2
        )
    with refused("label 'age'"):
        bfa.bff(FIT, hypothesis=pd.Series({"age": 1}))


def test_contradictions_are_refused():
    with refused("contradicts itself"):
        bfa.bff(FIT, hypothesis="x = 0, x = 1")
