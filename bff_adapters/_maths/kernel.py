"""What the mathematics asks of a prior."""

from typing import Protocol

from .._columns import Array, Column
from .statistic import Statistic


class Kernel(Protocol):
    """All that differs between priors. A scale is τ², or τ for the inverse moment."""

    # A rise in log BF smaller than this cannot be told from rounding.
    noise: float
    # Whether it is centred on no effect, so that omega is its scale and not its mode.
    centred: bool

    def scale(self, mode2: Column, offset: Column) -> Column:
        """The scale for a squared omega; `offset` is 0 for z and t, and else near k."""

    def log_bf(self, stat: Statistic, scale: Column) -> Column:
        """log BF10, broadcast over the statistics and scales."""

    def slope(self, stat: Statistic, scale: Array) -> Array:
        """d log BF / d log scale, for flat arrays."""

    def extrapolate(self, stat: Statistic, log_bf: Column, beyond: Column) -> Column:
        """Carry log BF from a huge scale to one exp(beyond) times larger."""

    def log_density(self, x: Array, k: float, scale: Column) -> Array:
        """The prior's log density of x, the log of the root of the noncentrality."""

    def quantile(self, chance: Array, k: Column, scale: Column) -> Array:
        """The prior's quantiles of that root."""

    def log_support(self, stat: Statistic, scale: float) -> tuple[float, float]:
        """Bounds on that x outside which the posterior is negligible."""

    def closed_order(self, stat: Statistic) -> int | None:
        """The order at which `closed_form` gives these tests' landmarks, if it does."""
