"""Ordered models."""

import numpy as np
from statsmodels.miscmodels.ordinal_model import OrderedModel
from support import fitted, near
from support.fits import TINY

import bff_adapters as bfa


def test_ordered_model_offset():
    model = OrderedModel(
        np.array(list(map(int, "001012102122"))), TINY[["x"]], offset=TINY.z, distr="logit"
    )
    assert bfa.bff(fitted(model, method="bfgs")).statistic == near(6.70)
