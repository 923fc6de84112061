"""The equations of a fit, and what follows from their designs alone."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..._columns import Mask
from ..._record.meaning import Measure
from .design import DesignMatrix


class Block(NamedTuple):
    """The coefficients of one equation."""

    start: int
    design: DesignMatrix
    # What its coefficients are, if not the fit's own `measure`.
    measure: Measure | None = None

    @property
    def places(self) -> slice:
        return slice(self.start, self.start + self.design.width)


class Blocks(tuple[Block, ...]):
    @property
    def width(self) -> int:
        """The number of coefficients."""
        return self[-1].places.stop

    @cached_property
    def rank(self) -> int:
        return sum(block.design.rank for block in self)

    @property
    def full_rank(self) -> bool:
        return self.rank == self.width

    @cached_property
    def aliased(self) -> Mask:
        """Which coefficients are not estimable."""
        return np.concatenate([block.design.aliased for block in self])

    @property
    def condition(self) -> float:
        return max(block.design.condition for block in self)

    @property
    def collinearity(self) -> float:
        return max(block.design.collinearity for block in self)
