"""Linear mixed models. Only their fixed effects are tested."""

import copy
from functools import cached_property

import numpy as np

from ...._errors import BFFError, show
from ...._record.record import Note
from ...registry import Role, reads
from ...regression.clusters import ENOUGH_CLUSTERS, leaders, numbered
from ...regression.model import Covariances, Method, Refit, Setting
from ...regression.newton import squared_length
from ...regression.scaling import badly_scaled
from .base import StatsmodelsFit


@reads(Role.MODEL, "statsmodels.regression.MixedLM")
class MixedFit(StatsmodelsFit):
    unpenalised_mark = "reml"
    comparison = Method.RATIO

    @property
    def penalised(self) -> bool:
        return (
            super().penalised
            or getattr(self.results, "cov_pen", None) is not None
            or getattr(self.model, "fe_pen", None) is not None
        )

    @property
    def dependence(self) -> str | None:
        return f"fall in {self.model.n_groups} groups"

    @cached_property
    def deviance(self) -> float:
        if self.results.reml:
            raise BFFError(
                "REML likelihoods of models with different fixed effects cannot be "
                "compared. Refit both with fit(reml=False); or bff(full, "
                "hypothesis='x = 0, z = 0') or terms(full) gives the Wald test."
            )
        # `llf` follows whatever the model was last fitted with; this model is a copy.
        self.model.reml, self.model.cov_pen = False, None
        return -2 * float(self.model.loglike(self.results.params_object, profile_fe=False))

    @property
    def settings(self) -> list[Setting]:
        model, free = self.model, self.results.freepat
        pattern = None if free is None else [free.cov_re, free.vcomp, all(free.fe_params)]
        return [
            Setting(
                "groups or random effects",
                [model.groups, model.exog_re, model.exog_vc.mats, pattern],
                "A variance gets no BFF; keep the random part equal.",
            )
        ]

    @property
    def _group_level(self) -> list[str]:
        """The predictors whose evidence comes from differences between groups."""
        leader, design = leaders(numbered(self.model.groups)), self.blocks[0].design
        random = [] if self.model.exog_re is None else list(self.model.exog_re.T)
        return [
            name
            for i, (name, column) in enumerate(zip(self.labels, self.exog.T, strict=True))
            if not design.is_constant(i)
            and any(np.array_equal(column, same) for same in (column[leader], *random))
        ]

    @property
    def notes(self) -> tuple[Note, ...]:
        groups = self.model.n_groups
        if not 1 < groups < ENOUGH_CLUSTERS or not (names := self._group_level):
            return ()
        text = (
            f"MixedLM takes its variances as known, and has no use_t=True. With only "
            f"{groups} groups, that overstates the evidence on {show(names)}. For a "
            "t test, call from_t with df = groups - group-level coefficients."
        )
        return (Note(text, caution="few groups"),)

    @cached_property
    def refit(self) -> Refit:
        if not badly_scaled(self):
            return Refit()
        model, results = self.model, self.results
        rebuilt = type(model)(
            self.response,
            self.blocks[0].design.standard,
            model.groups,
            exog_re=model.exog_re,
            exog_vc=model.exog_vc if model.k_vc else None,
            use_sqrt=model.use_sqrt,
        )
        start, free = copy.deepcopy((results.params_object, results.freepat))
        start.fe_params = self.standard_params[: self.blocks.rank]
        again = rebuilt.fit(start_params=start, reml=results.reml, free=free)
        fixed, covariance = slice(self.blocks.rank), again.cov_params()
        gap = again.fe_params - self.standard_params[fixed]
        distance = squared_length(gap, covariance[fixed, fixed])
        # A small distance does not vouch for the variances.
        distance = distance if self.converged or distance > 1e-3 else np.nan
        return Refit(distance, lambda: [Covariances(covariance, covariance)])
