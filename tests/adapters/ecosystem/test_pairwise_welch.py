"""pingouin's pairwise Welch tests whose df are whole numbers."""

import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support import upstream
from support.ecosystem import library

import bff_adapters as bfa

pg = library("pingouin")


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ([7.0] * 8, [2, 4, 7, 5, 6]),
        ([7.0] * 4, [2, 4, 7, 5, 6, 3, 1]),
        ([0.1, 0.4, 0.9, 0.3], [1.1, 1.4, 1.9, 1.3]),
    ],
)
def test_a_constant_group_or_two_alike(a, b):
    data = pd.DataFrame({"y": a + b, "g": ["a"] * len(a) + ["b"] * len(b)})
    with upstream():
        table = bfa.run_test(pg.pairwise_tests, data, "y", between="g", correction=True)
        right = stats.ttest_ind(a, b, equal_var=False)
    assert (table.statistic[0], table.df[0]) == approx((right.statistic, right.df))
    assert table.n[0] == len(data)
