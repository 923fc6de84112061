"""Ordinal regression, whose thresholds follow its coefficients."""

import numpy as np

from ...._columns import Array
from ...registry import Role, reads
from ...regression.model import Setting
from ...regression.separation import EXTREME, rests_on
from .discrete import DiscreteFit


@reads(Role.MODEL, "statsmodels.miscmodels.OrderedModel")
class OrderedFit(DiscreteFit):
    centred = True

    @property
    def own_null_is_nested(self) -> bool:
        """statsmodels' null model drops the offset."""
        return not self.offset.any()

    @property
    def free_start(self) -> Array:
        return self.model.start_params[self.coefficient_count :]

    @property
    def settings(self) -> list[Setting]:
        link = self.model.distr.cdf(np.array([-1.0, 0.5]))
        return [Setting("families, links or dispersion settings", link), *super().settings]

    @property
    def separated(self) -> bool:
        certain = self.model.loglikeobs(self.params) > -EXTREME
        return rests_on(np.column_stack([np.ones(len(certain)), self.exog]), certain)
