"""What the models that have a log-likelihood and its derivatives share."""

from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array
from ...regression.model import Covariances, Method, Refit
from ...regression.newton import possible_gain
from ...regression.separation import is_flat
from .base import StatsmodelsFit


class MaximumLikelihoodFit(StatsmodelsFit):
    comparison = Method.RATIO

    @abstractmethod
    def rebuilt(self, *columns: Array) -> Any:
        """A new model like this one, on these columns: one matrix for each block."""

    @property
    def likelihood(self) -> Any:
        """A model whose `loglike` takes `params`."""
        return self.model

    @cached_property
    def deviance(self) -> float:
        return -2 * float(self.likelihood.loglike(self.params))

    @cached_property
    def standard_model(self) -> Any:
        return self.rebuilt(*(block.design.standard for block in self.blocks))

    @property
    def standard_likelihood(self) -> Any:
        return self.standard_model

    @cached_property
    def information(self) -> Array:
        return -self.standard_model.hessian(self.standard_params)

    @cached_property
    def refit(self) -> Refit:
        distance = possible_gain(self.standard_model, self.standard_params)
        return Refit(distance, self._covariances)

    def _covariances(self) -> list[Covariances]:
        plain: Array = np.linalg.inv(self.information).astype(float)
        used = self.sandwich.around(self.standard_model, self.standard_params, plain)
        return [Covariances(used, plain)]

    @cached_property
    def separated(self) -> bool:
        return is_flat(self.information)
