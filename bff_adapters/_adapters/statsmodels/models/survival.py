"""Cox's proportional hazards model."""

from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array, Mask, Positions
from ...._errors import BFFError, show
from ...._record.meaning import Basis, Measure
from ...._record.record import Note, note_where
from ...registry import Role, reads
from ...regression.clusters import numbered
from ...regression.cox import score_residuals
from ...regression.design import DesignMatrix
from ...regression.model import Clusters, Covariances, Setting
from ...regression.scaling import badly_scaled, is_free_maximum
from .maximum import MaximumLikelihoodFit


@reads(Role.MODEL, "statsmodels.duration.PHReg")
class PHRegFit(MaximumLikelihoodFit):
    centred = True
    measure = Measure.LOG_HAZARD_RATIO
    # n counts events, whether or not they are clustered.
    dependence = None

    @cached_property
    def _events(self) -> Mask:
        """statsmodels censors every other code."""
        return self.model.status == 1

    @cached_property
    def n(self) -> float:
        return float(self._events.sum())

    @cached_property
    def _strata(self) -> list[Positions]:
        """The rows of each stratum."""
        if self.model.strata is None:
            return [np.arange(len(self.response))]
        order = np.argsort(self.model.strata, kind="stable")
        return np.split(
            order, np.unique(self.model.strata[order], return_index=True)[1][1:]
        )

    @property
    def _efron(self) -> bool:
        return bool(self.model.ties == "efron")

    def refuse_unreadable(self) -> None:
        super().refuse_unreadable()
        if len(self._strata) == 1 or not np.all(np.isfinite(self.exog)):
            return
        within = self.exog.copy()
        for rows in self._strata:
            within[rows] -= self.exog[rows[0]]
        if (design := DesignMatrix(within)).rank < self.blocks.rank:
            name = self.column_names[int(np.argmax(design.aliased))]
            raise BFFError(
                f"The strata absorb {show(name)}, which alone or with other columns is "
                "constant within each. That spoils the standard errors: drop it, and refit."
            )

    def _event_times(self, rows: Positions) -> Array:
        return self.response[rows][self._events[rows]]

    @property
    def notes(self) -> tuple[Note, ...]:
        rows, entry = len(self.response), self.model.entry
        codes = set(np.unique(self.model.status).tolist())
        return (
            *self.correction,
            Note(
                f"By default n is the number of events, {self.n:.0f} in {rows} rows.",
                basis=Basis.N,
            ),
            *note_where(
                bool(codes - {0, 1}),
                "Only status 1 is an event; statsmodels censors every other code. For "
                "R's coding of 1 and 2, pass status == 2.",
                caution="events may be miscoded" if 0 not in codes else "",
            ),
            *note_where(
                entry is not None
                and any(
                    np.isin(entry[s], self._event_times(s)).any() for s in self._strata
                ),
                "Some entry times equal event times. statsmodels has those rows at risk at "
                "that moment, unlike R and Stata, so a subject split into intervals counts "
                "twice. Add a small amount to entry, and refit.",
                caution="entry times tie with event times",
            ),
        )

    @cached_property
    def _group_labels(self) -> Array | None:
        if hasattr(self.results, "groups"):
            return self.results.groups
        # Before statsmodels 0.15 only the model has them, from whichever fit came last.
        plain = np.diag(np.linalg.pinv(-self.model.hessian(self.params), rcond=0))
        if np.allclose(np.diag(self.covariance), plain, rtol=1e-4, atol=0):
            return None
        sound = is_free_maximum(self) and not (badly_scaled(self) or self.separated)
        if self.model.groups is None and sound:
            raise BFFError(
                "This PHReg fit seems to be clustered, but a later fit of its model has "
                "erased the groups. Build the model again, and refit."
            )
        return self.model.groups

    @property
    def covariance_type(self) -> str | None:
        return None if self._group_labels is None else "cluster"

    @property
    def plain_covariance(self) -> Array | None:
        return np.linalg.pinv(-self.model.hessian(self.params), rcond=0)

    @cached_property
    def clusters(self) -> Clusters | None:
        if self._group_labels is None:
            return None
        return Clusters(numbered(self._group_labels), "PHReg has no use_t=True.")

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

    def rebuilt(self, *columns: Array) -> Any:
        model = self.model
        return type(model)(
            self.response,
            columns[0],
            status=model.status,
            entry=model.entry,
            strata=model.strata,
            offset=model.offset,
            ties=model.ties,
        )

    def _covariances(self) -> list[Covariances]:
        plain: Array = np.linalg.pinv(self.information).astype(float)
        if self.clusters is None:
            return [Covariances(plain, plain)]
        group = self.clusters.groups
        columns, time = self.standard_model.exog, self.response
        entry = np.zeros(len(time)) if self.model.entry is None else self.model.entry
        predictor = columns @ self.standard_params + self.offset
        scores = np.zeros((self.clusters.size, self.blocks.rank))
        for rows in self._strata:
            span = entry[rows], time[rows], self._events[rows]
            residuals = score_residuals(columns[rows], predictor[rows], *span, self._efron)
            np.add.at(scores, group[rows], residuals)
        return [Covariances(plain @ scores.T @ scores @ plain, plain)]

    def correct(self) -> None:
        """statsmodels' clustered covariance is right only in the plainest cases."""
        if not np.all(np.isfinite(self.params)) or self._group_labels is None:
            return
        if not is_free_maximum(self) or self.separated:
            return
        to_user = self.blocks[0].design.from_standard
        covariance = to_user @ self._covariances()[0].used @ to_user.T
        right, theirs = self.params / np.sqrt(np.diag(covariance)), self.reported[0]
        agree = np.isclose(theirs, right, rtol=1e-4, atol=1e-6)
        if np.all(agree | ~(np.abs(right) < 1e4)):
            return
        if np.all(np.isnan(theirs)):
            fault = "fails on rows that are never at risk at an event"
        elif self._efron and len(set(self.response[self._events])) < self.n:
            fault = "ignores Efron's correction for ties"
        elif badly_scaled(self) and self.model.entry is None and self.model.strata is None:
            return
        else:
            fault = "is wrong for this fit"
        text = (
            f"PHReg's clustered covariance {fault}. These standard errors are corrected, "
            "so the tests differ from its own."
        )
        self.replace(self.params, covariance, Note(text))
