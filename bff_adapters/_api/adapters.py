"""The public hook for classes that the library does not know."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from .._adapters.registry import add_own
from .._adapters.supplied.custom import read_custom
from .._errors import BFFError, show
from .._types import Frame


def register_adapter(
    kind: type | str, reader: Callable[[Any], Mapping[str, object] | Frame]
) -> None:
    """Teach `bff` to read objects of a class.

    Parameters
    ----------
    kind : type or str
        The class, or its full name as in ``"package.module.Result"``, which saves importing
        it. Subclasses are not included. Registering a class again replaces its reader.
    reader : callable
        Takes such an object. It returns a dict for one test, or a DataFrame for several,
        with the columns that `from_frame` reads. A ``pvalue`` is checked against the
        statistic. Add ``estimate`` and ``se`` to allow the "raw" scale; if the estimate is
        a ratio, add ``"effect_size": "ratio"`` too.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> class Trial:
    ...     t, pairs = 2.5, 40
    >>> def read_trial(trial):
    ...     return {"family": "t", "statistic": trial.t, "n": trial.pairs}
    >>> bfa.register_adapter(Trial, read_trial)
    >>> round(bfa.bff(Trial()).peak_bf, 2)
    6.72
    """
    name = f"{kind.__module__}.{kind.__qualname__}" if isinstance(kind, type) else kind
    if not isinstance(name, str) or "." not in name.strip("."):
        raise BFFError(
            f"kind={show(kind)} is not a class. Pass the class itself, or its dotted name, "
            "such as 'package.module.Result'."
        )
    if not callable(reader):
        raise BFFError(f"reader={show(reader)} must be a function of one such object.")
    add_own(name, partial(read_custom, reader))
