"""Ordinal regression, whose thresholds follow its coefficients."""

from typing import Any

import numpy as np
from scipy.special import expit

from ...._columns import Array
from ...._record.meaning import Measure
from ...registry import Role, reads
from ...regression.model import NullFit, Setting
from ...regression.separation import EXTREME, rests_on
from .discrete import DiscreteFit


@reads(Role.MODEL, "statsmodels.miscmodels.OrderedModel")
class OrderedFit(DiscreteFit):
    centred = True

    @property
    def measure(self) -> Measure:
        logistic = np.allclose(self.model.distr.cdf([-1.0, 0.5]), expit([-1.0, 0.5]))
        return Measure.LOG_ODDS_RATIO if logistic else Measure.COEFFICIENT

    def rebuilt(self, *columns: Array) -> Any:
        model = self.model
        return type(model)(self.response, columns[0], self.offset, model.distr)

    @property
    def standard_params(self) -> Array:
        """Centring the columns moves the first threshold; the rest are steps from it."""
        params, count = super().standard_params, self.blocks.width
        params[self.blocks.rank] -= self.exog.mean(axis=0) @ self.params[:count]
        return params

    def null_fit(self) -> NullFit:
        """statsmodels' null model has a closed form, but drops the offset."""
        if self.offset.any():
            return NullFit(-2 * self.zero_loglike())
        comparable = self.blocks.rank == self.results.df_model
        pvalue = float(self.results.llr_pvalue) if comparable else None
        return NullFit(-2 * float(self.results.llnull), pvalue)

    @property
    def free_start(self) -> Array:
        return self.model.start_params[self.blocks.width :]

    @property
    def settings(self) -> list[Setting]:
        link = self.model.distr.cdf(np.array([-1.0, 0.5]))
        return [Setting("families, links or dispersion settings", link), *super().settings]

    @property
    def separated(self) -> bool:
        certain = self.model.loglikeobs(self.params) > -EXTREME
        return rests_on(np.column_stack([np.ones(len(certain)), self.exog]), certain)
