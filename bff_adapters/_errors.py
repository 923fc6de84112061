"""The library's exceptions and its one warning."""

import inspect
import re
import reprlib
import warnings

import numpy as np


class BFFError(ValueError):
    """The input cannot give a trustworthy Bayes factor function.

    The message gives the cause, and how to mend the call. It is a ``ValueError``.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> try:
    ...     bfa.from_chi2(-1.0, df=2, n=50)
    ... except bfa.BFFError as error:
    ...     print(error)
    The statistic is -1, but chi2 and F cannot be negative. Check its source.
    """


class UnsupportedSourceError(BFFError, TypeError):
    """The object is not a fit or a test that the library can read.

    It is both a `BFFError` and a ``TypeError``.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> try:
    ...     bfa.bff(object())
    ... except TypeError as error:
    ...     print(type(error).__name__)
    UnsupportedSourceError
    """


class CallError(BFFError, TypeError):
    """The arguments do not fit the function."""


class LabelError(BFFError, KeyError):
    """A table has no single row with this label."""

    # KeyError would print the message in quotes.
    __str__ = BFFError.__str__


class BFFWarning(UserWarning):
    """The result may mislead. The same text is in its ``notes`` and its summary.

    Examples
    --------
    Make every such caveat an error:

    >>> import warnings
    >>> import bff_adapters as bfa
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", bfa.BFFWarning)
    ...     result = bfa.from_z(2.0, n=100)
    """


def warn(message: str) -> None:
    """Issue a `BFFWarning` that points at the caller's own line."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").startswith(f"{__package__}."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, BFFWarning, stacklevel=level)


def show(value: object) -> str:
    """Quote a user's value in a message, briefly."""
    if isinstance(value, np.generic | np.ndarray) and np.size(value) <= 6:
        value = value.tolist()
    if isinstance(value, float):
        return f"{value:.10g}"
    if inspect.isroutine(value):
        return value.__name__
    brief = reprlib.Repr()
    brief.maxstring = brief.maxother = 70
    return re.sub(r" at 0x\w+", "", " ".join(brief.repr(value).split()))
