"""What the models that statsmodels fits by a general optimiser share."""

from functools import cached_property

import numpy as np
from scipy import optimize

from ...._columns import Array
from ...regression.model import Method
from .base import StatsmodelsFit


class DiscreteFit(StatsmodelsFit):
    @property
    def overall_method(self) -> Method:
        return Method.RATIO

    @cached_property
    def deviance(self) -> float:
        return -2 * float(self.model.loglike(self.params))

    @property
    def own_null_is_nested(self) -> bool:
        """Whether statsmodels' null model, with a constant an equation, lies inside."""
        return all(rows is not None for rows in self.slopes)

    @property
    def null_deviance(self) -> float:
        if self.own_null_is_nested:
            return -2 * float(self.results.llnull)
        return -2 * self.zero_loglike()

    @property
    def overall_pvalue(self) -> float | None:
        df = self.rank - sum(rows is not None for rows in self.slopes)
        if self.own_null_is_nested and df == self.results.df_model:
            return float(self.results.llr_pvalue)
        return None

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
            return float(self.model.loglike(zeros))

        def cost(free: Array) -> float:
            value = self.model.loglike(np.r_[zeros, self.from_free(free)])
            return -value if np.isfinite(value) else np.inf

        rough = optimize.minimize(cost, start, method="Powell")
        return -float(optimize.minimize(cost, rough.x, method="BFGS", jac="3-point").fun)
