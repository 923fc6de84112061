"""The statistics at which BF10 meets a threshold, and the chance of passing them.

A statistic is held as its root: z or t itself, or the root of chi2 or of df times F.
"""

import numpy as np
from numpy.polynomial import hermite_e
from scipy import special

from .._columns import Array, Column
from . import landmarks
from .kernel import Kernel
from .roots import root_between
from .statistic import INFINITE_DF, Statistic

# Steps in asinh of the root, out to the largest statistic supported.
_LADDER = np.array([0, 0.5, 1, 1.4, 1.7, 2, 2.4, 3, 4, 6, 10, 20, 69.0])
# Past this df the sample SD is so steady that a few nodes average over it exactly.
_MANY_DF = 1e5
_NODES, _WEIGHTS = hermite_e.hermegauss(12)


def critical_roots(
    kernel: Kernel, k: float, m: Array, log_scale: Array, one_sided: bool, level: float
) -> Array:
    """BF10 rises with the root. It is -inf or inf where BF10 is always or never higher."""
    ladder = np.r_[-_LADDER[:0:-1], _LADDER] if one_sided else _LADDER

    def excess(x: Array, which: Column) -> Array:
        root = np.sqrt(k) * np.sinh(x)
        direction = np.where(root < 0, -1, 1) if one_sided else 0
        stat = Statistic(root * root, k, m[which], direction)
        return landmarks.log_bf_at(kernel, stat, log_scale[which]) - level

    rows = np.arange(m.size)
    values = excess(np.repeat(ladder, m.size), np.tile(rows, ladder.size)).reshape(
        -1, m.size
    )
    roots = np.where(values[0] >= 0, -np.inf, np.inf)
    step = np.argmax(values >= 0, axis=0)
    rows, step = rows[step > 0], step[step > 0]
    ends = ladder[step - 1], ladder[step], values[step - 1, rows], values[step, rows]
    found = root_between(lambda x, which: excess(x, rows[which]), *ends)
    roots[rows] = np.sqrt(k) * np.sinh(found)
    return roots


def chance_above(root: Array, shift: Array, k: float, m: Array, one_sided: bool) -> Array:
    """Of a root above `root`, when the noncentrality's own root is `shift`."""
    chance = np.where(root == -np.inf, 1.0, 0.0)
    finite = np.isfinite(root)
    # Past this the chance is 0 or 1 to rounding, and scipy's series would be slow.
    far = 40 + np.abs(root) * (1 + 10 / np.sqrt(m))
    shift = np.clip(shift, -far, far)
    if (rows := np.flatnonzero(finite & (m >= INFINITE_DF))).size:
        chance[rows] = _known_variance(root[rows], shift[rows], k, one_sided)
    if (rows := np.flatnonzero(finite & (m > _MANY_DF) & (m < INFINITE_DF))).size:
        # Wilson and Hilferty's cube is the chi2 of the variance, to far below rounding.
        spread = 2 / (9 * m[rows, None])
        sd = (1 - spread + np.sqrt(spread) * _NODES) ** 1.5
        known = _known_variance(root[rows, None] * sd, shift[rows, None], k, one_sided)
        chance[rows] = known @ _WEIGHTS / _WEIGHTS.sum()
    if (rows := np.flatnonzero(finite & (m <= _MANY_DF))).size:
        chance[rows] = _estimated_variance(root[rows], shift[rows], k, m[rows], one_sided)
    return np.clip(chance, 0, 1)


def _known_variance(root: Array, shift: Array, k: float, one_sided: bool) -> Array:
    from scipy import stats

    if one_sided:
        return special.ndtr(shift - root)
    if k == 1:
        return special.ndtr(shift - root) + special.ndtr(-shift - root)
    if not shift.any():
        return special.chdtrc(k, root**2)
    return stats.ncx2.sf(root**2, k, np.maximum(shift**2, 1e-14))


def _estimated_variance(
    root: Array, shift: Array, k: float, m: Array, one_sided: bool
) -> Array:
    from scipy import stats

    if not shift.any():
        return special.stdtr(m, -root) if one_sided else special.fdtrc(k, m, root**2 / k)
    if not one_sided:
        return stats.ncf.sf(root**2 / k, k, m, np.maximum(shift**2, 1e-14))
    chance = stats.nct.sf(root, m, shift)
    # scipy gives NaN far out in a tail.
    return np.where(np.isnan(chance), shift > root, chance)
