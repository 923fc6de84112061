"""Tests of a distribution's shape."""

from ..refusals import refuse_test

_BINNED = "run_test(stats.chisquare, observed, expected) on binned data"

refuse_test("scipy.stats.shapiro", "scipy.stats.ShapiroResult", nearest=_BINNED)
refuse_test("scipy.stats.anderson", "scipy.stats.AndersonResult", nearest=_BINNED)
refuse_test("scipy.stats.kstest", "scipy.stats.KstestResult", nearest=_BINNED)
refuse_test("scipy.stats.ks_1samp", nearest=_BINNED)
refuse_test("scipy.stats.ks_2samp", nearest="run_test(stats.mannwhitneyu, x, y)")
