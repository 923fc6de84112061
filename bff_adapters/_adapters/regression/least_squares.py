"""Rule 7 for a least-squares fit whose library cannot be asked to fit it again."""

from functools import cached_property

import numpy as np

from ..._columns import Array
from .checks import require_residual_variance
from .clusters import group_sums
from .model import Covariances, Model, Refit
from .scaling import refuse_scaling, variances


class LeastSquares(Model):
    """Its one block's design is orthogonal to `residuals`, at the solution."""

    safe_condition = 1e6
    is_iterative = False

    @property
    def residuals(self) -> Array:
        raise NotImplementedError

    @property
    def weighted_residuals(self) -> Array:
        return self.residuals

    def refuse_faults(self) -> None:
        require_residual_variance(self, self.residuals)

    @cached_property
    def _scores(self) -> Array:
        return self.blocks[0].design.standard * self.residuals[:, None]

    @cached_property
    def refit(self) -> Refit:
        score = self._scores.sum(axis=0)
        distance = float(score @ score / (self.residuals @ self.residuals))
        return Refit(distance, self._covariances)

    @property
    def _plain(self) -> Array:
        return np.eye(self.blocks.rank) * np.mean(self.residuals**2) / len(self.residuals)

    @property
    def plain_covariance(self) -> Array:
        back = self.blocks[0].design.from_standard
        return back @ self._plain @ back.T

    def _covariances(self) -> list[Covariances]:
        """Rescaled to match the fit's own, since libraries correct for df differently."""
        design, scores = self.blocks[0].design, self._scores
        shapes = [self._plain]
        if self.covariance_type:
            if self.clusters is not None:
                scores = group_sums(self.clusters.groups, scores)
            shapes.append(scores.T @ scores)
        theirs, options = np.diag(self.covariance), []
        for shape in shapes:
            ratios = theirs / variances(shape, design.from_standard)
            options.append(Covariances(shape * np.nanmedian(ratios), self._plain))
            if np.nanmax(ratios) < 1.02 * np.nanmin(ratios):
                return options[-1:]
        if not self.covariance_type:
            return options
        # It may be of a kind that is not rebuilt here, such as one with lags.
        if design.collinearity > 1e5 or design.condition > 1e12:
            refuse_scaling(self, "its robust covariance cannot be confirmed")
        return []
