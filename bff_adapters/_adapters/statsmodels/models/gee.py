"""Generalised estimating equations, which have no likelihood."""

import copy
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...._record.record import Note, note_where
from ...._upstream import detached, unwrapped
from ...registry import Role, reads
from ...regression.clusters import numbered
from ...regression.model import Advice, Clusters, Covariances, Refit
from ...regression.newton import squared_length
from ...regression.scaling import badly_scaled, is_free_maximum
from .family import FamilyFit


class Equations(NamedTuple):
    """One group's part in the equations, which is ``weights @ residuals``."""

    weights: Array
    # The derivatives of its means.
    slopes: Array
    residuals: Array
    # That part's variance, if the working covariance is right and rows have no weights.
    variance: Array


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

    def mean_slopes(self, exog: Array, mean: Array, theirs: Array) -> Array:
        return theirs

    def _equations(self) -> Iterator[Equations]:
        model, structure = self.model, detached(self.model.cov_struct)
        # Solving appends to this list.
        structure.cov_adjust = []
        predictor = self.exog @ self.params + self.offset
        row_weights = self.variance_weights
        for i, label in enumerate(model.group_labels):
            rows = model.group_indices[label]
            exog, mean = self.exog[rows], model.family.link.inverse(predictor[rows])
            theirs = model.mean_deriv(exog, predictor[rows])
            spread = np.sqrt(model.family.variance(mean))
            solved = structure.covariance_matrix_solve(mean, i, spread, (theirs,))[0].T
            slopes = self.mean_slopes(exog, mean, theirs)
            residuals = self.response[rows] - mean
            yield Equations(solved * row_weights[rows], slopes, residuals, solved @ theirs)

    def covariances_from_data(self) -> Covariances:
        """The sandwich, with Mancl and DeRouen's adjustment if the fit has it."""
        groups = list(self._equations())
        lengths = self.blocks[0].design.lengths
        units = np.outer(lengths, lengths)
        bread = np.linalg.pinv(sum(g.weights @ g.slopes for g in groups) / units) / units
        scores = []
        for weights, slopes, residuals, _ in groups:
            if self.covariance_type == "bias_reduced":
                left = np.eye(len(residuals)) - slopes @ bread @ weights
                residuals = np.linalg.solve(left, residuals).astype(float)
            scores.append(bread @ weights @ residuals)
        naive = bread @ sum(g.variance for g in groups) @ bread.T
        return Covariances(np.transpose(scores) @ np.array(scores), naive)

    def correct(self) -> None:
        """statsmodels takes the sandwich's bread as symmetric, which weights can spoil."""
        if self.model.weights is None or self.covariance_type is None:
            return
        if not np.all(np.isfinite(self.covariance)) or not is_free_maximum(self):
            return
        right = self.covariances_from_data().used * self.model.scaling_factor
        if not np.allclose(np.diag(right), np.diag(self.covariance), rtol=1e-4, atol=0):
            note = Note(
                "statsmodels' robust covariance is wrong for these weights. This one is "
                "corrected, so its own tests differ."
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
        """The fit's own test of convergence depends on the units."""
        if self.results.converged and not badly_scaled(self):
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
        if self.correction:
            used = type(self)(unwrapped(again)).covariances_from_data().used
        # The model holds its last fit's factor, which may not be this fit's.
        options = [Covariances(each * used, naive) for each in (1.0, model.scaling_factor)]
        distance = squared_length(again.params - self.standard_params, naive)
        return Refit(distance, lambda: options)
