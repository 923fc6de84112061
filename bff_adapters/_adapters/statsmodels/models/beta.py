"""Beta regression: an equation for the mean, then one for the precision."""

from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array, Positions
from ...._errors import BFFError
from ...._record.meaning import Measure
from ...._record.record import note_where
from ...registry import Role, reads
from ...regression.blocks import Block, Blocks
from ...regression.design import DesignMatrix
from ...regression.likelihood import USE_WALD
from ...regression.model import Covariances, NullFit, Setting
from .discrete import DiscreteFit
from .links import link_name


@reads(Role.MODEL, "statsmodels.othermod.BetaModel")
class BetaFit(DiscreteFit):
    # Its response is never 0 or 1.
    separated = False

    @cached_property
    def blocks(self) -> Blocks:
        mean = self.design
        precision = DesignMatrix(np.asarray(self.model.exog_precision, dtype=float))
        return Blocks([Block(0, mean), Block(mean.width, precision)])

    @property
    def tested(self) -> Positions:
        return np.arange(self.blocks[1].start)

    @property
    def measure(self) -> Measure:
        logged = {"logit": Measure.LOG_ODDS_RATIO, "log": Measure.LOG_MEAN_RATIO}
        return logged.get(link_name(self.model.link), Measure.COEFFICIENT)

    def rebuilt(self, *columns: Array) -> Any:
        model = self.model
        return type(model)(self.response, *columns, model.link, model.link_precision)

    @property
    def null_starts(self) -> list[Array]:
        mean = self.response.mean()
        precision = max(mean * (1 - mean) / self.response.var() - 1, 0.1)
        return [np.r_[self.model.link(mean), self.model.link_precision(precision)]]

    def zero_loglike(self) -> float:
        raise BFFError(
            f"Each part of a BetaModel needs a constant for an overall test. {USE_WALD}"
        )

    def null_fit(self) -> NullFit:
        null = super().null_fit()
        notes = note_where(
            self.blocks[1].design.rank > 1,
            "The test covers the precision's predictors too.",
        )
        return null._replace(notes=null.notes + notes)

    @property
    def settings(self) -> list[Setting]:
        links = [link_name(self.model.link), link_name(self.model.link_precision)]
        return [Setting("links", links)]

    def _covariances(self) -> list[Covariances]:
        """The fit does not record whether it used the expected information."""
        hessian = self.standard_model.hessian(self.standard_params, observed=False)
        expected = np.linalg.inv(-hessian)
        return [*super()._covariances(), Covariances(expected, expected)]
