"""Entry points for the many tests of one fitted model."""

from __future__ import annotations

from typing import Any

from .._adapters.given import Given
from .._adapters.reading import read_coefficients, read_fit_report, read_terms
from .._curves.curves import Curves
from .._errors import BFFError, warn
from .._maths.priors import PAPER_PRIOR, Prior
from .._record.inputs import effect_size_list
from .._reporting.summaries import warning_texts
from .._results.table import BFFTable
from .._types import (
    Alternative,
    EffectSize,
    Numbers,
    Scalar,
)
from .build import build, curves_of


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
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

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


def terms(
    fit: object,
    *,
    n: Scalar | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFTable:
    """One Bayes factor function for each formula term, given all the others.

    Each is a Wald test whose df is the term's rank. The intercept is left out, and
    without a formula each column is a term.

    Parameters
    ----------
    fit : fitted statsmodels model
    n : int, optional
        Overrides the fit's number of observations.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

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


def augment_summary(
    fit: object,
    *,
    omega: Numbers = 0.2,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> Any:
    """statsmodels' own summary, with Bayes factors beside the p-values.

    Parameters
    ----------
    fit : fitted statsmodels model
    omega : float or array_like, default 0.2
        The effect sizes at which to show BF10, one column each.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

    Returns
    -------
    Summary
        Of the same class as ``fit.summary()``, with ``as_text()``, ``as_html()``,
        ``as_latex()`` and ``as_csv()``. The overall test is in the footnote.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> import statsmodels.api as sm
    >>> data = sm.datasets.stackloss.load_pandas().data
    >>> fit = sm.OLS.from_formula("STACKLOSS ~ AIRFLOW + ACIDCONC", data).fit()
    >>> "BF10(0.2)" in bfa.augment_summary(fit).as_text()
    True
    """
    from .._reporting.augment import augmented

    omegas = effect_size_list(omega)
    report = read_fit_report(fit)
    tests, records = (
        curves_of(report.coefficients, prior, effect_size),
        [report.coefficients],
    )
    overall: Curves | str
    if isinstance(report.overall, str):
        overall = report.overall
    else:
        try:
            overall = curves_of(report.overall, prior, effect_size)
            records.append(report.overall)
        except BFFError as error:
            overall = f"No overall test. {error}"
    for text in dict.fromkeys(text for each in records for text in warning_texts(each)):
        warn(text)
    notes = dict.fromkeys(note.text for each in records for note in each.notes)
    return augmented(report.summary, tests, overall, list(notes), omegas)
