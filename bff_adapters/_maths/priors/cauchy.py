"""The Cauchy prior: a normal one whose variance is multiplied by g ~ InverseGamma(½, ½).

Its Bayes factor is a mean of the normal prior's, taken in s = log g.
"""

from dataclasses import dataclass
from functools import cache
from typing import Never

import numpy as np
from scipy import special

from ..._columns import Array, Column, anywhere, chunks, constant_like
from ..closed_form import log_bf_normal
from ..gamma import log_rising_excess
from ..kernel import Kernel
from ..quadrature import integrate_panels
from ..statistic import Statistic
from .base import Prior, refuse_shapes
from .normal import NormalKernel, with_side

# With more df the integrand is too narrow for one fixed step.
_MOST_DF = 63


@dataclass(frozen=True, init=False, repr=False)
class Cauchy(Prior):
    """A Cauchy prior centred on no effect. Omega is its scale.

    For a z or t test, H1 expects half of all effects to be larger in size than omega.
    For a t test it gives the JZS Bayes factor [1]_, which is JASP's and BayesFactor's
    default at omega = 0.707. For an F test it gives Zellner and Siow's.

    References
    ----------
    .. [1] J. N. Rouder, P. L. Speckman, D. Sun, R. D. Morey and G. Iverson, "Bayesian t
       tests for accepting and rejecting the null hypothesis", Psychonomic Bulletin &
       Review, 2009.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_t(2.5, n=40, prior=bfa.Cauchy()).bf(0.707), 2)
    2.63
    """

    _name = "Cauchy"

    def __init__(self, *args: Never, **kwargs: Never) -> None:
        refuse_shapes(self, [*args, *kwargs.values()])

    @property
    def _kernel(self) -> Kernel:
        return CauchyKernel()


class CauchyKernel(NormalKernel):
    noise = 1e-10

    def log_bf(self, stat: Statistic, scale: Column) -> Column:
        shape = stat.shape_with(scale)
        stat, scale = stat.flat(shape), np.broadcast_to(scale, shape).ravel()
        value = _log_mean(stat, scale, 0) + _taken_out(stat)
        return np.where(scale == 0, constant_like(0.0, stat.h), value).reshape(shape)

    def slope(self, stat: Statistic, scale: Array) -> Array:
        """The slope is (1 - E[1/g]) / 2, where E is the posterior mean."""
        return -0.5 * np.expm1(_log_mean(stat, scale, 1) - _log_mean(stat, scale, 0))

    def log_density(self, x: Array, k: float, scale: Column) -> Array:
        log_u = 2 * x - np.log(scale)
        constant = log_rising_excess(k / 2, 0.5) + 0.5 * np.log(2 * k / np.pi)
        return constant - k / 2 * np.logaddexp(0, -log_u) - 0.5 * np.logaddexp(0, log_u)

    def quantile(self, chance: Array, k: Column, scale: Column) -> Array:
        return np.sqrt(scale * k / special.fdtri(1, np.minimum(k, 1e9), 1 - chance))

    def log_support(self, stat: Statistic, scale: float) -> tuple[float, float]:
        """The prior's tail is so heavy that the likelihood alone sets the upper end."""
        return super().log_support(stat, scale)[0], super().log_support(stat, 1e100)[1]

    def closed_order(self, stat: Statistic) -> int | None:
        return None


def _is_large(stat: Statistic) -> Column:
    return (stat.h > 2 * stat.k + 2000) & (stat.direction >= 0)


def _taken_out(stat: Statistic) -> Array:
    """The part of a huge log BF that is free of g, and would swamp the rest."""
    if not anywhere(large := _is_large(stat)):
        return np.zeros(1)
    return np.where(large, (stat.k + stat.m) / 2 * np.log1p(stat.h / stat.m), 0.0)


def _log_normal(stat: Statistic, scale: Array) -> Array:
    """The normal prior's log BF less `_taken_out`, at one row of scales a test."""
    stat = Statistic(*(column[:, None] for column in stat))
    h, k, m, _ = stat
    value = log_bf_normal(stat, scale)
    if anywhere(large := _is_large(stat)):
        rest = (k + m) * np.log1p(h / m / (1 + scale)) + k * np.log1p(scale)
        value = np.where(large, -rest / 2, value)
    if anywhere(stat.direction):
        flat = with_side(stat.flat(scale.shape), scale.ravel(), value.ravel())
        value = flat.reshape(scale.shape)
    return value


def _log_weight(s: Array, power: int) -> Array:
    return -(0.5 + power) * s - np.exp(-s) / 2 - 0.5 * np.log(2 * np.pi)


def _log_mean(stat: Statistic, scale: Array, power: int) -> Array:
    """The log mean of the normal prior's BF over g to this `power`, for flat arrays."""
    out = constant_like(0.0, stat.h) + constant_like(0.0, scale)
    todo = np.flatnonzero((scale > 0) & (out == 0))
    stat, log_scale = stat.take(todo), np.log(scale[todo])
    # Past this s, the integrand only decays.
    top = np.ceil(np.maximum(np.log(1 + stat.h) - log_scale, 0))
    # Tests share integration nodes if they have the same `top`, and k + 1 rounds up to
    # the same power of 2.
    bits = np.where(stat.k > _MOST_DF, 0, np.ceil(np.log2(np.maximum(stat.k + 1, 4))))
    rules = (8 * top + bits).astype(np.int16)
    order = np.argsort(rules, kind="stable")
    for group in np.split(order, np.flatnonzero(np.diff(rules[order])) + 1):
        for part in chunks(group.size, 256):
            rows = group[part]
            integrate = _trapezoid if bits[rows[0]] else _panels
            rule = int(top[rows[0]]), 2 ** int(bits[rows[0]])
            out[todo[rows]] = integrate(stat.take(rows), log_scale[rows], power, *rule)
    return out


@cache
def _nodes(top: int, bound: int, power: int) -> tuple[Array, Array]:
    """g over exp(`top`), and log weights. The steps lengthen along the slow right tail."""
    step = 0.33 / np.sqrt(bound / 4)
    x = np.arange(-np.log(bound) - 3.2, top + 5.7, step)
    stretch = np.exp(x - top - 2.5)
    s = x + stretch
    return np.exp(s - top), _log_weight(s, power) + np.log(step * (1 + stretch))


def _trapezoid(
    stat: Statistic, log_scale: Array, power: int, top: int, bound: int
) -> Array:
    g, log_weights = _nodes(top, bound, power)
    logs = _log_normal(stat, np.exp(log_scale + top)[:, None] * g)
    logs += log_weights
    highest = logs.max(axis=1)
    logs -= highest[:, None]
    return highest + np.log(np.exp(logs, out=logs).sum(axis=1))


def _panels(stat: Statistic, log_scale: Array, power: int, top: int, _: int) -> Array:
    def log_f(owner: Column, centre: Array, s: Array) -> Array:
        scales = np.exp(log_scale[owner, None] + s)
        return _log_normal(stat.take(owner), scales) + _log_weight(s, power)

    low, high = -np.log(stat.k + 1) - 4.5, np.full(log_scale.size, top + 4.0)
    # The normal prior's own peak, which may be narrow.
    best = np.maximum(stat.h / stat.k - 1, stat.k**-0.5)
    anchor = np.clip(np.log(best) - log_scale, low, high)
    noise = 1e-15 * stat.k * np.log1p(best)
    return integrate_panels(log_f, low, high, anchor, noise).log_integral
