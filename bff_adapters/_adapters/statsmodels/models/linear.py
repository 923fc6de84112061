"""Least squares: OLS, WLS and GLS."""

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...registry import Role, reads
from ...regression.checks import require_residual_variance
from ...regression.design import Design
from ...regression.model import Method, Setting
from .base import StatsmodelsFit


@reads(Role.MODEL, "statsmodels.regression.OLS")
class LinearFit(StatsmodelsFit):
    def refuse_unreadable(self) -> None:
        super().refuse_unreadable()
        if self.response.ndim > 1:
            raise BFFError(
                f"This {self.kind} fit has {self.response.shape[1]} response columns. Fit "
                "one numeric response at a time; for a categorical one use Logit or "
                "MNLogit."
            )

    @property
    def design(self) -> Design:
        exog = self.exog
        sizes = getattr(self.model, "wexog_singular_values", np.zeros(1))
        full_rank = sizes.size == exog.shape[1] and sizes.min() > 1e-9 * sizes.max()
        return Design(exog, well_conditioned=full_rank)

    @property
    def slopes(self) -> list[Array | None]:
        if not self.results.k_constant:
            return [None]
        slopes = super().slopes
        if slopes[0] is None:
            raise BFFError(
                "The model was built with hasconst=True, but its columns hold no "
                "constant, so its F and df are wrong. Add a constant, or drop hasconst."
            )
        return slopes

    @property
    def use_f(self) -> bool:
        """Joint tests are referred to F under any covariance, as `fvalue` is."""
        return True

    @property
    def overall_method(self) -> Method:
        return Method.F

    @property
    def deviance(self) -> float:
        return float(self.results.ssr)

    @property
    def null_deviance(self) -> float:
        results = self.results
        return float(results.centered_tss if results.k_constant else results.uncentered_tss)

    @property
    def scale(self) -> float:
        return float(self.results.mse_resid)

    @property
    def overall_pvalue(self) -> float | None:
        return float(self.results.f_pvalue)

    @property
    def copes_with_aliases(self) -> bool:
        return True

    def refuse_faults(self) -> None:
        weights = getattr(self.model, "weights", 1)
        require_residual_variance(self, self.results.resid, weights)
        their_rank = self.n - self.results.df_resid
        if their_rank != self.rank:
            raise BFFError(
                f"statsmodels took the design's rank as {their_rank:.0f}, but it is "
                f"{self.rank}: the columns are too badly scaled or too nearly "
                "collinear. Centre and rescale the predictors, and refit."
            )


@reads(Role.MODEL, "statsmodels.regression.WLS")
class WeightedFit(LinearFit):
    @property
    def whitened(self) -> bool:
        return bool(np.any(self.model.weights != 1))

    @property
    def settings(self) -> list[Setting]:
        return [Setting("weights", self.model.weights)]


@reads(Role.MODEL, "statsmodels.regression.GLS")
class GeneralisedFit(LinearFit):
    @property
    def whitened(self) -> bool:
        return True

    @property
    def dependence(self) -> str | None:
        correlated = np.ndim(self.model.sigma) == 2
        return super().dependence or ("are correlated" if correlated else None)

    @property
    def settings(self) -> list[Setting]:
        return [Setting("error covariances (sigma)", self.model.sigma)]
