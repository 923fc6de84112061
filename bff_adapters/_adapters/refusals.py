"""What to say about a source that cannot be read."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from .._errors import UnsupportedSourceError
from .._record.inputs import is_number, is_pandas, is_polars
from .registry import Role, refuse

# The calls that several refusals point to.
CONTINGENCY = "run_test(stats.chi2_contingency, table, correction=False)"
PROPORTION = "run_test(proportions_ztest, count, nobs, value=p)"
PAIRWISE = "run_test(fit.t_test_pairwise, term) on an OLS fit"
NORMALITY = "run_test(stats.normaltest, x), which tests only for normality"
CORRELATIONS = "from_r(data.corr(), n=len(data)), after data = data.dropna()"
OWN_NUMBERS = (
    "Only if its p-value comes from the usual z, t, chi2 or F distribution, pass its "
    "statistic to from_z, from_t, from_chi2 or from_f. A statistic that is called t but "
    "has its own tables, such as Dickey and Fuller's, gives a wrong BFF there."
)
_RESULT_COLUMN = re.compile(
    r"p.?val|^p$|^p[-_](unc|corr|tukey)|^pr?\(?>|statistic|_stat$|^w_fe$"
)


def no_statistic(test: str, nearest: str) -> str:
    text = (
        f"The statistic of {test} does not come from a z, t, chi2 or F distribution, so "
        "it has no BFF."
    )
    return f"{text} The nearest test that works is {nearest}." if nearest else text


def _cannot_read(kind: str, advice: str) -> str:
    return f"bff() cannot read an object of class {kind}. {advice}"


def refuse_test(function: str, *outputs: str, nearest: str = "") -> None:
    """Register a test that has no z, t, chi2 or F statistic, and its result classes."""
    package, _, name = function.rpartition(".")
    message = no_statistic(name, nearest)
    refuse(Role.CALL, function, message=message)
    refuse(Role.OUTPUT, *(f"{package}.{each}" for each in outputs), message=message)


def refuse_tests(package: str, names: str, nearest: str = "") -> None:
    for name in names.split():
        refuse_test(f"{package}.{name}", nearest=nearest)


def refuse_equivalence(package: str, names: str) -> None:
    refuse(
        Role.CALL,
        *(f"{package}.{name}" for name in names.split()),
        message="An equivalence test (TOST) is two one-sided tests, so it has no one BFF. "
        "Run the ordinary test of no difference, and read result.bf01(omega): the evidence "
        "for no effect over an H1 around omega.",
    )


def refuse_output(name: str, advice: str) -> None:
    """Register a class that does not hold enough to be read."""
    refuse(Role.OUTPUT, name, message=_cannot_read(name.rpartition(".")[2], advice))


def _holds_results(columns: Iterable[object]) -> bool:
    return any(_RESULT_COLUMN.search(str(name).lower()) for name in columns)


def _is_correlation_matrix(source: Any) -> bool:
    shape: tuple[int, ...] = getattr(source, "shape", ())
    if len(shape) != 2 or not 2 <= min(shape) == max(shape):
        return False
    try:
        values = np.asarray(source, dtype=float)
    except (TypeError, ValueError):
        return False
    return np.allclose(np.diag(values), 1) and not np.any(np.abs(values) > 1 + 1e-9)


def unknown_source(source: object) -> UnsupportedSourceError:
    """The error for `source`, with the call that the user most likely wants."""
    if type(source) is tuple:
        advice = (
            "A bare tuple does not say which test made it. Pass the function and its "
            f"arguments, as in run_test(ztest, x, value=0) or {PROPORTION}. For two fits: "
            "bff(full, reduced)."
        )
    elif isinstance(source, str):
        advice = 'For a reported statistic, call from_report("t(24) = 2.1", n=25).'
    elif is_number(source):
        advice = (
            "Pass the test that made this number, as in run_test(table.oddsratio_pvalue). "
            f"A correlation goes to from_r. {OWN_NUMBERS}"
        )
    elif _is_correlation_matrix(source):
        advice = f"For a matrix of correlations, call {CORRELATIONS}."
    elif hasattr(source, "columns") and _holds_results(source.columns):
        advice = (
            "This table of results does not show which test made it. Pass the function and "
            "its arguments, as in run_test(pingouin.anova, data, dv=..., between=...) or "
            "run_test(acorr_ljungbox, residuals). A table of estimates and their standard "
            "errors goes to from_frame."
        )
    elif isinstance(source, list | np.ndarray) or is_pandas(source) or is_polars(source):
        advice = (
            "Raw data need a test first, as in run_test(stats.ttest_ind, a, b) or "
            "run_test(stats.chi2_contingency, table). For a DataFrame of statistics "
            "call from_frame(frame), and for a fit's, coefficients(fit). For several "
            "results, convert each, and gather them with collect(results)."
        )
    elif callable(source):
        advice = "Call it first, as in bff(model.fit()), or use run_test(function, ...)."
    else:
        advice = (
            "It takes a supported fit or test result (see docs/sources.md), or a class "
            "from register_adapter. For another fit, pass its estimates and standard "
            f"errors to from_estimate. For another test, try run_test. {OWN_NUMBERS}"
        )
    return UnsupportedSourceError(_cannot_read(type(source).__name__, advice))


def unknown_test(test: object) -> UnsupportedSourceError:
    """The error for a first argument of run_test that has no reader."""
    name = getattr(test, "__name__", "")
    module = getattr(test, "__module__", None) or ""
    if isinstance(test, type):
        return UnsupportedSourceError(
            f"{name} is a class, not a test function. Call bff({name}(...).fit()) for a "
            "model, or pass a method, as in run_test(table.test_nominal_association)."
        )
    if not callable(test):
        return UnsupportedSourceError(
            f"test is a {type(test).__name__}, not a function. Pass the function first, "
            "uncalled: run_test(stats.ttest_ind, a, b). A result goes to bff(result)."
        )
    owner = getattr(test, "__qualname__", f"{type(test).__name__} objects")
    return UnsupportedSourceError(
        f"run_test does not know {f'{module}.{owner}' if name else owner}; "
        f"docs/sources.md lists the tests it does. {OWN_NUMBERS}"
    )


def not_a_fit(source: object, argument: str) -> UnsupportedSourceError:
    return UnsupportedSourceError(
        f"{argument} is a {type(source).__name__}, not a supported fitted model. "
        'Pass a fit, such as smf.ols("y ~ x", data).fit(); test outputs go to bff(). '
        "For another kind of fit, pass its estimates and standard errors to from_estimate."
    )
