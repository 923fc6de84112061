"""Conditional logit and Poisson models, in which each group's own intercept drops out."""

from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array, Positions
from ...._errors import BFFError, show
from ...._record.effects import Basis, Measure
from ...._record.record import Note
from ...registry import Role, reads
from ...regression.clusters import leaders, numbered
from ...regression.design import DesignMatrix
from ...regression.model import Setting
from .maximum import MaximumLikelihoodFit


@reads(Role.MODEL, "statsmodels.discrete.ConditionalLogit")
class ConditionalFit(MaximumLikelihoodFit):
    centred = True
    measure = Measure.LOG_ODDS_RATIO

    @cached_property
    def _leader(self) -> tuple[Positions, Positions]:
        """Each row's group, and the first row of that group."""
        group = numbered(self.model.groups)
        return group, leaders(group)

    @property
    def design(self) -> DesignMatrix:
        """Differences within the groups whose outcomes vary, which are all that count."""
        group, leader = self._leader
        varies = np.bincount(group, self.response != self.response[leader])[group] > 0
        within = (self.exog - self.exog[leader]) * varies[:, None]
        return DesignMatrix(within, centre=self.exog.mean(axis=0))

    @property
    def slopes(self) -> list[Array | None]:
        return [None]

    @cached_property
    def n(self) -> float:
        return float(self.results.nobs)

    @property
    def df_resid(self) -> float:
        return self.n - self.results.n_groups - self.blocks.rank

    @property
    def notes(self) -> tuple[Note, ...]:
        text = f"By default n is the {self.n:.0f} rows in groups whose outcome varies."
        return (Note(text, basis=Basis.N),)

    def refuse_faults(self) -> None:
        if (aliased := self.blocks[0].design.aliased).any():
            name = show(self.labels[int(np.argmax(aliased))])
            raise BFFError(
                f"The groups absorb {name}, which alone or with other columns is "
                "constant within each. Drop it, and refit."
            )

    @cached_property
    def deviance(self) -> float:
        return -2 * float(self.standard_model.loglike(self.standard_params))

    @property
    def settings(self) -> list[Setting]:
        return [*super().settings, Setting("groups", self._leader[1])]

    def rebuilt(self, *columns: Array) -> Any:
        model, options = self.model, {"offset": self.offset} if self.offset.any() else {}
        return type(model)(self.response, columns[0], groups=model.groups, **options)


@reads(Role.MODEL, "statsmodels.discrete.ConditionalPoisson")
class ConditionalPoissonFit(ConditionalFit):
    measure = Measure.LOG_RATE_RATIO
