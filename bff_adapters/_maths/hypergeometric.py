"""log BF under the moment prior of any order r, one- or two-sided.

With c = k/2, b = (k + m)/2 and q = ax/(1 - ax), Pfaff's transformation gives

    BF = (1 + τ²)^-(c + r) · (1 + q)^b · 2F1(-r, b; c; -q).

The last factor grows only like a power of q, and is a sum or an integral of
positive terms, so nothing overflows or cancels.
"""

from collections.abc import Callable

import numpy as np
from scipy.special import gammaln, ndtr, stdtr

from .._columns import Array, Column, anywhere, chunks, constant_like
from . import theorems
from .gamma import log_rising_excess
from .quadrature import (
    BUMP_BATCH,
    BUMP_NODES,
    BUMP_WEIGHTS,
    LAGUERRE_NODES,
    LAGUERRE_WEIGHTS,
)
from .statistic import Statistic

# Further into the wrong tail than this, the one-sided closed form starts to cancel.
_WRONG_TAIL = -3.0
# With fewer df, that tail is too heavy for the short Laguerre rule.
_LAGUERRE_DF = 20


def log_bf(stat: Statistic, tau2: Column, r: float) -> Column:
    """log BF10, broadcast over the statistics and τ²."""
    if r == 1 and not anywhere(stat.direction):
        return theorems.log_bf(stat, tau2)
    shape = stat.shape_with(tau2)
    stat, tau2 = stat.flat(shape), np.broadcast_to(tau2, shape).ravel()
    if r == 1:
        value = _first_order(stat, tau2)
    else:
        value = _common_part(stat, tau2) + _order_part(stat, tau2, r)
    return np.where(tau2 == 0, constant_like(0.0, stat.h), value).reshape(shape)


def slope(stat: Statistic, tau2: Array, r: float) -> Array:
    """d log BF / d log τ² for flat arrays, from the prior's recurrence in r."""
    step = _order_part(stat, tau2, r + 1) - _order_part(stat, tau2, r)
    return (stat.k / 2 + r) * np.expm1(step)


def _odds(stat: Statistic, tau2: Array) -> Array:
    ratio = stat.h / stat.m
    return tau2 * ratio / (1 + tau2 + ratio)


def _log_growth(stat: Statistic, tau2: Array) -> Array:
    return (stat.k + stat.m) / 2 * np.log1p(_odds(stat, tau2))


def _common_part(stat: Statistic, tau2: Array) -> Array:
    """The part of log BF that is free of r. It can be huge, so it is kept apart."""
    return np.where(stat.direction < 0, 0.0, _log_growth(stat, tau2))


def _order_part(stat: Statistic, tau2: Array, r: float) -> Array:
    q = _odds(stat, tau2)
    value = np.zeros(tau2.size)
    with_data = np.flatnonzero(~(stat.direction < 0))
    s = stat.take(with_data)
    value[with_data] = _batched(
        _log_hypergeometric, r, s.k / 2, (s.k + s.m) / 2, q[with_data]
    )
    sided = np.flatnonzero(stat.direction)
    s = stat.take(sided)
    against = _batched(_log_wrong_tail, r, s.m, q[sided])
    # The two sides average to the two-sided BF, and the wrong one is the smaller,
    # so this subtraction is safe.
    gap = against - value[sided] - _log_growth(s, tau2[sided])
    along = value[sided] + np.log(2 - np.exp(np.minimum(gap, 0.0)))
    value[sided] = np.where(s.direction < 0, against, along)
    return value - (stat.k / 2 + r) * np.log1p(tau2)


def _batched(function: Callable[..., Array], r: float, *columns: Array) -> Array:
    out = np.empty(columns[0].size)
    for rows in chunks(out.size, BUMP_BATCH):
        out[rows] = function(r, *(column[rows] for column in columns))
    return out


def _polynomial(n: int, c: Array, b: Array, q: Array) -> tuple[Array, Array]:
    """The terms of 2F1(-n, b; c; -q) over the largest, and the log of the largest."""
    j = np.arange(n)[:, None]
    logs = np.zeros((n + 1, q.size))
    np.cumsum(np.log((b + j) * q / (c + j) * ((n - j) / (j + 1))), axis=0, out=logs[1:])
    largest = logs.max(axis=0)
    return np.exp(logs - largest), largest


def _log_hypergeometric(r: float, c: Array, b: Array, q: Array) -> Array:
    """log 2F1(-r, b; c; -q).

    It is E[G^r] / (c)_r for G ~ Gamma(c + J), J negative binomial. For whole n,
    E[G^n exp(-sG)] is a polynomial times elementary factors, and its integral
    against s^(n - r - 1) / Γ(n - r) is the fractional moment.
    """
    if r == int(r):
        terms, largest = _polynomial(int(r), c, b, q)
        return largest + np.log(terms.sum(axis=0))
    n = int(r) + 3
    gap = n - r
    terms, largest = _polynomial(n, c, b, q)
    degree = np.arange(n + 1) @ terms / terms.sum(axis=0)
    rate = c + n + b * q + (1 + q) * degree
    centre = gap / rate * (1 + gap / (2 * (c + r)))
    width = 1 / np.sqrt(gap)

    s = centre * np.exp(width * BUMP_NODES)
    shrink = 1 / (1 + s * (1 + q))
    values = np.zeros_like(s)
    for term in terms[::-1]:
        values *= shrink
        values += term
    values *= np.exp(
        gap * width * BUMP_NODES - (c + n) * np.log1p(s) - b * np.log1p(q * s / (1 + s))
    )
    constant = log_rising_excess(c + r, gap) + gap * np.log((c + r) * centre)
    return largest + constant - gammaln(gap) + np.log(width * (BUMP_WEIGHTS @ values))


def _log_wrong_tail(r: float, m: Array, q: Array) -> Array:
    """The one-sided integral, normalised, when the sign opposes the alternative.

    The integrand v^p (1 + (2gv + v²)/d)^(-d/2) is log-concave in log v.
    """
    p = 2 * r + 1
    d = m + p + 1
    g = np.sqrt(q / (1 + q) * d)
    linear = g * (1 - 2 * p / d)
    square = (m + 1) / d
    root = np.sqrt(linear**2 + 4 * square * p)
    mode = np.where(linear > 0, 2 * p / (linear + root), (root - linear) / (2 * square))
    base = 1 + (2 * g + mode) * mode / d
    width = 1 / np.sqrt(mode * root / base)

    v = mode * np.exp(width * BUMP_NODES)
    change = (v - mode) * (v + mode + 2 * g) / (d * base)
    values = np.exp(p * width * BUMP_NODES - d / 2 * np.log1p(change))
    height = p * np.log(mode) - d / 2 * np.log1p((2 * g + mode) * mode / d)
    return height + _wrong_tail_constant(p, m) + np.log(width * (BUMP_WEIGHTS @ values))


def _wrong_tail_constant(p: float, m: Array) -> Array:
    excess = log_rising_excess((m + 1) / 2, p / 2)
    return excess + p / 2 * np.log((m + 1) / (m + p + 1) / 2) - gammaln(p / 2) + np.log(2)


def _log_far_tail(r: float, m: Array, q: Array) -> Array:
    """The same integral at r = 1, in the log of its bracket, where it is Laguerre's."""
    d = m + 4
    g2, rate = q / (1 + q) * d, d / 2 - 1
    excess = d * np.expm1(LAGUERRE_NODES / rate)
    root = np.sqrt(g2 + excess)
    v = excess / (root + np.sqrt(g2))
    integral = d / (2 * rate) * (LAGUERRE_WEIGHTS @ (v * v / root))
    return _wrong_tail_constant(2 * r + 1, m) + np.log(integral)


def _first_order(stat: Statistic, tau2: Array) -> Array:
    q = _odds(stat, tau2)
    u = stat.direction * np.sqrt(q * (stat.m + 3))
    far = u < _WRONG_TAIL
    if not far.any():
        return _tested_share(stat, tau2, q, u)
    value = np.empty(q.size)
    rows = np.flatnonzero(~far)
    value[rows] = _tested_share(stat.take(rows), tau2[rows], q[rows], u[rows])
    smooth = stat.m >= _LAGUERRE_DF
    for rule, mask in ((_log_far_tail, far & smooth), (_log_wrong_tail, far & ~smooth)):
        rows = np.flatnonzero(mask)
        value[rows] = _batched(rule, 1, stat.m[rows], q[rows]) - 1.5 * np.log1p(tau2[rows])
    return value


def _tested_share(stat: Statistic, tau2: Array, q: Array, u: Array) -> Array:
    """r = 1: the two-sided BF times twice the posterior share of the tested side."""
    d = stat.m + 3
    density = np.exp(log_rising_excess(d / 2, 0.5) - (d - 1) / 2 * np.log1p(q))
    share = u * density * ((d - 3) / (d - 1) / np.sqrt(2 * np.pi))
    share /= (d - 2) / d * u * u + 1
    normal = d > 1e17
    share[normal] += ndtr(u[normal])
    share[~normal] += stdtr(d[~normal], u[~normal])
    return theorems.log_bf(stat, tau2) + np.log(2 * share)
