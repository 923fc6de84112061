"""A hypothesis as the user states it: text, a matrix, or a matrix and its values."""

from typing import Any, NamedTuple

import numpy as np

from ..._columns import Array
from ..._errors import BFFError, show
from ..._record.inputs import from_polars, is_pandas
from ..._upstream import linear_constraints
from .design import NEGLIGIBLE
from .model import Model


class Hypothesis(NamedTuple):
    """``rows @ coefficients = values``."""

    rows: Array
    values: Array


def read_hypothesis(fit: Model, hypothesis: object) -> Hypothesis:
    """Refuse any hypothesis that is not about estimable coefficients."""
    rows, values = _parsed(fit, hypothesis)
    stated = f"hypothesis={show(hypothesis)}"
    if not rows.any():
        raise BFFError(f"{stated} constrains nothing. Name a coefficient, as in 'x = 0'.")
    if _conflict(rows, values):
        raise BFFError(f"{stated} contradicts itself. Drop one of its constraints.")
    if rows[:, fit.blocks.width :].any():
        raise BFFError(
            f"{stated} involves a variance or threshold parameter, which gets no BFF. "
            "Test coefficients only."
        )
    for block in fit.blocks:
        design = block.design
        aliases = np.where(np.abs(design.aliases) > NEGLIGIBLE, design.aliases, 0)
        scaled = rows[:, block.places] / design.lengths
        if np.any(
            np.abs(scaled @ aliases) > NEGLIGIBLE * (np.abs(scaled) @ np.abs(aliases))
        ):
            raise BFFError(
                f"{stated} is not estimable: it depends on aliased columns or an unused "
                "category. Drop them and refit, or call terms(fit)."
            )
    return Hypothesis(rows[:, : fit.blocks.width], values)


def _conflict(rows: Array, values: Array) -> bool:
    used = rows / np.where(rows.any(axis=0), np.abs(rows).max(axis=0), 1.0)
    nearest = used @ np.linalg.lstsq(used, values, rcond=None)[0]
    return bool(np.abs(nearest - values).max() > 1e-6 * np.abs(values).max())


def _aligned(fit: Model, matrix: Any) -> object:
    """A Series or DataFrame in the fit's order, if its labels are names."""
    matrix = from_polars(matrix)
    if not is_pandas(matrix):
        return matrix
    frame = matrix.to_frame().T if matrix.ndim == 1 else matrix
    if not all(isinstance(name, str) for name in frame.columns):
        return matrix
    names = [*fit.labels, *fit.hypothesis_names[fit.blocks.width :]]
    if unknown := [name for name in frame.columns if name not in names]:
        raise BFFError(
            f"hypothesis has the label {show(unknown[0])}, which is not among "
            f"{show(fit.labels)}. Rename it, or pass its values as an array."
        )
    return frame.reindex(columns=names, fill_value=0)


def _padded(matrix: object, count: int, extras: int) -> object:
    """Give a matrix over the coefficients its columns for any other parameters."""
    try:
        numbers = np.asarray(matrix, dtype=float)
    except (TypeError, ValueError):
        return matrix
    if numbers.ndim not in (1, 2):
        return matrix
    missing = extras if numbers.shape[-1] == count else 0
    return np.pad(np.atleast_2d(numbers), ((0, 0), (0, missing)))


def _parsed(fit: Model, hypothesis: object) -> tuple[Array, Array]:
    matrix: object
    extras = fit.params.size - fit.blocks.width
    if isinstance(hypothesis, tuple) and len(hypothesis) == 2:
        matrix = (
            _padded(_aligned(fit, hypothesis[0]), fit.blocks.width, extras),
            hypothesis[1],
        )
    else:
        matrix = _padded(_aligned(fit, hypothesis), fit.blocks.width, extras)
    try:
        return linear_constraints(matrix, fit.hypothesis_names)
    except Exception as error:  # The formula engines have their own error classes.
        example = f"{fit.hypothesis_names[fit.blocks.width - 1]} = 0"
        raise BFFError(
            f"hypothesis={show(hypothesis)} could not be read: "
            f"{str(error).splitlines()[0]}. Pass a string such as {example!r}, or a "
            f"matrix with one column for each of {show(fit.labels)}."
        ) from error
