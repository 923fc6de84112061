"""Tests whose statistics have distributions of their own."""

from ..refusals import NORMALITY, refuse_test, refuse_tests

_BINNED = "run_test(stats.chisquare, observed, expected) on binned data"
_SHIFT = "run_test(stats.mannwhitneyu, x, y), which tests only for a shift"
_EITHER = f"{_BINNED}, or for two samples {_SHIFT}"

refuse_test("scipy.stats.shapiro", "ShapiroResult", nearest=NORMALITY)
refuse_test("scipy.stats.anderson", "AndersonResult", nearest=NORMALITY)
refuse_test("scipy.stats.kstest", "KstestResult", nearest=_EITHER)
refuse_test("scipy.stats.cramervonmises", "CramerVonMisesResult", nearest=_EITHER)
refuse_test("scipy.stats.ansari", "AnsariResult", nearest="run_test(stats.mood, x, y)")
refuse_test("scipy.stats.permutation_test", "PermutationTestResult")
refuse_test("scipy.stats.monte_carlo_test", "MonteCarloTestResult")
refuse_test("scipy.stats.quantile_test", "QuantileTestResult")
refuse_tests("scipy.stats", "ks_1samp", _BINNED)
refuse_tests("scipy.stats", "ks_2samp cramervonmises_2samp bws_test", _SHIFT)
refuse_tests("scipy.stats", "anderson_ksamp", "run_test(stats.kruskal, *groups)")
refuse_tests(
    "scipy.stats", "poisson_means_test", "run_test(test_poisson_2indep, k1, n1, k2, n2)"
)
refuse_tests("scipy.stats", "weightedtau chatterjeexi multiscale_graphcorr goodness_of_fit")
