"""MANOVA, Hotelling's tests and homogeneity."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.stats import multivariate
from statsmodels.stats.meta_analysis import combine_effects
from support import has, refused, same_curve, study

import bff_adapters as bfa

D = study()


def test_roys_root_is_left_out():
    table = bfa.bff(sm.MANOVA.from_formula("y + x + z ~ g", D))
    assert len(table) == 6
    assert not has(table.labels, "Roy")
    assert has(table.notes, "upper bound")


def test_hotellings_test_is_a_regression_of_the_group():
    both = D[["y", "x"]].to_numpy()
    result = bfa.run_test(multivariate.test_mvmean_2indep, both[:90], both[90:])
    same_curve(result, bfa.bff(sm.OLS(1.0 * (D.index < 90), sm.add_constant(both)).fit()))


def test_a_variable_that_is_the_sum_of_others():
    with refused("sum of the others"):
        bfa.run_test(multivariate.test_mvmean, np.c_[D.x, D.y, D.x + D.y])


def test_homogeneity_is_not_mistaken_for_the_pooled_effect():
    result = bfa.bff(combine_effects(np.array([0.1, 0.4, 0.7]), np.full(3, 0.09)))
    assert (result.statistic, result.df, result.n) == (pytest.approx(2), 2, 3)
    assert has(result.notes, "whether the studies differ")
