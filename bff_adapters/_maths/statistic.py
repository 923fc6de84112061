"""The one form in which the kernels see a z, t, chi2 or F statistic."""

from typing import NamedTuple

import numpy as np

from .._columns import Column, Rows, pick

# z and chi2 are t and F with this denominator df: exact in double precision.
INFINITE_DF = 1e150
# Past this scale the kernels hand over to their asymptotes, before overflow.
LOG_LARGEST_SCALE = 345.0


class Statistic(NamedTuple):
    """An F(k, m) statistic f, held as h = k f, so h is z², t² or chi2."""

    h: Column
    k: Column
    m: Column
    # 0 if two-sided; otherwise +1 or -1 as the sign agrees with the alternative.
    direction: Column

    def take(self, rows: Rows) -> "Statistic":
        return Statistic(*(pick(column, rows) for column in self))

    def flat(self, shape: tuple[int, ...]) -> "Statistic":
        """Broadcast to `shape` and flatten, for routines that work by subsets."""
        return Statistic(*(np.broadcast_to(column, shape).ravel() for column in self))

    def shape_with(self, other: Column) -> tuple[int, ...]:
        return np.broadcast(*self, other).shape
