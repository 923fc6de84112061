"""Constants, terms and df, in designs that were weighted, swept or differenced."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from support import caveats, fitted, has, refused, study, upstream
from support.ecosystem import library

import bff_adapters as bfa

pf, lm, iv = library("pyfixest"), library("linearmodels"), library("linearmodels.iv")
D = study().assign(
    y=lambda d: d.y + 10,
    unit=np.arange(240) // 4,
    period=np.arange(240) % 4,
    pair=np.arange(240) // 2,
    one=1.0,
)
PANEL = D.set_index(["unit", "period"])


def fixest(function, formula, data=D, **options):
    with upstream():
        return getattr(pf, function)(formula, data, **{"vcov": "iid", **options})


def linear(kind, formula, data=PANEL, **options):
    with upstream():
        return getattr(lm, kind).from_formula(formula, data, **options).fit()


@pytest.mark.parametrize("constant", ["0 + C(g)", "0 + one + z"])
@pytest.mark.parametrize(
    "fit",
    [
        lambda terms: fixest("feols", f"y ~ {terms} + x", weights="w"),
        lambda terms: fixest("fepois", f"count ~ {terms} + x"),
        lambda terms: fixest("feglm", f"event ~ {terms} + x", family="logit"),
        lambda terms: linear("PooledOLS", f"y ~ {terms} + x", weights=PANEL.w),
        lambda terms: linear("PanelOLS", f"y ~ {terms} + x + TimeEffects", weights=PANEL.w),
        lambda terms: linear("RandomEffects", f"y ~ {terms} + x", PANEL[PANEL.z > -1]),
        lambda terms: linear("BetweenOLS", f"y ~ {terms} + x", weights=PANEL.w),
        lambda terms: linear("IV2SLS", f"y ~ {terms} + [x ~ I(x + w)]", D, weights=D.w),
    ],
)
def test_a_constant_by_another_name_is_not_tested(fit, constant):
    explicit = "1 + C(g)" if "g" in constant else "1 + z"
    with caveats():
        result, right = bfa.bff(fit(constant)), bfa.bff(fit(explicit))
    assert (result.df, result.statistic) == approx((right.df, right.statistic), rel=1e-4)


def test_a_weighted_factor_that_stands_in_for_the_intercept():
    fit = fixest("feols", "y ~ 0 + C(g) + x", weights="w")
    assert bfa.bff(fit).statistic == approx(
        smf.wls("y ~ g + x", D, weights=D.w).fit().fvalue
    )
    with pytest.warns(bfa.BFFWarning, match="stands in for the intercept"):
        bfa.terms(fit)


def test_predictors_that_only_look_like_a_constant():
    assert bfa.bff(fixest("feols", "y ~ const + x", D.assign(const=D.z))).df == 2
    fit = linear(
        "FirstDifferenceOLS", "y ~ trend + x", PANEL.assign(trend=D.period.to_numpy())
    )
    assert (bfa.bff(fit).df, bfa.bff(fit).statistic) == approx((2, fit.f_statistic.stat))


@pytest.mark.parametrize("formula", ["count ~ 0 + C(g) + x", "event ~ x", "count ~ x"])
def test_fepois_names_its_effects_as_poisson_does(formula):
    with caveats():
        mine, right = (
            bfa.coefficients(fit, effect_size="ratio").to_frame(1.5)["measure"].tolist()
            for fit in (fixest("fepois", formula), fitted(smf.poisson(formula, D)))
        )
    assert mine == right


def test_fepois_with_sampling_weights():
    for vcov in ("iid", "hetero"):
        with caveats() as said:
            bfa.coefficients(fixest("fepois", "count ~ x | g", weights="w", vcov=vcov))
        assert has(said, "sampling weights") == (vcov == "iid")


def test_terms_with_awkward_levels():
    data = D.assign(g=D.g.map({"a": "(0, 1]", "b": "(1, 2]", "c": "9:30"}))
    formula = "y ~ 1 + g + g:x + poly(z, 2)"
    for fit in (
        fixest("feols", formula, data),
        linear("PooledOLS", formula, data.set_index(["unit", "period"])),
    ):
        with caveats():
            table = bfa.terms(fit)
        found = dict(zip(table.labels, table.df, strict=True))
        assert found == {"g": 2, "g:x": 3, "poly(z, 2)": 2}
    assert bfa.terms(fixest("feols", "y ~ i(g, x) | unit", data)).labels == ("g:x",)


def test_brackets_in_a_columns_own_name():
    columns = pd.DataFrame({"dose[1]": PANEL.x, "dose[2]": PANEL.z})
    assert bfa.terms(fitted(lm.PooledOLS(PANEL.y, columns))).labels == tuple(columns)


@pytest.mark.parametrize(
    ("effects", "vcov"), [("pair", "iid"), ("period", {"CRV1": "cluster"})]
)
def test_the_first_stage_allows_for_effects_and_clusters(effects, vcov):
    noise = np.random.default_rng(3).normal(size=(2, 240))
    z, error = noise if vcov == "iid" else noise[:, D.cluster]
    data = D.assign(z=z, x=(0.25 if vcov == "iid" else 0.1) * z + error)
    first = fixest("feols", f"x ~ z | {effects}", data, vcov=vcov).tstat().iloc[0] ** 2
    with caveats() as said:
        bfa.coefficients(fixest("feols", f"y ~ 1 | {effects} | x ~ z", data, vcov=vcov))
    (text,) = (each for each in said if "weak" in each)
    assert float(text.split("F = ")[1].split(")")[0]) == approx(first, rel=0.025)


@pytest.mark.parametrize("debiased", [False, True])
@pytest.mark.parametrize(
    "ways", [["unit"], ["across"], ["unit", "across"], ["across", "seven"]]
)
def test_absorbed_df_count_unless_the_clusters_hold_the_effects(ways, debiased):
    model = iv.AbsorbingLS(D.y, D[["x"]], absorb=D[["pair"]].astype("category"))
    clusters = D.assign(across=D.index % 60, seven=D.index % 7)[ways]
    fit = fitted(model, cov_type="clustered", clusters=clusters, debiased=debiased)
    with caveats() as said:
        bfa.coefficients(fit)
    # Half of the df are absorbed, so the errors are short by the root of 2.
    short = "unit" not in ways and not debiased
    assert has(said, "absorbed df") == has(said, "1.42 times") == short


@pytest.mark.parametrize("states", [6, 60])
def test_did2s_counts_its_clusters(states):
    data = D.assign(state=D.unit % states, treat=(D.unit % 2 == 0) & (D.period > 1))
    with upstream():
        fit = pf.did2s(data, "y", "~ 0 | unit + period", "~ treat", "treat", "state")
    with caveats() as said:
        bfa.coefficients(fit)
    assert has(said, f"only {states} clusters") == (states == 6)


def test_fits_that_cannot_be_compared_are_told_why():
    full, reduced = (linear("RandomEffects", f"y ~ 1 + {t}") for t in ("x + z", "z"))
    with refused("different estimated variances.*hypothesis="):
        bfa.bff(full, reduced)
    assert bfa.bff(full, hypothesis="x = 0").statistic == approx(full.tstats["x"] ** 2)
    within = linear("PanelOLS", "y ~ x + z + EntityEffects")
    with refused("different absorbed effects"):
        bfa.bff(within, linear("PanelOLS", "y ~ x + TimeEffects"))
    with refused("different weights"):
        bfa.bff(within, linear("PanelOLS", "y ~ x + EntityEffects", weights=PANEL.w))
    with refused("hypothesis="):
        bfa.bff(fixest("feols", "y ~ x | unit"), fixest("feols", "y ~ x | period"))
