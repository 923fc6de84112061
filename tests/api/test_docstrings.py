"""Docstrings describe every argument, and list exactly the options that work."""

import inspect
import re
from functools import partial
from typing import get_args

import pandas as pd
import pytest
import statsmodels.api as sm
from scipy import stats

import bff_adapters as bfa
from bff_adapters._maths.priors import AnyPrior, default_priors
from bff_adapters._types import EffectSize

SCALES = set(get_args(EffectSize))

DATA = sm.datasets.spector.load_pandas().data
OLS = sm.OLS.from_formula("GPA ~ TUCE + PSI", DATA).fit()
LOGIT = sm.Logit.from_formula("GRADE ~ TUCE + PSI", DATA).fit(disp=0)
ROW = {"estimate": [1.312], "se": [0.412], "df": [49], "n": [50]}


def on_fits(function, **options):
    return [partial(function, fit, **options) for fit in (OLS, LOGIT)]


def planned(**options):
    sd = 1 if options.get("effect_size") in ("raw", "ratio") else None
    return bfa.plan("t", omega=0.3, effect=0.3, sd=sd, **options)


# Between them, a function's calls allow every option that it can ever take.
CALLS = {
    "from_z": [partial(bfa.from_z, 2, n=50), partial(bfa.from_z, 2, group_sizes=(9, 9))],
    "from_t": [partial(bfa.from_t, 2, n=50), partial(bfa.from_t, 2, n=50, df=45)],
    "from_chi2": [partial(bfa.from_chi2, 5, df=df, n=50) for df in (1, 2)],
    "from_f": [partial(bfa.from_f, 5, df=df, df_denom=47, n=50) for df in (1, 2)],
    "from_r": [partial(bfa.from_r, 0.3, n=50)],
    "from_d": [partial(bfa.from_d, 0.3, n=50)],
    "from_estimate": [partial(bfa.from_estimate, 1.312, 0.412, n=50, df=49)],
    "from_report": [
        partial(bfa.from_report, text, n=50)
        for text in ("t(49) = 2.50", "OR = 1.36, 95% CI [1.08, 1.71]")
    ],
    "from_frame": [
        partial(bfa.from_frame, pd.DataFrame(ROW)),
        partial(bfa.from_frame, pd.DataFrame({"OR": [1.312], "se": [0.112]})),
    ],
    "bff": [partial(bfa.bff, fit.t_test("PSI"), n=32) for fit in (OLS, LOGIT)]
    + on_fits(bfa.bff, hypothesis="PSI = 0"),
    "run_test": [
        partial(bfa.run_test, stats.ttest_1samp, DATA.GPA, 3),
        partial(bfa.run_test, LOGIT.t_test, "PSI"),
    ],
    "coefficients": on_fits(bfa.coefficients),
    "terms": on_fits(bfa.terms),
    "augment_summary": on_fits(bfa.augment_summary, omega=0.3),
    "summary_col": on_fits(bfa.summary_col, omega=0.3),
    "plan": [planned],
    "BFFResult.with_options": [
        bfa.coefficients(fit)["PSI"].with_options for fit in (OLS, LOGIT)
    ],
}


def public_functions():
    result = bfa.from_t([2.5, 2.1], n=40)
    pooled = bfa.combine(result, effect="random", heterogeneity=0.5)
    returned = [type(pooled.posterior(0.5)), type(pooled.between_study_sd(0.5))]
    for owner in [*(getattr(bfa, name) for name in bfa.__all__), *returned]:
        if inspect.isfunction(owner):
            yield owner.__name__, owner
        else:
            for name, method in inspect.getmembers(owner, inspect.isfunction):
                if not name.startswith("_"):
                    yield f"{owner.__name__}.{name}", method


FUNCTIONS = dict(public_functions())


def described(function):
    """The type that the docstring gives each argument that it describes."""
    section = inspect.getdoc(function).partition("Parameters\n----------\n")[2]
    section = re.split(r"^.+\n-{3,}$", section, flags=re.M)[0]
    entries = re.findall(r"^(\S.*?)(?: : (.*))?\n    \S", section, re.M)
    return {name.strip("*"): kind for names, kind in entries for name in names.split(", ")}


def works(call, **option):
    try:
        call(**option)
    except bfa.BFFError:
        return False
    return True


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::bff_adapters.BFFWarning")
@pytest.mark.parametrize("name", CALLS)
def test_the_listed_scales_are_those_that_work(name):
    listed = set(re.findall(r"\w+", described(FUNCTIONS[name])["effect_size"])) & SCALES
    working = {s for s in SCALES if any(works(call, effect_size=s) for call in CALLS[name])}
    assert listed == working


def test_the_default_prior_lists_the_others():
    assert set(get_args(AnyPrior)) == set(map(type, default_priors()))
    for kind in get_args(AnyPrior):
        assert kind.__name__ in bfa.Moment.__doc__
        assert getattr(bfa, kind.__name__) is kind


def test_every_function_with_a_scale_is_tried():
    scaled = {f for f in FUNCTIONS.values() if "effect_size" in described(f)}
    assert scaled == {FUNCTIONS[name] for name in CALLS}


def test_every_argument_is_described():
    for name, function in FUNCTIONS.items():
        arguments = set(inspect.signature(function).parameters) - {"self"}
        # This one only refuses.
        if name != "BFFTable.posterior":
            assert set(described(function)) == arguments, name
