"""Wald tests with the fit's own covariance."""

from typing import NamedTuple

import numpy as np

from ..._columns import Array, Column
from .model import Model
from .scaling import Estimates, least_variance_ratio, vanishes, variances

TOO_FEW_CLUSTERS = (
    "The covariance has lower rank than the hypothesis (too few clusters), so the df "
    "were reduced and the test depends on how the columns are scaled."
)
ZERO_VARIANCE = (
    "The robust variance is zero but for rounding, so there is no test. That happens when "
    "an estimate rests on single clusters, or on rows that are fitted exactly."
)


class Wald(NamedTuple):
    """F if the fit uses it, and chi2 otherwise; NaN if there is no test."""

    statistic: float
    df: float
    rank_lost: bool = False
    # Whether a NaN is due to a robust variance of zero.
    vanished: bool = False
    # Of a single constraint.
    se: float = np.nan


def embed(fit: Model, constraints: list[Array]) -> Array:
    """Each block's estimable constraints, as rows over all the coefficients."""
    rows = []
    for block, scaled in zip(fit.blocks, constraints, strict=True):
        part = block.design.testable(scaled)
        rows.append(np.zeros((len(part), fit.blocks.width)))
        rows[-1][:, block.places] = part
    return np.vstack(rows)


def wald(fit: Model, estimates: Estimates, rows: Array, values: Column = 0.0) -> Wald:
    """Test ``rows @ coefficients = values``."""
    effect = rows @ fit.params[: fit.blocks.width] - values
    if len(rows) and np.all(vanishes(fit, estimates, rows)):
        return Wald(np.nan, np.nan, vanished=True)
    rows = rows @ estimates.to_user
    used = np.flatnonzero(rows.any(axis=0))
    rows, cov = rows[:, used], estimates.covariance[np.ix_(used, used)]
    plain = cov if estimates.plain is None else estimates.plain[np.ix_(used, used)]
    # A singular Hessian leaves huge entries that would cancel to noise here.
    sound = variances(plain, rows) > 1e-12 * variances(np.abs(plain), np.abs(rows))
    if not (len(rows) and np.all(sound) and np.all(np.isfinite(cov))):
        return Wald(np.nan, np.nan)
    mix = _whitening(rows, plain)
    if mix is None:
        return Wald(np.nan, np.nan)
    sizes, axes = np.linalg.eigh(_spread(mix @ rows, cov))
    if sizes[0] < -1e-6 * sizes[-1]:
        return Wald(np.nan, np.nan)
    rank = int(np.sum(sizes > least_variance_ratio(fit)))
    if fit.clusters is not None and fit.clusters.limit_rank:
        rank = min(rank, fit.clusters.size - 1)
    if not rank:
        return Wald(np.nan, np.nan, vanished=True)
    if rank == len(mix):
        effect = mix @ effect
    else:
        # As statsmodels does: the pseudo-inverse, in the user's units.
        sizes, axes = np.linalg.eigh(_spread(rows, cov))
    chi2 = float(np.sum((effect @ axes[:, -rank:]) ** 2 / sizes[-rank:]))
    se = float(np.sqrt(variances(cov, rows)[0])) if len(rows) == 1 else np.nan
    return Wald(chi2 / rank if fit.use_f else chi2, float(rank), rank < len(rows), se=se)


def _spread(rows: Array, covariance: Array) -> Array:
    spread = rows @ covariance @ rows.T
    return (spread + spread.T) / 2


def _whitening(rows: Array, covariance: Array) -> Array | None:
    """Combinations of the rows that are uncorrelated, each with variance 1.

    The rows are made orthogonal first, because their covariance would square any
    collinearity. None if the covariance is not one.
    """
    scaled = rows * np.sqrt(np.abs(np.diag(covariance)))
    lengths = np.linalg.norm(scaled, axis=1)
    left, sizes, _ = np.linalg.svd(scaled / lengths[:, None], full_matrices=False)
    kept = sizes > 1e-13 * sizes[0]
    mix = (left[:, kept] / sizes[kept]).T / lengths
    sizes, axes = np.linalg.eigh(_spread(mix @ rows, covariance))
    if sizes[0] < -1e-8:
        return None
    kept = sizes > len(rows) * np.finfo(float).eps * sizes[-1]
    return (axes[:, kept] / np.sqrt(sizes[kept])).T @ mix
