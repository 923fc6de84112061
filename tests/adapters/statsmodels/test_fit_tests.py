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


@pytest.mark.parametrize(
    "options", [{}, {"at": "median"}, {"dummy": True}, {"atexog": {1: 1}}]
)
@pytest.mark.parametrize("form", ["freq_weights", "var_weights", "trials"])
def test_marginal_effects_count_trials_and_weights(form, options):
    data = D.assign(b=1.0 * (D.z > 0), yes=D.event * D.w, no=(1 - D.event) * D.w)
    response, weights = ("yes + no", {}) if form == "trials" else ("event", {form: D.w})
    fit = smf.glm(
        f"{response} ~ x + b", data, family=sm.families.Binomial(), **weights
    ).fit()
    if not hasattr(fit, "get_margeff"):
        pytest.skip("this statsmodels has no marginal effects for a GLM")
    rows = fitted(smf.logit("event ~ x + b", data.loc[data.index.repeat(D.w)]))
    right = rows.get_margeff(**options)
    with upstream():
        table = bfa.run_test(fit.get_margeff, **options)
        if "atexog" in options:
            with refused("run_test"):
                bfa.bff(fit.get_margeff(**options))
        else:
            assert bfa.bff(fit.get_margeff(**options)).se == pytest.approx(table.se)
    assert table.estimate == pytest.approx(right.margeff, rel=1e-5)
    assert table.se == pytest.approx(right.margeff_se, rel=1e-4)


@pytest.mark.parametrize(
    ("method", "name"), [("eyex", "elasticity"), ("eydx", "semi_elasticity")]
)
def test_elasticities_have_their_own_name(method, name):
    frame = bfa.run_test(FIT.get_margeff, method=method, effect_size="raw").to_frame(0.1)
    assert (
        set(frame["measure"])
        == set(bfa.from_frame(frame).to_frame(0.1)["measure"])
        == {name}
    )


def test_marginal_effects_ignore_exposure():
    fit = fitted(smf.poisson("count ~ x", D, exposure=D.w))
    assert has(bfa.bff(fit.get_margeff()).notes, "per unit of exposure")
