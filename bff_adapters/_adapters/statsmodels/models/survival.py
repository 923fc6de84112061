"""Cox's proportional hazards model."""

from functools import cached_property

import numpy as np

from ...._record.record import Note
from ...registry import Role, reads
from ...regression.model import Method, Setting
from .base import StatsmodelsFit


@reads(Role.MODEL, "statsmodels.duration.PHReg")
class CoxFit(StatsmodelsFit):
    centred = True

    @cached_property
    def n(self) -> float:
        return float(np.sum(self.model.status))

    @property
    def notes(self) -> tuple[Note, ...]:
        rows = len(self.response)
        return (
            Note(f"By default n is the number of events, {self.n:.0f} in {rows} rows."),
        )

    @property
    def covariance_type(self) -> str | None:
        groups = getattr(self.results, "groups", self.model.groups)
        return None if groups is None else "cluster"

    @property
    def dependence(self) -> str | None:
        """n counts events, whether or not they are clustered."""
        return None

    @property
    def nested_method(self) -> Method:
        return Method.RATIO

    @cached_property
    def deviance(self) -> float:
        return -2 * float(self.model.loglike(self.params))

    @property
    def settings(self) -> list[Setting]:
        model = self.model
        return [
            *super().settings,
            Setting("event indicators", model.status),
            Setting("entry times", model.entry),
            Setting("strata", model.strata),
            Setting("methods for ties", model.ties),
        ]

    @property
    def converged(self) -> bool:
        score = self.model.score(self.params)
        return bool(score @ self.covariance @ score < 1e-4)

    @property
    def separated(self) -> bool:
        """A monotone likelihood leaves a standard error of many standard deviations."""
        return bool(np.any(self.results.bse * self.exog.std(axis=0) > 50))
