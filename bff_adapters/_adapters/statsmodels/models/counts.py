"""Poisson and negative binomial regression."""

from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array
from ...._record.effects import Measure
from ...._record.record import Note
from ...registry import Role, reads
from ...regression.model import Setting
from ...regression.separation import separates_counts
from .discrete import DiscreteFit
from .links import count_measure
from .loglinear import table_notes


class CountFit(DiscreteFit):
    @property
    def measure(self) -> Measure:
        return count_measure(self.response, self.offset)

    @property
    def log_rate(self) -> float:
        return float(np.log(self.response.sum() / np.exp(self.offset).sum()))

    @property
    def null_starts(self) -> list[Array]:
        dispersion = np.ones(self.params.size - self.coefficient_count)
        return [np.r_[self.log_rate, dispersion]]

    @property
    def separated(self) -> bool:
        return separates_counts(self.exog, self.response, self.model.predict(self.params))


@reads(Role.MODEL, "statsmodels.discrete.Poisson")
class PoissonFit(CountFit):
    @property
    def notes(self) -> tuple[Note, ...]:
        return super().notes + table_notes(self)


@reads(Role.MODEL, "statsmodels.discrete.NegativeBinomial")
class NegativeBinomialFit(CountFit):
    def rebuilt(self, *columns: Array) -> Any:
        """NegativeBinomial takes alpha or its log, as fitting or loading last left it."""
        from statsmodels.discrete.discrete_model import NegativeBinomialP

        data, form = (self.response, columns[0]), self.model.loglike_method
        if form == "geometric":
            return type(self.model)(*data, form, offset=self.offset)
        return NegativeBinomialP(*data, p=1 if form == "nb1" else 2, offset=self.offset)

    @cached_property
    def likelihood(self) -> Any:
        return self.rebuilt(self.exog)

    def from_free(self, free: Array) -> Array:
        return np.exp(free)

    @property
    def settings(self) -> list[Setting]:
        form = Setting("negative binomial forms", self.model.loglike_method)
        return [*super().settings, form]
