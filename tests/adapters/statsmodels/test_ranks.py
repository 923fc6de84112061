"""statsmodels' rank comparisons."""

import numpy as np
from pytest import approx
from scipy import stats
from statsmodels.stats.nonparametric import rank_compare_2ordinal

import bff_adapters as bfa


def test_ordinal_counts_give_the_test_of_their_values():
    counts = [20, 30, 25, 15], [10, 35, 25, 22]
    right = stats.brunnermunzel(*(np.repeat(np.arange(4), each) for each in counts))
    result = bfa.bff(rank_compare_2ordinal(*counts))
    assert (result.statistic, result.pvalue) == approx((-right.statistic, right.pvalue))
    assert result.group_sizes == (90, 92)
