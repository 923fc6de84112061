"""Zero-inflated counts: an equation for the extra zeros, then one for the counts."""

from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...._record.effects import Measure
from ...registry import Role, reads
from ...regression.blocks import Block, Blocks
from ...regression.design import DesignMatrix
from ...regression.likelihood import USE_WALD
from ...regression.model import Setting
from .counts import CountFit


@reads(
    Role.MODEL,
    "statsmodels.discrete.ZeroInflatedPoisson",
    "statsmodels.discrete.ZeroInflatedNegativeBinomialP",
    "statsmodels.discrete.ZeroInflatedGeneralizedPoisson",
)
class ZeroInflatedFit(CountFit):
    @cached_property
    def blocks(self) -> Blocks:
        inflation = DesignMatrix(np.asarray(self.model.exog_infl, dtype=float))
        logit = self.model.inflation == "logit"
        measure = Measure.LOG_ODDS_RATIO if logit else Measure.COEFFICIENT
        return Blocks([Block(0, inflation, measure), Block(inflation.width, self.design)])

    def rebuilt(self, *columns: Array) -> Any:
        model, options = self.model, {}
        if self.kind != "ZeroInflatedPoisson":
            # The generalized Poisson stores one less than its p.
            stored = model.model_main.parameterization
            options["p"] = stored + 1 if "Generalized" in self.kind else stored
        return type(model)(
            self.response,
            columns[1],
            exog_infl=columns[0],
            offset=self.offset,
            inflation=model.inflation,
            **options,
        )

    @property
    def null_starts(self) -> list[Array]:
        """Extra zeros and dispersion can stand in for each other, so try several."""
        dispersion = np.full(self.params.size - self.blocks.width, 0.2)
        return [
            np.r_[odds, self.log_rate + np.logaddexp(0, odds), dispersion]
            for odds in (-2.0, 0.5)
        ]

    def zero_loglike(self) -> float:
        raise BFFError(
            f"Each part of a {self.kind} model needs a constant for an overall test. "
            + USE_WALD
        )

    @property
    def settings(self) -> list[Setting]:
        form = getattr(self.model.model_main, "parameterization", None)
        return [
            Setting("families, links or dispersion settings", form),
            *super().settings,
            Setting("inflation links", self.model.inflation),
        ]
