"""Entry points for the many tests of one fitted model."""

from __future__ import annotations

from .._adapters.given import Given
from .._adapters.reading import read_coefficients, read_terms
from .._maths.priors import PAPER_PRIOR, Prior
from .._results.table import BFFTable
from .._types import (
    Alternative,
    EffectSize,
    Scalar,
)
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
    """One Bayes factor function for each coefficient's t or z test.

    Parameters
    ----------
    fit : fitted statsmodels model
        Its variance and threshold parameters are left out. A coefficient that is not
        estimable is NaN.
    n : int, optional
        Overrides the fit's number of observations.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of H1; "larger" and "smaller" work too.
    prior : Moment, InverseMoment, Normal or Cauchy, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of omega: the paper's Table 1; Cohen's d, w or f; the estimate's own
        units; an odds, rate or hazard ratio; a correlation; or partial eta squared.

    Returns
    -------
    BFFTable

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
    """One Bayes factor function for each formula term, given all the others.

    Each is a Wald test whose df is the term's rank. The intercept is left out, and
    without a formula each column is a term. A term inside an interaction warns if its
    coding makes it only a simple effect.

    Parameters
    ----------
    fit : fitted statsmodels model
    n : int, optional
        Overrides the fit's number of observations.
    prior : Moment, InverseMoment, Normal or Cauchy, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of omega: the paper's Table 1; Cohen's d, w or f; the estimate's own
        units; an odds, rate or hazard ratio; a correlation; or partial eta squared.

    Returns
    -------
    BFFTable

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
