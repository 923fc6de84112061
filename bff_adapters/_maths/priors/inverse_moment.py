"""The inverse-moment prior for z and t, integrated by quadrature in log λ."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainccinv, gammaln

from ..._columns import Array, Column, chunks, constant_like
from ..kernel import Kernel
from ..likelihood import log_ratio_signed
from ..quadrature import integrate_panels
from ..statistic import Statistic
from .base import Prior, checked_shape

_BATCH = 192
_EVEN = np.linspace(0, 1, 65)


@dataclass(frozen=True, repr=False)
class InverseMoment(Prior):
    """A prior whose mode is omega, with heavy tails. For z and t tests only.

    The inverse moment prior [1]_ rules out effects near zero more firmly than `Moment`
    does, and by default gives more weight to effects far above omega.

    Parameters
    ----------
    nu : float, default 1
        The shape, from 0.1 to 1000. The tails are those of a t distribution on `nu` degrees
        of freedom, so a higher value makes very large effects less likely.

    References
    ----------
    .. [1] V. E. Johnson and D. Rossell, "On the use of non-local prior densities in
       Bayesian hypothesis tests", Journal of the Royal Statistical Society B, 2010.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> result = bfa.from_t(2.5, group_sizes=(50, 50), prior=bfa.InverseMoment())
    >>> round(result.log_bf(0.5), 6)
    1.199265
    """

    nu: float = 1
    _serves_unsigned = False
    _scale_symbol = "τ"

    def __post_init__(self) -> None:
        object.__setattr__(self, "nu", checked_shape("nu", self.nu, 0.1, 1000))

    @property
    def _kernel(self) -> Kernel:
        return InverseMomentKernel(self.nu)

    @property
    def _name(self) -> str:
        return f"inverse moment, ν = {self.nu:g}"


class InverseMomentKernel:
    noise, centred = 1e-10, False

    def __init__(self, nu: float) -> None:
        self.nu = nu

    def scale(self, mode2: Column, offset: Column) -> Column:
        return mode2 * ((self.nu + 1) / 2)

    def log_bf(self, stat: Statistic, scale: Column) -> Column:
        shape = stat.shape_with(scale)
        stat, tau = stat.flat(shape), np.broadcast_to(scale, shape).ravel()
        out = constant_like(0.0, stat.h) + constant_like(0.0, tau)
        todo = np.flatnonzero((tau > 0) & (out == 0))
        for part in chunks(todo.size, _BATCH):
            rows = todo[part]
            out[rows] = self._trapezoid(stat.take(rows), tau[rows])
        todo = todo[np.isnan(out[todo])]
        for part in chunks(todo.size, 4 * _BATCH):
            rows = todo[part]
            out[rows] = self._panels(stat.take(rows), tau[rows])
        return out.reshape(shape)

    def slope(self, stat: Statistic, scale: Array) -> Array:
        """From the prior's recurrence in nu."""
        step = InverseMomentKernel(self.nu + 2).log_bf(stat, scale) - self.log_bf(
            stat, scale
        )
        return -self.nu / 2 * np.expm1(np.minimum(step, 700))

    def extrapolate(self, stat: Statistic, log_bf: Column, beyond: Column) -> Column:
        return log_bf * np.exp(beyond / 2)

    def log_density(self, x: Array, k: float, scale: Column) -> Array:
        shape, log_u = self.nu / 2, np.log(scale) - 2 * x
        return np.log(2) - gammaln(shape) + shape * log_u - np.exp(np.minimum(log_u, 700))

    def quantile(self, chance: Array, k: Column, scale: Column) -> Array:
        return np.sqrt(scale / gammainccinv(self.nu / 2, chance))

    def log_support(self, stat: Statistic, scale: Column) -> tuple[Column, Column]:
        t, width, log_tau = np.sqrt(stat.h), np.sqrt(1 + stat.h / stat.m), np.log(scale)
        low = np.minimum(
            (log_tau - np.log(self.nu + 1)) / 2,
            np.minimum((log_tau - np.log1p(t)) / 3, log_tau / 4),
        )
        return low - 3, np.log(2 * t + 40 * width + 3 * scale**0.25 * np.sqrt(width))

    def closed_order(self, stat: Statistic) -> int | None:
        return None

    def _trapezoid(self, stat: Statistic, tau: Array) -> Array:
        """By one fixed rule, which suits most tests; NaN where it has not converged."""
        width = np.sqrt(1 + stat.h / stat.m)
        low = self.log_support(stat, tau)[0] + 1
        span = np.log(np.sqrt(stat.h) + 9 * width + 2 * tau**0.25 * np.sqrt(width)) - low
        x = low[:, None] + span[:, None] * _EVEN
        logs = _log_ratio(stat, np.exp(x)) + self.log_density(x, 1.0, tau[:, None])
        top = logs.max(axis=1)
        values = np.exp(logs - top[:, None])
        total = values.sum(axis=1)
        # Halving the step at least squares the error.
        agrees = np.abs(2 * values[:, ::2].sum(axis=1) - total) < 1e-6 * total
        whole = values[:, 0] + values[:, -1] < 1e-13
        return np.where(agrees & whole, top + np.log(total * span * _EVEN[1]), np.nan)

    def _panels(self, stat: Statistic, tau: Array) -> Array:
        def log_f(owner: Column, centre: Array, x: Array) -> Array:
            prior = self.log_density(x, 1.0, tau[owner, None])
            return _log_ratio(stat.take(owner), np.exp(x)) + prior

        low, high = self.log_support(stat, tau)
        anchor = np.log(np.maximum(np.sqrt(stat.h), 1.0))
        return integrate_panels(log_f, low, high, anchor).log_integral


def _log_ratio(stat: Statistic, shift: Array) -> Array:
    """The likelihood ratio of each test's row of |λ|, over the sides that H1 allows."""
    t = (np.sqrt(stat.h) * np.where(stat.direction < 0, -1, 1))[:, None]
    ratio, m = log_ratio_signed(shift, t, stat.m[:, None]), stat.m[:, None]
    both = stat.direction == 0
    other = log_ratio_signed(-shift[both], t[both], m[both])
    ratio[both] += np.log(0.5 + 0.5 * np.exp(np.minimum(other - ratio[both], 0)))
    return ratio
