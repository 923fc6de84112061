"""Survival and fixed-effects options, against the values in data/make_ecosystem.R."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from statsmodels.duration.survfunc import survdiff
from support import ROOT, caveats, has, upstream
from support.ecosystem import library

import bff_adapters as bfa

R = json.loads((ROOT / "tests/data/ecosystem.json").read_text())
D = pd.read_csv(ROOT / "tests/data/models.csv").assign(
    unit=lambda d: d.index // 4,
    period=lambda d: d.index % 4,
    stop=lambda d: np.ceil(d.time * 2),
    start=lambda d: d.stop // 2,
    share=lambda d: d.trials / 7,
    upper=lambda d: (1.5 * d.time).where(d.event == 1, np.inf),
    near=lambda d: d.x + d.z,
    untied=lambda d: d.time + (d.index + 1) * 1e-6,
)
pytestmark = pytest.mark.slow


def z_of(fit):
    """Warnings about these data, such as their few periods, are tested elsewhere."""
    with caveats():
        return bfa.coefficients(fit)["x"].statistic


def cox(time, formula="x + z", **options):
    with upstream():
        fitter = library("lifelines").CoxPHFitter()
        return fitter.fit(D, time, "event", formula=formula, **options)


@pytest.mark.parametrize("start", [None, [0.2, -0.1]])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("plain", {}),
        ("ties", {}),
        ("strata", {"strata": "g"}),
        ("weights", {"weights_col": "w"}),
        ("entry", {"entry_col": "start"}),
        ("all", {"entry_col": "start", "weights_col": "w", "strata": ["g", "period"]}),
    ],
)
def test_cox(name, options, start):
    time = "time" if name == "plain" else "stop"
    fit = cox(time, initial_point=start and np.array(start), **options)
    overall = bfa.bff(fit)
    assert z_of(fit) == approx(R[f"cox.{name}.z"], rel=1e-3)
    assert overall.statistic == approx(R[f"cox.{name}.lr"], rel=1e-6)
    assert has(overall.notes, "initial_point") == bool(start)


@pytest.mark.parametrize(
    ("name", "time", "options"),
    [
        ("plain", "untied", {}),
        ("clusters", "untied", {"cluster_col": "pair", "strata": "g"}),
        ("weights", "untied", {"weights_col": "share"}),
        ("ties", "stop", {"cluster_col": "pair"}),
        ("entry", "time", {"entry_col": "entry"}),
        (
            "all",
            "stop",
            {
                "entry_col": "start",
                "strata": "g",
                "weights_col": "share",
                "cluster_col": "pair",
            },
        ),
    ],
)
def test_robust_cox(name, time, options):
    corrected = time != "untied"
    fit = cox(time, "x" if corrected else "x + z", robust=True, **options)
    assert z_of(fit) == approx(R[f"robust.{name}"], rel=1e-3)
    with caveats():
        assert has(bfa.coefficients(fit).notes, "uses the right one") == corrected


@pytest.mark.parametrize("kind", ["Weibull", "LogNormal", "LogLogistic"])
@pytest.mark.parametrize(
    ("name", "method", "columns", "options"),
    [
        ("plain", "fit", ("time", "event"), {}),
        ("weights", "fit", ("time", "event"), {"weights_col": "w"}),
        ("plain", "fit", ("time", "event"), {"initial_point": np.full(4, 0.1)}),
        ("robust", "fit", ("time", "event"), {"robust": True}),
        ("left", "fit_left_censoring", ("time", "event"), {}),
        ("interval", "fit_interval_censoring", ("time", "upper"), {}),
    ],
)
def test_accelerated_failure_times(kind, name, method, columns, options):
    fitter = getattr(library("lifelines"), f"{kind}AFTFitter")()
    with upstream():
        fit = getattr(fitter, method)(D, *columns, formula="x + z", **options)
    key = f"{kind.lower()}.{name}"
    assert z_of(fit) == approx(R[f"{key}.z"], rel=5e-3)
    if name != "robust":
        assert bfa.bff(fit).statistic == approx(R[f"{key}.lr"], abs=5e-3)


RHO = {"weightings": "fleming-harrington", "p": 1, "q": 0}


@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("plain", {}),
        ("rho", RHO),
        ("early", {"t_0": 2}),
        ("weights", {}),
        ("weights.rho", RHO),
    ],
)
def test_lifelines_log_rank(name, options, shuffled):
    test = library("lifelines.statistics").multivariate_logrank_test
    data = D.sample(frac=1, random_state=0) if shuffled else D
    weights = data.w if "weights" in name else None
    with upstream():
        result = bfa.run_test(test, data.stop, data.g, data.event, weights, **options)
    assert result.statistic == approx(R[f"rank.{name}"])
    assert has(result.notes, "misapplies") == (
        name == "weights.rho" or (name == "weights" and shuffled)
    )


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("plain", {}),
        ("rho", {"weight_type": "fh", "fh_p": 1}),
        ("strata", {"strata": D.period}),
    ],
)
def test_statsmodels_log_rank(name, options):
    with upstream():
        result = bfa.run_test(survdiff, D.stop, D.event, D.g, **options)
    assert result.statistic == approx(R[f"rank.{name}"])


def test_log_rank_of_two_groups():
    a, b = D[D.g == "a"], D[D.g == "b"]
    data = (stats.CensoredData.right_censored(arm.stop, arm.event == 0) for arm in (a, b))
    assert bfa.run_test(stats.logrank, *data).statistic ** 2 == approx(R["rank.two"])
    test = library("lifelines.statistics").logrank_test
    assert bfa.run_test(test, a.stop, b.stop, a.event, b.event).statistic == approx(
        R["rank.two"]
    )


# R's sandwiches were recorded with no correction for df.
UNCORRECTED = {"debiased": False, "auto_df": False, "count_effects": False}
CLUSTERED = {"cov_type": "clustered", "cluster_entity": True, **UNCORRECTED}


@pytest.mark.parametrize(
    ("name", "kind", "formula", "options"),
    [
        ("within", "PanelOLS", "x + z + EntityEffects", {}),
        ("time", "PanelOLS", "x + z + TimeEffects", {}),
        ("twoways", "PanelOLS", "x + z + EntityEffects + TimeEffects", {}),
        ("pooled", "PooledOLS", "1 + x + z", {}),
        ("between", "BetweenOLS", "1 + x + z", {}),
        ("differences", "FirstDifferenceOLS", "x + z", {}),
        ("random", "RandomEffects", "1 + x + z", {}),
        ("weights", "PanelOLS", "x + z + EntityEffects", {}),
        ("weights.robust", "PanelOLS", "x + z + EntityEffects", {"cov_type": "robust"}),
        (
            "robust",
            "PanelOLS",
            "x + z + EntityEffects",
            {"cov_type": "robust", **UNCORRECTED},
        ),
        ("clusters", "PanelOLS", "x + z + EntityEffects", CLUSTERED),
        (
            "two.clusters",
            "PanelOLS",
            "x + z + EntityEffects",
            {"cluster_time": True, **CLUSTERED},
        ),
        (
            "driscoll",
            "PanelOLS",
            "x + z + EntityEffects",
            {"cov_type": "kernel", "bandwidth": 1, **UNCORRECTED},
        ),
    ],
)
def test_linearmodels(name, kind, formula, options):
    data = D.set_index(["unit", "period"])
    weights = data.share if "weights" in name else None
    with upstream():
        model = getattr(library("linearmodels"), kind)
        fit = model.from_formula(f"y ~ {formula}", data, weights=weights).fit(**options)
    assert z_of(fit) == approx(R[f"panel.{name}"])
    if name == "within":
        assert bfa.bff(fit).statistic == approx(R["panel.f"])


LAGS = {"vcov_kwargs": {"time_id": "period", "panel_id": "unit", "lag": 1}}
COUNTS = {"weights": "w", "weights_type": "fweights"}


@pytest.mark.parametrize(
    ("name", "formula", "vcov", "options"),
    [
        ("panel.within", "y ~ x + z | unit", "iid", {}),
        ("panel.twoways", "y ~ x + z | unit + period", "iid", {}),
        ("panel.weights", "y ~ x + z | unit", "iid", {"weights": "share"}),
        ("panel.weights.robust", "y ~ x + z | unit", "hetero", {"weights": "share"}),
        ("panel.counts", "y ~ x + z | period", "iid", COUNTS),
        ("panel.counts.robust", "y ~ x + z | period", "hetero", COUNTS),
        ("panel.instruments", "y ~ 1 | unit | x ~ near", "iid", {}),
        ("panel.robust", "y ~ x + z | unit", "hetero", {}),
        ("panel.clusters", "y ~ x + z | unit", {"CRV1": "unit"}, {}),
        ("panel.two.clusters", "y ~ x + z | unit", {"CRV1": "unit + period"}, {}),
        ("panel.driscoll", "y ~ x + z | unit", "DK", LAGS),
        ("panel.newey", "y ~ x + z | unit", "NW", LAGS),
        ("poisson.plain", "count ~ x + z | period", "iid", {}),
        ("poisson.robust", "count ~ x + z | period", "hetero", {}),
        ("poisson.clusters", "count ~ x + z | period", {"CRV1": "unit"}, {}),
        ("poisson.offset", "count ~ x | period", "iid", {"offset": "z"}),
        ("poisson.weights", "count ~ x + z | period", "hetero", {"weights": "share"}),
        ("poisson.counts", "count ~ x + z | period", "iid", {"weights": "w"}),
        ("logit.plain", "event ~ x + z | period", "iid", {"family": "logit"}),
        ("logit.clusters", "event ~ x + z | period", {"CRV1": "unit"}, {"family": "logit"}),
        ("probit.plain", "event ~ x + z | period", "iid", {"family": "probit"}),
    ],
)
def test_pyfixest(name, formula, vcov, options):
    pf = library("pyfixest")
    function = {"y": pf.feols, "count": pf.fepois, "event": pf.feglm}[formula.split()[0]]
    corrected = function is pf.feols and (vcov == "iid" or "weights" in options)
    with upstream():
        correction = pf.ssc(k_adj=corrected, G_adj=corrected)
        fit = function(formula, D, vcov=vcov, ssc=correction, **options)
    assert z_of(fit) == approx(R[name], rel=1e-3)
