"""Separation, found from the rows whose outcomes a model predicts with certainty."""

import numpy as np

from ..._columns import Array, Column
from .design import DesignMatrix

# A fitted probability this close to the boundary no longer informs the fit.
EXTREME = 1e-4


def rests_on(matrix: Array, rows: Column) -> bool:
    """Whether some direction of the design is fixed only by the rows in this mask."""
    return bool(rows.any()) and DesignMatrix(matrix[~rows]).rank < DesignMatrix(matrix).rank


def separates_shares(matrix: Array, y: Array, mean: Array) -> bool:
    return rests_on(matrix, np.isin(y, (0, 1)) & (np.abs(y - mean) < EXTREME))


def separates_counts(matrix: Array, y: Array, mean: Array) -> bool:
    return rests_on(matrix, (y == 0) & (mean < EXTREME * min(y.mean(), 1)))


def is_flat(information: Array) -> bool:
    """Whether the likelihood hardly bends over many SDs of a standardized predictor."""
    if not (information.size and np.all(np.isfinite(information))):
        return False
    return bool(np.linalg.eigvalsh(information)[0] < 50.0**-2)
