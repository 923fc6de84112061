"""Conditional logit and Poisson models, in which each group's own intercept drops out."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import optimize

from ...._columns import Array, Mask, Positions
from ...._errors import BFFError, show
from ...._record.meaning import Basis, Measure
from ...._record.record import Note
from ...registry import Role, reads
from ...regression.clusters import group_sums, leaders, numbered
from ...regression.design import DesignMatrix
from ...regression.model import Advice, Counts, Setting
from .maximum import MaximumLikelihoodFit


@reads(Role.MODEL, "statsmodels.discrete.ConditionalLogit")
class ConditionalFit(MaximumLikelihoodFit):
    centred = True
    # The informative groups, in words.
    counted = "groups whose outcome varies"
    measure = Measure.LOG_ODDS_RATIO

    @cached_property
    def _group(self) -> Positions:
        return numbered(self.model.groups)

    @cached_property
    def _first(self) -> Positions:
        """For each row, the first row of its group."""
        return leaders(self._group)

    @property
    def _informative(self) -> Mask:
        """The rows of the groups whose outcomes vary."""
        differs = self.response != self.response[self._first]
        return np.bincount(self._group, differs)[self._group] > 0

    @property
    def design(self) -> DesignMatrix:
        """Differences within groups, and 0 in the groups that carry no information."""
        within = (self.exog - self.exog[self._first]) * self._informative[:, None]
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
        text = f"By default n is the {self.n:.0f} rows in {self.counted}."
        return (*self.correction, Note(text, basis=Basis.N))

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
        return [*super().settings, Setting("groups", self._first)]

    def rebuilt(self, *columns: Array) -> Any:
        model, options = self.model, {"offset": self.offset} if self.offset.any() else {}
        return type(model)(self.response, columns[0], groups=model.groups, **options)


class _Shares:
    """The likelihood of how each group's total count falls among its rows."""

    def __init__(self, counts: Array, exog: Array, offset: Array, group: Positions) -> None:
        self.counts, self.exog, self.offset, self.group = counts, exog, offset, group
        self.totals = np.bincount(group, counts)[group]

    def _log_shares(self, params: Array) -> Array:
        predictor = self.exog @ params + self.offset
        sums = np.full(self.group.max() + 1, -np.inf)
        np.logaddexp.at(sums, self.group, predictor)
        return predictor - sums[self.group]

    def loglike(self, params: Array) -> float:
        return float(self.counts @ self._log_shares(params))

    def expected(self, params: Array) -> Array:
        return np.exp(self._log_shares(params)) * self.totals

    def score(self, params: Array) -> Array:
        return (self.counts - self.expected(params)) @ self.exog

    def hessian(self, params: Array) -> Array:
        shares = np.exp(self._log_shares(params))
        means = group_sums(self.group, shares[:, None] * self.exog)
        centred = self.exog - means[self.group]
        return -centred.T * (self.totals * shares) @ centred


@reads(Role.MODEL, "statsmodels.discrete.ConditionalPoisson")
class ConditionalPoissonFit(ConditionalFit):
    measure = Measure.LOG_RATE_RATIO
    counted = "groups that have several rows, and a count above 0"
    # It has no robust covariance, but a Poisson with dummies has the same estimates.
    advice = Advice(
        overdispersed="Poisson, a dummy for each group, and cov_type='cluster' by group"
    )

    @property
    def _informative(self) -> Mask:
        group = self._group
        return ((np.bincount(group) > 1) & (np.bincount(group, self.response) > 0))[group]

    def rebuilt(self, *columns: Array) -> Any:
        return _Shares(self.response, columns[0], self.offset, self._group)

    @property
    def counts(self) -> Counts:
        kept = self._informative
        mean = self.standard_model.expected(self.standard_params)[kept]
        return Counts((self.response[kept] - mean) ** 2 / mean, 1 / mean)

    def correct(self) -> None:
        """Equal counts are evidence of no effect, but statsmodels drops their groups."""
        kept, results, design = self._informative, self.results, self.blocks[0].design
        if kept.sum() == results.nobs or not np.all(np.isfinite(self.params)):
            return
        if not self.blocks.full_rank:
            return
        model = self.standard_model
        best = optimize.minimize(
            lambda params: -model.loglike(params),
            np.zeros(design.rank),
            method="trust-exact",
            jac=lambda params: -model.score(params),
            hess=lambda params: -model.hessian(params),
            tol=1e-8,
        ).x
        groups, to_user = np.unique(self._group[kept]).size, design.from_standard
        note = Note(
            f"statsmodels drops the groups whose counts are equal but not 0 (here "
            f"{groups - results.n_groups}), which inflates its estimates. These use them, "
            "so they differ from its own."
        )
        results.nobs, results.n_groups = int(kept.sum()), groups
        self.model.loglike = self.rebuilt(self.exog).loglike
        plain = to_user @ np.linalg.pinv(-model.hessian(best)) @ to_user.T
        self.replace(to_user @ best, plain, note)
