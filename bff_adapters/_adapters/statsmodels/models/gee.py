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
from ...regression.model import Advice, Clusters, Covariances, Refit
from ...regression.newton import squared_length
from ...regression.scaling import badly_scaled, is_free_maximum
from .family import FamilyFit


def _symmetric(results: Any) -> Array:
    """The sandwich A M A'. statsmodels uses A M A, but weights can make A asymmetric."""
    bread = results.cov_naive
    return results.cov_params() @ np.linalg.solve(bread, bread.T)


@reads(Role.MODEL, "statsmodels.genmod.GEE")
class GEEFit(FamilyFit):
    unpenalised_mark = "converged"
    advice = Advice(plain="cov_type='naive'", overdispersed="cov_type='robust'")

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
        if self.covariance_type == "bias_reduced":
            remark = "Reducing its bias does not mend that."
        return Clusters(numbered(self.model.groups), remark, limit_rank=False)

    @property
    def dependence(self) -> str | None:
        return f"fall in {self.model.num_group} groups"

    def replace(self, params: Array, covariance: Array, note: Note) -> None:
        """Its standard errors come from an attribute named after the covariance."""
        name = self.results.cov_type.replace("bias_reduced", "robust_bc")
        setattr(self.results, f"cov_{name}", covariance)
        super().replace(params, covariance, note)

    def correct(self) -> None:
        if self.model.weights is None or self.covariance_type != "robust":
            return
        if not np.all(np.isfinite(self.covariance)) or not is_free_maximum(self):
            return
        right = _symmetric(self.results)
        if not np.allclose(np.diag(right), np.diag(self.covariance), rtol=1e-4, atol=0):
            note = Note(
                "statsmodels' robust covariance is wrong when weights vary within "
                "correlated groups. This one is corrected, so its own tests differ."
            )
            self.replace(self.params, right, note)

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
            caution="the numbers of trials are ignored",
        )

    @cached_property
    def refit(self) -> Refit | None:
        """The fit's own test of convergence depends on the columns' units."""
        if not badly_scaled(self):
            return Refit()
        model = self.model
        rebuilt = type(model)(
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
        again = rebuilt.fit(
            start_params=self.standard_params,
            cov_type=self.results.cov_type,
            ddof_scale=model.ddof_scale,
        )
        naive = again.cov_naive * self.results.scale / again.scale
        used = again.cov_params() if self.covariance_type else naive
        used = _symmetric(again) if self.correction else used
        # The model holds its last fit's factor, which may not be this fit's.
        options = [Covariances(each * used, naive) for each in (1.0, model.scaling_factor)]
        distance = squared_length(again.params - self.standard_params, naive)
        return Refit(distance, lambda: options)
