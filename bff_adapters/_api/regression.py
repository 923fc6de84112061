"""Entry points for the many tests of one fitted model."""

from __future__ import annotations

from .._adapters.given import Given
from .._adapters.reading import read_coefficients, read_terms
from .._maths.priors import PAPER_PRIOR, Prior
from .._results.table import BFFTable
from .._types import Alternative, EffectSize, Scalar
from .build import build
from .guesses import guides


@guides
def coefficients(
    fit: object,
    *,
    n: Scalar | None = None,
    alternative: Alternative = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFTable:
    """One Bayes factor function for each coefficient of a fitted model.

    Each comes from the coefficient's own t or z test, whose H0 is a coefficient of 0.

    Parameters
    ----------
    fit : fitted model
        From statsmodels, linearmodels, pyfixest or lifelines.
    n : int, optional
        The sample size behind a standardized omega, in place of the fit's own.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of the effect under H1.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of omega. The first two are standardized: in a linear model, Cohen's
        partial f. "raw" is the coefficient's own units, and "ratio" its odds, rate or
        hazard ratio, if it has one. "r" (partial correlation) and "eta2" (partial eta
        squared) need t tests.

    Returns
    -------
    BFFTable
        One row a coefficient, NaN if it cannot be estimated. Variance and threshold
        parameters are left out.

    See Also
    --------
    terms : Tests all of a factor's coefficients at once.
    augment_summary, summary_col : Put the Bayes factors in a regression table.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> import statsmodels.api as sm
    >>> data = sm.datasets.stackloss.load_pandas().data
    >>> fit = sm.OLS.from_formula("STACKLOSS ~ AIRFLOW + ACIDCONC", data).fit()
    >>> table = bfa.coefficients(fit)
    >>> table.labels
    ('Intercept', 'AIRFLOW', 'ACIDCONC')
    >>> table["ACIDCONC"].peak_bf
    1.0
    """
    given = Given.parse(n, None, None, None, alternative)
    return build(read_coefficients(fit, given), prior, effect_size)


@guides
def terms(
    fit: object,
    *,
    n: Scalar | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFTable:
    """One Bayes factor function for each term of a model's formula.

    Each comes from a Wald test (F or chi2) that all the term's coefficients are 0, with the
    other terms kept in the model. Without a formula, each column is a term.

    Parameters
    ----------
    fit : fitted model
        From statsmodels, linearmodels, pyfixest or lifelines.
    n : int, optional
        The sample size behind a standardized omega, in place of the fit's own.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of omega: the root mean square standardized effect, Cohen's f or w, the
        coefficient's own units, its odds, rate or hazard ratio, a partial correlation, or
        partial eta squared. "raw", "ratio" and "r" need every term to have one coefficient.
        "r" and "eta2" need F tests.

    Returns
    -------
    BFFTable
        One row a term, without the intercept.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> import statsmodels.api as sm
    >>> data = sm.datasets.stackloss.load_pandas().data
    >>> fit = sm.OLS.from_formula("STACKLOSS ~ AIRFLOW + ACIDCONC", data).fit()
    >>> airflow = bfa.terms(fit)["AIRFLOW"]
    >>> airflow.family, airflow.df, airflow.df_denom
    ('F', 1, 18)
    """
    given = Given.parse(n, None, None, None, None)
    return build(read_terms(fit, given), prior, effect_size)
