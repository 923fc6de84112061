"""Linear mixed models. Only their fixed effects are tested."""

from functools import cached_property

from ...._errors import BFFError
from ...registry import Role, reads
from ...regression.model import Method, Setting
from .base import StatsmodelsFit


@reads(Role.MODEL, "statsmodels.regression.MixedLM")
class MixedFit(StatsmodelsFit):
    unpenalised_mark = "reml"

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

    @property
    def nested_method(self) -> Method:
        return Method.RATIO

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
