"""Least squares: OLS, WLS and GLS."""

from functools import cached_property

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...._record.meaning import EffectKind
from ...._record.record import Note, note_where
from ...registry import Role, reads
from ...regression.blocks import Block, Blocks
from ...regression.checks import require_positive_weights, require_residual_variance
from ...regression.design import DesignMatrix
from ...regression.model import Covariances, Method, NullFit, Refit, Setting
from ...regression.scaling import badly_scaled, refuse_scaling
from .base import StatsmodelsFit
from .sandwich import FIXED_SCALE


@reads(Role.MODEL, "statsmodels.regression.OLS")
class LinearFit(StatsmodelsFit):
    copes_with_aliases = True

    def refuse_unreadable(self) -> None:
        super().refuse_unreadable()
        if self.response.ndim > 1:
            raise BFFError(
                f"This {self.kind} fit has {self.response.shape[1]} response columns. Fit "
                "one numeric response at a time; for a categorical one use Logit or "
                "MNLogit."
            )

    @cached_property
    def _their_condition(self) -> float:
        """Of the weighted columns, from the fit's own factorisation."""
        sizes = getattr(self.model, "wexog_singular_values", np.zeros(0))
        return sizes.max() / sizes.min() if sizes.size == self.exog.shape[1] else np.inf

    @property
    def design(self) -> DesignMatrix:
        return DesignMatrix(self.exog, well_conditioned=self._their_condition < 1e9)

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
    def _scale_is_fixed(self) -> bool:
        return self.sandwich.asked in FIXED_SCALE

    @property
    def estimates_scale(self) -> bool:
        return not self._scale_is_fixed

    @cached_property
    def weighted_blocks(self) -> Blocks:
        if not self.whitened:
            return self.blocks
        return Blocks([Block(0, DesignMatrix(self.model.wexog))])

    @property
    def weighted_residuals(self) -> Array:
        return self.results.wresid

    @property
    def effect_kind(self) -> EffectKind:
        plain = self.covariance_type is None and not self._scale_is_fixed
        return (
            EffectKind.USUAL if plain and not self.whitened else EffectKind.PER_OBSERVATION
        )

    @property
    def use_f(self) -> bool:
        """As for `fvalue`, under any covariance, unless the variance is known."""
        return self.use_t or not self._scale_is_fixed

    @property
    def comparison(self) -> Method:
        return Method.F if self.use_f else Method.RATIO

    @property
    def deviance(self) -> float:
        return float(self.results.ssr)

    def null_fit(self) -> NullFit:
        results = self.results
        total = results.centered_tss if results.k_constant else results.uncentered_tss
        pvalue = None if self._scale_is_fixed else float(results.f_pvalue)
        return NullFit(float(total), pvalue)

    @property
    def scale(self) -> float:
        if self._scale_is_fixed:
            return float(self.results.cov_kwds["scale"])
        return float(self.results.mse_resid)

    @property
    def _absorbed(self) -> float:
        """The df that the user took from `model.df_resid`, for effects swept out."""
        return float(self.n - self.model.rank - self.results.df_resid)

    @property
    def settings(self) -> list[Setting]:
        fix = "Take the same number from each model's df_resid."
        return [Setting("numbers of absorbed df", self._absorbed, fix)]

    def refuse_faults(self) -> None:
        weights = getattr(self.model, "weights", 1)
        require_positive_weights(weights)
        if not self._scale_is_fixed:
            # The fit has usually cached wresid, and not resid.
            residuals = self.results.resid if self.whitened else self.results.wresid
            require_residual_variance(self, residuals)
        if self.model.rank != self.blocks.rank:
            refuse_scaling(
                self,
                f"statsmodels took their rank as {self.model.rank}, not {self.blocks.rank}",
            )

    @property
    def notes(self) -> tuple[Note, ...]:
        return (
            *note_where(
                self._absorbed != 0,
                f"The residual df were set to {self.results.df_resid:.10g} by hand, as "
                "for absorbed fixed effects.",
            ),
            *note_where(self._scale_is_fixed, f"The scale is fixed at {self.scale:.4g}."),
            *note_where(
                self._scale_is_fixed and self.use_t,
                "A known variance calls for z and chi2 tests, but this fit uses t and F. "
                "Refit with use_t=False.",
                caution="a known variance treated as estimated",
            ),
            *note_where(
                self.sandwich.asked.upper() in ("HC2", "HC3") and self._has_exact_rows(),
                f"Some rows have leverage 1 (such as a category with one row), where "
                f"{self.sandwich.asked} divides zero by zero. The standard errors that "
                "depend on them are rounding error. Drop those rows, or use HC1.",
                caution="some rows have leverage 1",
            ),
        )

    def _has_exact_rows(self) -> bool:
        basis = DesignMatrix(self.model.wexog).standard
        return bool(np.max(np.sum(basis**2, axis=1)) > (1 - 1e-7) * len(basis))

    @cached_property
    def refit(self) -> Refit:
        from statsmodels.regression.linear_model import OLS

        design, condition = self.blocks[0].design, self._their_condition
        if condition < 1e3 or (condition < 1e9 and design.collinearity < 100):
            return Refit()
        if condition > 1e9 and not badly_scaled(self) and design.aliases.size:
            return Refit()
        model = OLS(self.model.wendog, self.model.wexog @ design.from_standard)
        model.df_resid = self.results.df_resid
        again = model.fit(**self.sandwich.options)
        gap = model.exog @ (again.params - self.standard_params)
        distance = gap @ gap / (self.scale if self._scale_is_fixed else again.scale)
        plain = again.normalized_cov_params * self.scale
        used = again.cov_params() if self.covariance_type else plain
        # Weights can spoil the scaling of columns that look tame.
        return Refit(float(distance), lambda: [Covariances(used, plain)], always=True)


@reads(Role.MODEL, "statsmodels.regression.WLS")
class WeightedFit(LinearFit):
    @property
    def whitened(self) -> bool:
        return bool(np.any(self.model.weights != 1))

    @property
    def settings(self) -> list[Setting]:
        return [*super().settings, Setting("weights", self.model.weights)]


@reads(Role.MODEL, "statsmodels.regression.GLS")
class GLSFit(LinearFit):
    whitened = True

    @property
    def dependence(self) -> str | None:
        correlated = np.ndim(self.model.sigma) == 2
        return super().dependence or ("are correlated" if correlated else None)

    @property
    def settings(self) -> list[Setting]:
        return [*super().settings, Setting("error covariances (sigma)", self.model.sigma)]


@reads(Role.MODEL, "statsmodels.regression.GLSAR")
class AutocorrelatedFit(LinearFit):
    """Its first rows serve only as lags, so it is read through its whitened data."""

    whitened = True
    dependence = "are correlated"

    def refuse_unreadable(self) -> None:
        super().refuse_unreadable()
        gram, unscaled = self.exog.T @ self.exog, self.results.normalized_cov_params
        if self._their_condition < 1e5 and not np.allclose(
            gram @ unscaled, np.eye(len(gram)), atol=1e-4
        ):
            raise BFFError(
                "A later fit has changed this GLSAR model's rho, which spoils this fit's "
                "tests. Build a new model for each fit."
            )

    @property
    def response(self) -> Array:
        return self.model.wendog

    @property
    def exog(self) -> Array:
        return self.model.wexog

    @property
    def settings(self) -> list[Setting]:
        fix = "Fix rho for both, or use bff(full, hypothesis=...)."
        return [Setting("autocorrelations (rho)", self.model.rho, fix), *super().settings]
