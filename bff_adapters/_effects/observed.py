"""The samples' effects, with their confidence intervals."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .._columns import Array, Column, choose, constant_like
from .._record.record import Family, matches
from .._scales.scale import Scale
from .form import kernel_form


class Observed(NamedTuple):
    """Effects and the ends of their intervals, as signed sizes on `scale`."""

    scale: Scale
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
        low, high = self.scale.effect(self.low), self.scale.effect(self.high)
        if self.scale.directed:
            return low, high
        spans_null = (self.low < 0) & (self.high > 0)
        return np.where(spans_null, 0.0, np.minimum(low, high))[()], np.maximum(low, high)


def flat_dfs(scale: Scale) -> tuple[Array, Array]:
    """Each test's df, as an F's."""
    stat, size = kernel_form(scale.record), scale.record.size
    return np.full(size, stat.k, dtype=float), np.full(size, stat.m, dtype=float)


@np.errstate(all="ignore")
def observed_on(scale: Scale, level: float = 0.95) -> Observed:
    low, high = scale.size_interval(*flat_dfs(scale), level)
    size = np.copysign(scale.observed_size, scale.root)
    if not scale.directed:
        low, high = np.where(size < 0, (-high, -low), (low, high))
    ends = (np.reshape(end, np.shape(size)) + 0 * size for end in (low, high))
    return Observed(scale, size, *ends)


def by_chance(scale: Scale) -> Scale:
    """The same tests, with statistics of the size that is typical under H0."""
    record = scale.record
    typical = choose(matches(record.family, Family.CHI2), record.df, 1.0)
    return type(scale)(
        replace(record, statistic=constant_like(0.0, record.statistic) + typical)
    )
