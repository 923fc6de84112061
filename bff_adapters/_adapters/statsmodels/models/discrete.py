"""What the models that statsmodels fits by a general optimiser share."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import optimize

from ...._columns import Array
from ...._record.record import Note, note_where
from ...regression.model import Covariances, Method
from ...regression.newton import climb, possible_gain
from .base import StatsmodelsFit


class DiscreteFit(StatsmodelsFit):
    def rebuilt(self, *columns: Array) -> Any:
        """A new model like this one, on these columns: one matrix for each block."""
        return type(self.model)(self.response, columns[0], offset=self.offset)

    @property
    def likelihood(self) -> Any:
        """A model whose `loglike` takes `params`."""
        return self.model

    @property
    def overall_method(self) -> Method:
        return Method.RATIO

    @cached_property
    def deviance(self) -> float:
        return -2 * float(self.likelihood.loglike(self.params))

    # The null model.

    @property
    def has_constants(self) -> bool:
        """Whether statsmodels' null model, with a constant an equation, lies inside."""
        return all(rows is not None for rows in self.slopes)

    @property
    def null_starts(self) -> list[Array]:
        """Where to start the search over the null model's parameters."""
        return [np.zeros(len(self.blocks))]

    @cached_property
    def _null_maximum(self) -> float:
        if not self.has_constants:
            return self.zero_loglike()
        null = self.rebuilt(*[np.ones((len(self.response), 1))] * len(self.blocks))
        return float(np.nanmax([climb(null, start) for start in self.null_starts]))

    @cached_property
    def _null_gap(self) -> float:
        """How far statsmodels' own null deviance is from the true one."""
        if not self.has_constants:
            return np.nan
        return 2 * abs(self._null_maximum - float(self.results.llnull))

    @property
    def null_deviance(self) -> float:
        # Theirs when it is right, so that the p-value matches to the last digit.
        return -2 * (self.results.llnull if self._null_gap < 1e-3 else self._null_maximum)

    @property
    def overall_pvalue(self) -> float | None:
        if not (
            self._null_gap < 1e-3 and self.rank - len(self.blocks) == self.results.df_model
        ):
            return None
        # Loading a saved fit can change what its `llf` gives.
        if not np.isclose(-2 * self.results.llf, self.deviance, rtol=1e-13, atol=0):
            return None
        return float(self.results.llr_pvalue)

    @property
    def overall_notes(self) -> tuple[Note, ...]:
        return note_where(
            self._null_gap > 0.05,
            "statsmodels' llnull is not the null model's maximum, so the LLR p-value in "
            "its summary is wrong. This test does not use it.",
            warn=True,
        )

    @property
    def free_start(self) -> Array:
        """Where to start the search over the parameters that are not coefficients."""
        return np.zeros(self.params.size - self.coefficient_count)

    def from_free(self, free: Array) -> Array:
        """Those parameters, from numbers that may take any value."""
        return free

    def zero_loglike(self) -> float:
        """The maximum with all coefficients 0, over any dispersion or thresholds."""
        zeros, start = np.zeros(self.coefficient_count), self.free_start
        if not start.size:
            return float(self.likelihood.loglike(zeros))

        def cost(free: Array) -> float:
            value = self.likelihood.loglike(np.r_[zeros, self.from_free(free)])
            return -value if np.isfinite(value) else np.inf

        rough = optimize.minimize(cost, start, method="Powell")
        return -float(optimize.minimize(cost, rough.x, method="BFGS", jac="3-point").fun)

    # Standardized columns.

    @cached_property
    def twin(self) -> Any:
        return self.rebuilt(*(block.design.standard for block in self.blocks))

    @cached_property
    def shortfall(self) -> float:
        return possible_gain(self.twin, self.standard_params)

    def standard_covariances(self) -> list[Covariances]:
        if not self.badly_scaled:
            return []
        params = self.standard_params
        plain = np.linalg.inv(-self.twin.hessian(params))
        return [Covariances(self.sandwich.around(self.twin, params, plain), plain)]
