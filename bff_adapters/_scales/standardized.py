"""Effects per observation: the paper's Table 1, and Cohen's d, w and f."""

from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from .._columns import Column, Rows, anywhere, choose, pick
from .._maths.kernel import Kernel
from .._record.meaning import Basis, OmegaKind
from .._record.record import (
    Design,
    Family,
    Note,
    NoteKind,
    effective_n,
    is_signed,
    matches,
    present,
)
from .._types import EffectSize
from .scale import Scale, Words
from .variance import Correlation

_DESIGN_NAMES = {
    Design.ONE_SAMPLE: "one-sample",
    Design.TWO_SAMPLE: "two-sample",
    Design.LINEAR: "linear model",
    Design.COUNTS: "multinomial/Poisson",
    Design.LIKELIHOOD: "likelihood ratio",
    Design.ANY_CHI2: "χ² tests",
}
_BENCHMARKS = {"d": (0.2, 0.5, 0.8), "w": (0.1, 0.3, 0.5), "f": (0.1, 0.25, 0.4)}
_PAPER_EDGES = (0.1, 0.35, 0.65)
_UNNAMED, _EFFECT = "Standardized effect ω", "standardized effect"

_USUAL = {
    Design.ONE_SAMPLE: "the mean (or mean paired difference) over its SD",
    Design.TWO_SAMPLE: "the difference in means over their common SD",
    Design.LINEAR: "the effect (given other terms) over the residual SD",
    Design.COUNTS: "the cell probabilities' standardized departure from H0",
}
_SPECIAL = {
    OmegaKind.CORRELATION: "r / sqrt(1 - r²); for r itself, use effect_size='r'",
    OmegaKind.PROPORTIONS: "the difference in proportions over one observation's standard "
    "deviation, which is close to Cohen's h",
    OmegaKind.RANKS: "the standardized effect on the ranks, not on the raw values",
    OmegaKind.SPREAD: "the standardized difference in spread, not in means",
    OmegaKind.REPEATED: "the root of the noncentrality per subject (for two levels, the "
    "paired d)",
    OmegaKind.UNEQUAL_VARIANCES: "the effect over a weighted average of the groups' "
    "standard deviations",
}
_WITH_LETTER = (OmegaKind.USUAL, OmegaKind.CORRELATION, OmegaKind.UNEQUAL_VARIANCES)
_WELCHS_D = Note(
    "d is nominal: its SD weights each group's variance by the other group's size, so it "
    "is not the pooled d. For the difference itself, use effect_size='raw'.",
    kind=NoteKind.NOMINAL,
)


class _Kind(NamedTuple):
    """Tests whose omega is the same thing."""

    design: Design
    omega_kind: OmegaKind
    signed: bool

    @property
    def letter(self) -> str:
        """Whose benchmarks apply."""
        if self.design in (Design.ONE_SAMPLE, Design.TWO_SAMPLE):
            return "d"
        return "f" if self.design == Design.LINEAR else "w"

    @property
    def is_cohens(self) -> bool:
        """Whether Cohen's scale gives the very quantity that he named."""
        return self.omega_kind in _WITH_LETTER and self.design != Design.LIKELIHOOD

    @property
    def description(self) -> str:
        if self.omega_kind in _SPECIAL:
            return _SPECIAL[self.omega_kind]
        if self.omega_kind == OmegaKind.USUAL and self.design in _USUAL:
            return _USUAL[self.design]
        if self.signed:
            return "the effect in standard errors, over sqrt(n)"
        return "the root of the test's noncentrality per observation"


class Cohen(Scale):
    key: ClassVar[EffectSize] = "cohen"
    basis, uses_n = Basis.N, True
    hint = " (d, w or f)"
    needs = "the sample size, n"
    plausible = 10.0

    def lacking(self) -> Column:
        return np.isnan(self.record.n)

    def unit(self, rows: Rows = ()) -> Column:
        return effective_n(self.record, rows)

    @cached_property
    def _kinds(self) -> list[_Kind]:
        record = self.record
        # Only repeated measures can have more df than there are subjects.
        repeated = record.df + record.df_denom > record.n * (1 + 1e-6)
        repeated = repeated & matches(record.omega_kind, OmegaKind.USUAL)
        meaning = choose(repeated, int(OmegaKind.REPEATED), record.omega_kind)
        codes = (record.design * len(OmegaKind) + meaning) * 2 + is_signed(record.family)
        parts = [
            (*divmod(code // 2, len(OmegaKind)), code % 2)
            for code in present(record, codes)
        ]
        return [
            _Kind(Design(design), OmegaKind(of), bool(signed))
            for design, of, signed in parts
        ]

    def _words_of(self, kind: _Kind) -> Words:
        marks = _BENCHMARKS[kind.letter]
        if not kind.is_cohens:
            return Words(_UNNAMED, "ω", kind.description, marks, marks[0], marks, _EFFECT)
        name = f"Cohen's {kind.letter}"
        return Words(
            name, kind.letter, f"{name}, {kind.description}", marks, marks[0], marks
        )

    @cached_property
    def words(self) -> Words:
        each = list(dict.fromkeys(map(self._words_of, self._kinds)))
        if len(each) == 1:
            return each[0]
        own = "each test's own standardized effect size"
        if len({words._replace(meaning=own) for words in each}) == 1:
            return each[0]._replace(meaning=own)
        edges = {words.edges for words in each}
        shared = edges.pop() if len(edges) == 1 else ()
        return Words(_UNNAMED, "ω", own, (0.1, 0.2, 0.5), 0.2, shared, _EFFECT)

    @property
    def preferred(self) -> Scale:
        correlations = np.all(self.record.omega_kind == OmegaKind.CORRELATION)
        return Correlation(self.record) if correlations else self

    @property
    def notes(self) -> tuple[Note, ...]:
        record = self.record
        welch = matches(record.omega_kind, OmegaKind.UNEQUAL_VARIANCES)
        if record.group_sizes is None or not anywhere(welch):
            return super().notes
        unequal = 2 * record.group_sizes[0] != record.n
        return super().notes + _WELCHS_D.where(welch & is_signed(record.family) & unequal)

    @property
    def stored_omega(self) -> float:
        return 0.2

    @property
    def kinds(self) -> list[str]:
        # Table 1 gives all chi2 tests one scale.
        designs = {min(kind.design, Design.COUNTS) for kind in self._kinds}
        return [
            _DESIGN_NAMES[Design.ANY_CHI2 if design == Design.COUNTS else design]
            for design in sorted(designs)
        ]


class Rmses(Cohen):
    """The same as Cohen's scale for z and t."""

    key = "rmses"
    hint = " (the paper's)"

    def unit(self, rows: Rows = ()) -> Column:
        family, unit = pick(self.record.family, rows), effective_n(self.record, rows)
        if not anywhere(~is_signed(family)):
            return unit
        # Table 1 spreads the effect over k dimensions.
        return unit * choose(~is_signed(family), pick(self.record.df, rows), 1.0)

    def _halved(self, kernel: Kernel, rows: Rows) -> Column:
        """Table 1 halves an F's noncentrality when it chooses τ²."""
        return (
            False if kernel.centred else matches(pick(self.record.family, rows), Family.F)
        )

    def h1_centre(self, kernel: Kernel) -> Column:
        return choose(self._halved(kernel, ()), 0.5**0.5, 1.0)

    def tau2_unit(self, kernel: Kernel, rows: Rows = ()) -> Column:
        """Table 1 places the mode of a chi2 or F noncentrality, not of its root."""
        if kernel.centred:
            return super().tau2_unit(kernel, rows)
        unit, halved = self.unit(rows), self._halved(kernel, rows)
        unit = choose(halved, unit / 2, unit) if anywhere(halved) else unit
        return kernel.scale(unit, self._extra_df(rows, 2))

    def _words_of(self, kind: _Kind) -> Words:
        words = super()._words_of(kind)._replace(default=0.2, edges=_PAPER_EDGES)
        if kind.signed and kind.letter == "d":
            return words
        if kind.signed:
            return words._replace(benchmarks=(0.1, 0.2, 0.5))
        meaning = "the root mean square standardized effect size (RMSES)"
        if kind.omega_kind == OmegaKind.REPEATED:
            meaning += ", per subject"
        elif kind.omega_kind in (OmegaKind.RANKS, OmegaKind.SPREAD):
            meaning += (
                " on the ranks" if kind.omega_kind == OmegaKind.RANKS else " on the spread"
            )
        return Words(
            f"{_UNNAMED} (RMSES)", "ω", meaning, (0.1, 0.2, 0.5), 0.2, _PAPER_EDGES, "RMSES"
        )

    @property
    def paper_row(self) -> str:
        [kind] = self._kinds
        one_slope = kind.signed and kind.design == Design.LINEAR
        listed = kind.omega_kind == OmegaKind.USUAL and kind.design != Design.LIKELIHOOD
        return _DESIGN_NAMES[kind.design] if listed and not one_slope else ""

    @property
    def also_shown(self) -> list[Scale]:
        named = all(kind.is_cohens and not kind.signed for kind in self._kinds)
        # On 1 df the RMSES is Cohen's own effect size.
        return [Cohen(self.record)] if named and self.record.df > 1 else []

    def equivalent(self, kernel: Kernel) -> str:
        if len(self._kinds) != 1 or self._kinds[0].signed or not self._kinds[0].is_cohens:
            return ""
        cohen = Cohen(self.record)
        factor = np.sqrt(self.tau2_unit(kernel) / cohen.tau2_unit(kernel))
        times = "" if abs(factor - 1) < 5e-4 else f"{factor:.3g} "
        return f"the same BF10 as {cohen.words.name} = {times}ω"

    def cohens_equivalent(self, size: float) -> str:
        [kind] = self._kinds
        cohen = size * np.sqrt(self.unit() / self.record.n)
        return "" if kind.signed else f"Cohen's {kind.letter} = {cohen:.3g}"
