"""Gather results into the columns of one table."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, TypeAlias, cast

import numpy as np

from .._curves.per_test import TestCurves, tests_of
from .._errors import BFFError, UnsupportedSourceError
from .._record.inputs import is_pandas
from .._record.record import stack
from .base import CurveResult
from .combined import CombinedBFF

# The base class, since that is what a checker infers for a list of mixed results.
Result: TypeAlias = CurveResult[object, object, object]
Results: TypeAlias = Result | Iterable[Result] | Mapping[Any, Result]
# Each result, with its key or None.
Parts: TypeAlias = list[tuple[Hashable, Result]]


def parts_of(results: object, call: str, name: str = "results") -> Parts:
    parts: Parts = []
    for key, result in _keyed(results):
        if not isinstance(result, CurveResult):
            raise UnsupportedSourceError(
                f"{name} holds a {type(result).__name__}, not a BFF. Convert each test "
                f"first, as in {call}([bff(first), bff(second)])."
            )
        parts.append((key, result))
    if not sum(result._curve.record.size for _, result in parts):
        raise BFFError(f"{name} is empty. Pass at least one test: {call}([result]).")
    return parts


def collected(results: object, name: str) -> TestCurves:
    """The results as one table's curves. Errors call the argument `name`."""
    parts = parts_of(results, "collect", name)
    if any(isinstance(result, CombinedBFF) for _, result in parts):
        raise BFFError(
            f"{name} holds a combination, which is not one test and so cannot be a row. "
            "Pass its .studies, or leave it out."
        )
    return joined([(_plain(key), part) for key, part in parts])


def _plain(key: Hashable) -> Hashable:
    if isinstance(key, tuple):
        return _plain(key[0]) if len(key) == 1 else ", ".join(map(str, key))
    return key.item() if isinstance(key, np.number | np.str_ | np.bool_) else key


def joined(parts: Parts) -> TestCurves:
    for name in ("prior", "effect_size"):
        values = list(dict.fromkeys(getattr(result, name) for _, result in parts))
        if len(values) > 1:
            raise BFFError(
                f"The results mix {name}={values[0]!r} and {name}={values[1]!r}. Give them "
                f"all one, as with result.with_options({name}={values[0]!r})."
            )
    tests = [(key, tests_of(result._curve)) for key, result in parts]
    key, first = tests[0]
    if len(parts) == 1 and key is None and not first.record.single:
        return first
    record = stack([curves.record for _, curves in tests], _labels(tests))
    return TestCurves(record, first.prior, first.effect_size)


def _keyed(results: object) -> Iterable[tuple[Hashable, object]]:
    if isinstance(results, CurveResult | str) or not isinstance(results, Iterable):
        return [(None, results)]
    if isinstance(results, Mapping) or is_pandas(results):
        return cast(Mapping[Hashable, object], results).items()
    return ((None, result) for result in results)


def _labels(parts: list[tuple[Hashable, TestCurves]]) -> tuple[Hashable, ...] | None:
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
