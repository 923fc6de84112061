"""Poisson and negative binomial regression."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from ...._columns import Array
from ...._record.meaning import Measure
from ...._record.record import Note
from ...registry import Role, reads
from ...regression.blocks import Blocks
from ...regression.model import Counts, Setting
from ...regression.separation import separates_counts
from .discrete import DiscreteFit
from .links import count_measure
from .loglinear import table_notes


def truncated_counts(response: Array, rate: Array, rank: int, limit: int = 0) -> Counts:
    """The counts above `limit`, each as a Poisson count that is known to exceed it."""
    y, rate, least = response[response > limit], rate[response > limit], limit + 1
    # Truncation raises the mean by this much.
    rise = np.exp(least * np.log(rate) - rate - special.gammaln(least))
    rise /= special.gammainc(least, rate)
    # Each cumulant is the derivative of the one before, with respect to log(rate).
    gap = least - rate - rise
    variance = rate + rise * gap
    third = rate + rise * (gap**2 - variance)
    fourth = rate + rise * (gap**3 - 3 * gap * variance - third)
    return Counts(
        (y - rate - rise) ** 2 / variance,
        fourth / variance**2,
        df=y.size - rank,
        among=f" among the counts above {limit}",
    )


class CountFit(DiscreteFit):
    @property
    def measure(self) -> Measure:
        return count_measure(self.response, self.offset)

    @property
    def log_rate(self) -> float:
        return float(np.log(self.response.sum() / np.exp(self.offset).sum()))

    @property
    def null_starts(self) -> list[Array]:
        dispersion = np.full(self.params.size - self.blocks.width, 0.2)
        return [np.r_[self.log_rate, dispersion]]

    @property
    def separated(self) -> bool:
        return separates_counts(self.exog, self.response, self.model.predict(self.params))


@reads(Role.MODEL, "statsmodels.discrete.Poisson")
class PoissonFit(CountFit):
    def rebuilt(self, *columns: Array) -> Any:
        return self.with_columns(columns[0])

    @cached_property
    def _mean(self) -> Array:
        return np.exp(self.exog @ self.params + self.offset)

    @cached_property
    def weighted_blocks(self) -> Blocks:
        return self.weighted_by(self._mean)

    @property
    def weighted_residuals(self) -> Array:
        return (self.response - self._mean) / np.sqrt(self._mean)

    @property
    def counts(self) -> Counts:
        return Counts(self.weighted_residuals**2, 1 / self._mean)

    @property
    def notes(self) -> tuple[Note, ...]:
        return super().notes + table_notes(self)


class DispersedFit(CountFit):
    """Its last parameter, if it has one beyond the coefficients, is a dispersion."""

    @cached_property
    def likelihood(self) -> Any:
        return self.rebuilt(self.exog)

    def from_free(self, free: Array) -> Array:
        return np.exp(free)


@reads(Role.MODEL, "statsmodels.discrete.NegativeBinomial")
class NegativeBinomialFit(DispersedFit):
    def rebuilt(self, *columns: Array) -> Any:
        """NegativeBinomial takes alpha or its log, as fitting or loading last left it."""
        from statsmodels.discrete.discrete_model import NegativeBinomialP

        data, form = (self.response, columns[0]), self.model.loglike_method
        if form == "geometric":
            return type(self.model)(*data, form, offset=self.offset)
        return NegativeBinomialP(*data, p=1 if form == "nb1" else 2, offset=self.offset)

    @property
    def settings(self) -> list[Setting]:
        form = Setting("negative binomial forms", self.model.loglike_method)
        return [*super().settings, form]


@reads(Role.MODEL, "statsmodels.discrete.NegativeBinomialP")
class PowerFit(DispersedFit):
    """Its variance is the mean, plus alpha times a power of the mean."""

    @property
    def power(self) -> float:
        return float(self.model.parameterization)

    def rebuilt(self, *columns: Array) -> Any:
        return type(self.model)(self.response, columns[0], self.power, offset=self.offset)

    @property
    def settings(self) -> list[Setting]:
        return [*super().settings, Setting("powers p", self.power)]


@reads(Role.MODEL, "statsmodels.discrete.GeneralizedPoisson")
class GeneralizedPoissonFit(PowerFit):
    @property
    def power(self) -> float:
        return super().power + 1

    def from_free(self, free: Array) -> Array:
        """alpha is negative for counts that vary less than Poisson's."""
        return free
