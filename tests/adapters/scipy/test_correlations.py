"""scipy's correlations and simple regression."""

import numpy as np
import pandas as pd
from scipy import stats
from support import same_curve
from support.fits import D, ols
from support.samples import GAPPY, X

import bff_adapters as bfa


def test_spearman_matrix():
    table = bfa.run_test(
        stats.spearmanr, pd.DataFrame(GAPPY, columns=list("abcd")), nan_policy="omit"
    )
    assert (len(table), table["b", "c"].n) == (6, 26)
    keep = ~np.isnan(GAPPY[:, 1])
    same_curve(table["a", "b"], bfa.run_test(stats.spearmanr, X[keep, 0], X[keep, 1]))


def test_correlation_routes():
    slope = bfa.coefficients(ols("y ~ x"))["x"]
    same_curve(bfa.bff(stats.pearsonr(D.x, D.y)), slope)
    same_curve(bfa.bff(stats.linregress(D.x, D.y)), slope)
    same_curve(bfa.from_r(D.x.corr(D.y), n=len(D)), slope)
    same_curve(bfa.bff(ols("y ~ x")), slope)
