"""Correlations and shares of variance, which rest on a t's or an F's df."""

from typing import ClassVar

import numpy as np

from .._columns import Column, Rows, choose, pick
from .._record.meaning import Basis
from .._record.record import Family, matches
from .._types import EffectSize
from . import words
from .axes import FractionAxis
from .scale import Scale


class Correlation(Scale):
    key: ClassVar[EffectSize] = "r"
    basis, default_omega = Basis.DF, 0.1
    needs = "a t, or an F on 1 df"
    axis, describe = FractionAxis(plausible=0.99), words.correlations

    def lacking(self) -> Column:
        family = self.record.family
        one_df = matches(family, Family.F) & (self.record.df == 1)
        return ~(one_df | matches(family, Family.T))

    def unit(self, rows: Rows = ()) -> Column:
        """k + m + 1, as Cohen (1988) has it: n for a one-way ANOVA or a correlation."""
        record = self.record
        is_f = matches(pick(record.family, rows), Family.F)
        return pick(record.df, rows) + (choose(is_f, pick(record.df_denom, rows), 1.0) + 1)

    def size(self, omega: Column) -> Column:
        return omega / np.sqrt((1 - omega) * (1 + omega))

    def omega(self, size: Column) -> Column:
        # size / sqrt(1 + size²), in a form that is 1 at infinity.
        return np.tanh(np.arcsinh(size))

    def signed_size(self, effect: Column) -> tuple[Column, Column]:
        return self.size(effect), ((1 - effect) * (1 + effect)) ** -1.5


class VarianceShare(Correlation):
    key, default_omega = "eta2", 0.01
    needs = "a t or an F"
    describe = words.shares_of_variance

    def lacking(self) -> Column:
        family = self.record.family
        return np.logical_not(matches(family, Family.F) | matches(family, Family.T))

    def size(self, omega: Column) -> Column:
        return np.sqrt(omega / (1 - omega))

    def omega(self, size: Column) -> Column:
        return super().omega(size) ** 2

    def signed_size(self, effect: Column) -> tuple[Column, Column]:
        size = self.size(effect)
        return size, 0.5 / (size * (1 - effect) ** 2)
