"""The peak and the crossings of single tests' curves, in the log of the scale.

Each such curve has at most one peak: the likelihood has one, and the priors are
totally positive scale families, which cannot add another.
"""

import numpy as np

from .._columns import Array, Column, constant_like
from . import closed_form
from .kernel import Kernel
from .roots import root_from
from .statistic import LOG_LARGEST_SCALE, Statistic


def log_bf_at(kernel: Kernel, stat: Statistic, log_scale: Column) -> Column:
    """log BF at any scale, even one too large for a double."""
    held = np.minimum(log_scale, LOG_LARGEST_SCALE)
    beyond = np.maximum(log_scale - LOG_LARGEST_SCALE, 0.0)
    return kernel.extrapolate(stat, kernel.log_bf(stat, np.exp(held)), beyond)


def _first_guess(kernel: Kernel, stat: Statistic) -> Array:
    return np.log(kernel.scale(np.maximum(stat.h, 1e-20), stat.k - 1))


def peak(kernel: Kernel, stat: Statistic) -> tuple[Column, Column]:
    """The scale at the peak (0 if the curve only falls) and the log BF there."""
    if (order := kernel.closed_order(stat)) is not None:
        scale = closed_form.peak_tau2(stat, order)
        return scale, np.maximum(kernel.log_bf(stat, scale), 0.0)
    shape = stat.shape_with(0.0)
    stat = stat.flat(shape)
    scale, height = constant_like(0.0, stat.h), constant_like(0.0, stat.h)
    may_rise = np.where(stat.direction == 0, stat.h > stat.k, stat.direction > 0)
    rows = np.flatnonzero(may_rise & (stat.h > 0))
    stat = stat.take(rows)
    at = root_from(
        lambda x, which: kernel.slope(stat.take(which), np.exp(x)),
        _first_guess(kernel, stat),
    )
    value = log_bf_at(kernel, stat, at)
    rises = value > kernel.noise
    scale[rows[rises]], height[rows[rises]] = np.exp(at[rises]), value[rises]
    return scale.reshape(shape)[()], height.reshape(shape)[()]


def log_breakeven(kernel: Kernel, stat: Statistic, peak_scale: Column) -> Column:
    """The log scale at which the curve falls through BF = 1; -inf if it never rose."""
    if (order := kernel.closed_order(stat)) is None:
        return log_crossing(kernel, stat, peak_scale, 0.0)
    if not isinstance(peak_scale, np.ndarray):
        if peak_scale > 0:
            return closed_form.log_breakeven_tau2(stat, peak_scale, order)
        return np.log(peak_scale)
    out = constant_like(-np.inf, peak_scale)
    rows = np.flatnonzero(peak_scale > 0)
    out[rows] = closed_form.log_breakeven_tau2(stat.take(rows), peak_scale[rows], order)
    return out


def log_crossing(
    kernel: Kernel, stat: Statistic, peak_scale: Column, level: Column, rising: bool = False
) -> Column:
    """The log scale at which log BF falls (or rises) through `level`.

    It is -inf where the curve makes no such crossing, and NaN for a NaN statistic.
    """
    shape = stat.shape_with(peak_scale)
    stat = stat.flat(shape)
    scale, level = (np.broadcast_to(v, shape).ravel() for v in (peak_scale, level))
    out = constant_like(-np.inf, stat.h)
    reached = kernel.log_bf(stat, scale) > level
    rows = np.flatnonzero(reached & (level > 0) if rising else reached)
    stat, scale, level = stat.take(rows), scale[rows], level[rows]
    out[rows] = root_from(
        lambda x, which: log_bf_at(kernel, stat.take(which), x) - level[which],
        np.where(scale > 0, np.log(scale), 0.0),
        rising,
    )
    return out.reshape(shape)[()]
