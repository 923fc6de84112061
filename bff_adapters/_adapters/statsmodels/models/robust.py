"""Robust and quantile regression, both fitted by reweighted least squares."""

from functools import cached_property

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...registry import Role, reads
from ...regression.checks import require_residual_variance
from ...regression.model import Covariances, Refit
from ...regression.scaling import VISIBLE, badly_scaled, is_free_maximum
from .base import StatsmodelsFit


class ReweightedFit(StatsmodelsFit):
    copes_with_aliases = True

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

    def refuse_faults(self) -> None:
        require_residual_variance(self, self.results.resid)


@reads(Role.MODEL, "statsmodels.robust.RLM")
class RobustFit(ReweightedFit):
    safe_condition = 1e6

    @property
    def steps(self) -> list[Array]:
        return self.results.fit_history["params"]

    def refuse_faults(self) -> None:
        super().refuse_faults()
        if not self.results.scale > 1e-8 * np.std(self.results.resid):
            raise BFFError(
                "This RLM fit's scale is zero but for rounding, because it fits most rows "
                "exactly, so it has no standard errors. Use a model for discrete data."
            )

    @property
    def converged(self) -> bool:
        """statsmodels stops early when the response is large, so ask `refit`."""
        return self.refit.distance < VISIBLE if is_free_maximum(self) else super().converged

    @cached_property
    def _influence(self) -> tuple[Array, Array]:
        """Huber's psi at each residual, and its slope."""
        residuals = self.results.resid / self.results.scale
        return self.model.M.psi(residuals), self.model.M.psi_deriv(residuals)

    @cached_property
    def refit(self) -> Refit:
        psi = self._influence[0]
        score = self.blocks[0].design.standard.T @ psi
        return Refit(float(score @ score / (psi @ psi)), self._covariances)

    def _covariances(self) -> list[Covariances]:
        """Huber's three estimates (Robust Statistics, 1981, section 7.6)."""
        (psi, slope), n, rank = self._influence, self.n, self.blocks.rank
        columns, mean = self.blocks[0].design.standard, slope.mean()
        k = 1 + rank / n * slope.var() / mean**2
        spread = psi @ psi / (n - rank) * self.results.scale**2
        inverse = np.linalg.pinv((columns.T * slope) @ columns)
        shapes = (
            k**2 / mean**2 * np.eye(rank) / n,
            k / mean * inverse,
            n / k * inverse @ inverse,
        )
        return [Covariances(spread * shape, spread * shape) for shape in shapes]


@reads(Role.MODEL, "statsmodels.regression.QuantReg")
class QuantileFit(ReweightedFit):
    @property
    def steps(self) -> list[Array]:
        return self.results.history["params"]

    def refuse_faults(self) -> None:
        super().refuse_faults()
        # statsmodels treats residuals under 1e-6 as ties, whatever the response's units.
        if np.std(self.results.resid) < 1e-2 and self._distance > VISIBLE:
            raise BFFError(
                "This QuantReg fit's estimates do not minimise its loss, because the "
                "response is so small. Rescale it, as in y / y.std(), and refit."
            )

    @cached_property
    def _distance(self) -> float:
        """From a fit to standardized data, on the scale of a likelihood ratio."""
        q, residuals = self.results.q, self.results.resid
        unit = np.std(residuals)
        columns = self.blocks[0].design.standard
        again = type(self.model)(self.response / unit, columns).fit(q)
        theirs, least = (e @ (q - (e < 0)) for e in (residuals / unit, again.resid))
        excess = 2 * max(theirs - least, 0)
        moved = np.sum((residuals / unit - again.resid) ** 2) / again.sparsity
        # The loss has flat parts and kinks, so either measure alone can mislead.
        return float(min(excess, moved) / (q * (1 - q) * again.sparsity))

    @property
    def refit(self) -> Refit:
        return Refit(self._distance, self._covariances) if badly_scaled(self) else Refit()

    def _covariances(self) -> list[Covariances]:
        """The fit does not record whether its vcov was "robust" or "iid"."""
        q, columns = self.results.q, self.blocks[0].design.standard
        squares = np.where(self.results.resid > 0, q, 1 - q) ** 2
        shapes = (
            (columns.T * squares) @ columns / self.n,
            q * (1 - q) * np.eye(self.blocks.rank),
        )
        spread = self.results.sparsity**2 / self.n
        return [Covariances(spread * shape, spread * shape) for shape in shapes]
