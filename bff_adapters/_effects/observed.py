"""An observed effect, with its interval."""

from typing import NamedTuple

import numpy as np

from .._columns import Column
from .._scales.scale import Scale


class Observed(NamedTuple):
    """Effects and the ends of their intervals, as signed sizes on `scale`."""

    scale: Scale
    # As in "d = 0.5".
    name: str
    size: Column
    low: Column
    high: Column

    @property
    @np.errstate(all="ignore")
    def effect(self) -> Column:
        return self.scale.effect(self.size)

    @property
    @np.errstate(all="ignore")
    def interval(self) -> tuple[Column, Column]:
        # A square, such as eta squared, is least inside the interval.
        sizes = self.low, np.clip(0, self.low, self.high), self.high
        effects = [self.scale.effect(size) for size in sizes]
        ends = np.min(effects, axis=0), np.max(effects, axis=0)
        return self.scale.possible(ends[0]), self.scale.possible(ends[1])

    def at(self, position: int) -> "Observed":
        scale = type(self.scale)(self.scale.record.at(position))
        return Observed(scale, self.name, *(column[position] for column in self[2:]))
