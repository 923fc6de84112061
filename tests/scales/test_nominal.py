"""Effects that are only what a statistic converts to, and tests that have none."""

import numpy as np
import pytest
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.stats import diagnostic
from statsmodels.stats.anova import anova_lm
from support import nominal, study, upstream

import bff_adapters as bfa

D = study()
MODEL = smf.ols("y ~ x + z", D)
OLS, ROBUST = MODEL.fit(), MODEL.fit(cov_type="HC3", use_t=True)


@pytest.mark.parametrize(
    ("fit", "count"),
    [
        (lambda: OLS, 0),
        (lambda: ROBUST, 1),
        (lambda: MODEL.fit("pinv", "cluster", {"groups": D.cluster}, True), 1),
        (lambda: smf.wls("y ~ x + z", D, weights=D.w).fit(), 1),
        (lambda: smf.quantreg("y ~ x + z", D).fit(q=0.9), 1),
    ],
)
def test_fits(fit, count):
    with upstream():
        fit = fit()
        assert nominal(bfa.coefficients(fit, effect_size="r", n=300)) == count
        assert nominal(bfa.bff(fit, effect_size="eta2")) == count
        assert nominal(bfa.run_test(fit.t_test, "x", effect_size="r")) == count
        assert nominal(bfa.coefficients(fit)) == 0


@pytest.mark.parametrize(
    ("test", "args", "options", "count"),
    [
        (stats.ttest_ind, (D.x, D.y), {}, 0),
        (stats.pearsonr, (D.x, D.y), {}, 0),
        (anova_lm, (OLS,), {"typ": 2}, 0),
        (anova_lm, (OLS,), {"typ": 2, "robust": "hc3"}, 1),
        (stats.ttest_ind, (D.x, D.y), {"trim": 0.1}, 1),
        (stats.ttest_ind, (D.x, D.y), {"trim": 0.1, "equal_var": False}, 1),
        (stats.brunnermunzel, (D.x, D.y), {}, 1),
        (stats.levene, (D.x, D.y), {}, 1),
    ],
)
def test_other_tests(test, args, options, count):
    with upstream():
        assert nominal(bfa.run_test(test, *args, **options, effect_size="eta2")) == count


@pytest.mark.parametrize("scale", ["rmses", "cohen", "eta2"])
@pytest.mark.parametrize(
    "call",
    [(diagnostic.het_goldfeldquandt, D.y, MODEL.exog), (diagnostic.linear_rainbow, OLS)],
)
def test_a_ratio_of_variances_has_no_observed_effect(call, scale):
    with upstream():
        result = bfa.run_test(*call, effect_size=scale)
    assert result.observed_omega is result.observed_effect is None
    assert np.isnan(result.confidence_interval()).all()
    assert any("no observed effect" in note for note in result.notes)
    table = bfa.collect([result, bfa.bff(OLS, effect_size=scale)])
    assert np.isnan(table.observed_effect).tolist() == [True, False]
    assert np.isnan(table.confidence_interval()[1]).tolist() == [True, False]
