"""Generalised estimating equations, which have no likelihood."""

import copy
from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...._record.record import Note, note_where
from ...registry import Role, reads
from ...regression.clusters import numbered
from ...regression.model import Clusters, Covariances
from ...regression.newton import squared_length
from .family import FamilyFit


@reads(Role.MODEL, "statsmodels.genmod.GEE")
class GEEFit(FamilyFit):
    unpenalised_mark = "converged"

    @property
    def fixed(self) -> Array | None:
        constraint = self.model.constraint
        return None if constraint is None else np.atleast_2d(constraint.lhs)

    @property
    def variance_weights(self) -> Array:
        weights = self.model.weights
        return np.ones(len(self.response)) if weights is None else np.asarray(weights)

    @property
    def plain_covariance(self) -> Array | None:
        return self.results.cov_naive

    @cached_property
    def clusters(self) -> Clusters | None:
        if self.covariance_type is None:
            return None
        remark = "GEE has no use_t=True, but has cov_type='bias_reduced'."
        return Clusters(numbered(self.model.groups), remark, limit_rank=False)

    @property
    def dependence(self) -> str | None:
        return f"fall in {self.model.num_group} groups"

    def refuse_faults(self) -> None:
        if self.covariance_type is None and np.any(self.trials != 1):
            raise BFFError(
                "GEE ignores the numbers of trials in a two-column response, so its naive "
                "standard errors are wrong. Use the default cov_type='robust'."
            )
        super().refuse_faults()

    @property
    def notes(self) -> tuple[Note, ...]:
        return super().notes + note_where(
            bool(np.ptp(self.trials)),
            "GEE ignores the numbers of trials in a two-column response, so each row has "
            "equal weight. To count them, fit the proportions with weights=trials.",
            warn=True,
        )

    @cached_property
    def _twin(self) -> Any:
        """The fit on standardized columns; None if these are too tame to need it."""
        if not self.badly_scaled:
            return None
        model = self.model
        twin = type(model)(
            self.response,
            self.blocks[0].design.standard,
            model.groups,
            time=model.time,
            family=copy.copy(model.family),
            # The structure points back at the user's model, which need not be copied.
            cov_struct=copy.deepcopy(model.cov_struct, {id(model.cov_struct.model): None}),
            offset=self.offset,
            dep_data=model.dep_data,
            update_dep=model.update_dep,
            weights=model.weights,
        )
        return twin.fit(
            start_params=self.standard_params,
            cov_type=self.results.cov_type,
            ddof_scale=model.ddof_scale,
        )

    @property
    def shortfall(self) -> float:
        """The fit's own test of convergence depends on the columns' units."""
        if self._twin is None:
            return np.nan
        return squared_length(self._twin.params - self.standard_params, self._naive)

    @property
    def _naive(self) -> Array:
        return self._twin.cov_naive * self.results.scale / self._twin.scale

    def standard_covariances(self) -> list[Covariances]:
        if self._twin is None:
            return []
        used = self._twin.cov_params() if self.covariance_type else self._naive
        # The model holds its last fit's factor, which may not be this fit's.
        factors = 1.0, self.model.scaling_factor
        return [Covariances(factor * used, self._naive) for factor in factors]
