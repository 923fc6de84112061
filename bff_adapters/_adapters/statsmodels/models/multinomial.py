"""Multinomial logit: one equation for each outcome but the first."""

from functools import cached_property
from typing import Any

from ...._columns import Array
from ...._record.meaning import Measure
from ...._upstream import private
from ...registry import Role, reads
from ...regression.blocks import Block, Blocks
from ...regression.separation import EXTREME, rests_on
from .discrete import DiscreteFit


@reads(Role.MODEL, "statsmodels.discrete.MNLogit")
class MultinomialFit(DiscreteFit):
    measure = Measure.LOG_ODDS_RATIO

    @cached_property
    def blocks(self) -> Blocks:
        design = self.design
        return Blocks([Block(j * design.width, design) for j in range(self.model.J - 1)])

    def rebuilt(self, *columns: Array) -> Any:
        return type(self.model)(self.response, columns[0])

    @cached_property
    def column_names(self) -> list[str]:
        return [str(name) for name in self.model.data.param_names] * len(self.blocks)

    @property
    def labels(self) -> list[str]:
        equations = private(self.results, "_get_endog_name")(None, None)[1]
        width = self.blocks[0].design.width
        return [
            f"{equations[i // width]}: {name}" for i, name in enumerate(self.column_names)
        ]

    @property
    def hypothesis_names(self) -> list[str]:
        return [f"y{name[0]}_{name[1]}" for name in self.model.data.cov_names]

    @property
    def separated(self) -> bool:
        chances = self.model.predict(self.results.params).T
        return any(rests_on(self.exog, chance < EXTREME) for chance in chances)
