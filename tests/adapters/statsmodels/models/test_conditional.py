"""Conditional models."""

import numpy as np
import statsmodels.api as sm
from pytest import approx
from statsmodels.discrete.conditional_models import ConditionalPoisson
from support import has, upstream

import bff_adapters as bfa


def test_poisson_groups_with_equal_counts_are_kept():
    """It is the Poisson regression with an intercept for each group."""
    rng, group = np.random.default_rng(0), np.arange(120) // 2
    x, offset = rng.normal(size=(120, 2)), rng.normal(0, 0.2, 120)
    y = rng.poisson(1.5 * np.exp(0.2 * x[:, 0]))
    kept = (np.bincount(group, y) > 0)[group]
    dummies = 1.0 * (group[kept, None] == np.unique(group[kept]))
    with upstream():
        fits = [
            ConditionalPoisson(y, x[:, :k], groups=group, offset=offset).fit()
            for k in (2, 1)
        ]
    right = [
        sm.GLM(
            y[kept], np.c_[x[kept, :k], dummies], sm.families.Poisson(), offset[kept]
        ).fit()
        for k in (2, 1)
    ]
    table = bfa.coefficients(fits[0])
    assert table.estimate == approx(right[0].params[:2], rel=1e-5)
    assert table.se == approx(right[0].bse[:2], rel=1e-4)
    assert table.statistic == approx(right[0].tvalues[:2], rel=1e-4)
    assert table["x1"].n == kept.sum() > fits[0].nobs
    assert has(table.notes, "drops the groups")
    assert bfa.bff(*fits).statistic == approx(right[1].deviance - right[0].deviance)
    assert f"{table.estimate[0]:.4f}" in bfa.augment_summary(fits[0]).as_text()
