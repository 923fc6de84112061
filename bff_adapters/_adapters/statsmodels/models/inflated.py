"""Zero-inflated counts: an equation for the extra zeros, then one for the counts."""

from functools import cached_property

import numpy as np

from ...._errors import BFFError
from ...registry import Role, reads
from ...regression.design import Design
from ...regression.likelihood import USE_WALD
from ...regression.model import Block, Setting
from .counts import CountFit


@reads(
    Role.MODEL,
    "statsmodels.discrete.ZeroInflatedPoisson",
    "statsmodels.discrete.ZeroInflatedNegativeBinomialP",
    "statsmodels.discrete.ZeroInflatedGeneralizedPoisson",
)
class ZeroInflatedFit(CountFit):
    @cached_property
    def blocks(self) -> list[Block]:
        inflation = Design(np.asarray(self.model.exog_infl, dtype=float))
        return [Block(0, inflation), Block(inflation.width, self.design)]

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
