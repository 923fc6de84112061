"""The first stage of a fit by instrumental variables."""

import numpy as np

from ..._columns import Array
from ..._record.record import Note, note_where
from .design import DesignMatrix


def projected(columns: Array, instruments: Array) -> Array:
    """The columns as the instruments predict them. Those among the instruments stay."""
    basis = DesignMatrix(instruments).standard
    fitted = basis @ (basis.T @ columns) / len(basis)
    same = np.linalg.norm(fitted - columns, axis=0) <= 1e-7 * np.linalg.norm(
        columns, axis=0
    )
    return np.where(same, columns, fitted)


def weak_instrument_notes(
    columns: Array, instruments: Array, fitted: Array
) -> tuple[Note, ...]:
    """By Staiger and Stock's (1997) rule, a first-stage F below 10.

    `fitted` is the columns, `projected` on the instruments.
    """
    given = np.all(fitted == columns, axis=0)
    if given.all():
        return ()
    alone = projected(columns[:, ~given], columns[:, given]) if given.any() else 0.0
    rank = DesignMatrix(instruments).rank
    gained = np.sum((fitted[:, ~given] - alone) ** 2, axis=0) / (rank - given.sum())
    left = np.sum((columns - fitted)[:, ~given] ** 2, axis=0) / (len(columns) - rank)
    least = float(np.min(gained / left))
    return note_where(
        least < 10,
        f"The instruments are weak (first-stage F = {least:.3g}), so the tests do not have "
        "their usual distributions.",
        caution="weak instruments",
    )
