"""scipy's t tests."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support import caveats, has, refused, same_curve, upstream
from support.samples import GAPPY, A, B, X, Y, x

import bff_adapters as bfa


def test_two_sample_df_is_not_n():
    for extra in ({}, {"n": 13}):
        with refused("group_sizes"):
            bfa.bff(stats.ttest_ind(A, B), **extra)
    assert bfa.run_test(stats.ttest_ind, A, B).group_sizes == (6, 8)


def test_trimming():
    result = bfa.run_test(stats.ttest_ind, A, B, trim=0.2)
    assert (result.n, result.df) == (14, 8)
    with refused("trim"):
        bfa.bff(stats.ttest_ind(A, B, trim=0.2), group_sizes=(6, 8))


def test_welch_with_a_whole_df():
    with upstream():
        output = stats.ttest_ind(A, [1, 1, 1], equal_var=False)
    with pytest.warns(bfa.BFFWarning, match="group constant"):
        result = bfa.bff(output, group_sizes=(6, 3))
    assert (result.n, result.df) == (9, approx(5))
    assert "Welch" in str(result.summary())


def test_nans_are_not_counted():
    a, b = [4.1, 5.3, np.nan, 6.2, 5.8, 4.9], [2, 9.5, 1.2, 7.7, 3.1, 8.4, 0.5, 6.6]
    for pooled, df in ((True, 11), (False, 8.119866)):
        result = bfa.run_test(stats.ttest_ind, a, b, equal_var=pooled, nan_policy="omit")
        assert (result.group_sizes, result.df) == ((5, 8), approx(df))
    with refused("no NaNs"):
        bfa.bff(stats.ttest_ind(a, b, nan_policy="omit"), group_sizes=(6, 8))


def test_vectorised_results():
    assert bfa.bff(stats.ttest_1samp(X, 0)).n.tolist() == [30] * 4
    omitted = stats.ttest_1samp(GAPPY, 0, nan_policy="omit")
    with pytest.raises(bfa.BFFError, match="design"):
        bfa.bff(omitted)
    with pytest.raises(bfa.BFFError, match="Row 1: n is 30"):
        bfa.bff(omitted, n=30)
    assert bfa.bff(omitted, n=omitted.df + 1).n.tolist() == [30, 27, 29, 30]
    both = stats.ttest_ind(GAPPY, Y, nan_policy="omit")
    assert bfa.bff(both, group_sizes=([30, 27, 29, 30], 30)).df.tolist() == [58, 55, 57, 58]
    cube = bfa.bff(stats.ttest_1samp(np.stack([X, Y]), 0, axis=1))
    same_curve(cube[1, 2], bfa.bff(stats.ttest_1samp(Y[:, 2], 0)))


def test_nan_columns_stay_in_place():
    with caveats() as texts:
        table = bfa.run_test(
            stats.ttest_1samp, pd.DataFrame(GAPPY, columns=list("abcd")), 0
        )
    assert len(texts) == 1
    assert np.isnan(table.peak_bf).tolist() == [False, True, True, False]
    same_curve(table["d"], bfa.bff(stats.ttest_1samp(X[:, 3], 0)))


def test_alternatives():
    output = stats.ttest_1samp(x, 0)
    greater = bfa.bff(output, alternative="greater")
    assert greater.pvalue == approx(stats.ttest_1samp(x, 0, alternative="greater").pvalue)
    assert has(greater.notes, "two-sided")
    with pytest.raises(bfa.BFFError, match="contradicts"):
        bfa.bff(stats.ttest_1samp(x, 0, alternative="less"), alternative="two-sided")
    line = np.arange(500.0)
    with pytest.raises(bfa.BFFError, match="does not record its alternative"):
        bfa.bff(stats.linregress(line, line + np.sin(line)))
