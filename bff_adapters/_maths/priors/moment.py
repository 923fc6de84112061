"""The paper's prior, at any order."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, gammaln

from ..._columns import Array, Column, anywhere
from .. import hypergeometric
from ..kernel import Kernel
from ..statistic import Statistic
from .base import Prior, checked_shape


@dataclass(frozen=True, repr=False)
class Moment(Prior):
    """The default prior: H1 expects an effect around omega, and not near zero.

    Omega is its mode. By default, for a z or t test, 80% of it lies between 0.54 and 1.77
    times omega. It is the normal moment prior [1]_ for z and t, and a gamma prior for chi2
    and F [2]_.

    Parameters
    ----------
    r : float, default 1
        The order, any number from 1 to 1000. A higher order holds H1 closer to omega, which
        suits a replication.

    See Also
    --------
    InverseMoment : The same mode, with more weight on very large effects.
    Normal, Cauchy : Priors centred on no effect.

    References
    ----------
    .. [1] V. E. Johnson and D. Rossell, "On the use of non-local prior densities in
       Bayesian hypothesis tests", Journal of the Royal Statistical Society B, 2010.
    .. [2] V. E. Johnson, S. Pramanik and R. Shudde, "Bayes factor functions for reporting
       outcomes of hypothesis tests", PNAS, 2023.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_z(2.0, n=100, prior=bfa.Moment(r=5)).peak_bf, 3)
    3.407
    """

    r: float = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "r", checked_shape("r", self.r, 1, 1000))

    @property
    def _kernel(self) -> Kernel:
        return MomentKernel(self.r)

    @property
    def _name(self) -> str:
        return f"moment, r = {self.r:g}"


class MomentKernel:
    noise, centred = 1e-12, False

    def __init__(self, r: float) -> None:
        self.r = r

    def scale(self, mode2: Column, offset: Column) -> Column:
        return mode2 / (2 * self.r + offset)

    def log_bf(self, stat: Statistic, scale: Column) -> Column:
        return hypergeometric.log_bf(stat, scale, self.r)

    def slope(self, stat: Statistic, scale: Array) -> Array:
        return hypergeometric.slope(stat, scale, self.r)

    def extrapolate(self, stat: Statistic, log_bf: Column, beyond: Column) -> Column:
        return log_bf - (stat.k / 2 + self.r) * beyond

    def log_density(self, x: Array, k: float, scale: Column) -> Array:
        shape, log_u = k / 2 + self.r, 2 * x - np.log(2 * scale)
        u = np.exp(np.minimum(log_u, 700))
        return np.log(2) - gammaln(shape) + shape * log_u - u

    def quantile(self, chance: Array, k: Column, scale: Column) -> Array:
        return np.sqrt(2 * scale * gammaincinv(k / 2 + self.r, chance))

    def log_support(self, stat: Statistic, scale: float) -> tuple[float, float]:
        root = np.sqrt(stat.h)
        spread = 1 / np.sqrt(1 / scale + 1 / (1 + stat.h / stat.m))
        high = 2 * root * min(scale, 1) + spread * (
            40 + 2 * np.sqrt(stat.k + 2 * self.r) + 2 * min(root, np.sqrt(stat.m))
        )
        depth = max(20, 40 / (stat.k + 2 * self.r))
        return np.log(min(np.sqrt(scale), 1 / (1 + root))) - depth, np.log(high)

    def closed_order(self, stat: Statistic) -> int | None:
        return int(self.r) if self.r in (0, 1) and not anywhere(stat.direction) else None
