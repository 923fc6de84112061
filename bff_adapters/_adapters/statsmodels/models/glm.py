"""Generalised linear models."""

import copy
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...registry import Role, reads
from ...regression.design import DesignMatrix
from ...regression.likelihood import USE_WALD
from ...regression.model import Advice, Covariances, Method, NullFit, Refit
from ...regression.newton import squared_length
from .family import FamilyFit


class _Likelihood(NamedTuple):
    """A GLM's likelihood at a scale of 1.

    The model's own will not do: it uses its last fit's scale, and a shared family.
    """

    family: Any
    columns: Array
    response: Array
    weights: Array
    offset: Array

    def _mean(self, params: Array) -> Array:
        return self.family.link.inverse(self.columns @ params + self.offset)

    def loglike(self, params: Array) -> float:
        return -self.family.deviance(self.response, self._mean(params), self.weights) / 2

    def score(self, params: Array) -> Array:
        mean = self._mean(params)
        spread = self.family.link.deriv(mean) * self.family.variance(mean)
        return self.columns.T @ (self.weights * (self.response - mean) / spread)

    def hessian(self, params: Array) -> Array:
        """The expected Hessian, as IRLS uses."""
        mean = self._mean(params)
        spread = self.family.link.deriv(mean) ** 2 * self.family.variance(mean)
        return -(self.columns.T * (self.weights / spread)) @ self.columns


@reads(Role.MODEL, "statsmodels.genmod.GLM")
class GLMFit(FamilyFit):
    safe_condition = 1e5
    comparison = Method.RATIO
    advice = Advice(overdispersed="scale={:#.4g} and use_t=True")

    @property
    def design(self) -> DesignMatrix:
        return DesignMatrix(
            self.exog if self.weights.all() else self.exog[self.weights > 0]
        )

    @property
    def copes_with_aliases(self) -> bool:
        """IRLS fits by pseudo-inverse."""
        return getattr(self.results, "method", "") == "IRLS"

    @property
    def scale(self) -> float:
        return float(self.results.scale)

    @cached_property
    def _own_family(self) -> Any:
        family = copy.copy(self.model.family)
        if self.family == "Binomial":
            # The trials go in the weights, since a shared family may hold another model's.
            family.n = 1
        return family

    def _deviance_at(self, mean: Array) -> float:
        used = self.weights > 0
        y, weights = self.response[used], self.weights[used]
        return float(self._own_family.deviance(y, mean[used], weights))

    @cached_property
    def deviance(self) -> float:
        return self._deviance_at(self.results.fittedvalues)

    def null_fit(self) -> NullFit:
        mean = self._zero_mean() if self.slopes[0] is None else self._null_mean()
        return NullFit(self._deviance_at(mean))

    def _zero_mean(self) -> Array:
        mean = self._own_family.link.inverse(self.offset)
        low = -np.inf if self.family == "Gaussian" else 0
        high = 1 if self.family == "Binomial" else np.inf
        if not np.all((mean > low) & (mean < high)):
            raise BFFError(
                "This GLM has no intercept, and with its link all-zero coefficients give "
                f"an impossible mean, so it has no null model. {USE_WALD}"
            )
        return mean

    def _null_mean(self) -> Array:
        family, y, offset = self._own_family, self.response, self.offset
        if not offset.any():
            return np.full(y.shape, np.average(y, weights=self.weights))
        used = self.weights > 0
        null = type(self.model)(
            y[used],
            np.ones((used.sum(), 1)),
            family=family,
            offset=offset[used],
            var_weights=self.weights[used],
        ).fit(maxiter=500, tol=0, rtol=1e-13)
        slack = np.abs(null.model.score(null.params)) * null.bse
        if not (null.converged or slack[0] < 1e-5):
            raise BFFError(f"The null model of this GLM did not converge. {USE_WALD}")
        return family.link.inverse(null.params[0] + offset)

    @property
    def estimates_scale(self) -> bool:
        return self.scale != 1 and not isinstance(self.model.scaletype, float)

    @cached_property
    def _likelihood(self) -> _Likelihood:
        used = self.weights > 0
        data = (each[used] for each in (self.response, self.weights, self.offset))
        return _Likelihood(self._own_family, self.blocks[0].design.standard, *data)

    @property
    def standard_likelihood(self) -> _Likelihood | None:
        return self._likelihood if self.scale == 1 else None

    @cached_property
    def _equations(self) -> tuple[Array, Array]:
        """The score and expected information on standardized columns."""
        params = self.standard_params
        return self._likelihood.score(params), -self._likelihood.hessian(params)

    @cached_property
    def refit(self) -> Refit:
        """IRLS reports convergence when the deviance stalls, even after running away."""
        return Refit(squared_length(*self._equations) / self.scale, self._covariances)

    def _covariances(self) -> list[Covariances]:
        rebuilt = type(self.model)(
            self.response,
            self.exog @ self.blocks[0].design.from_standard,
            family=self._own_family,
            offset=self.offset,
            freq_weights=self.model.freq_weights,
            var_weights=self.variance_weights * self.trials,
        )
        rebuilt.scaletype, params = 1.0, self.standard_params
        # IRLS uses the expected information. Other methods may use the observed.
        options = self._equations[1], -rebuilt.hessian(params, scale=1.0, observed=True)
        plains = [np.linalg.inv(information) * self.scale for information in options]
        return [Covariances(self.sandwich.around(rebuilt, params, p), p) for p in plains]
