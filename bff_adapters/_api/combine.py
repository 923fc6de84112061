"""The entry point for replications."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias, cast

import numpy as np

from .._curves.curves import Curves
from .._errors import BFFError, UnsupportedSourceError, show
from .._record.inputs import is_pandas
from .._record.record import stack
from .._results.base import CurveResult
from .._results.combined import CombinedBFF, combination

# The base class, since that is what a checker infers for a list of mixed results.
Study: TypeAlias = CurveResult[object, object, object]
Studies: TypeAlias = Study | Iterable[Study] | Mapping[Any, Study]


def combine(results: Studies) -> CombinedBFF:
    """Multiply the Bayes factor functions of independent studies.

    Parameters
    ----------
    results : sequence, mapping or BFFTable
        The studies, which must share a prior and an effect-size scale. A mapping's
        keys label them. Tables and combinations among them count study by study.

    Returns
    -------
    CombinedBFF

    Warns
    -----
    BFFWarning
        If studies repeat or come from one fit, if omega means different things in
        them, or if their signs conflict in a two-sided product.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> original = bfa.from_f(4.05, df=2, df_denom=82, n=85)
    >>> replication = bfa.from_f(1.99, df=2, df_denom=137, n=140)
    >>> both = bfa.combine({"original": original, "replication": replication})
    >>> round(both.peak_bf, 2), round(both.breakeven_omega, 2)
    (5.75, 0.31)
    """
    parts = _parts(results)
    if not sum(curves.record.size for _, curves in parts):
        raise BFFError("results is empty. Pass at least one study: combine([result]).")
    for name in ("prior", "effect_size"):
        values = list(dict.fromkeys(getattr(curves, name) for _, curves in parts))
        if len(values) > 1:
            raise BFFError(
                f"The studies mix {name}={values[0]!r} and {name}={values[1]!r}, so "
                f"their curves cannot be multiplied. Build them all with one {name}."
            )
    key, first = parts[0]
    record = first.record
    if len(parts) > 1 or key is not None or record.single:
        record = stack([curves.record for _, curves in parts], _labels(parts))
    unusable = np.flatnonzero(np.isnan(record.statistic))
    if unusable.size:
        names = [record.label(int(row)) for row in unusable[:6]]
        raise BFFError(
            f"{unusable.size} of the studies have no usable statistic: {show(names)}. "
            "Drop them before combining."
        )
    return combination(Curves(record, first.prior, first.effect_size))


def _parts(results: object) -> list[tuple[Hashable, Curves]]:
    """Each input's key (None if it has none) and curves."""
    parts = []
    for key, result in _keyed(results):
        if not isinstance(result, CurveResult):
            raise UnsupportedSourceError(
                f"results holds a {type(result).__name__}, not a BFF. Convert each study "
                "first, as in combine([bff(first), bff(second)])."
            )
        parts.append((key, result._curve.tests))
    return parts


def _keyed(results: object) -> Iterable[tuple[Hashable, object]]:
    if isinstance(results, CurveResult | str) or not isinstance(results, Iterable):
        return [(None, results)]
    if isinstance(results, Mapping) or is_pandas(results):
        return cast(Mapping[Hashable, object], results).items()
    return ((None, result) for result in results)


def _labels(parts: list[tuple[Hashable, Curves]]) -> tuple[Hashable, ...] | None:
    """Keys where given, else the tests' own labels, else positions."""
    if all(key is None and curves.record.labels is None for key, curves in parts):
        return None
    labels: list[Hashable] = []
    for key, curves in parts:
        record = curves.record
        for i in range(record.size):
            if key is None:
                labels.append(len(labels) if record.labels is None else record.label(i))
            else:
                labels.append(key if record.single else f"{key}: {record.label(i)}")
    counts = Counter(labels)
    return tuple(
        label if counts[label] == 1 else f"{label} ({i})" for i, label in enumerate(labels)
    )
