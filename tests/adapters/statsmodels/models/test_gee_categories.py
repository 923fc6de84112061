"""GEE for categories."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from support import fitted, refused, upstream
from support.fits import EXOG, D

import bff_adapters as bfa

GROUPS, GRADE = np.arange(240) // 4, D.grade.to_numpy()


def multinomial(exog, robust=True):
    """Its baseline is the first outcome, and NominalGEE's is the last."""
    options = {
        "cov_type": "cluster",
        "cov_kwds": {"groups": GROUPS, "use_correction": False},
    }
    fit = fitted(sm.MNLogit((GRADE + 1) % 3, exog), **(options if robust else {}))
    return np.ravel(fit.bse, "F")


def test_nominal_equations_that_are_the_multinomial_logits():
    model = sm.NominalGEE(GRADE, EXOG, GROUPS, cov_struct=sm.cov_struct.Independence())
    assert bfa.coefficients(fitted(model)).se == approx(multinomial(EXOG), rel=1e-5)


@pytest.mark.parametrize("errors", ["robust", "naive"])
def test_a_saturated_nominal_model_is_the_multinomial_logit(errors):
    exog = sm.add_constant(1.0 * (D.x.to_numpy() > 0))
    fit = fitted(sm.NominalGEE(GRADE, exog, GROUPS), cov_type=errors)
    right = multinomial(exog, errors == "robust")
    table = bfa.coefficients(fit)
    assert table.se == approx(right, rel=1e-5)
    assert table.statistic == approx(table.estimate / table.se)


def test_nominal_bias_reduction_with_equal_leverages():
    """With only intercepts, each of the 60 groups has a leverage of 1/60."""
    fit = fitted(sm.NominalGEE(GRADE, EXOG[:, :1], GROUPS), cov_type="bias_reduced")
    right = np.asarray(fit.params) / (multinomial(EXOG[:, :1]) * 60 / 59)
    assert bfa.coefficients(fit).statistic == approx(right, rel=1e-5)


def test_ordinal_errors_are_the_likelihoods():
    """Under its default structure it is the ordered logit, by Fisher scoring."""
    from statsmodels.miscmodels.ordinal_model import OrderedModel

    fit = fitted(sm.OrdinalGEE(GRADE, EXOG[:, 1:], GROUPS), cov_type="naive")
    right = fitted(OrderedModel(GRADE, EXOG[:, 1:], distr="logit"), method="newton")
    table = bfa.coefficients(fit)
    assert table.estimate == approx(right.params[:2], rel=1e-4)
    assert table.se == approx(right.bse[:2], rel=0.02)


@pytest.mark.parametrize("kind", [sm.OrdinalGEE, sm.NominalGEE])
def test_naive_errors_that_take_a_rows_indicators_as_independent(kind):
    with upstream():
        model = kind(GRADE, EXOG[:, 1:], GROUPS, cov_struct=sm.cov_struct.Independence())
    with refused("cov_type='robust'"):
        bfa.coefficients(fitted(model, cov_type="naive"))
