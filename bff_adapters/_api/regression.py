"""Entry points for the many tests of one fitted model."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._adapters.given import Given
from .._adapters.reading import read_coefficients, read_fit_report, read_terms
from .._curves.curves import Curves, curves_of
from .._errors import BFFError
from .._maths.priors import PAPER_PRIOR, Prior
from .._record.record import Record
from .._reporting import model_notes
from .._reporting.notes import issue, warning_texts
from .._reporting.omegas import Omegas, PerTest
from .._reporting.prose import PEAK
from .._results.omega import table_omegas
from .._results.table import BFFTable
from .._types import (
    DEFAULT_OMEGA,
    DEFAULT_SCALE,
    Alternative,
    ByLabel,
    EffectSize,
    Numbers,
    Scalar,
)
from .build import build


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


def augment_summary(
    fit: object,
    *,
    omega: Numbers | ByLabel = DEFAULT_OMEGA,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> Any:
    """statsmodels' own summary, with Bayes factors beside the p-values.

    Parameters
    ----------
    fit : fitted statsmodels model
    omega : float, array_like or dict, default 0.2
        The effect sizes at which to show BF10, one column each, or a dict that gives
        each coefficient its own. The default is 1.5 on "ratio", 0.1 on "r" and 0.01 on
        "eta2"; "raw" has none.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of omega: the paper's Table 1; Cohen's d, w or f; the estimate's own
        units; an odds, rate or hazard ratio; a correlation; or partial eta squared.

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

    report = read_fit_report(fit)
    tests = curves_of(report.coefficients, prior, effect_size)
    omegas = model_omegas(tests, omega)
    overall = _overall(report.overall, tests)
    shown = [tests] if isinstance(overall, str) else [tests, overall]
    issue([text for each in shown for text in warning_texts(each.scale)])
    if not isinstance(overall, str):
        same_scale = overall.effect_size == tests.effect_size
        overall = model_notes.overall_line(overall, omegas if same_scale else None)
    footnote = [f"{model_notes.reading(tests)} {PEAK}"]
    if omega is DEFAULT_OMEGA and not isinstance(omegas, PerTest):
        footnote += model_notes.hidden_effects(tests, omegas)
    footnote += [
        overall,
        *dict.fromkeys(n.text for each in shown for n in each.scale.notes),
    ]
    return augmented(report.summary, tests, omegas, footnote)


def model_omegas(tests: Curves, omega: object) -> Omegas:
    if omega is not DEFAULT_OMEGA:
        return table_omegas(tests, omega)
    if np.isnan(tests.scale.stored_omega):
        label = tests.record.label(tests.record.size - 1)
        raise BFFError(
            f"effect_size={tests.effect_size!r} has no default omega, since coefficients "
            f"have their own units. Pass the sizes that matter: omega={{{label!r}: ...}}."
        )
    return np.array([tests.scale.stored_omega])


def _overall(record: Record | str, tests: Curves) -> Curves | str:
    """On the coefficients' scale if that serves it, and else on the paper's."""
    if isinstance(record, str):
        return record
    for effect_size in (tests.effect_size, DEFAULT_SCALE):
        try:
            return curves_of(record, tests.prior, effect_size)
        except BFFError as error:
            reason = f"No overall test. {error}"
    return reason
