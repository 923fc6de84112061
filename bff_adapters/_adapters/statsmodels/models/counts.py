"""Poisson and negative binomial regression."""

import numpy as np

from ...._columns import Array
from ...registry import Role, reads
from ...regression.model import Setting
from ...regression.separation import separates_counts
from .discrete import DiscreteFit


@reads(Role.MODEL, "statsmodels.discrete.Poisson")
class CountFit(DiscreteFit):
    @property
    def separated(self) -> bool:
        return separates_counts(self.exog, self.response, self.model.predict(self.params))


@reads(Role.MODEL, "statsmodels.discrete.NegativeBinomial")
class NegativeBinomialFit(CountFit):
    def from_free(self, free: Array) -> Array:
        return np.exp(free)

    @property
    def settings(self) -> list[Setting]:
        form = Setting("negative binomial forms", self.model.loglike_method)
        return [*super().settings, form]
