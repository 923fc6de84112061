"""The inverse-moment prior for z and t, integrated by quadrature in log λ."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammainccinv, gammaln

from ..._columns import Array, Column, chunks, filled
from ..kernel import Kernel
from ..likelihood import log_ratio_signed
from ..quadrature import integrate_panels
from ..statistic import Statistic
from .base import Prior, checked_shape

_BATCH = 1024


@dataclass(frozen=True, repr=False)
class InverseMoment(Prior):
    """The inverse-moment prior, for z and t tests only.

    It excludes effects near zero more firmly than `Moment`, and has heavier tails.

    Parameters
    ----------
    nu : float, default 1
        The shape, from 0.1 to 1000. The tails are those of a t distribution on `nu`
        degrees of freedom.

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
    noise = 1e-10

    def __init__(self, nu: float) -> None:
        self.nu = nu

    def scale(self, mode2: Column, offset: Column) -> Column:
        return mode2 * ((self.nu + 1) / 2)

    def log_bf(self, stat: Statistic, scale: Column) -> Column:
        shape = stat.shape_with(scale)
        stat, tau = stat.flat(shape), np.broadcast_to(scale, shape).ravel()
        out = filled(0.0, stat.h) + filled(0.0, tau)
        todo = np.flatnonzero((tau > 0) & (out == 0))
        for part in chunks(todo.size, _BATCH):
            rows = todo[part]
            out[rows] = self._integrate(stat.take(rows), tau[rows])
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

    def is_closed_form(self, stat: Statistic) -> bool:
        return False

    def _integrate(self, stat: Statistic, tau: Array) -> Array:
        t = np.sqrt(stat.h) * np.where(stat.direction < 0, -1, 1)
        test = np.unique(np.column_stack(stat), axis=0, return_inverse=True)[1].ravel()

        def log_f(owner: Column, centre: Array, x: Array) -> Array:
            # One test at many τ meets the same panels, so its likelihood is reused.
            _, first, repeat = np.unique(
                test[owner] + 1j * centre, return_index=True, return_inverse=True
            )
            rows, shift = owner[first, None], np.exp(x[first])
            ratio = log_ratio_signed(shift, t[rows], stat.m[rows])
            both = stat.direction[rows[:, 0]] == 0
            other = log_ratio_signed(-shift[both], t[rows[both]], stat.m[rows[both]])
            ratio[both] = np.logaddexp(ratio[both], other) - np.log(2)
            return ratio[repeat] + self.log_density(x, 1.0, tau[owner, None])

        low, high = self.log_support(stat, tau)
        anchor = np.log(np.maximum(np.abs(t), 1.0))
        return integrate_panels(log_f, low, high, anchor).log_integral
