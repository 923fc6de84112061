"""Prove that two fits differ only in that one's columns span the other's."""

from typing import Any, NoReturn, TypeVar

import numpy as np

from ..._columns import Array
from ..._errors import BFFError
from .model import Method, Model, Setting

_M = TypeVar("_M", bound=Model)


def nested_pair(first: _M, second: _M) -> tuple[_M, _M, list[Array]]:
    """The full fit, the reduced one, and each block's constraints between them."""
    for fit in (first, second):
        if fit.blocks[0].design.is_nominal:
            raise BFFError(
                f"This {fit.kind} fit keeps no design to prove that the two are nested. "
                "bff(full, hypothesis='x = 0, z = 0') or terms(full) gives the Wald test."
            )
    full, reduced = (
        (first, second) if first.blocks.rank >= second.blocks.rank else (second, first)
    )
    if first.kind == second.kind and full.comparison is Method.WALD:
        raise BFFError(
            f"{full.kind} has no likelihood to compare two fits by. bff(full, "
            "hypothesis='x = 0, z = 0') or terms(full) gives the Wald test."
        )
    _require_same_setting(first, second)
    constraints = []
    for outer, inner in zip(full.blocks, reduced.blocks, strict=True):
        rows = outer.design.beyond(inner.design.matrix)
        if rows is None:
            raise BFFError(
                "The fits are not nested: the smaller model has a column outside the "
                "larger one's column space (or their rows differ). Fit a model that "
                "holds both, and compare each with that."
            )
        constraints.append(rows)
    if full.blocks.rank == reduced.blocks.rank:
        raise BFFError(
            "The two fits are the same model: their columns span the same space, so "
            "there is nothing to test. Pass a smaller model as the second fit."
        )
    return full, reduced, constraints


def _equal(a: Any, b: Any) -> bool:
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(_equal, a, b))
    if hasattr(a, "toarray") and hasattr(b, "toarray"):
        return _equal(a.toarray(), b.toarray())
    if np.shape(a) != np.shape(b):
        return False
    # Exposure makes a round trip through its log.
    return np.array_equal(a, b) or (
        np.asarray(a).dtype.kind == np.asarray(b).dtype.kind == "f"
        and np.allclose(a, b, rtol=1e-12, atol=1e-14 * np.abs(a).max())
    )


def _settings(fit: Model) -> list[Setting]:
    return [Setting("responses or rows", fit.response), *fit.settings]


def _differ(setting: Setting) -> NoReturn:
    raise BFFError(
        f"The fits cannot be compared: they have different {setting.what}. {setting.fix}"
    )


def _require_same_setting(a: Model, b: Model) -> None:
    if a.kind != b.kind:
        _differ(Setting(f"model classes, {a.kind} and {b.kind}", None))
    if a.fixed is not None or b.fixed is not None:
        raise BFFError(
            "A constrained fit cannot be compared by its columns. Test the constraint "
            "on the free fit: bff(fit, hypothesis=...)."
        )
    rows = len(a.response), len(b.response)
    if rows[0] != rows[1]:
        fix = (
            "Missing values are the usual cause: drop the incomplete rows first, then "
            "fit both."
        )
        _differ(Setting(f"numbers of rows, {rows[0]} and {rows[1]}", None, fix))
    for first, second in zip(_settings(a), _settings(b), strict=True):
        if not _equal(first.value, second.value):
            _differ(first)
