"""log BF for z and t under the inverse-moment prior, by quadrature in log λ."""

import numpy as np
from scipy.special import gammaln

from .._columns import Array, Column, chunks, filled
from .likelihood import log_ratio_signed
from .quadrature import integrate_panels
from .statistic import Statistic

_BATCH = 1024


def log_prior(x: Array, tau: Column, nu: float) -> Array:
    """The prior's log density for x = log |λ|."""
    log_u = np.log(tau) - 2 * x
    return np.log(2) - gammaln(nu / 2) + nu / 2 * log_u - np.exp(np.minimum(log_u, 700))


def log_support(t: Column, m: Column, tau: Column, nu: float) -> tuple[Column, Column]:
    """Bounds on log |λ| outside which prior × likelihood is negligible."""
    t, width = np.abs(t), np.sqrt(1 + t * t / m)
    log_tau = np.log(tau)
    low = np.minimum(
        (log_tau - np.log(nu + 1)) / 2,
        np.minimum((log_tau - np.log1p(t)) / 3, log_tau / 4),
    )
    return low - 3, np.log(2 * t + 40 * width + 3 * tau**0.25 * np.sqrt(width))


def log_bf(stat: Statistic, tau: Column, nu: float) -> Array:
    """log BF10, broadcast over the statistics and τ."""
    shape = stat.shape_with(tau)
    stat, tau = stat.flat(shape), np.broadcast_to(tau, shape).ravel()
    out = filled(0.0, stat.h) + filled(0.0, tau)
    todo = np.flatnonzero((tau > 0) & (out == 0))
    for part in chunks(todo.size, _BATCH):
        rows = todo[part]
        out[rows] = _integrate(stat.take(rows), tau[rows], nu)
    return out.reshape(shape)


def slope(stat: Statistic, tau: Array, nu: float) -> Array:
    """d log BF / d log τ, from the prior's recurrence in nu."""
    step = log_bf(stat, tau, nu + 2) - log_bf(stat, tau, nu)
    return -nu / 2 * np.expm1(np.minimum(step, 700))


def _integrate(stat: Statistic, tau: Array, nu: float) -> Array:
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
        return ratio[repeat] + log_prior(x, tau[owner, None], nu)

    low, high = log_support(t, stat.m, tau, nu)
    anchor = np.log(np.maximum(np.abs(t), 1.0))
    return integrate_panels(log_f, low, high, anchor).log_integral
