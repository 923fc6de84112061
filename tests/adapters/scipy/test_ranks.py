"""scipy's rank tests."""

import numpy as np
import pytest
from scipy import stats
from support import has, near, refused
from support.samples import x, y

import bff_adapters as bfa


@pytest.mark.parametrize("test", [stats.mannwhitneyu, stats.wilcoxon, stats.ranksums])
@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_rank_tests_have_the_sign_of_the_effect(test, alternative):
    up = bfa.run_test(test, x + 1, y, alternative=alternative)
    down = bfa.run_test(test, y, x + 1, alternative=alternative)
    assert up.statistic > 2 > -2 > down.statistic
    assert has(up.notes, "ranks")


@pytest.mark.parametrize("sign", [1, -1])
def test_wilcoxon_sign(sign):
    values = sign * np.r_[1:9, -1.5, 10]
    assert bfa.run_test(stats.wilcoxon, values).statistic == near(sign * 2.599)
    with refused("sign"):
        bfa.bff(stats.wilcoxon(values, method="approx"), n=10)
