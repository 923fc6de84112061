"""Bare statistics, as scalars and arrays."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

import bff_adapters as bfa


def test_faults_known_from_other_tools():
    sides = ["two-sided", "greater", "less"]
    values = [bfa.from_t(0.6, n=25, alternative=side).log_bf(0.5) for side in sides]
    assert values == approx([-1.735614, -1.212801, -2.896419], abs=5e-7)
    assert bfa.from_t(800, group_sizes=(80, 80)).log_bf(0.5) == approx(146.337311, abs=5e-7)
    by_design = bfa.from_t(2.5, group_sizes=([10, 55], [100, 55]), df=108).log_bf(0.2)
    assert by_design == approx([0.865036, 1.560786], abs=5e-7)
    with np.errstate(all="raise"):
        huge = bfa.from_t(60, group_sizes=(1200, 1200))
        assert (huge.log_bf(0.5), huge.bf(0.5)) == (approx(1077.888214, abs=5e-7), np.inf)
        assert "1.32e+468" in str(huge.summary(0.5))
        assert huge.to_frame(0.5).bf[0] == np.inf
        huge.plot().figure.canvas.draw()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bfa.from_z(np.nan, n=9), "NaN"),
        (lambda: bfa.from_t(-np.inf, n=9), "infinite"),
        (lambda: bfa.from_f(-1, df=1, df_denom=7, n=9), "negative"),
        (lambda: bfa.from_z(1e40, n=9), "beyond"),
        (lambda: bfa.from_z(None, n=9), "not numeric"),
        (lambda: bfa.from_z("z = 2", n=9), "from_report"),
        (lambda: bfa.from_z(True, n=9), "not numeric"),
        (lambda: bfa.from_t(stats.ttest_1samp([1, 2, 4], 0), n=3), r"bff\(source\)"),
        (lambda: bfa.from_t(2), "group_sizes"),
        (lambda: bfa.from_chi2(2, n=9), "df must be given"),
        (lambda: bfa.from_z(2, n=0), "n is 0"),
        (lambda: bfa.from_z(2, n=np.inf), "n is inf"),
        (lambda: bfa.from_t(40, n=2.5), "whole"),
        (lambda: bfa.from_t(2, n=1), "df is 0"),
        (lambda: bfa.from_t(2, n=10, df=50), "at most n - 1"),
        (lambda: bfa.from_t(2, n=10, df=np.nan), "df is missing"),
        (lambda: bfa.from_t(2, group_sizes=(5, 5), df=9), "at most"),
        (lambda: bfa.from_t(2, group_sizes=(5, 0)), "n2"),
        (lambda: bfa.from_t(2, group_sizes=(5, 5, 5)), "two groups"),
        (lambda: bfa.from_t(2, group_sizes=10), "one entry a group"),
        (lambda: bfa.from_t(2, n=11, group_sizes=(5, 5)), "add up"),
        (lambda: bfa.from_chi2(2, df=0, n=9), "df is 0"),
        (lambda: bfa.from_f(2, df=2, df_denom=82, n=10), "too few"),
        (lambda: bfa.from_r(1, n=9), "between -1 and 1"),
        (lambda: bfa.from_r(0.2, n=2), "df is 0"),
        (lambda: bfa.from_z(2, n=9, alternative="up"), "'up'"),
        (lambda: bfa.from_z(2, n=9, prior=bfa.Moment), "brackets"),
        (lambda: bfa.from_z(2, n=9, effect_size=0.5), "omega="),
        (
            lambda: bfa.from_chi2(2, df=1, n=9, prior=bfa.InverseMoment()),
            "z and t tests only",
        ),
        (lambda: bfa.Moment(0.5), "r=0.5"),
        (lambda: bfa.InverseMoment(np.nan), "nu=nan"),
        (lambda: bfa.from_z([1, 2], n=[9, 9, 9]), "z has 2, n has 3"),
        (lambda: bfa.from_z(np.ones((2, 2)), n=9), "ravel"),
        (lambda: bfa.from_z([1, 2], n=[9, -1]), "Row 1: n is -1"),
        (lambda: bfa.from_z(pd.Series([1, 2]), n=pd.Series([9, 8], [1, 0])), "Align"),
        (lambda: bfa.from_z(2, n=9).log_bf([0.1, -0.2]), "omega=-0.2"),
        (lambda: bfa.from_z(2, n=9).summary([]), "empty"),
        (lambda: bfa.from_z(2, n=9).omega_intervals(-1), "not their log"),
        (lambda: bfa.from_z(2, n=9).posterior(0), "omega=0"),
        (lambda: bfa.from_z(2, n=9).posterior([0.2, 0.5]), "one number"),
        (lambda: bfa.from_z(2, n=9).posterior(0.2).interval(95), "0.95"),
        (lambda: bfa.from_z([2], n=9).posterior(0.2), "one test"),
        (lambda: bfa.from_z([2], n=9)["a"], "No row"),
        (lambda: bfa.from_z(pd.Series([1, 2], ["a", "a"]), n=9)["a"], "2 rows"),
        (lambda: bfa.from_z(np.zeros(10**5), n=9).log_bf(np.zeros(10**4)), "250,000,000"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(bfa.BFFError, match=message):
        call()
