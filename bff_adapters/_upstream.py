"""Every read of a private part of scipy or statsmodels, and class recognition."""

from typing import Any

import numpy as np

from ._columns import Array
from ._errors import BFFError

# What the library relies on, with what each is needed for.
PRIVATE = {
    "_alternative": "the alternative of a scipy test",
    "_estimate": "the mean or difference that a scipy t test tests",
    "_standard_error": "the standard error in a scipy t test",
    "_n": "the sample size of a scipy correlation",
    "_results": "the fit inside a statsmodels wrapper",
    "_get_endog_name": "the equation names of an MNLogit fit",
    "_colwidths": "the column widths of a statsmodels table",
}


def private(source: object, name: str) -> Any:
    """Read one of the `PRIVATE` attributes, or say that upstream has dropped it."""
    purpose = PRIVATE[name]
    try:
        return getattr(source, name)
    except AttributeError:
        raise BFFError(
            f"Cannot read {purpose}: this version's {type(source).__name__} has no "
            f"{name}. Upgrade bff_adapters, or pass the numbers to from_z, from_t, "
            "from_chi2 or from_f."
        ) from None


def class_name(source: object) -> str:
    """The name of a scipy.stats or statsmodels class; "" for others and subclasses."""
    kind = type(source)
    own = kind.__module__.startswith(("scipy.stats", "statsmodels."))
    return kind.__name__ if own else ""


def unwrapped(fit: object) -> Any:
    """A statsmodels fit without its pandas wrapper, so that it gives plain arrays."""
    return private(fit, "_results") if class_name(fit).endswith("Wrapper") else fit


def detached(source: Any) -> Any:
    """A shallow copy with its own caches, so reading it leaves the original alone."""
    twin = object.__new__(type(source))
    for name, value in vars(source).items():
        is_cache = name.endswith("_cache") and isinstance(value, dict)
        vars(twin)[name] = dict(value) if is_cache else value
    return twin


def linear_constraints(hypothesis: object, names: list[str]) -> tuple[Array, Array]:
    """The rows and values of a hypothesis, read as statsmodels' own tests read it."""
    try:
        from statsmodels.formula._manager import FormulaManager
    except ImportError:
        # Before 0.15, statsmodels always parsed with patsy, which it requires.
        from patsy import DesignInfo

        parsed = DesignInfo(names).linear_constraint(hypothesis)
        rows, values = parsed.coefs, parsed.constants
    else:
        parsed = FormulaManager().get_linear_constraints(hypothesis, names)
        rows, values = parsed.constraint_matrix, parsed.constraint_values
    return np.asarray(rows, dtype=float), np.ravel(values).astype(float)
