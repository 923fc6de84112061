"""Wald tests with the fit's own covariance."""

from typing import NamedTuple

import numpy as np

from ..._columns import Array, Column
from .model import Model

TOO_FEW_CLUSTERS = (
    "The covariance has lower rank than the hypothesis (too few clusters), so the df "
    "were reduced and the test depends on how the columns are scaled."
)


class Wald(NamedTuple):
    """F if the fit uses it, and chi2 otherwise; NaN if there is no test."""

    statistic: float
    df: float
    rank_lost: bool = False


def embed(fit: Model, constraints: list[Array]) -> Array:
    """Each block's estimable constraints, as rows over all the parameters."""
    rows = []
    for block, scaled in zip(fit.blocks, constraints, strict=True):
        part = block.design.testable(scaled)
        rows.append(np.zeros((len(part), fit.params.size)))
        rows[-1][:, block.places] = part
    return np.vstack(rows)


def wald(fit: Model, rows: Array, values: Column = 0.0) -> Wald:
    """Test ``rows @ params = values``."""
    used = np.flatnonzero(rows.any(axis=0))
    rows, cov = rows[:, used], fit.covariance[np.ix_(used, used)]
    effect, spread = rows @ fit.params[used] - values, rows @ cov @ rows.T
    # A singular Hessian leaves huge entries that would cancel to noise here.
    bulk = np.diag(np.abs(rows) @ np.abs(cov) @ np.abs(rows).T)
    if not (len(rows) and np.all(np.diag(spread) > 1e-12 * bulk)):
        return Wald(np.nan, np.nan)
    sd = np.sqrt(np.diag(spread))
    sizes, axes = np.linalg.eigh(spread / np.outer(sd, sd))
    if sizes[0] < -1e-8:
        return Wald(np.nan, np.nan)
    rank = int(np.sum(sizes > len(rows) * np.finfo(float).eps * sizes[-1]))
    rank = int(min(rank, fit.most_constraints))
    if rank == len(rows):
        effect = effect / sd
    else:
        # As statsmodels does: the pseudo-inverse, in the user's units.
        sizes, axes = np.linalg.eigh(spread)
    chi2 = float(np.sum((effect @ axes[:, -rank:]) ** 2 / sizes[-rank:]))
    return Wald(chi2 / rank if fit.use_f else chi2, float(rank), rank < len(rows))
