"""Logit and probit regression."""

from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...._record.meaning import Measure
from ...registry import Role, reads
from ...regression.blocks import Blocks
from ...regression.separation import separates_shares
from .discrete import DiscreteFit


class BinaryFit(DiscreteFit):
    @cached_property
    def fractional(self) -> bool:
        return not np.all(np.isin(self.response, (0, 1)))

    def rebuilt(self, *columns: Array) -> Any:
        return self.with_columns(columns[0])

    @cached_property
    def weighted_blocks(self) -> Blocks:
        predictor = self.exog @ self.params + self.offset
        variance = self.model.cdf(predictor) * self.model.cdf(-predictor)
        return self.weighted_by(np.nan_to_num(self.model.pdf(predictor) ** 2 / variance))

    @property
    def weighted_residuals(self) -> Array:
        mean = self.model.predict(self.params)
        return np.nan_to_num((self.response - mean) / np.sqrt(mean * (1 - mean)))

    @property
    def separated(self) -> bool:
        return separates_shares(self.exog, self.response, self.model.predict(self.params))


@reads(Role.MODEL, "statsmodels.discrete.Probit")
class ProbitFit(BinaryFit):
    def refuse_faults(self) -> None:
        if self.fractional:
            raise BFFError(
                "Probit's likelihood holds only for a response of 0 and 1, but this has "
                "fractions. Use GLM with family=Binomial(links.Probit())."
            )


@reads(Role.MODEL, "statsmodels.discrete.Logit")
class LogitFit(BinaryFit):
    measure = Measure.LOG_ODDS_RATIO

    def rebuilt(self, *columns: Array) -> Any:
        """For a fractional response, Logit's estimates are right but its loglike is not."""
        from statsmodels.genmod.families import Binomial
        from statsmodels.genmod.generalized_linear_model import GLM

        if not self.fractional:
            return super().rebuilt(*columns)
        return GLM(self.response, columns[0], Binomial(), offset=self.offset)

    @cached_property
    def likelihood(self) -> Any:
        return self.rebuilt(self.exog) if self.fractional else self.model
