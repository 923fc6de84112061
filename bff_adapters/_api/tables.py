"""statsmodels' own regression tables, with Bayes factors in them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .._adapters.given import Given
from .._adapters.reading import read_fit_report, read_side_by_side
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves, curves_of
from .._errors import BFFError, LabelError, show
from .._maths.priors import PAPER_PRIOR, Prior
from .._record.inputs import is_pandas, one_number
from .._record.record import Record
from .._reporting.regression import model_notes
from .._reporting.words.notes import issue, warning_texts
from .._reporting.words.prose import PEAK
from .._results.omega import is_by_label, table_omegas
from .._types import (
    DEFAULT_OMEGA,
    DEFAULT_SCALE,
    Alternative,
    ByLabel,
    EffectSize,
    Numbers,
    Scalar,
)


def augment_summary(
    fit: object,
    *,
    omega: Numbers | ByLabel = DEFAULT_OMEGA,
    n: Scalar | None = None,
    alternative: Alternative = "two-sided",
    alpha: Scalar = 0.05,
    peak: bool = True,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> Any:
    """statsmodels' own summary, with Bayes factors beside the p-values.

    Parameters
    ----------
    fit : fitted statsmodels model
        For another library's fit, use `summary_col`.
    omega : float, array_like or dict, default 0.2
        The effect sizes at which to show BF10, one column each, or a dict from a
        coefficient's name to its own size. The default is 1.5 on "ratio", 0.1 on "r" and
        0.01 on "eta2"; "raw" has none. An intercept gets no BF10 unless the dict names it.
    n : int, optional
        The sample size behind a standardized omega, in place of the fit's own.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of the effect under H1. The table's p-values stay two-sided.
    alpha : float, default 0.05
        One minus the level of the table's confidence intervals.
    peak : bool, default True
        Whether to show each coefficient's highest BF10, and the omega that gives it. That
        is the best case for H1, and not an estimate.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of omega. The first two are standardized: in a linear model, Cohen's
        partial f. "raw" is the coefficient's own units, and "ratio" its odds, rate or
        hazard ratio, if it has one. "r" (partial correlation) and "eta2" (partial eta
        squared) need t tests.

    Returns
    -------
    statsmodels Summary
        Like ``fit.summary()``, with ``as_text()``, ``as_html()``, ``as_latex()``,
        ``as_markdown()`` and ``as_csv()``. The overall test is in the footnote.

    See Also
    --------
    coefficients : The same Bayes factors, as numbers and plots.
    summary_col : Several fits side by side.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> import statsmodels.api as sm
    >>> data = sm.datasets.stackloss.load_pandas().data
    >>> fit = sm.OLS.from_formula("STACKLOSS ~ AIRFLOW + ACIDCONC", data).fit()
    >>> "BF10(0.2)" in bfa.augment_summary(fit).as_text()
    True
    """
    from .._reporting.regression.augment import augmented, bff_columns

    level = one_number("alpha", alpha)
    if not 0 < level < 1:
        raise BFFError(f"alpha={show(alpha)} must lie between 0 and 1. For 95%, pass 0.05.")
    if not isinstance(peak, bool | np.bool_):
        raise BFFError(f"peak={show(peak)} must be True or False.")
    report = read_fit_report(fit, Given.parse(n, None, None, None, alternative), level)
    tests = curves_of(report.coefficients, prior, effect_size)
    omegas = _omegas(tests, omega)
    overall = _overall(report.overall, tests)
    rows = model_notes.rows_tested(tests, omegas)
    tested, own = tests.take(rows), omegas.take(rows)
    log_bf = own.log_bf_columns(tested)
    shown = [tested] if rows.size else []
    footnote = [model_notes.ONLY_INTERCEPTS]
    if rows.size:
        reading = [model_notes.reading(tests), model_notes.size_line(tests, with_n=True)]
        footnote = [" ".join([*reading, PEAK] if peak else reading)]
        footnote += model_notes.about_sizes(tested, own, log_bf, omega is DEFAULT_OMEGA)
    if isinstance(overall, str):
        footnote.append(overall)
    else:
        footnote.append(
            model_notes.overall_line(overall, tests, omegas, omega is DEFAULT_OMEGA)
        )
        shown.append(overall)
    issue([text for each in shown for text in warning_texts(each)])
    footnote += dict.fromkeys(text for each in shown for text in model_notes.texts(each))
    columns = bff_columns(tested, own, log_bf, peak)
    return augmented(report.summary, report.skipped + rows, columns, footnote)


def summary_col(
    fits: object,
    *,
    omega: Numbers | ByLabel = DEFAULT_OMEGA,
    alternative: Alternative = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
    **options: Any,
) -> Any:
    """Several fits side by side, with a Bayes factor under each coefficient.

    Parameters
    ----------
    fits : sequence or mapping of fitted models
        From statsmodels, linearmodels, pyfixest or lifelines, in any mix. A mapping's keys
        name the columns.
    omega : float, array_like or dict, default 0.2
        The effect sizes at which to show BF10, or a dict from a coefficient's name to its
        own size. Each name must be in at least one fit. The default is 1.5 on "ratio", 0.1
        on "r" and 0.01 on "eta2"; "raw" has none.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of the effect under H1. Any stars stay two-sided.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of omega, as in `coefficients`.
    **options
        Passed to statsmodels' ``summary_col``: ``stars``, ``model_names``,
        ``regressor_order`` and so on. The functions in ``info_dict`` are called with your
        fits. Without ``info_dict``, a table with another library's fit gets a row for N.

    Returns
    -------
    statsmodels Summary
        With ``as_text()``, ``as_html()``, ``as_latex()``, ``as_markdown()`` and
        ``as_csv()``.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> import statsmodels.api as sm
    >>> data = sm.datasets.stackloss.load_pandas().data
    >>> formulas = "STACKLOSS ~ AIRFLOW", "STACKLOSS ~ AIRFLOW + ACIDCONC"
    >>> fits = [sm.OLS.from_formula(formula, data).fit() for formula in formulas]
    >>> table = bfa.summary_col(fits, omega={"ACIDCONC": 0.5}, effect_size="raw")
    >>> "BF10(0.5)" in table.as_text()
    True
    """
    from .._reporting.regression.side_by_side import coefficient_rows, with_bayes_factors

    if isinstance(fits, Mapping):
        options = {"model_names": list(map(str, fits)), **options}
        fits = fits.values()
    sources = list(fits) if isinstance(fits, Iterable) else [fits]
    if not sources:
        raise BFFError("fits is empty. Pass at least one: summary_col([fit]).")
    given = Given.parse(None, None, None, None, alternative)
    summary, records = read_side_by_side(sources, given, options)
    models = [curves_of(record, prior, effect_size) for record in records]
    names, printed = list(map(str, summary.tables[0].columns)), coefficient_rows(summary)
    shown = {}
    for name, tests, own in zip(
        names, models, _omegas_by_model(models, omega), strict=True
    ):
        tested = model_notes.rows_tested(tests, own)
        rows = tested[[tests.record.label(i) in printed for i in tested.tolist()]]
        if rows.size:
            shown[name] = tests.take(rows), own.take(rows)

    def by_model(texts: Callable[[TestCurves, Omegas], Sequence[str]]) -> list[str]:
        return model_notes.attributed({name: texts(*each) for name, each in shown.items()})

    def about_sizes(tests: TestCurves, own: Omegas) -> list[str]:
        log_bf = own.log_bf_columns(tests)
        return model_notes.about_sizes(tests, own, log_bf, omega is DEFAULT_OMEGA)

    issue(by_model(lambda tests, _: warning_texts(tests)))
    footnote = [
        model_notes.reading(models[0]) if shown else model_notes.ONLY_INTERCEPTS,
        *by_model(lambda tests, _: [model_notes.size_line(tests)]),
        *by_model(about_sizes),
        *by_model(lambda tests, _: model_notes.texts(tests)),
    ]
    return with_bayes_factors(summary, list(map(shown.get, names)), footnote)


def _omegas_by_model(models: list[TestCurves], omega: Any) -> list[Omegas]:
    labels = [list(map(tests.record.label, range(tests.record.size))) for tests in models]
    known = list(dict.fromkeys(label for each in labels for label in each))
    if is_pandas(omega):
        by_label = is_by_label(omega, known.__contains__)
        omega = dict(omega.dropna().items()) if by_label else omega.to_numpy()
    if not isinstance(omega, Mapping) or not omega:
        return [_omegas(tests, omega) for tests in models]
    if unknown := [label for label in omega if label not in known]:
        raise LabelError(
            f"omega names {show(unknown[0])}, which no fit has. They have {show(known)}."
        )
    omegas: list[Omegas] = []
    for tests, own in zip(models, labels, strict=True):
        sizes = {label: omega[label] for label in own if label in omega}
        omegas.append(
            table_omegas(tests, sizes) if sizes else Omegas(np.full(len(own), np.nan), True)
        )
    return omegas


def _omegas(tests: TestCurves, omega: object) -> Omegas:
    if omega is not DEFAULT_OMEGA:
        return table_omegas(tests, omega)
    if np.isnan(tests.scale.default_omega):
        label = tests.record.label(tests.record.size - 1)
        raise BFFError(
            f"effect_size={tests.effect_size!r} has no default omega, since coefficients "
            f"have their own units. Pass the sizes that matter: omega={{{label!r}: ...}}."
        )
    return Omegas(tests.scale.default_omega)


def _overall(record: Record | str, tests: TestCurves) -> TestCurves | str:
    """The overall test on the coefficients' scale or else the default, or why not."""
    if isinstance(record, str):
        return record
    for effect_size in (tests.effect_size, DEFAULT_SCALE):
        try:
            return curves_of(record, tests.prior, effect_size)
        except BFFError as error:
            reason = f"No overall test. {error}"
    return reason
