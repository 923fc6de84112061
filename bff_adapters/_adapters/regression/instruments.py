"""The first stage of a fit by instrumental variables."""

import numpy as np

from ..._columns import Array
from ..._record.record import Note, note_where
from .design import DesignMatrix
from .model import Model

# Staiger and Stock's (1997) rule for the first-stage F.
_STRONG = 10


def projected(columns: Array, instruments: Array) -> Array:
    """The columns as the instruments predict them. Those among the instruments stay."""
    basis = DesignMatrix(instruments).standard
    fitted = basis @ (basis.T @ columns) / len(basis)
    same = np.linalg.norm(fitted - columns, axis=0) <= 1e-7 * np.linalg.norm(
        columns, axis=0
    )
    return np.where(same, columns, fitted)


def weak_instrument_notes(
    fit: Model, columns: Array, instruments: Array, absorbed: float = 0
) -> tuple[Note, ...]:
    """Warn if the first-stage F is low.

    The fit's design is the columns, `projected` on the instruments. `absorbed` is the
    df of any effects that were swept out of both.
    """
    fitted = fit.blocks[0].design.matrix
    given = np.all(fitted == columns, axis=0)
    if given.all():
        return ()
    basis = DesignMatrix(instruments).standard
    df = fit.n - basis.shape[1] - absorbed
    if given.any():
        # Keep the directions that the excluded instruments add.
        shared = basis.T @ DesignMatrix(columns[:, given]).standard
        basis = basis @ np.linalg.svd(shared)[0][:, shared.shape[1] :]
    basis = basis / np.sqrt(len(basis))
    gained = np.sum((basis.T @ columns[:, ~given]) ** 2, axis=0)
    errors = (columns - fitted)[:, ~given]
    noise = basis.shape[1] * np.sum(errors**2, axis=0) / df
    if fit.clusters is not None:
        # Montiel Olea and Pflueger's (2013) effective F, where it is the lower.
        groups, count = fit.clusters.groups, fit.clusters.size
        clustered = [
            sum(np.sum(np.bincount(groups, each * error) ** 2) for each in basis.T)
            for error in errors.T
        ]
        noise = np.maximum(noise, np.array(clustered) * count / max(count - 1, 1))
    least = float(np.min(gained / noise))
    return note_where(
        least < _STRONG,
        f"The instruments are weak (first-stage F = {least:.3g}), so the tests do not have "
        "their usual distributions.",
        caution="weak instruments",
    )
