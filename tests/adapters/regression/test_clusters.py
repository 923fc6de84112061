"""Robust covariances that rest on too little."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from statsmodels.stats import multivariate
from support import caveats, fitted, has, refused, upstream
from support.ecosystem import library
from support.fits import D, ols

import bff_adapters as bfa


def clustered(groups, **options):
    return {"cov_type": "cluster", "cov_kwds": {"groups": np.asarray(groups)}, **options}


def test_a_z_on_few_clusters_warns_and_a_t_does_not():
    firms = sm.datasets.grunfeld.load_pandas().data
    groups = np.unique(firms.firm.to_numpy(str), return_inverse=True)[1]
    fit = ols("invest ~ value + capital", firms, **clustered(groups))
    for call in (bfa.coefficients, lambda f: bfa.run_test(f.t_test, "value")):
        with pytest.warns(bfa.BFFWarning, match="only 11 clusters.*use_t=True"):
            call(fit)
    assert bfa.terms(fit)["value"].df_denom == 10
    fit = ols("invest ~ value + capital", firms, **clustered(groups, use_t=True))
    assert bfa.coefficients(fit)["value"].df == 10


@pytest.mark.parametrize(
    "make",
    [
        lambda g: fitted(smf.logit("event ~ x", D), **clustered(g)),
        lambda g: fitted(smf.gee("y ~ x", g, D)),
        lambda g: fitted(smf.phreg("time ~ x", D), groups=g),
    ],
)
def test_few_clusters_in_other_models(make):
    with pytest.warns(bfa.BFFWarning, match="only 30 clusters.*use_t=True"):
        bfa.bff(make(np.arange(240) // 8))
    assert bfa.bff(make(np.arange(240) // 4)).df == 1


def test_a_sandwich_that_is_exactly_zero():
    """Residuals sum to zero in each cluster when the clusters are the groups."""
    fit = ols("y ~ g", **clustered(np.arange(240) % 3, use_t=True))
    with caveats():
        for table in (bfa.coefficients(fit), bfa.terms(fit)):
            assert np.isnan(table.statistic).all()
            assert has(table.notes, "zero but for rounding")
    for call in (
        lambda: bfa.bff(fit),
        lambda: bfa.bff(fit, hypothesis="g[T.b] = 0", alternative="less"),
        lambda: bfa.run_test(fit.t_test, "g[T.b]"),
    ):
        with refused("zero but for rounding"):
            call()


def test_many_constraints_for_the_clusters():
    """The mend is Hotelling's test, which is exact for the clusters' means."""
    means = np.random.default_rng(0).normal(size=(15, 8))
    columns = np.tile(np.eye(8), (15, 1))
    fit = sm.OLS(means.ravel(), columns).fit(**clustered(np.arange(120) // 8, use_t=True))
    with pytest.warns(bfa.BFFWarning, match=r"F \* \(15 - q\) / 14, on q and 15 - q df"):
        result = bfa.bff(fit, hypothesis=np.eye(8))
    # statsmodels also scales the covariance by (n - 1) / (n - k).
    mended = bfa.from_f(result.statistic * 7 / 14 * 119 / 112, df=8, df_denom=7, n=120)
    assert mended.pvalue == approx(multivariate.test_mvmean(means).pvalue)
    assert not has(bfa.bff(fit, hypothesis="x1 = 0, x2 = 0").notes, "many constraints")


def test_hc3_with_a_category_of_one_row():
    with caveats() as warned:
        bfa.coefficients(ols("y ~ x + lone", D.assign(lone=D.index == 0), cov_type="HC3"))
    assert has(warned, "leverage 1")


def test_clusters_of_one_row_are_not_few():
    with caveats() as warned:
        bfa.coefficients(fitted(smf.phreg("time ~ x", D[:42]), groups=np.arange(42)))
    assert not warned


def test_the_advice_leaves_out_what_the_fit_already_has():
    groups = np.arange(240) // 8
    uncorrected = clustered(groups, use_t=True)
    uncorrected["cov_kwds"]["df_correction"] = False
    for fit, applied in (
        (fitted(smf.gee("y ~ x", groups, D), cov_type="bias_reduced"), "bias_reduced"),
        (ols("y ~ x", **uncorrected), "use_t"),
    ):
        with caveats() as warned:
            bfa.coefficients(fit)
        assert has(warned, "only 30 clusters")
        assert not has(warned, applied)


def panel_hac(kind, data):
    if kind in ("NW", "DK"):
        options = {"panel_id": "unit", "time_id": "time", "lag": 3}
        shuffled = data.sample(frac=1, random_state=0)
        return library("pyfixest").feols("y ~ d", shuffled, vcov=kind, vcov_kwargs=options)
    if kind == "kernel":
        model = library("linearmodels").PooledOLS
        indexed = data.set_index(["unit", "time"])
        return model.from_formula("y ~ 1 + d", indexed).fit(cov_type=kind, bandwidth=3)
    name, by = kind.split()
    labels = data["unit" if by == "groups" else "time"].to_numpy()
    return ols("y ~ d", data, cov_type=name, cov_kwds={by: labels, "maxlags": 3})


@pytest.mark.parametrize(
    "kind",
    ["hac-panel groups", "hac-panel time", "hac-groupsum time", "NW", "DK", "kernel"],
)
@pytest.mark.parametrize(
    ("units", "periods", "treated", "warns"),
    [(40, 12, 1, True), (40, 12, 20, False), (3, 200, 1, False)],
)
def test_one_treated_unit_in_a_short_panel(kind, units, periods, treated, warns):
    unit, time = np.divmod(np.arange(units * periods), periods)
    data = pd.DataFrame({"unit": unit, "time": time}).assign(
        d=1.0 * ((unit < treated) & (time >= periods / 2)),
        y=np.random.default_rng(1).normal(size=unit.size),
    )
    with upstream():
        fit = panel_hac(kind, data)
    with caveats() as warned:
        bfa.coefficients(fit)
    assert has(warned, "effective clusters") == warns
    assert periods < 200 or not warned
