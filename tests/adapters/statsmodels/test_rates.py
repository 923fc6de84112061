"""Poisson rates, and the ratios of a 2 by 2 table."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.stats import rates, weightstats
from support import fitted, refused, same_curve

import bff_adapters as bfa


def test_a_rate_ratio_is_a_poisson_regressions():
    result = bfa.run_test(
        rates.test_poisson_2indep, 60, 500, 30, 400, method="wald-log", effect_size="ratio"
    )
    model = sm.GLM([60, 30], [[1, 1], [1, 0]], sm.families.Poisson(), exposure=[500, 400])
    fit = fitted(model)
    right = bfa.from_estimate(np.exp(fit.params[1]), fit.bse[1], effect_size="ratio")
    assert result.log_bf(1.5) == pytest.approx(right.log_bf(1.5), abs=1e-6)
    assert "rate ratio" in result.sentence(1.5)


@pytest.mark.parametrize("method", ["wald", "score"])
def test_differences_of_rates(method):
    options = {"method": method, "effect_size": "raw"}
    one = bfa.run_test(rates.test_poisson, 30, 100, value=0.2, **options)
    two = bfa.run_test(
        rates.test_poisson_2indep, 60, 500, 30, 400, compare="diff", **options
    )
    assert (one.estimate, two.estimate) == (pytest.approx(0.3), pytest.approx(0.045))


def test_exact_methods_have_no_statistic():
    with refused("method='score'"):
        bfa.run_test(rates.test_poisson, 30, 100, value=0.2, method="exact-c")


def test_a_tables_odds_ratio():
    table = sm.stats.Table2x2([[30, 20], [15, 35]])
    se = np.sqrt(1 / 30 + 1 / 20 + 1 / 15 + 1 / 35)
    result = bfa.run_test(table.oddsratio_pvalue, effect_size="raw")
    same_curve(result, bfa.from_estimate(np.log(3.5), se))
    risk = bfa.run_test(table.riskratio_pvalue, effect_size="ratio")
    assert risk.observed_omega == pytest.approx(2)
    assert "risk ratio" in risk.sentence(2)


@pytest.mark.parametrize(
    ("test", "args"),
    [
        (rates.tost_poisson_2indep, (60, 500, 50, 400, 0.5, 2)),
        (weightstats.ttost_ind, ([1, 2, 4.0], [2, 3, 3.5], -1, 1)),
        (weightstats.ttost_paired, ([1, 2, 4.0], [2, 3, 3.5], -1, 1)),
        (weightstats.ztost, ([1, 2, 4.0], -1, 1)),
        (sm.stats.proportions_ztost, (30, 100, 0.2, 0.4)),
    ],
)
def test_equivalence_tests_point_to_bf01(test, args):
    with refused("bf01"):
        bfa.run_test(test, *args)


def test_no_events():
    with refused("no events"):
        bfa.run_test(rates.test_poisson, 0, 100, value=0.2, method="score")


def test_sizes_are_named_from_another_null():
    test = sm.stats.Table2x2([[20, 10], [8, 25]]).oddsratio_pvalue
    ratio = bfa.run_test(test, 2, effect_size="ratio")
    assert "H1 around 1.33 or 3.00, from ω = 1.5" in ratio.sentence(1.5)
    assert "H1 around 4.00 or 6.00, from ω = 1" in bfa.from_estimate(7, 1, null=5).sentence(
        1
    )
