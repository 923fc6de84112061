"""A new user's first guesses get an error that shows the right call."""

import inspect
import pickle
import re

import pytest
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.stats.anova import anova_lm
from support import study

import bff_adapters as bfa

D = study()
FIT, RESULT = smf.ols("y ~ x", D).fit(), bfa.from_t(2.0, n=30)
BUILDERS = [name for name in bfa.__all__ if name.startswith("from_")]
BUILDERS += ["bff", "coefficients", "terms", "combine", "collect"]


@pytest.mark.parametrize("name", BUILDERS)
def test_omega_belongs_to_the_result(name):
    function = getattr(bfa, name)
    with pytest.raises(TypeError, match=re.escape(f"{name}(...).summary(omega=0.2)")):
        function(FIT, omega=0.2)
    assert not {"omega", "kwargs"} & set(inspect.signature(function).parameters)
    assert pickle.loads(pickle.dumps(function)) is function


@pytest.mark.parametrize(
    ("guess", "advice"),
    [
        (lambda: bfa.run_test(stats.ttest_ind, D.x, D.y, omega=0.5), "summary(omega=0.5)"),
        (lambda: bfa.run_test(anova_lm, FIT, omega=0.5), "summary(omega=0.5)"),
        (lambda: bfa.bff(FIT, 0.5), "summary(omega=0.5)"),
        (lambda: bfa.bff(D[["x", "y"]].corr(), n=240), "from_r("),
        (lambda: bfa.bff("y ~ x", data=D), "smf.ols"),
        (lambda: bfa.from_t(2.1, 30), "from_t(t, "),
        (lambda: bfa.from_t(2.1, n1=30, n2=20), "group_sizes=(n1, n2)"),
        (lambda: bfa.from_f(3, df1=2, df2=30, n=33), "df_denom="),
        (lambda: bfa.from_z(p=0.03, n=30), "norm.isf"),
        (lambda: bfa.from_estimate(1.4, ci_low=1, ci_high=2), "ci=(low, high)"),
        (lambda: bfa.combine(RESULT, RESULT), "combine([first, second])"),
        (lambda: bfa.coefficients(FIT, null=1.3), "from_estimate, with null="),
        (lambda: bfa.terms(FIT, typ=2), "run_test(anova_lm, fit, typ=2)"),
    ],
)
def test_other_guesses(guess, advice):
    with pytest.raises(TypeError, match=re.escape(advice)) as caught:
        guess()
    assert isinstance(caught.value, bfa.BFFError)


def test_an_error_from_inside_is_left_alone():
    with pytest.raises(bfa.UnsupportedSourceError, match="not a supported fitted model"):
        bfa.terms(object())
