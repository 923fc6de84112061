"""The mathematics of each prior, behind one interface."""

from typing import Protocol

import numpy as np
from scipy.special import gammaln

from .._columns import Array, Column, anywhere
from . import inverse_moment, moment
from .priors import InverseMoment, Moment, Prior
from .statistic import Statistic


class Kernel(Protocol):
    """All that differs between priors. A scale is τ², or τ for the inverse moment."""

    # A rise in log BF smaller than this cannot be told from rounding.
    noise: float

    def scale(self, mode2: Column, offset: Column) -> Column:
        """The scale for a squared mode; `offset` is 0 for z and t, and else near k."""

    def log_bf(self, stat: Statistic, scale: Column) -> Column:
        """log BF10, broadcast over the statistics and scales."""

    def slope(self, stat: Statistic, scale: Array) -> Array:
        """d log BF / d log scale, for flat arrays."""

    def extrapolate(self, stat: Statistic, log_bf: Column, beyond: Column) -> Column:
        """Carry log BF from a huge scale to one exp(beyond) times larger."""

    def log_density(self, x: Array, k: float, scale: Column) -> Array:
        """The prior's log density of x, the log of the root of the noncentrality."""

    def log_support(self, stat: Statistic, scale: float) -> tuple[float, float]:
        """Bounds on that x outside which the posterior is negligible."""

    def is_closed_form(self, stat: Statistic) -> bool:
        """Whether `closed_form` gives these tests' curves and landmarks."""


def kernel_of(prior: Prior) -> Kernel:
    if isinstance(prior, Moment):
        return MomentKernel(prior.r)
    assert isinstance(prior, InverseMoment)
    return InverseMomentKernel(prior.nu)


class MomentKernel:
    noise = 1e-12

    def __init__(self, r: float) -> None:
        self.r = r

    def scale(self, mode2: Column, offset: Column) -> Column:
        return mode2 / (2 * self.r + offset)

    def log_bf(self, stat: Statistic, scale: Column) -> Column:
        return moment.log_bf(stat, scale, self.r)

    def slope(self, stat: Statistic, scale: Array) -> Array:
        return moment.slope(stat, scale, self.r)

    def extrapolate(self, stat: Statistic, log_bf: Column, beyond: Column) -> Column:
        return log_bf - (stat.k / 2 + self.r) * beyond

    def log_density(self, x: Array, k: float, scale: Column) -> Array:
        shape, log_u = k / 2 + self.r, 2 * x - np.log(2 * scale)
        u = np.exp(np.minimum(log_u, 700))
        return np.log(2) - gammaln(shape) + shape * log_u - u

    def log_support(self, stat: Statistic, scale: float) -> tuple[float, float]:
        root = np.sqrt(stat.h)
        spread = 1 / np.sqrt(1 / scale + 1 / (1 + stat.h / stat.m))
        high = 2 * root * min(scale, 1) + spread * (
            40 + 2 * np.sqrt(stat.k + 2 * self.r) + 2 * min(root, np.sqrt(stat.m))
        )
        return np.log(min(np.sqrt(scale), 1 / (1 + root))) - 20, np.log(high)

    def is_closed_form(self, stat: Statistic) -> bool:
        return self.r == 1 and not anywhere(stat.direction)


class InverseMomentKernel:
    noise = 1e-10

    def __init__(self, nu: float) -> None:
        self.nu = nu

    def scale(self, mode2: Column, offset: Column) -> Column:
        return mode2 * ((self.nu + 1) / 2)

    def log_bf(self, stat: Statistic, scale: Column) -> Column:
        return inverse_moment.log_bf(stat, scale, self.nu)

    def slope(self, stat: Statistic, scale: Array) -> Array:
        return inverse_moment.slope(stat, scale, self.nu)

    def extrapolate(self, stat: Statistic, log_bf: Column, beyond: Column) -> Column:
        return log_bf * np.exp(beyond / 2)

    def log_density(self, x: Array, k: float, scale: Column) -> Array:
        return inverse_moment.log_prior(x, scale, self.nu)

    def log_support(self, stat: Statistic, scale: float) -> tuple[float, float]:
        return inverse_moment.log_support(np.sqrt(stat.h), stat.m, scale, self.nu)

    def is_closed_form(self, stat: Statistic) -> bool:
        return False
