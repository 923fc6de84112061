"""lifelines' fits and log-rank tests."""

import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import stats
from statsmodels.duration.survfunc import survdiff
from support import fitted, refused, same_curve, upstream
from support.ecosystem import check_fit, library
from support.fits import D, simple_effects
from support.libraries import SURVIVAL
from test_contract import check, h0_of

import bff_adapters as bfa

ll, tests = library("lifelines"), library("lifelines.statistics")
ROSSI = library("lifelines.datasets").load_rossi()
AID, NONE = ROSSI[ROSSI.fin == 1], ROSSI[ROSSI.fin == 0]


def rossi(kind="CoxPHFitter", data=ROSSI, settings=(), **options):
    with upstream():
        return getattr(ll, kind)(**dict(settings)).fit(data, "week", "arrest", **options)


@pytest.mark.parametrize("kind", SURVIVAL)
def test_contract(kind):
    with upstream():
        fit = getattr(ll, kind)().fit(D, "time", "event", formula="x + g")
    rows = fit.summary if kind == "CoxPHFitter" else fit.summary.iloc[:-1]
    check_fit(fit, rows.p, D.event.sum())
    with upstream():
        assert bfa.bff(fit).statistic == approx(
            fit.log_likelihood_ratio_test().test_statistic
        )
    assert bfa.terms(fit)["g"].df == 2
    name = "hazard" if kind == "CoxPHFitter" else "time"
    assert (
        bfa.coefficients(fit, effect_size="ratio")["x"]
        .sentence(2)
        .startswith(f"{name} ratio = ")
    )


def test_the_same_curve_as_statsmodels():
    aid = bfa.coefficients(rossi())["fin"]
    assert (aid.statistic, aid.n) == (approx(-1.982565, abs=1e-5), 114)
    covariates = ROSSI.drop(columns=["week", "arrest"])
    own = fitted(sm.PHReg(ROSSI.week, covariates, status=ROSSI.arrest, ties="efron"))
    same_curve(aid, bfa.coefficients(own)["fin"], 1e-4)


def test_clusters_and_weights():
    tripled = ROSSI.loc[ROSSI.index.repeat(3)].reset_index(names="person")
    fit = rossi(data=tripled, cluster_col="person")
    assert bfa.coefficients(fit)["fin"].statistic == approx(fit.summary.z["fin"])
    assert bfa.bff(fit, hypothesis="fin = 0").statistic == approx(fit.summary.z["fin"] ** 2)
    with refused("keeps only its robust standard errors"):
        bfa.bff(fit)
    assert bfa.bff(rossi(data=ROSSI.assign(w=3), weights_col="w")).n == 342


def test_shapes_are_not_effects():
    assert len(bfa.coefficients(rossi("WeibullAFTFitter"))) == 8
    assert bfa.bff(rossi("WeibullAFTFitter", ancillary=True)).df == 7
    spline = rossi(settings={"baseline_estimation_method": "spline", "n_baseline_knots": 3})
    assert bfa.bff(spline).df == 7


def test_refusals():
    with refused("penalizer=0"):
        bfa.bff(rossi(settings={"penalizer": 0.1}))
    with refused("unfitted"):
        bfa.bff(ll.CoxPHFitter())
    with refused("keeps no design"):
        bfa.bff(rossi(), rossi(formula="fin"))


def test_one_log_rank_curve_in_three_libraries():
    options = {"effect_size": "cohen"}
    arms = AID.week, NONE.week, AID.arrest, NONE.arrest
    result = bfa.run_test(tests.logrank_test, *arms, **options)
    assert (result.statistic, result.n) == (approx(3.837570), 114)
    check(result, tests.logrank_test(*arms).p_value)
    data = (
        stats.CensoredData.right_censored(arm.week, arm.arrest == 0) for arm in (AID, NONE)
    )
    for other in (
        bfa.bff(tests.logrank_test(*arms), n=114, **options),
        bfa.run_test(survdiff, ROSSI.week, ROSSI.arrest, ROSSI.fin, **options),
        bfa.run_test(stats.logrank, *data, **options),
        bfa.run_test(
            tests.pairwise_logrank_test, ROSSI.week, ROSSI.fin, ROSSI.arrest, **options
        )["0, 1"],
    ):
        same_curve(result, other)


def test_a_test_that_stops_early_leaves_the_events_alone():
    events = ROSSI.arrest.copy()
    with upstream():
        result = bfa.run_test(
            tests.multivariate_logrank_test, ROSSI.week, ROSSI.fin, events, t_0=20
        )
    assert (result.n, events.sum()) == (40, 114)


def test_h0_is_in_each_tests_terms():
    with upstream():
        outputs = [
            tests.proportional_hazard_test(rossi(), ROSSI),
            tests.multivariate_logrank_test(ROSSI.week, ROSSI.fin, weightings="peto"),
            tests.pairwise_logrank_test(ROSSI.week, ROSSI.fin),
        ]
    stated = [h0_of(bfa.bff(output, n=114)) for output in outputs]
    assert stated == [{"proportional hazards"}, {"equal hazards"}, {"equal hazards"}]


def test_simple_effects_warn():
    data = ROSSI.assign(mid=ROSSI.age - ROSSI.age.mean())
    assert simple_effects(rossi(formula="fin * age")) == {"fin", "age"}
    assert simple_effects(rossi(data=data, formula="fin * mid")) == {"mid"}
    assert not simple_effects(rossi(formula="C(fin, Sum) * center(age)"))
    for formula, expected in (
        ("C(fin) * age", {"C(fin)", "age"}),
        ("C(fin) * mid", {"mid"}),
    ):
        assert simple_effects(rossi("WeibullAFTFitter", data, formula=formula)) == expected
