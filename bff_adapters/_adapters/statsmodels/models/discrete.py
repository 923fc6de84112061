"""What the models that statsmodels fits by a general optimiser share."""

from typing import Any

import numpy as np
from scipy import optimize

from ...._columns import Array
from ...._record.record import note_where
from ...._upstream import detached
from ...notes import P_DIFFERS
from ...regression.model import NullFit
from ...regression.newton import climb
from .maximum import MaximumLikelihoodFit


class DiscreteFit(MaximumLikelihoodFit):
    def rebuilt(self, *columns: Array) -> Any:
        return type(self.model)(self.response, columns[0], offset=self.offset)

    def with_columns(self, columns: Array) -> Any:
        """`rebuilt`, for a model that derives nothing from its columns but their rank.

        The constructor finds that rank twice, which takes longer than the fit.
        """
        model = detached(self.model)
        model.exog = columns
        return model

    @property
    def null_starts(self) -> list[Array]:
        """Where to start the search over the null model's parameters."""
        return [np.zeros(len(self.blocks))]

    def null_fit(self) -> NullFit:
        # statsmodels' null model has a constant in each equation, which this may lack.
        if any(rows is None for rows in self.slopes):
            return NullFit(-2 * self.zero_loglike())
        results, equations = self.results, len(self.blocks)
        null = self.rebuilt(*[np.ones((len(self.response), 1))] * equations)
        maximum = float(np.nanmax([climb(null, start) for start in self.null_starts]))
        gap = 2 * abs(maximum - float(results.llnull))
        if gap < 1e-3:
            # Theirs is right, and makes the p-value match to the last digit. But loading
            # a saved fit can change what its `llf` gives.
            same = self.blocks.rank - equations == results.df_model and np.isclose(
                -2 * results.llf, self.deviance, rtol=1e-13, atol=0
            )
            return NullFit(-2 * results.llnull, float(results.llr_pvalue) if same else None)
        notes = note_where(
            gap > 0.05,
            "statsmodels' llnull is not the null model's maximum, so the LLR p-value in "
            "its summary is wrong. This test does not use it.",
            caution=P_DIFFERS,
        )
        return NullFit(-2 * maximum, notes=notes)

    @property
    def free_start(self) -> Array:
        """Where to start the search over the parameters that are not coefficients."""
        return np.zeros(self.params.size - self.blocks.width)

    def from_free(self, free: Array) -> Array:
        """Those parameters, from numbers that may take any value."""
        return free

    def zero_loglike(self) -> float:
        """The maximum with all coefficients 0, over any dispersion or thresholds."""
        zeros, start = np.zeros(self.blocks.width), self.free_start
        if not start.size:
            return float(self.likelihood.loglike(zeros))

        def cost(free: Array) -> float:
            value = self.likelihood.loglike(np.r_[zeros, self.from_free(free)])
            return -value if np.isfinite(value) else np.inf

        rough = optimize.minimize(cost, start, method="Powell")
        return -float(optimize.minimize(cost, rough.x, method="BFGS", jac="3-point").fun)
