"""Confidence intervals for a shift: λ for z and t, and √λ for chi2 and F.

A statistic is held as its root, as in `power`. All arguments but a level are flat arrays.
"""

import numpy as np
from scipy import special

from .._columns import Array, Column
from .likelihood import log_ratio_signed
from .roots import root_from


def student_interval(t: Array, m: Array, level: float) -> tuple[Array, Array]:
    """Of an estimate over its standard error."""
    tail = (1 - level) / 2
    half = -np.where(
        m < 1e17, special.stdtrit(np.minimum(m, 1e17), tail), special.ndtri(tail)
    )
    return t - half, t + half


def fishers_z(t: Array, m: Array) -> tuple[Array, Array]:
    """That of the correlation behind a t, and its variance."""
    return np.arcsinh(t / np.sqrt(m)), 1 / np.maximum(m - 1, 1e-9)


def correlation_interval(t: Array, m: Array, level: float) -> Array:
    """Fisher's, as shifts: Cohen's f times the root of m + 2."""
    centre, variance = fishers_z(t, m)
    half = np.sqrt(variance) * special.ndtri((1 + level) / 2)
    return np.sinh([centre - half, centre + half]) * np.sqrt(m + 2)


def normal_score(t: Array, m: Array) -> Array:
    """The z with the tail area of a t."""
    tail = special.stdtr(np.minimum(m, 1e17), -np.abs(t))
    # Where the tail underflows, the densities' exponents give nearly the same z.
    far = np.sqrt((m - 0.5) * np.log1p(t * t / m))
    return np.copysign(np.where(tail > 1e-300, special.ndtri(tail), far), t)


def student_support(t: Array, m: Array, log_ratio: Array) -> tuple[Array, Array]:
    """The true values whose likelihood against H0 is at least exp(`log_ratio`)."""
    gap = np.log1p(t * t / m) - 2 * log_ratio / (m + 1)
    half = np.sqrt(m * np.expm1(np.maximum(gap, 0)))
    return t - half, t + half


def noncentral_support(t: Array, m: Array, log_ratio: Array) -> tuple[Array, Array]:
    """The same for the noncentrality of a z or t."""
    ends, rows = np.array([t, t]), np.flatnonzero(~np.isnan(t))
    t, m, log_ratio = (np.tile(column[rows], 2) for column in (t, m, log_ratio))
    step = np.repeat([-1, 1], rows.size) * np.sqrt(1 + t * t / m)

    def excess(x: Array, i: Column) -> Array:
        return log_ratio_signed(t[i] + step[i] * np.exp(x), t[i], m[i]) - log_ratio[i]

    ends[:, rows] = (t + step * np.exp(root_from(excess, np.zeros(t.size)))).reshape(2, -1)
    return ends[0], ends[1]
