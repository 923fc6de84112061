"""Correlations and shares of variance, which rest on a t's or an F's df."""

from typing import ClassVar

import numpy as np
from scipy import special

from .._columns import Array, Column, Rows, anywhere, choose, pick
from .._record.meaning import Basis, OmegaKind
from .._record.record import Design, Family, Note, NoteKind, matches
from .._types import EffectSize
from .scale import Pooling, Scale, Words, fishers_z, round_number


class Correlation(Scale):
    key: ClassVar[EffectSize] = "r"
    basis = Basis.DF
    needs = "a t, or an F on 1 df"
    bound = 1.0
    size_units = " in Cohen's f"
    plausible = 0.99

    def lacking(self) -> Column:
        family = self.record.family
        one_df = matches(family, Family.F) & (self.record.df == 1)
        return ~(one_df | matches(family, Family.T))

    def _dfs(self, rows: Rows = ()) -> tuple[Column, Column]:
        """As an F's."""
        is_f, df = (
            matches(pick(self.record.family, rows), Family.F),
            pick(self.record.df, rows),
        )
        return choose(is_f, df, 1.0), choose(is_f, pick(self.record.df_denom, rows), df)

    def unit(self, rows: Rows = ()) -> Column:
        """Cohen's (1988) convention: n for a one-way ANOVA or a plain correlation."""
        k, m = self._dfs(rows)
        return m + (k + 1)

    def size(self, omega: Column) -> Column:
        return omega / np.sqrt((1 - omega) * (1 + omega))

    def omega(self, size: Column) -> Column:
        # size / sqrt(1 + size²), in a form that is 1 at infinity.
        return np.tanh(np.arcsinh(size))

    def signed_size(self, effect: Column) -> tuple[Column, Column]:
        return self.size(effect), ((1 - effect) * (1 + effect)) ** -1.5

    @property
    def observed_size(self) -> Column:
        return np.sqrt(self.chi2 / self._dfs()[1])

    def size_interval(self, k: Array, m: Array, level: float) -> tuple[Array, Array]:
        """By Fisher's z for a correlation that has a sign."""
        signed = self.signed & self.directed
        ends = (m, m) if np.all(signed) else super().size_interval(k, m, level)
        centre, variances, *_ = fishers_z(self.root, m)
        half = np.sqrt(variances) * special.ndtri((1 + level) / 2)
        low, high = np.where(signed, np.sinh([centre - half, centre + half]), ends)
        return low, high

    def pooling(self, t: Array, df: Array) -> Pooling:
        return fishers_z(t, df)

    @property
    def words(self) -> Words:
        marks = (0.1, 0.3, 0.5)
        meaning = "the correlation, given any other predictors"
        if not anywhere(matches(self.record.design, Design.LINEAR)):
            meaning = "the r that the t converts to, not a correlation between the samples"
        return Words("Correlation r", "r", meaning, marks, 0.1, marks)

    @property
    def formula(self) -> str:
        return "r² / (1 - r²)"

    @property
    def notes(self) -> tuple[Note, ...]:
        k, m = self._dfs()
        adjusted, notes = (np.floor(k) < k) | (np.floor(m) < m), super().notes
        if np.all(adjusted):
            notes = tuple(n for n in notes if n.warn or n.kind is not NoteKind.NOMINAL)
        return notes + Note(
            "The df are adjusted (as Welch's are), so they do not count observations, and "
            f"{self.words.symbol} is only nominal.",
            caution="the effect size is only nominal",
            kind=NoteKind.NOMINAL,
        ).where(adjusted)

    def rounded(self, omega: float) -> float:
        if omega < 0.55:
            return round_number(omega)
        return round(1 - round_number(max(1 - omega, 1e-12)), 15)


class VarianceShare(Correlation):
    key = "eta2"
    needs = "a t or an F"
    directed = False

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

    @property
    def preferred(self) -> Scale:
        correlations = np.all(self.record.omega_kind == OmegaKind.CORRELATION)
        return Correlation(self.record) if correlations else self

    @property
    def words(self) -> Words:
        marks = (0.01, 0.06, 0.14)
        meaning = "partial η², the effect's share of the variance left by other terms"
        return Words("Partial η²", "partial η²", meaning, marks, 0.01, marks)

    @property
    def formula(self) -> str:
        return "η² / (1 - η²)"
