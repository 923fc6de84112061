"""Answer a call that does not fit an entry point with the call that does."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import TypeVar, cast

from .._errors import CallError, show

F = TypeVar("F", bound=Callable[..., object])

# For each argument: how to write it, and the wrong keywords that users try for it.
_GUESSES = {
    "group_sizes": ("group_sizes=(n1, n2)", {"n1", "n2", "nx", "ny", "nobs1", "nobs2"}),
    "df_denom": ("df=... and df_denom=...", {"df1", "df2", "dfn", "dfd", "df_num"}),
    "df": ("df=...", {"dof"}),
    "n": ("n=...", {"N", "nobs", "sample_size"}),
    "ci": ("ci=(low, high)", {"ci_low", "ci_high", "lower", "upper", "conf_int"}),
    "alternative": ("alternative='greater' or 'less'", {"side", "tail", "tails"}),
    "prior": ("prior=Moment(r)", {"r"}),
}


def omega_error(name: str, omega: object) -> CallError:
    value = show(omega)
    return CallError(
        f"{name} takes no omega, because its result holds every effect size. Call "
        f"{name}(...).summary(omega={value}), or {name}(...).bf({value})."
    )


def _explained(
    function: Callable[..., object], args: tuple[object, ...], kwargs: Mapping[str, object]
) -> str:
    name, known = function.__name__, inspect.signature(function).parameters
    first = [key for key, each in known.items() if each.kind is not each.KEYWORD_ONLY]
    usage = ", ".join(key if key in first else f"{key}=..." for key in known)
    for key in kwargs:
        if key in known:
            continue
        for wanted, (written, guesses) in _GUESSES.items():
            if key in guesses and wanted in known:
                return f"Pass {written}."
        if key in ("p", "pvalue", "p_value"):
            return "It needs the statistic. For a p-value's z, use stats.norm.isf(p / 2)."
        if key in ("data", "formula"):
            return 'Fit the model first, as in bff(smf.ols("y ~ x", data).fit()).'
        if key == "null":
            return "To test another value, pass the estimate to from_estimate, with null=."
        if key == "typ":
            return "For another type of ANOVA, call run_test(anova_lm, fit, typ=2)."
    if len(args) > 1 and first == ["results"]:
        return f"Pass the results as one list: {name}([first, second])."
    return f"The call is {name}({usage})."


def guides(function: F) -> F:
    """Add the right call to Python's error for arguments that do not fit."""

    @functools.wraps(function)
    def guided(*args: object, **kwargs: object) -> object:
        try:
            return function(*args, **kwargs)
        except TypeError as error:
            # An error from inside the function has a further frame.
            if error.__traceback__ is None or error.__traceback__.tb_next is not None:
                raise
            if "omega" in kwargs:
                raise omega_error(function.__name__, kwargs["omega"]) from None
            raise CallError(f"{error}. {_explained(function, args, kwargs)}") from None

    return cast(F, guided)
