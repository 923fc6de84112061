"""What time-series models share, and those fitted by least squares on their lags."""

from functools import cached_property

import numpy as np

from ...._columns import Array
from ...._record.meaning import Basis
from ...._record.record import Note
from ...._upstream import private
from ...registry import Role, reads
from ...regression.least_squares import LeastSquares
from .base import StatsmodelsFit

STATIONARY = Note("The tests assume a stationary series, after any differencing.")


class SeriesFit(StatsmodelsFit):
    @property
    def notes(self) -> tuple[Note, ...]:
        return (
            STATIONARY,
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
