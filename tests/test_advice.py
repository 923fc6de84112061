"""Advice must run: every call that a message shows, and what other libraries teach."""

import inspect
import re
import types

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.stats import contingency_tables as ct
from statsmodels.stats.anova import anova_lm
from statsmodels.stats.diagnostic import acorr_ljungbox, lilliefors
from statsmodels.stats.proportion import proportions_ztest
from statsmodels.stats.rates import test_poisson_2indep as two_rates
from statsmodels.stats.weightstats import ztest
from statsmodels.tsa import ardl, stattools
from support import fitted, study, upstream
from support.advice import check_examples, shown_calls
from support.ecosystem import library

import bff_adapters as bfa

DATA = study()
X, Y, Z = (DATA[name].to_numpy() for name in "xyz")
TABLE = np.array([[30, 12], [18, 25]])
FULL, REDUCED = (smf.ols(f"y ~ {terms}", DATA).fit() for terms in ("x + z + g", "g"))
STUDIES = bfa.from_estimate([0.3, 0.2, 0.4], [0.1, 0.15, 0.2])
T_TESTS = [bfa.from_t(2.5, n=40), bfa.from_t(2.1, n=60)]

# What a reader would have under each name.
NAMES = {name: getattr(bfa, name) for name in bfa.__all__} | {
    **{"pd": pd, "smf": smf, "stats": stats, "anova_lm": anova_lm, "ztest": ztest},
    **{"mcnemar": ct.mcnemar, "cochrans_q": ct.cochrans_q, "SquareTable": ct.SquareTable},
    **{"acorr_ljungbox": acorr_ljungbox, "proportions_ztest": proportions_ztest},
    **{"test_poisson_2indep": two_rates, "function": stats.pearsonr},
    **dict.fromkeys(["fit", "full", "free_fit", "each", "source"], FULL),
    **{"reduced": REDUCED, "model": FULL.model, "term": "g", "hypothesis": "x = 0"},
    **{"data": DATA, "x": X, "y": Y, "a": X, "b": Y, "c": Z, "residuals": FULL.resid},
    **{"groups": (X, Y, Z), "conditions": (X, Y, Z), "table": TABLE, "r": 0.3},
    **{"counts": [18, 30], "observed": [18, 30], "expected": [24, 24]},
    **{"k": 18, "n": 48, "p": 0.5, "count": 18, "nobs": 48},
    **{"k1": 30, "k2": 20, "n1": 240, "n2": 240, "nobs1": 20, "nobs2": 25},
    **{"mean1": 1, "mean2": 2, "std1": 1, "std2": 1.2},
    **{"first": T_TESTS[0], "second": T_TESTS[1], "results": T_TESTS, "looks": T_TESTS},
    **{"studies": STUDIES, "combined": bfa.combine(STUDIES), "frame": STUDIES.to_frame()},
    **{"effects": [0.3, 0.2, 0.4], "errors": [0.1, 0.15, 0.2]},
    "result": stats.pearsonr(X, Y),
}
# What a reader would write for each ellipsis.
FILLED = {
    "dv=..., between=...": "dv='y', between='g'",
    "hypothesis=...": "hypothesis='x = 0'",
    "alternative=...": "alternative='two-sided'",
    "'random', ...": "'random', heterogeneity=0.1",
    "heterogeneity=...": "heterogeneity=0.1",
    "omega=...": "omega=0.3",
    "n=..., df=...": "n=720, df=2",
    "n=...": "n=240",
    "n2, ...": "n2, 240",
    "pairwise_tests, ...": "pairwise_tests, data, dv='y', between='g'",
    "function, ...": "function, x, y",
    ", ...)": ")",
}
# The first pattern that a call holds gives the objects that its message is about.
SPECIAL = {
    r"pingouin": lambda: {"pingouin": library("pingouin")},
    r"all_fitted": lambda: {"fits": library("pyfixest").feols("y + z ~ x", DATA)},
    r"df=|n2, \.": lambda: {"result": stats.f_oneway(X, Y, Z)},
    r"group_sizes": lambda: {"result": stats.ttest_ind(X, Y)},
    r"n=30|result\.df": lambda: {"result": stats.ttest_1samp(X[:30], 0)},
    r"n=fit\.nobs": lambda: {"result": FULL.f_test("x = 0")},
    r"bff\((first|second)": lambda: {"first": FULL, "second": REDUCED},
    r"logit": lambda: {"data": DATA.assign(y=DATA.event)},
    r"data\.corr|page_trend": lambda: {"data": DATA[["x", "y", "z"]]},
    r"crosstab": lambda: {"x": X > 0, "y": Y > 0},
    r"cochrans_q": lambda: {"table": 1 * (np.c_[X, Y, Z] > 0)},
    r"_odds": lambda: {"table": ct.StratifiedTable([TABLE, TABLE + 3])},
    r"bff\(table|table\.": lambda: {"table": ct.Table2x2(TABLE)},
    r"margeff": lambda: {"fit": fitted(smf.logit("event ~ x", DATA))},
    r"score_test": lambda: {
        "fit": fitted(smf.glm("event ~ x", DATA, family=sm.families.Binomial())),
        "exog_extra": Z[:, None],
    },
    r"forecasts_error": lambda: {"fit": fitted(sm.tsa.ARIMA(Y.cumsum(), order=(1, 1, 0)))},
    r"causality": lambda: {
        "fit": sm.tsa.VAR(np.c_[X, Y]).fit(2),
        "caused": 0,
        "causing": 1,
    },
}


@pytest.mark.parametrize("call", shown_calls())
def test_a_shown_call_runs(call):
    with upstream():
        make = next((SPECIAL[key] for key in SPECIAL if re.search(key, call)), dict)
        for gap, filled in FILLED.items():
            call = call.replace(gap, filled)
        assert "BF" in str(eval(call, NAMES | make()))


def scipy_tests():
    """Its functions that give a p-value."""
    return [
        name
        for name, function in vars(stats).items()
        if isinstance(function, types.FunctionType)
        and re.search("pvalue|p-value", inspect.getdoc(function) or "")
        # These take minutes to resample.
        and name not in ("goodness_of_fit", "multiscale_graphcorr", "power", "bootstrap")
    ]


@pytest.mark.slow
def test_scipys_examples_work_or_are_refused():
    assert check_examples(stats, scipy_tests()) > 50


MACRO = sm.datasets.macrodata.load_pandas().data
GDP, CONSUMPTION = np.log(MACRO.realgdp), np.log(MACRO.realcons)


@pytest.mark.parametrize(
    ("test", "args"),
    [
        (stattools.adfuller, [GDP]),
        (stattools.kpss, [GDP]),
        (stattools.zivot_andrews, [GDP]),
        (stattools.coint, [GDP, CONSUMPTION]),
        (ardl.UECM(GDP, 2, CONSUMPTION.to_frame(), 2).fit().bounds_test, [3]),
        (sm.stats.durbin_watson, [FULL.resid]),
        (lilliefors, [X]),
        (stats.cramervonmises, [X, "norm"]),
        (stats.ansari, [X, Y]),
    ],
)
def test_a_test_with_its_own_tables_is_refused_by_name(test, args):
    with pytest.raises(bfa.UnsupportedSourceError, match="does not come from a z") as error:
        bfa.run_test(test, *args)
    assert "from_t" not in str(error.value)


def test_an_unknown_test_is_told_when_its_statistic_will_do():
    with pytest.raises(bfa.UnsupportedSourceError, match="Only if its p-value") as error:
        bfa.run_test(lambda x: x, X)
    assert "0x" not in str(error.value)
