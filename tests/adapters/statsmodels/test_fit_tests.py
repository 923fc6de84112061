"""Marginal effects and score tests."""

import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from support import fitted, has, refused, same_curve, study, upstream

import bff_adapters as bfa

D = study()
FIT = fitted(smf.logit("event ~ x + z", D))


def test_marginal_effects_are_in_probability():
    margins = FIT.get_margeff()
    table = bfa.bff(margins, effect_size="raw")
    assert table.estimate == pytest.approx(margins.margeff)
    same_curve(table["x"], bfa.from_estimate(margins.margeff[0], margins.margeff_se[0]))
    with refused("raw"):
        bfa.bff(margins, effect_size="ratio")


def test_score_tests_that_have_no_bff():
    with refused("not standard normal"):
        bfa.run_test(FIT.score_test, D[["y"]], hypothesis="separate")
    with refused("repeats what the model holds"):
        bfa.run_test(FIT.score_test, D[["x"]] * 2 + 1)


def test_marginal_effects_ignore_frequency_weights():
    fit = smf.glm("event ~ x", D, family=sm.families.Binomial(), freq_weights=D.w).fit()
    if not hasattr(fit, "get_margeff"):
        pytest.skip("this statsmodels has no marginal effects for a GLM")
    with upstream(), refused("ignores freq_weights"):
        bfa.bff(fit.get_margeff())


def test_marginal_effects_ignore_exposure():
    fit = fitted(smf.poisson("count ~ x", D, exposure=D.w))
    assert has(bfa.bff(fit.get_margeff()).notes, "per unit of exposure")
