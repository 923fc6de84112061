"""Integration rules, each over many integrands at once."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from .._columns import Array, Column

# The trapezoid rule on a sinh-stretched line, for a smooth single bump of unit
# width at 0 with exponential tails. It converges geometrically in the step.
_STEP, _STRETCH = 0.25, 3.0
_GRID = np.arange(-41, 42) * _STEP / _STRETCH
BUMP_NODES = (_STRETCH * np.sinh(_GRID))[:, None]
BUMP_WEIGHTS = _STEP * np.cosh(_GRID)
# Integrands per call that keep a nodes × integrands array in the CPU's cache.
BUMP_BATCH = 384

# For the integral of f(x) exp(-x) over x > 0, where f is smooth and starts as x².
_ROOTS, _WEIGHTS = special.roots_genlaguerre(24, 2)
LAGUERRE_NODES, LAGUERRE_WEIGHTS = _ROOTS[:, None], _WEIGHTS / _ROOTS**2


def _clenshaw_curtis(order: int) -> tuple[Array, Array]:
    nodes = -np.cos(np.pi * np.arange(order + 1) / order)
    moments = np.zeros(order + 1)
    moments[::2] = 2 / (1 - np.arange(0, order + 1, 2) ** 2.0)
    basis = np.polynomial.chebyshev.chebvander(nodes, order)
    return nodes, np.asarray(np.linalg.solve(basis.T, moments), dtype=float)


# Clenshaw and Curtis's rule includes its end points, so a panel sees a peak on its edge.
PANEL_NODES, PANEL_WEIGHTS = _clenshaw_curtis(32)
_COARSE_WEIGHTS = _clenshaw_curtis(16)[1]
_PANEL_WIDTH = 2.0
_TOLERANCE = 1e-9


class Panels(NamedTuple):
    """Intervals that tile the range of each integral, with their shares of it."""

    owner: Column
    centre: Array
    half_width: Array
    share: Array
    log_integral: Array


def integrate_panels(
    log_f: Callable[[Column, Array, Array], Array],
    low: Array,
    high: Array,
    anchor: Array,
    noise: Column = 0.0,
) -> Panels:
    """Integrate exp(log_f) adaptively; the integrands may have several peaks.

    ``log_f(owner, centre, x)`` gets one row of nodes a panel. Panels come from
    halving a lattice through `anchor`, which should lie on any narrow peak that is
    not the highest. So one anchor and one centre always mean the same nodes.
    `noise` is the rounding error of `log_f` beyond what its size implies.
    """
    first = np.floor((low - anchor) / _PANEL_WIDTH)
    count = (np.ceil((high - anchor) / _PANEL_WIDTH) - first).astype(int)
    owner = np.repeat(np.arange(low.size), count)
    place = np.arange(owner.size) - np.repeat(np.cumsum(count) - count, count)
    centre = anchor[owner] + (first[owner] + place + 0.5) * _PANEL_WIDTH
    half = np.full(owner.size, _PANEL_WIDTH / 2)

    kept = np.empty((7, 0))
    while True:
        values = log_f(owner, centre, centre[:, None] + half[:, None] * PANEL_NODES)
        top, bottom = values.max(axis=1), values.min(axis=1)
        scaled = np.exp(values - top[:, None])
        area = half * (scaled @ PANEL_WEIGHTS)
        error = np.abs(area - half * (scaled[:, ::2] @ _COARSE_WEIGHTS))
        kept = np.hstack([kept, [owner, centre, half, top, bottom, area, error]])

        owner = kept[0].astype(int)
        centre, half, top, bottom, area, error = kept[1:]
        highest = np.full(low.size, -np.inf)
        np.maximum.at(highest, owner, top)
        height = np.exp(top - highest[owner])
        total = np.bincount(owner, height * area, low.size)
        rounding = (noise + 4e-15 * np.abs(highest))[owner]
        allowed = np.minimum(_TOLERANCE + rounding, 1e-3) * total[owner]
        split = (height * error > allowed) & (top - bottom > rounding) & (half > 1e-14)
        if not split.any():
            share = height * area / total[owner]
            return Panels(owner, centre, half, share, highest + np.log(total))
        kept = kept[:, ~split]
        owner, half = np.tile(owner[split], 2), np.tile(half[split] / 2, 2)
        centre = np.tile(centre[split], 2) + half * np.repeat([-1, 1], split.sum())
