"""Tests of two groups whose data plainly contradict them."""

import numpy as np
import pytest
from scipy import stats
from statsmodels.stats import proportion, rates, weightstats
from support import caveats, has, refused, upstream

import bff_adapters as bfa


def share_warned(a, b):
    """Of the columns' pooled t tests."""
    with caveats():
        table = bfa.run_test(stats.ttest_ind, a, b)
    return np.mean([has(row.notes, "noisier") for row in table])


@pytest.mark.parametrize("sizes", [(4, 12), (10, 100), (200, 40)])
@pytest.mark.parametrize("shape", ["normal", "exponential", "logistic"])
def test_equal_variances_rarely_warn(shape, sizes):
    draw = getattr(np.random.default_rng(0), shape)
    assert share_warned(*(draw(size=(n, 1000)) for n in sizes)) < 0.01


def test_a_small_noisy_group_warns_by_every_route():
    rng = np.random.default_rng(0)
    small, large = rng.normal(0, 3, (10, 300)), rng.normal(0, 1, (100, 300))
    assert share_warned(small, large) > 0.9
    assert share_warned(small / 3, large * 3) == 0
    a, b = small[:, 0], large[:, 0]
    described = [value for x in (b, a) for value in (x.mean(), x.std(ddof=1), x.size)]
    for test, data, mend in [
        (stats.ttest_ind, (a, b), {"equal_var": False}),
        (stats.ttest_ind_from_stats, described, {"equal_var": False}),
        (weightstats.ttest_ind, (b, a), {"usevar": "unequal"}),
    ]:
        with pytest.warns(bfa.BFFWarning, match=f"pass {next(iter(mend))}="):
            bfa.run_test(test, *data)
        bfa.run_test(test, *data, **mend)


def watch(a, b, **options):
    ratio = b.size // a.size
    steps = np.linspace(0, a.size, 6, dtype=int)[1:]
    looks = [bfa.run_test(stats.ttest_ind, a[:n], b[: ratio * n], **options) for n in steps]
    assert not has([note for look in looks for note in look.notes], "skewed")
    with caveats() as texts:
        path = bfa.monitor(looks, omega=0.2)
    assert has(texts, "skewed") == has(path.notes, "skewed")
    return has(texts, "skewed")


def test_only_a_monitor_of_welchs_test_minds_skew():
    rng = np.random.default_rng(0)
    a, b = ((rng.random(n) < 0.05) * rng.lognormal(3, 1.2, n) for n in (1000, 9000))
    assert watch(a, b, equal_var=False)
    assert not watch(a, b[:1000], equal_var=False)
    normal = rng.normal(size=(60, 200))
    assert not any(watch(each[:50], each[50:], equal_var=False) for each in normal)


def test_bartletts_test_names_levenes():
    groups = np.random.default_rng(0).normal(size=(3, 30))
    assert has(bfa.run_test(stats.bartlett, *groups).notes, "stats.levene")


def test_wald_tests_of_rates_need_events_in_each_arm():
    with pytest.warns(bfa.BFFWarning, match="method='score'"):
        bfa.run_test(rates.test_poisson_2indep, 0, 1, 60, 20, method="wald")
    with pytest.warns(bfa.BFFWarning, match="method='score'"):
        bfa.run_test(rates.test_poisson, 12, 2, value=1, method="wald")
    bfa.run_test(rates.test_poisson_2indep, 0, 1, 60, 20, method="score")
    bfa.run_test(rates.test_poisson_2indep, 7, 2, 60, 20, method="wald")


def test_a_first_look_with_no_conversions():
    with upstream(), refused("has no successes"):
        bfa.run_test(proportion.proportions_ztest, [0, 0], [50, 50])
