"""scipy outputs and calls that get no Bayes factor."""

import numpy as np
import pytest
from scipy import stats
from support import refused, upstream
from support.samples import A, B, x, y

import bff_adapters as bfa


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bfa.bff(stats.ttest_1samp([3, 3, 3, 3], 0)), "constant"),
        (lambda: bfa.bff(stats.ttest_1samp([3, 3, 3, 3], 3)), "constant"),
        (lambda: bfa.bff(stats.ttest_1samp([0.1] * 3, 0)), "constant"),
        (lambda: bfa.bff(stats.ttest_1samp([3], 0)), "too few"),
        (lambda: bfa.bff(stats.ttest_1samp([1, 2, np.nan], 0)), "dropna"),
        (lambda: bfa.bff(stats.pearsonr(x, 3 * x)), "perfectly"),
        (lambda: bfa.bff(stats.linregress(x, 3 * x)), "perfectly"),
        (lambda: bfa.run_test(stats.wilcoxon, [1, np.nan, 3]), "NaN"),
        (lambda: bfa.run_test(stats.mannwhitneyu, [1, 1], [1, 1]), "constant"),
        (lambda: bfa.run_test(stats.median_test, [1, np.nan, 3], [2, 4]), "NaN"),
        (lambda: bfa.bff(stats.ttest_1samp(x, 0), n=31), "n is 31.*has 30"),
        (lambda: bfa.bff(stats.ttest_rel(x, y), group_sizes=(15, 15)), "does not apply"),
        (lambda: bfa.bff(stats.ttest_ind(x, y), group_sizes=(40, 40)), "cannot give"),
        (lambda: bfa.bff(stats.ttest_ind(x, y), group_sizes=(20, 20)), "cannot give"),
        (lambda: bfa.bff(stats.f_oneway(x, y), group_sizes=(30, 31)), "not the same test"),
        (lambda: bfa.bff(stats.chisquare([9, 5, 20]), df=3, n=34), "not the same test"),
        (lambda: bfa.bff(stats.chi2_contingency([9, 5, 20])), "no df"),
        (
            lambda: bfa.bff(stats.chi2_contingency([[9, 15], [20, 8]]), alternative="less"),
            "direction",
        ),
        (lambda: bfa.bff(stats.fisher_exact([[1, 2], [3, 4]])), "chi2_contingency"),
        (lambda: bfa.run_test(stats.fisher_exact, [[1, 2], [3, 4]]), "chi2_contingency"),
        (lambda: bfa.bff(stats.binomtest(3, 10)), "proportions_ztest"),
        (lambda: bfa.bff(stats.shapiro(x)), "nearest test"),
        (lambda: bfa.run_test(stats.mstats.ttest_ind, x, y), "does not know"),
        (lambda: bfa.run_test(stats.ttest_ind(x, y)), "uncalled"),
        (lambda: bfa.run_test(stats.ttest_ind, x, y, n=3), "do not fit ttest_ind"),
        (lambda: bfa.bff(x), "Raw data"),
        (lambda: bfa.bff(x, y), "run_test"),
        (lambda: bfa.bff(2.5), "from_t"),
        (lambda: bfa.bff("t(3) = 1"), "from_report"),
        (lambda: bfa.bff({}), "class dict"),
    ],
)
def test_refusals(call, message):
    with upstream(), pytest.raises(bfa.BFFError, match=message):
        call()


def test_tukey():
    with refused("t_test_pairwise"):
        bfa.bff(stats.tukey_hsd(A, B))
