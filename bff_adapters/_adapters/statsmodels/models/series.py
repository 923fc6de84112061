"""Time-series models. Only their coefficients and Wald tests are read."""

from functools import cached_property

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...._record.effects import Basis
from ...._record.record import Note
from ...._upstream import private
from ...registry import Role, reads
from ...regression.design import DesignMatrix
from ...regression.least_squares import LeastSquares
from ...regression.scaling import refuse_scaling, same_tests
from .base import StatsmodelsFit


class SeriesFit(StatsmodelsFit):
    @property
    def notes(self) -> tuple[Note, ...]:
        return (
            Note("The tests assume a stationary series, after any differencing."),
            Note(
                f"By default n is the {self.n:.0f} periods that are fitted.", basis=Basis.N
            ),
        )


@reads(Role.MODEL, "statsmodels.tsa.AutoReg", "statsmodels.tsa.ARDL")
class LaggedFit(LeastSquares, SeriesFit):
    copes_with_aliases = True

    @property
    def response(self) -> Array:
        return np.ravel(private(self.model, "_y"))

    @property
    def exog(self) -> Array:
        return private(self.model, "_x")

    @cached_property
    def residuals(self) -> Array:
        return self.response - self.exog @ self.params

    @cached_property
    def covariance_type(self) -> str | None:
        """The fit does not record it, but a plain one is a multiple of (X'X)^-1."""
        ratios = np.diag(self.covariance) / np.diag(self.plain_covariance)
        same = not self.blocks.full_rank or ratios.max() < 1.001 * ratios.min()
        return None if same else "its name is not recorded"


@reads(Role.MODEL, "statsmodels.tsa.ARIMA", "statsmodels.tsa.SARIMAX")
class StateSpaceFit(SeriesFit):
    plain_covariance = None

    def refuse_unreadable(self) -> None:
        super().refuse_unreadable()
        if not self.blocks.width:
            raise BFFError(
                f"This {self.kind} model has only variances, so nothing to test."
            )

    @property
    def design(self) -> DesignMatrix:
        names = self.results.param_names
        kept = [name for name in names if name != "sigma2" and not name.startswith("var.")]
        return DesignMatrix.nominal([name in ("const", "intercept") for name in kept])

    @property
    def response(self) -> Array:
        """The periods after those that differencing uses up, less any gaps."""
        values = self.model.endog[-self.results.nobs_effective :, 0]
        return values[~np.isnan(values)]

    @property
    def fixed(self) -> Array | None:
        held = np.isin(self.results.param_names, list(self.results.fixed_params))
        return np.eye(held.size)[held] if held[: self.blocks.width].any() else None

    @property
    def covariance_type(self) -> str | None:
        return self.results.cov_type if self.results.cov_type.startswith("robust") else None

    def refuse_faults(self) -> None:
        """Each period's score is a design on which the fit can be checked in any units."""
        if self.results.cov_type == "none":
            raise BFFError("This fit has no covariance. Refit without cov_type='none'.")
        if self.results.fixed_params:
            return
        scores = DesignMatrix(self.model.score_obs(self.params))
        if scores.rank < scores.width or scores.condition < 1e3:
            return
        count, spread = (
            self.blocks.width,
            scores.from_standard / np.sqrt(len(scores.matrix)),
        )
        right = (self.params / np.linalg.norm(spread, axis=1))[:count]
        advice = " Do the same for the series."
        if (
            self.results.cov_type == "opg"
            and not same_tests(self.reported[0][:count], right).all()
        ):
            refuse_scaling(self, "rounding has changed its standard errors", advice)
        exog = self.model.exog
        if exog is not None and DesignMatrix(np.asarray(exog, dtype=float)).condition > 1e3:
            step = scores.standard.sum(axis=0)
            if step @ step > 0.01 * len(scores.matrix) and self.results.mle_retvals:
                refuse_scaling(
                    self, "its estimates do not solve the model's equations", advice
                )
