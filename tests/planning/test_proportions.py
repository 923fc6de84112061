"""Plans for two proportions, a plan's own monitor, and names that could mislead."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.proportion import proportions_ztest
from support import refused

import bff_adapters as bfa


def simulated(design, n, rates, ratio, omega, threshold, alternative):
    """The chances of stopping for H1 and for H0, from binomial counts."""
    totals = design.stopping(n).n.to_numpy()
    first = np.round(totals / (1 + ratio)).astype(int)
    sizes, rng = np.array([first, totals - first]), np.random.default_rng(0)
    added = np.diff(sizes, prepend=0)
    counts = rng.binomial(added, np.reshape(rates, (2, 1)), (20_000, *added.shape)).cumsum(
        2
    )
    pooled = counts.sum(1) / totals
    se = np.sqrt(pooled * (1 - pooled) * (1 / sizes).sum(0))
    differences = counts[:, 0] / sizes[0] - counts[:, 1] / sizes[1]
    tests = bfa.from_estimate(differences.ravel(), se.ravel(), alternative=alternative)
    log_bf = tests.log_bf(omega).reshape(se.shape)
    past = np.abs(log_bf) >= np.log(threshold)
    first_past = log_bf[np.arange(len(past)), past.argmax(1)] * past.any(1)
    return [np.mean(first_past > 0), np.mean(first_past < 0)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("baseline", "omega", "n", "ratio", "looks", "alternative"),
    [
        (0.05, 0.01, 27_918, 1, 1, "two-sided"),
        (0.05, 0.01, 27_918, 1, 4, "two-sided"),
        (0.05, 0.05, 4000, 9, 1, "two-sided"),
        (0.05, 0.05, 4000, 9, 3, "greater"),
        (0.4, 0.15, 600, 0.5, 2, "less"),
    ],
)
def test_against_binomial_simulation(baseline, omega, n, ratio, looks, alternative):
    options = {"ratio": ratio, "omega": omega, "threshold": 20, "alternative": alternative}
    design = bfa.plan("two proportions", baseline=baseline, looks=looks, **options)
    first = baseline + omega * (-1 if alternative == "less" else 1)
    expected = [
        chance
        for rate in (first, baseline)
        for chance in simulated(design, n, [rate, baseline], **options)
    ]
    assert design.probabilities(n).iloc[0, :4].tolist() == approx(expected, abs=0.02)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "baseline=None must be the second group's rate"),
        ({"baseline": 5}, "For 5%, pass baseline=0.05"),
        ({"baseline": 0.95}, "first group's rate 1.05"),
        ({"baseline": 0.5, "sd": 1}, "follows from baseline"),
        ({"baseline": 0.5, "effect_size": "cohen"}, "difference in rates"),
    ],
)
def test_refusals(options, message):
    with refused(message):
        bfa.plan("two proportions", omega=0.1, **options)
    with refused("applies only to 'two proportions'"):
        bfa.plan("t", omega=0.1, baseline=0.5)


def test_a_plan_monitors_with_its_own_settings():
    options = {"omega": 0.05, "threshold": 7}
    design = bfa.plan("two proportions", baseline=0.1, prior=bfa.Moment(2), **options)
    data = [([30, 20], [200, 200]), ([66, 39], [400, 400])]
    looks = [bfa.run_test(proportions_ztest, *each) for each in data]
    by_hand = bfa.collect(looks).with_options(prior=bfa.Moment(2), effect_size="raw")
    expected = bfa.monitor(by_hand, **options)
    assert str(design.monitor(looks).summary()) == str(expected.summary())
    assert expected.stopped_at == 1
    with refused("alternative='greater', but the plan has 'two-sided'"):
        design.monitor([bfa.run_test(proportions_ztest, *data[0], alternative="larger")])
    x = np.arange(30.0)
    for other in (
        bfa.from_t(2, group_sizes=(9, 9)),
        bfa.run_test(stats.ranksums, x, x + 2),
    ):
        with refused("another test"):
            design.monitor([other])


@pytest.mark.parametrize(("test", "letter"), [("F", "f"), ("chi2", "w")])
def test_an_unnamed_scale_warns(test, letter):
    with pytest.warns(bfa.BFFWarning, match=f"Cohen's {letter} = 0.5.*'cohen'"):
        unnamed = bfa.plan(test, omega=0.25, df=4)
    named = bfa.plan(test, omega=0.25, df=4, effect_size="rmses")
    assert unnamed.sample_size() == named.sample_size()


def test_a_bare_t_test_warns_that_it_is_one_sample():
    with pytest.warns(bfa.BFFWarning, match="'two-sample t'"):
        assert bfa.plan("t-test", omega=0.5).sample_size() == 55
    for name in ("t", "paired t-test", "one-sample t test"):
        assert bfa.plan(name, omega=0.5).sample_size() == 55


def test_few_events_are_named():
    design = bfa.plan("two proportions", baseline=0.01, omega=0.04)
    with pytest.warns(bfa.BFFWarning, match="under 10 events"):
        design.sample_size()
    assert "under 10 events" not in " ".join(str(design.summary(5000)).split())
