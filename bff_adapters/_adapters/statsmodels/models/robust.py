"""Robust and quantile regression, both fitted by reweighted least squares."""

import numpy as np

from ...._columns import Array
from ...registry import Role, reads
from ...regression.checks import require_residual_variance
from .base import StatsmodelsFit


class ReweightedFit(StatsmodelsFit):
    @property
    def steps(self) -> list[Array]:
        """The estimates after each iteration."""
        raise NotImplementedError

    @property
    def converged(self) -> bool:
        """Neither model records it, so judge the last step by the standard errors."""
        if len(self.steps) < 2:
            return False
        last_step = np.abs(self.steps[-1] - self.steps[-2])
        return not np.any(last_step > 1e-3 * self.results.bse + 1e-6)

    @property
    def copes_with_aliases(self) -> bool:
        return True

    def refuse_faults(self) -> None:
        require_residual_variance(self, self.results.resid)


@reads(Role.MODEL, "statsmodels.robust.RLM")
class RobustFit(ReweightedFit):
    @property
    def steps(self) -> list[Array]:
        return self.results.fit_history["params"]


@reads(Role.MODEL, "statsmodels.regression.QuantReg")
class QuantileFit(ReweightedFit):
    @property
    def steps(self) -> list[Array]:
        return self.results.history["params"]
