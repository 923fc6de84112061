"""The chances that a z or t, tested again as its data grow, has stopped by each look.

Let q(x) be the chance of no earlier stop, given this look's statistic x. By sufficiency it
does not depend on the true effect, so one recursion from look to look serves all effects.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from .._columns import Array, Column, chunks
from .._errors import BFFError
from .true_effect import TrueEffect

# With fewer new df between looks, a t's transition has a singular density.
LEAST_NEW_DF = 4
# Past this df the transition is a z's, to within the quadrature's error.
_MANY_DF = 1e7
_MOST_NODES = 1000
# A trapezoid rule on a sinh-stretched line, for a bump of unit width.
_STEPS = 0.17 * np.arange(-13, 14)
_BUMP, _BUMP_WEIGHTS = 3 * np.sinh(_STEPS), 0.51 * np.cosh(_STEPS)


class Look(NamedTuple):
    """Sampling goes on while the statistic (its size, if two-sided) is low to high."""

    # The squared noncentrality at a size of 1, and the df, which are huge for a z.
    unit: float
    df: float
    low: float
    high: float


def stopping_chances(
    looks: Sequence[Look], one_sided: bool, truths: Sequence[TrueEffect]
) -> tuple[Array, Array]:
    """Of having stopped above, and below, by each look: a row a truth, a column a look."""
    going, below = np.zeros((2, len(truths), len(looks)))
    for j, (x, mass, inside) in enumerate(_survivors(looks, one_sided, truths)):
        for i, truth in enumerate(truths):
            signs = (1,) if one_sided else (1, -1)
            chance = mass * sum(truth.density(s * x, *looks[j][:2]) for s in signs)
            going[i, j], below[i, j] = chance[inside].sum(), chance[~inside].sum()
    below = np.cumsum(below, axis=1)
    above = np.maximum.accumulate(1 - going - below, axis=1)
    return np.clip(above, 0, 1), np.clip(below, 0, 1)


def _survivors(
    looks: Sequence[Look], one_sided: bool, truths: Sequence[TrueEffect]
) -> Iterator[tuple[Array, Array, Column]]:
    """For each look: nodes below `high`, q times their weights, and which go on.

    A two-sided q is even, so only its positive half is kept.
    """
    units = np.array([look.unit for look in looks])
    widths = np.sqrt(np.diff(units, prepend=0) / units)
    before = weights_before = np.empty(0)
    for j, look in enumerate(looks):
        least, most = _reach(look, truths)
        least, most = (least, most) if one_sided else (0.0, max(most, -least))
        low, high = np.clip([look.low, look.high], least, most)
        # The nodes must resolve both the step to this look and the step from it.
        width = widths[j : j + 2].min()
        if j + 1 < len(looks) and look.df < _MANY_DF:
            # A t's transition ends more abruptly the fewer df it adds.
            width /= 1 + 14 / (looks[j + 1].df - look.df)
        parts = _nodes(least, low, look.df, widths[j]), _nodes(low, high, look.df, width)
        x, mass = np.hstack(parts)
        if j:
            mass *= _transition(before, looks[j - 1], x, look) @ weights_before
        inside = x > low
        yield x, mass, inside
        before, weights_before = x[inside], mass[inside]
        if not one_sided:
            before, weights_before = np.r_[-before, before], np.tile(weights_before, 2)


def _reach(look: Look, truths: Sequence[TrueEffect]) -> tuple[float, float]:
    """Statistics beyond which there is no chance, under any of the truths."""
    cases = [case for truth in truths for case in truth.cases(look.unit, look.df)]
    _, shift, stretch = np.transpose(cases)
    m = min(look.df, _MANY_DF)
    sds = np.sqrt(special.chdtri(m, [1 - 1e-9, 1e-9]) / m)
    ends = np.r_[(shift - 6) * stretch, (shift + 6) * stretch][:, None] / sds
    return ends.min(), ends.max()


@cache
def _legendre(count: int) -> tuple[Array, Array]:
    return special.roots_legendre(count)


def _nodes(low: float, high: float, df: float, width: float) -> Array:
    """Gauss-Legendre nodes and weights, even in an angle that tames a t's tails."""
    if not low < high:
        return np.empty((2, 0))
    root = np.sqrt(df)
    start, end = np.arctan(np.array([low, high]) / root)
    count = int(8 + 2.2 * root * (end - start) / width + 40 / root)
    if count > _MOST_NODES:
        raise BFFError(
            "omega is so small beside the true effect that the looks cannot be planned. "
            "Check the units of omega, effect and sd, or pass looks=1."
        )
    places, weights = _legendre(count)
    angle = start + (end - start) * (places + 1) / 2
    return root * np.array(
        [np.tan(angle), weights * (end - start) / 2 / np.cos(angle) ** 2]
    )


def _transition(x: Array, earlier: Look, later_x: Array, later: Look) -> Array:
    """The density of the earlier statistic given the later: a row for each `later_x`."""
    c2 = earlier.unit / later.unit
    mean, s2 = np.sqrt(c2) * later_x[:, None], 1 - c2
    if earlier.df > _MANY_DF:
        return np.exp(-((x - mean) ** 2) / (2 * s2)) / np.sqrt(2 * np.pi * s2)
    v, b = np.broadcast_arrays(x / np.sqrt(earlier.df), mean / np.sqrt(later.df))
    nu, d = earlier.df, later.df - earlier.df
    # It is an integral over ρ, the earlier share of the residuals' length, of a power
    # of 1 - ρ² - (vρ - b)²/s². That is a(top - ρ)(ρ - bottom).
    a = 1 + v * v / s2
    centre, half = v * b / (s2 * a), np.sqrt((1 - b * b / (s2 * a)) / a)
    possible, out = np.flatnonzero(centre + half > 0), np.zeros(v.shape)
    constant = special.gammaln([(nu + d) / 2, nu / 2, (d - 1) / 2]) @ [1, -1, -1]
    constant += np.log(2 / np.sqrt(np.pi * nu * s2))
    for part in chunks(possible.size, 1024):
        rows = possible[part]
        ends = centre.flat[rows] - half.flat[rows], centre.flat[rows] + half.flat[rows]
        logs = _log_integral(*ends, nu, (d - 3) / 2) + (d - 3) / 2 * np.log(a.flat[rows])
        out.flat[rows] = np.exp(constant + logs)
    return out


def _log_integral(bottom: Array, top: Array, nu: float, power: float) -> Array:
    """Of ρ^nu ((top - ρ)(ρ - bottom))^power, over the positive ρ between the two.

    On (0, 1) it is p^(α - 1) (1 - p)^(β - 1) (κ + p)^γ, which is taken in logit p.
    """
    length = top - np.maximum(bottom, 0)
    alpha = np.where(bottom > 0, power, nu) + 1
    beta, gamma, kappa = power + 1, nu + power + 1 - alpha, np.abs(bottom) / length
    total, linear = alpha + beta + gamma, alpha + gamma - (alpha + beta) * kappa
    root = np.sqrt(linear**2 + 4 * total * alpha * kappa)
    mode = np.where(
        linear > 0, (linear + root) / (2 * total), 2 * alpha * kappa / (root - linear)
    )
    width = np.sqrt((kappa + mode) / (mode * (1 - mode) * root))
    y = special.logit(mode) + width * _BUMP[:, None]
    odds = 1 + np.exp(-y)
    logs = gamma * np.log(kappa + 1 / odds) - (alpha + beta) * np.log(odds) - beta * y
    highest = logs[_BUMP.size // 2]
    area = width * (_BUMP_WEIGHTS @ np.exp(logs - highest))
    return highest + np.log(area) + (nu + 2 * power + 1) * np.log(length)
