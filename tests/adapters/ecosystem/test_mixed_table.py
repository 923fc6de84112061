"""Fits of several libraries in one summary_col."""

import inspect

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.iolib.summary2 import summary_col
from support import upstream
from support.ecosystem import library
from support.fits import D, ols
from test_contract import state

import bff_adapters as bfa

lm, pf, lifelines = map(library, ("linearmodels", "pyfixest", "lifelines"))
DATA = D.assign(unit=np.arange(240) // 4, period=np.arange(240) % 4)
PANEL = DATA.set_index(["unit", "period"])


def fixed_effects():
    units = DATA[["unit"]].astype("category")
    with upstream():
        return [
            ols("y ~ x + C(unit)", DATA),
            pf.feols("y ~ x | unit", DATA, vcov="iid"),
            lm.PanelOLS.from_formula("y ~ x + EntityEffects", PANEL).fit(),
            lm.AbsorbingLS(DATA.y, DATA[["x"]], absorb=units).fit(
                cov_type="unadjusted", debiased=True
            ),
        ]


def test_one_model_in_each_library_gives_one_column():
    fits = fixed_effects()
    before = list(map(state, fits))
    options = {"regressor_order": ["x"], "drop_omitted": True, "stars": True}
    frame = bfa.summary_col(fits, omega=0.3, effect_size="raw", **options).tables[0]
    assert list(map(state, fits)) == before
    assert list(frame) == ["y I", "y II", "y III", "y IIII"]
    assert frame.loc["R-squared Adj."].iloc[2] == ""
    same = frame.drop("R-squared Adj.")
    assert list(same.index) == ["x", "", "  BF10(0.3)", "R-squared", "N"]
    assert same.nunique(axis=1).eq(1).all()
    assert frame.loc["N"].iloc[0] == "240"


def test_absorbed_effects_are_marked():
    if "fixed_effects" not in inspect.signature(summary_col).parameters:
        pytest.skip("needs statsmodels 0.15")
    fits = [*fixed_effects(), ols("y ~ x")]
    frame = bfa.summary_col(fits, omega=0.2, fixed_effects=["unit", "period"]).tables[0]
    assert list(frame.loc["unit FE"]) == ["Yes"] * 4 + [""]
    assert not any(frame.loc["period FE"])


def test_intercepts_share_a_row_only_if_they_are_constant():
    with upstream():
        formula = pf.feols("y ~ x", DATA, vcov="iid")
    fits = [sm.OLS(D.y, sm.add_constant(D[["x"]])).fit(), formula]
    options = {"regressor_order": ["const"], "drop_omitted": True}
    frame = bfa.summary_col(fits, omega={"Intercept": 0.2}, **options).tables[0]
    assert list(frame.index[:3]) == ["Intercept", "", "  BF10(0.2)"]
    assert frame.nunique(axis=1).eq(1).all()
    fits[0] = ols("y ~ const - 1", D.assign(const=D.x))
    assert {"const", "Intercept"} <= set(bfa.summary_col(fits, omega=0.2).tables[0].index)


def test_survival_fits_and_info_dict():
    data = D[["time", "event", "x"]]
    with upstream():
        fits = [
            kind().fit(data, "time", "event")
            for kind in (lifelines.CoxPHFitter, lifelines.WeibullAFTFitter)
        ]
    info = {"N": lambda f: f.nobs, "Events": lambda f: int(f.event_observed.sum())}
    frame = bfa.summary_col(fits, omega=1.5, effect_size="ratio", info_dict=info).tables[0]
    assert frame.loc["x"].iloc[0] == f"{fits[0].params_['x']:.4f}"
    assert frame.loc["x"].iloc[1] == f"{fits[1].params_['lambda_', 'x']:.4f}"
    assert list(frame.loc["N"]) == [240, 240]
    assert list(frame.loc["Events"]) == [D.event.sum()] * 2
