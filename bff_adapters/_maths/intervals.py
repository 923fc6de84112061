"""Confidence intervals for a shift: λ for z and t, and √λ for chi2 and F.

A statistic is held as its root, as in `power`. All arguments but a level are flat arrays.
"""

import numpy as np
from numpy.polynomial import hermite_e
from scipy import special

from .._columns import Array, Column, Mask
from .likelihood import log_ratio_signed
from .power import chance_above
from .roots import root_from
from .statistic import INFINITE_DF

# Past this λ + k the numerator's root is normal, and scipy's series are slow.
_FAR = 1e5
_NODES, _WEIGHTS = hermite_e.hermegauss(32)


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


def noncentral_interval(
    root: Array, k: Array, m: Array, signed: Mask, level: float
) -> tuple[Array, Array]:
    """The shifts that leave the statistic in neither tail; 0 if even that is too large."""
    ends = np.array(student_interval(root, np.full(root.size, np.inf), level))
    tails = np.array([1 - level, 1 + level]) / 2
    todo = ~np.isnan(root) & ~(signed & (m >= INFINITE_DF))
    kinds = np.where(signed, 0, k)
    for kind in np.unique(kinds[todo]):
        rows = np.flatnonzero(todo & (kinds == kind))
        both = np.tile(root[rows], 2), np.tile(m[rows], 2), np.repeat(tails, rows.size)
        ends[:, rows] = _shift_with_chance(*both, max(kind, 1), not kind).reshape(2, -1)
    return ends[0], ends[1]


def rough_noncentral_interval(t: Array, m: Column) -> tuple[Array, Array, Array]:
    """A t's 95% interval by the normal approximation: centre, half width and most error."""
    half = special.ndtri(0.975) * np.sqrt(1 + t * t / (2 * m))
    return t * (1 - 1 / (4 * m)), half, (1 + np.abs(t)) / m


def _shift_with_chance(
    root: Array, m: Array, chance: Array, k: float, signed: bool
) -> Array:
    """The shift at which a root above `root` has this chance."""
    centre = root if signed else np.sqrt(np.maximum(root * root - k, 0))
    width = np.sqrt(np.sqrt(k) + root * root / (2 * m)) + 1e-9 * np.abs(root)
    lowest = -np.inf if signed else 0.0

    def excess(shift: Array, which: Column) -> Array:
        return chance[which] - _chance(root[which], shift, k, m[which], signed)

    rows, shifts = np.arange(root.size), np.zeros(root.size)
    if not signed:
        rows = rows[excess(shifts, rows) > 0]

    def shift_at(x: Array, which: Column) -> Array:
        return np.maximum(centre[which] + width[which] * x, lowest)

    found = root_from(lambda x, i: excess(shift_at(x, rows[i]), rows[i]), shifts[rows])
    shifts[rows] = shift_at(found, rows)
    return shifts


def _chance(root: Array, shift: Array, k: float, m: Array, signed: bool) -> Array:
    far, out = shift * shift + k > _FAR, np.empty(root.size)
    out[~far] = chance_above(root[~far], shift[~far], k, m[~far], signed)
    root, shift, m = root[far], shift[far], m[far]
    if not signed:
        square = shift * shift
        variance = (square + k / 2) / (square + k)
        root, shift = root / np.sqrt(variance), np.sqrt((square + k) / variance - 1)
    above = _far_chance(np.abs(root), np.where(root < 0, -shift, shift), m)
    out[far] = np.where(root < 0, 1 - above, above)
    return out


def _far_chance(root: Array, shift: Array, m: Array) -> Array:
    """Of shift + Z > root S, where S is the sample SD. It averages over the steadier."""
    root, shift, m = root[:, None], shift[:, None], m[:, None]
    limit = np.maximum(shift + _NODES, 0) / root
    spread = 2 / (9 * m)
    sd = np.maximum(1 - spread + np.sqrt(spread) * _NODES, 0) ** 1.5
    # Wilson and Hilferty's cube stands in for the chi2 when it has many df.
    below = np.where(
        m < 1e7,
        special.chdtr(np.minimum(m, 1e7), m * limit**2),
        special.ndtr((limit ** (2 / 3) - 1 + spread) / np.sqrt(spread)),
    )
    each = np.where(root * root > 2 * m, below, special.ndtr(shift - root * sd))
    return each @ _WEIGHTS / _WEIGHTS.sum()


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
