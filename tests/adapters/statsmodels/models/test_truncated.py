"""Truncated and hurdle counts."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.discrete.truncated_model import HurdleCountModel, TruncatedLFPoisson
from support import fitted, refused, study

import bff_adapters as bfa

D = study()
X = sm.add_constant(D[["x"]]).to_numpy()
Y = D["count"].to_numpy()


def test_the_null_model_keeps_the_offset():
    offset = 0.2 * D.z.to_numpy()
    full, null = (fitted(TruncatedLFPoisson(Y, x, offset=offset)) for x in (X, X[:, :1]))
    result = bfa.bff(full)
    assert result.n == np.sum(Y > 0)
    assert result.statistic == pytest.approx(2 * (full.llf - null.llf), abs=1e-4)


def test_an_exposure_is_logged_twice_upstream():
    exposure = np.exp(2 + 0.2 * D.z.to_numpy())
    wrong = fitted(TruncatedLFPoisson(Y, X, exposure=exposure))
    right = fitted(TruncatedLFPoisson(Y, X, offset=np.log(exposure)))
    assert abs(wrong.params[0] - right.params[0]) > 0.5
    with refused("offset=np.log"):
        bfa.coefficients(wrong)


def test_only_a_hurdles_count_part_gives_rate_ratios():
    fit = fitted(HurdleCountModel(Y, X))
    table = bfa.coefficients(fit, effect_size="ratio")
    assert "rate ratio" in table["x1"].sentence(1.5)
