"""The estimate and standard error behind each test of one number."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats import proportion, weightstats
from support import refused, same_curve

import bff_adapters as bfa

A, B = np.random.default_rng(0).normal([[12.0], [10.0]], [[3.0], [1.0]], (2, 30))
GAP, WELCH = A.mean() - B.mean(), np.hypot(stats.sem(A), stats.sem(B))
TWO = proportion.test_proportions_2indep
SHARES = 30, 100, 18, 90


@pytest.mark.parametrize(
    ("test", "args", "options", "estimate", "se", "null"),
    [
        (stats.ttest_1samp, (A, 11), {}, A.mean(), stats.sem(A), 11),
        (stats.ttest_1samp, (A, A.mean()), {}, A.mean(), stats.sem(A), A.mean()),
        (stats.ttest_rel, (A, B), {}, GAP, stats.sem(A - B), 0),
        (stats.ttest_ind, (A, B), {"equal_var": False}, GAP, WELCH, 0),
        (stats.ttest_ind_from_stats, (3, 2, 8, 3, 2, 8), {}, 0, 1, 0),
        (
            weightstats.ztest,
            (A * 1e20,),
            {"value": 1e21},
            A.mean() * 1e20,
            stats.sem(A) * 1e20,
            1e21,
        ),
        (weightstats.ttest_ind, (A, B), {"value": GAP}, GAP, WELCH, GAP),
        (weightstats.DescrStatsW(A).ttest_mean, (11,), {}, A.mean(), stats.sem(A), 11),
        (proportion.proportions_ztest, (30, 100, 0.2), {"prop_var": 0.2}, 0.3, 0.04, 0.2),
        (proportion.proportions_ztest, ([20, 20], [50, 50]), {}, 0, (0.24 / 25) ** 0.5, 0),
        (
            TWO,
            SHARES,
            {"method": "wald", "value": 0.05},
            0.1,
            (0.21 / 100 + 0.16 / 90) ** 0.5,
            0.05,
        ),
        (
            TWO,
            SHARES,
            {"compare": "ratio", "method": "log"},
            np.log(1.5),
            (0.7 / 30 + 0.8 / 18) ** 0.5,
            0,
        ),
        (
            TWO,
            SHARES,
            {"compare": "or", "method": "logit"},
            np.log(12 / 7),
            (1 / 21 + 1 / 14.4) ** 0.5,
            0,
        ),
        (
            stats.linregress,
            (A, B),
            {},
            np.polyfit(A, B, 1)[0],
            np.polyfit(A, B, 1, cov=True)[1][0, 0] ** 0.5,
            0,
        ),
    ],
)
def test_estimates_match_the_data(test, args, options, estimate, se, null):
    result = bfa.run_test(test, *args, effect_size="raw", **options)
    assert (result.estimate, result.se) == approx((estimate, se), rel=1e-9)
    assert result.observed_omega == approx(abs(estimate - null), rel=1e-9, abs=1e-9)
    assert ("measured from" in " ".join(str(result.summary()).split())) == bool(null)


def test_a_lift_in_an_ab_test():
    result = bfa.run_test(proportion.proportions_ztest, [5300, 5000], [10**5] * 2)
    assert result.with_options(effect_size="raw").log_bf(0.002) == approx(
        3.3957758928, 1e-9
    )


def test_columns_with_gaps():
    frame = pd.DataFrame({"a": A, "b": np.r_[np.nan, B[1:]]})
    table = bfa.run_test(stats.ttest_1samp, frame, 10, nan_policy="omit", effect_size="raw")
    assert (table.estimate, table.se) == (approx(frame.mean()), approx(frame.sem()))


def test_an_output_needs_no_sizes_on_the_raw_scale():
    for test, args in ((stats.ttest_ind, (A, B)), (TWO, SHARES)):
        result = bfa.bff(test(*args), effect_size="raw")
        same_curve(result, bfa.run_test(test, *args, effect_size="raw"))
        assert result.n is None
        with refused("needs the sample size"):
            result.with_options(effect_size="cohen")


def test_tests_with_no_estimate():
    with refused("needs one estimate"):
        bfa.run_test(stats.mannwhitneyu, A, B, effect_size="raw")
    with refused("needs one estimate"):
        bfa.run_test(TWO, *SHARES, compare="ratio", method="score", effect_size="ratio")


@pytest.mark.parametrize(
    ("test", "phrase"),
    [
        (stats.pearsonr, "Effect: r = "),
        (stats.ranksums, "on the ranks"),
        (stats.levene, "spread"),
    ],
)
def test_summaries_say_what_the_effect_is(test, phrase):
    assert phrase in " ".join(str(bfa.run_test(test, A, B).summary()).split())


def test_unsigned_integers_do_not_wrap():
    a, b = [3, 5, 4, 6, 2, 7], [4, 4, 6, 5, 3, 7]
    for make in (np.array, pd.Series):
        result = bfa.run_test(
            stats.ttest_rel, make(a, dtype="uint8"), make(b, dtype="uint8")
        )
        assert result.statistic == approx(stats.ttest_rel(a, b).statistic)


def test_polars_data():
    frame = pl.DataFrame({"a": A, "b": [None, *B[1:]]})
    table = bfa.run_test(stats.ttest_1samp, frame, 10, nan_policy="omit")
    assert (table.labels, table.n.tolist()) == (("a", "b"), [30, 29])
    assert table[pl.Series([None, True])].labels == table[pl.Series(["b"])].labels == ("b",)
    sheet = pl.DataFrame({"family": ["t", "z"], "statistic": [2.0, 3.0], "n": [9, 30]})
    assert bfa.from_frame(sheet)[0].bf(0.5) == bfa.from_t(sheet["statistic"], n=sheet["n"])[
        0
    ].bf(0.5)
    sizes = pl.DataFrame({"n1": [10, 20], "n2": [30, 40]})
    assert bfa.from_z(sheet["statistic"], group_sizes=sizes).n.tolist() == [40, 60]
    assert bfa.from_report(pl.Series(["z = 2", "t(8) = 1"]), n=9).df[1] == 8
    assert bfa.from_r(frame.drop_nulls().corr(), n=29).labels == ("a, b",)
