"""Intervals after a score test of proportions or rates."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats
from statsmodels.stats import proportion, rates
from support import has
from support.storage import check_stored

import bff_adapters as bfa

pytestmark = pytest.mark.filterwarnings("ignore:Some expected counts")
ZTEST, TWO = proportion.proportions_ztest, proportion.test_proportions_2indep
MEE = {
    (75, 500, 475, 9500): [0.071008, 0.134219],
    (9, 10, 1, 10): [0.397933, 0.944267],
    (56, 70, 48, 80): [0.053334, 0.337729],
}


def raw(test, *args, **options):
    return bfa.run_test(test, *args, effect_size="raw", **options)


@pytest.mark.parametrize("count", [0, 3, 40, 80])
@pytest.mark.parametrize("level", [0.8, 0.95])
def test_one_proportion_has_wilsons_interval(count, level):
    low, high = raw(ZTEST, count, 80, 0.3, prop_var=0.3).confidence_interval(level)
    assert (low, high) == approx(stats.binomtest(count, 80).proportion_ci(level, "wilson"))
    assert 0 <= low < high <= 1


def test_a_wald_test_keeps_its_interval_unless_counts_are_few():
    for count, method in ((30, "normal"), (3, "wilson")):
        expected = proportion.proportion_confint(count, 80, method=method)
        assert raw(ZTEST, count, 80, 0.3).confidence_interval() == approx(expected)


@pytest.mark.parametrize("counts", MEE)
def test_two_proportions_have_mees_interval(counts):
    output = TWO(*counts, method="score", correction=False)
    for result in (
        raw(ZTEST, counts[::2], counts[1::2]),
        raw(TWO, *counts, method="score", correction=False),
        raw(TWO, *counts, value=0.05, method="score", correction=False),
        bfa.bff(output, group_sizes=counts[1::2], effect_size="raw"),
    ):
        assert result.confidence_interval() == approx(MEE[counts], abs=1e-6)
        check_stored(result)
    assert has(
        bfa.bff(output, effect_size="raw").notes, "run_test gives the score interval"
    )


@pytest.mark.parametrize("counts", [(0, 12, 5, 9), (10, 10, 0, 10), (3, 10**6, 40, 10**7)])
def test_the_limits_against_a_search_of_the_likelihood(counts):
    x, n = np.array(counts[::2]), np.array(counts[1::2])
    for limit in raw(ZTEST, x, n).confidence_interval():
        if limit == 1:
            continue
        assert -1 < limit < 1

        def deviance(second, limit=limit):
            return -stats.binom.logpmf(x, n, [second + limit, second]).sum()

        bounds = max(0, -limit), min(1, 1 - limit)
        second = optimize.minimize_scalar(
            deviance, bounds=bounds, options={"xatol": 1e-14}
        ).x
        p = np.array([second + limit, second])
        z = (x[0] / n[0] - x[1] / n[1] - limit) / np.sqrt(np.sum(p * (1 - p) / n))
        assert abs(z) == approx(1.959964, rel=1e-4)


@pytest.mark.parametrize("scale", ["raw", "cohen"])
@pytest.mark.parametrize("correction", [False, True])
def test_the_interval_ends_at_h0_when_its_level_is_one_less_p(scale, correction):
    options = {"method": "score", "correction": correction, "effect_size": scale}
    result = bfa.run_test(TWO, 19, 40, 110, 400, **options)
    assert result.confidence_interval(1 - result.pvalue)[0] == approx(0, abs=1e-9)


def test_every_scale_restates_one_interval():
    result = raw(ZTEST, [75, 475], [500, 9500])
    sd = (0.055 * 0.945) ** 0.5
    for same in (
        result.with_options(effect_size="cohen"),
        bfa.run_test(TWO, 75, 500, 475, 9500, method="score", compare="ratio"),
    ):
        expected = np.divide(result.confidence_interval(), sd)
        assert same.confidence_interval() == approx(expected, rel=1e-4)


def test_rates_have_upstreams_score_intervals():
    one = raw(rates.test_poisson, 12, 100, 0.6, method="score")
    assert one.confidence_interval() == approx(rates.confint_poisson(12, 100, "score"))
    assert one.sentence(0.1).startswith("rate = 0.12")
    direct = bfa.bff(rates.test_poisson(12, 100, 0.6, method="score"))
    same = one.with_options(effect_size="rmses")
    assert direct.confidence_interval() == approx(same.confidence_interval())
    counts = 30, 50, 200, 950
    for compare, method, scale in (
        ("diff", "score", "raw"),
        ("ratio", "score-log", "ratio"),
    ):
        options = {"compare": compare, "method": method, "effect_size": scale}
        result = bfa.run_test(rates.test_poisson_2indep, *counts, **options)
        expected = rates.confint_poisson_2indep(*counts, method="score", compare=compare)
        assert result.confidence_interval() == approx(expected, rel=1e-6)
        check_stored(result)


def test_a_table_equals_its_rows():
    counts = np.array([[75, 9, 0], [500, 10, 9], [475, 1, 0], [9500, 10, 9]])
    with np.errstate(all="ignore"), pytest.warns(bfa.BFFWarning):
        table = raw(TWO, *counts, method="score", correction=False)
    found = np.transpose(table.confidence_interval())
    assert found[:2].ravel() == approx(np.ravel(list(MEE.values())[:2]), abs=1e-6)
    assert np.isnan(found[2]).all()


def test_a_monitor_inverts_the_same_test():
    look = raw(ZTEST, [75, 475], [500, 9500])
    critical = np.sqrt(look.statistic**2 - 2 * look.log_bf(0.1) - 2 * np.log(0.05))
    expected = look.confidence_interval(1 - 2 * stats.norm.sf(critical))
    found = bfa.monitor([look], omega=0.1).confidence_interval()
    assert np.ravel(found) == approx(expected)


def test_one_study_pooled_keeps_its_interval():
    study = raw(ZTEST, [75, 475], [500, 9500])
    pooled = bfa.combine([study], effect="common")
    assert pooled.observed_effect == approx(0.1)
    assert pooled.confidence_interval() == approx(study.confidence_interval())


@pytest.mark.parametrize(
    ("compare", "scale", "own"),
    [("diff", "raw", -0.01), ("ratio", "ratio", 5 / 6), ("or", "ratio", 188 / 228)],
)
def test_an_adjusted_test_reports_the_samples_effect(compare, scale, own):
    result = bfa.run_test(TWO, 1, 20, 12, 200, compare=compare, effect_size=scale)
    assert result.observed_effect == approx(own)
    assert result.with_options(effect_size="cohen").observed_effect < 0 < result.statistic
    options = {"compare": compare, "method": TWO(1, 20, 12, 200, compare=compare).method}
    expected = proportion.confint_proportions_2indep(1, 20, 12, 200, **options)
    assert result.confidence_interval() == approx(expected)
    check_stored(result)


def test_a_wald_output_with_few_counts_gets_the_score_interval():
    output = TWO(0, 15, 5, 150, method="wald")
    direct = bfa.bff(output, group_sizes=(15, 150), effect_size="raw")
    expected = raw(ZTEST, [0, 5], [15, 150]).confidence_interval()
    assert direct.confidence_interval() == approx(expected)


@np.errstate(divide="ignore")
def test_no_interval_leaves_its_range():
    assert raw(TWO, 12, 12, 0, 12).confidence_interval()[1] == 1
    studies = [raw(ZTEST, k, n, 0.3, prop_var=0.3) for k, n in ((0, 10), (1, 20), (2, 40))]
    pooled = bfa.combine(studies, effect="random", heterogeneity=0.1)
    assert pooled.confidence_interval()[0] == 0
    assert "inflated" not in str(pooled.summary(0.2))


def test_pooling_adjusted_tests_warns_if_the_bias_adds_up():
    def pooled(*counts):
        studies = raw(TWO, *(each + np.arange(9) * (each > 20) for each in counts))
        return bfa.combine(studies, effect="common")

    assert not has(pooled(100, 1000, 90, 1000).notes, "builds up")
    with pytest.warns(bfa.BFFWarning, match="builds up.*method='score'"):
        pooled(1, 30, 10, 300)
