"""The noncentral interval: the shifts that leave a statistic in neither of its tails.

A statistic is held as its root, as in `power`. All arguments but a level are flat arrays.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import hermite_e
from scipy import special

from .._columns import Array, Column, Mask, chunks
from .power import chance_above
from .roots import root_from
from .statistic import INFINITE_DF

# Past this λ + k the numerator's root is normal, and scipy's series are slow.
_FAR = 1e5
_NODES, _WEIGHTS = hermite_e.hermegauss(32)
# From this df, and while t² is below twice the df, these nodes are good to 1e-11.
_RULE_DF = 12
_RULE_NODES, _RULE_WEIGHTS = hermite_e.hermegauss(24)

# chance(shift, which): of a larger root, for the tests numbered `which`.
Chance = Callable[[Array, Column], Array]


def noncentral_interval(
    root: Array, k: Array, m: Array, signed: Mask, level: float
) -> tuple[Array, Array]:
    """An unsigned limit is 0 if even that shift is too large."""
    tails = np.array([1 - level, 1 + level]) / 2
    ends = root + special.ndtri(tails[0]) * np.array([[1], [-1]])
    todo = ~np.isnan(root) & ~(signed & (m >= INFINITE_DF))
    # Signed tests are of kind 0, or -1 if the quick rule serves them.
    kinds = np.where(signed, -1.0 * ((m >= _RULE_DF) & (root * root < 2 * m)), k)
    for kind in np.unique(kinds[todo]):
        alike = np.flatnonzero(todo & (kinds == kind))
        for part in chunks(alike.size, 2048 if kind < 0 else 32768):
            rows = alike[part]
            tests = root[rows], max(kind, 1), m[rows], kind <= 0
            chance = _t_rule(root[rows], m[rows]) if kind < 0 else _scipys(*tests)
            ends[:, rows] = [_shift_with(tail, chance, *tests) for tail in tails]
    return ends[0], ends[1]


def rough_noncentral_interval(t: Array, m: Column) -> tuple[Array, Array, Array]:
    """A t's 95% interval by the normal approximation: centre, half width and most error."""
    half = special.ndtri(0.975) * np.sqrt(1 + t * t / (2 * m))
    return t * (1 - 1 / (4 * m)), half, (1 + np.abs(t)) / m


def _shift_with(
    tail: float, chance: Chance, root: Array, k: float, m: Array, signed: bool
) -> Array:
    """The shift at which a larger root has the chance `tail`.

    The chance's normal score is nearly linear in x: the shift, or if that has no sign,
    √(shift² + k). So a few secant steps find it.
    """
    rows, target = np.arange(root.size), special.ndtri(tail)
    least, shifts = -np.inf if signed else np.sqrt(k), np.zeros(root.size)

    def shift_at(x: Array) -> Array:
        return x if signed else np.sqrt(np.maximum((x - least) * (x + least), 0))

    if not signed:
        rows = rows[chance(shifts, rows) < tail]
    variance = 1.0 if signed else 1 - k / (2 * np.maximum(root * root, k))
    width = np.sqrt(variance + root * root / (2 * m)) + 1e-9 * np.abs(root)
    start = root * (1 - 1 / (4 * m)) + target * width
    start = start if signed else np.maximum(np.hypot(start, variance**0.5), least)

    x, slope = start[rows], 1 / width[rows]
    gap = special.ndtri(chance(shift_at(x), rows)) - target
    found = np.zeros(root.size, dtype=bool)
    moving = rows
    for _ in range(12):
        step = np.maximum(x - gap / slope, least) - x
        going = np.isfinite(step) & (step != 0)
        moving, x, step, before = moving[going], (x + step)[going], step[going], gap[going]
        if not moving.size:
            break
        gap = special.ndtri(chance(shift_at(x), moving)) - target
        slope = (gap - before) / step
        # The next step's error is well below the product of the last two gaps.
        done = (np.abs(gap * before) < 1e-10) & (np.abs(gap) < 1e-6) & (slope > 0)
        shifts[moving[done]], found[moving[done]] = shift_at(x - gap / slope)[done], True
        moving, x, gap, slope = (each[~done] for each in (moving, x, gap, slope))

    # The few that are left get a search that cannot fail.
    if (rows := rows[~found[rows]]).size:

        def shift_near(x: Array, which: Column) -> Array:
            return shift_at(np.maximum(start[which] + width[which] * x, least))

        def excess(x: Array, i: Column) -> Array:
            return tail - chance(shift_near(x, rows[i]), rows[i])

        shifts[rows] = shift_near(root_from(excess, np.zeros(rows.size)), rows)
    return shifts


def _t_rule(t: Array, m: Array) -> Chance:
    """A Gauss rule over the cube root of the sample variance, which is nearly normal."""
    m = m[:, None]
    offset = np.maximum(np.sqrt(2 / (9 * m)) * _RULE_NODES, -1 + 1e-9)
    growth = offset * (1 + offset * (1 + offset / 3))
    log_density = (1.5 * m - 1) * np.log1p(offset) - 1.5 * m * growth
    weights = _RULE_WEIGHTS * np.exp(log_density + _RULE_NODES**2 / 2)
    weights /= weights.sum(axis=1, keepdims=True)
    limits = t[:, None] * (1 + offset) * np.sqrt(1 + offset)

    def chance(shift: Array, i: Column) -> Array:
        return np.einsum("ij,ij->i", special.ndtr(shift[:, None] - limits[i]), weights[i])

    return chance


def _scipys(root: Array, k: float, m: Array, signed: bool) -> Chance:
    return lambda shift, i: _chance(root[i], shift, k, m[i], signed)


def _chance(root: Array, shift: Array, k: float, m: Array, signed: bool) -> Array:
    far, out = shift * shift + k > _FAR, np.empty(root.size)
    out[~far] = chance_above(root[~far], shift[~far], k, m[~far], signed)
    if not far.any():
        return out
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
