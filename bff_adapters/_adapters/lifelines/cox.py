"""lifelines' Cox model, whose robust errors and null model are checked here."""

from functools import cached_property
from typing import Any

import numpy as np

from ..._columns import Array, Mask, Positions
from ..._errors import BFFError
from ..._record.pvalues import tail_area
from ..._record.record import Family, Note, note_where
from ..._upstream import holds, private
from ..extraction import floats
from ..registry import Role, reads
from ..regression.cox import null_log_likelihood, score_residuals
from ..regression.model import Model, NullFit
from ..regression.scaling import refuse_scaling
from .survival import SurvivalFit, is_known_release


class CoxPHFit(SurvivalFit):
    """lifelines keeps its linear predictor, so that is checked as one covariate."""

    @cached_property
    def _rows(self) -> Any:
        """Each row's partial hazard, sorted by stratum and time."""
        return private(self.source, "_predicted_partial_hazards_")

    @cached_property
    def _strata(self) -> list[Positions]:
        rows = np.arange(len(self._rows))
        if self.source.strata is None:
            return [rows]
        return np.split(rows, np.flatnonzero(np.diff(self._rows.index.factorize()[0])) + 1)

    @cached_property
    def _spans(self) -> tuple[Array, Array, Mask]:
        """Each row's first and last moments at risk, and its event."""
        fit, time = self.source, floats(self.source.durations)
        entry = np.full(time.size, -np.inf) if fit.entries is None else floats(fit.entries)
        return np.nextafter(entry, np.inf), time, floats(fit.event_observed) != 0

    @cached_property
    def _information(self) -> float:
        """The information about the linear predictor's coefficient, which is 1."""
        return float(self.params @ np.linalg.solve(self.plain_covariance, self.params))

    @cached_property
    def _predictor(self) -> Array | None:
        """None if it is lost in rounding, or lifelines mixed up rows with one label."""
        predictor = np.log(floats(self._rows["P"]))
        kept = self.source.durations.index.is_unique and np.isfinite(predictor).all()
        return predictor if kept and self._information > 1e-16 else None

    def _scores(self, entry: Array, time: Array, event: Mask) -> Array:
        """Each row's score for the linear predictor. If that is lost, noise stands in."""
        column = predictor = self._predictor
        if column is None or predictor is None:
            column, predictor = np.sin(np.arange(time.size) ** 2.0), np.zeros(time.size)
        scores = np.empty(time.size)
        for rows in self._strata:
            spans = entry[rows], time[rows], event[rows]
            scores[rows] = score_residuals(
                column[rows, None], predictor[rows], *spans, True, self._weights[rows]
            )[:, 0]
        return scores

    @cached_property
    def _right_scores(self) -> Array:
        return self._scores(*self._spans)

    @property
    def converged(self) -> bool:
        """At the maximum, the score is 0 in every direction."""
        if self._predictor is None:
            return True
        distance = self._right_scores.sum() ** 2 / self._information
        return bool(distance < 1e-3 * max(self._weights.mean(), 1))

    def null_fit(self) -> NullFit:
        """lifelines' own null model is right only if the fit started from 0."""
        (entry, time, event), null = self._spans, 0.0
        for rows in self._strata:
            spans = entry[rows], time[rows], event[rows]
            null += null_log_likelihood(*spans, self._weights[rows])
        ratio = 2 * (self.source.log_likelihood_ - null)
        if holds(self.source, "_ll_null_"):
            return NullFit(ratio, float(self.source.log_likelihood_ratio_test().p_value))
        text = (
            "After an initial_point, lifelines' likelihood ratio has the wrong null model. "
            "This one has the right one."
        )
        return NullFit(ratio, notes=(Note(text),))

    @cached_property
    def _their_scores(self) -> Array:
        """As lifelines has them: with no entry times, and tied rows taken in turn."""
        order = np.arange(float(self._weights.size))
        return self._scores(np.zeros_like(order), order, self._spans[2])

    def _spread_of(self, scores: Array) -> float:
        if self.clusters is not None:
            scores = floats(np.bincount(self.clusters.groups, scores))
        return float(np.linalg.norm(scores))

    @cached_property
    def _errors(self) -> Array:
        """A lone covariate is the linear predictor, so its error can be recomputed."""
        theirs = floats(self.source.standard_errors_)
        if not self._is_recomputed:
            return theirs
        right = (
            np.abs(self.params) * self._spread_of(self._right_scores) / self._information
        )
        return theirs if np.allclose(right, theirs, rtol=1e-5, atol=0) else right

    @property
    def _is_recomputed(self) -> bool:
        lone = self.covariance_type is not None and self.params.size == 1
        return lone and self._predictor is not None

    @property
    def _is_corrected(self) -> bool:
        return bool(np.any(self._errors != floats(self.source.standard_errors_)))

    @property
    def reported(self) -> tuple[Array, Array]:
        if not self._is_corrected:
            return super().reported
        z = self.params / self._errors
        return z, tail_area(Family.Z, z, np.nan, np.nan, 0)

    @property
    def _enters_late(self) -> bool:
        entry, time, event = self._spans
        return bool(event.any() and entry.max() > time[event].min())

    @property
    def _has_ties(self) -> bool:
        _, time, event = self._spans
        return bool(np.isin(time, time[event]).sum() > np.unique(time[event]).size)

    @property
    def _ignored(self) -> str:
        return "entry times" if self._enters_late else "tied times"

    def refuse_faults(self) -> None:
        if 1e4 < self._collinearity <= 1e11 and not (self.converged or self.separated):
            refuse_scaling(self, "it did not converge")
        super().refuse_faults()

    @cached_property
    def _errors_matter(self) -> bool:
        """Whether lifelines' way of making the scores would spoil the robust errors."""
        if self.covariance_type is None or self._is_recomputed:
            return False
        theirs, right = self._their_scores, self._right_scores
        ratio = self._spread_of(theirs) / self._spread_of(right)
        # Scores that are far out can give the right error in one direction by chance.
        gap = np.linalg.norm(theirs - right) / np.linalg.norm(right)
        return bool(abs(ratio - 1) > 0.02 or gap > 0.25)

    def _refuse_wrong_errors(self) -> None:
        if self._errors_matter and is_known_release():
            raise BFFError(
                f"lifelines' robust standard errors ignore {self._ignored}, which matter "
                "here, and it keeps too little to correct them. Fit "
                "statsmodels' PHReg(..., ties='breslow') with fit(groups=...), or refit "
                "without robust and cluster_col if the rows are independent and unweighted."
            )

    @property
    def notes(self) -> tuple[Note, ...]:
        theirs = self.source.standard_errors_.iloc[0]
        return (
            *super().notes,
            *note_where(
                self._is_corrected,
                f"lifelines' robust standard error, {theirs:.4g}, ignores {self._ignored}. "
                f"This test uses the right one, {self._errors[0]:.4g}.",
            ),
            *note_where(
                self._errors_matter,
                f"Up to release 0.30, lifelines' robust standard errors ignore "
                f"{self._ignored}, which matter here. Check that this one has mended that.",
                caution="the robust errors may be wrong",
            ),
            *note_where(
                self.covariance_type is not None
                and is_known_release()
                and self.params.size > 1
                and (self._has_ties or self._enters_late),
                f"lifelines' robust standard errors ignore {self._ignored}. That matters "
                "little here for the covariates together, but each one's error may be a "
                "few percent from that of R's coxph.",
            ),
        )


@reads(Role.FIT, "lifelines.CoxPHFitter")
def read_fit(source: Any, argument: str) -> Model:
    """With a spline or piecewise baseline, it has a full likelihood."""
    partial = source.baseline_estimation_method == "breslow"
    return (CoxPHFit if partial else SurvivalFit)(source, argument)
