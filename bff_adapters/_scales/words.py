"""How to speak of omega on each scale."""

from typing import NamedTuple

import numpy as np

from .._columns import anywhere, choose
from .._record.meaning import INTERCEPTS, EffectKind, Measure
from .._record.record import Design, Record, is_signed, matches, present
from .table1 import ROWS


class Words(NamedTuple):
    # As an axis is titled, and as in "d = 0.5".
    name: str
    symbol: str
    meaning: str
    # The squared size, in symbols.
    formula: str = "ω²"
    # What an observed or true effect is called, if not `symbol`.
    effect: str = ""
    # The heading of a column of observed effects, if not their name.
    heading: str = ""
    # Conventional sizes: small, medium and large. On the paper's scale, they are Cohen's.
    benchmarks: tuple[float, ...] = ()
    # The edges between very small, small, medium and large; empty if there are none.
    edges: tuple[float, ...] = ()
    edges_of: str = "Cohen 1988"
    # The different things that one omega would stand for in these tests.
    kinds: tuple[str, ...] = ()
    # What a size is in, where that is not omega's own units.
    size_units: str = ""
    # These complete "The estimate is".
    directions: tuple[str, str] = ("negative", "positive")

    @property
    def effect_name(self) -> str:
        """As in "d" or "hazard ratio"."""
        return self.effect or self.symbol


# Standardized effects.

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
    EffectKind.CORRELATION: "r / sqrt(1 - r²); for r itself, use effect_size='r'",
    EffectKind.PROPORTIONS: "the difference in proportions over one observation's standard "
    "deviation, which is close to Cohen's h",
    EffectKind.RANKS: "the standardized effect on the ranks, not on the raw values",
    EffectKind.SPREAD: "the standardized difference in spread, not in means",
    EffectKind.REPEATED: "the root of the noncentrality per subject (for two levels, the "
    "paired d)",
    EffectKind.UNEQUAL_VARIANCES: "the effect over a weighted average of the groups' "
    "standard deviations",
}
_RMSES_OF = {
    EffectKind.REPEATED: ", per subject",
    EffectKind.RANKS: " on the ranks",
    EffectKind.SPREAD: " on the spread",
}
_WITH_LETTER = (EffectKind.USUAL, EffectKind.CORRELATION, EffectKind.UNEQUAL_VARIANCES)


class Kind(NamedTuple):
    """Tests whose omega is the same thing."""

    design: Design
    effect_kind: EffectKind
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
        return self.effect_kind in _WITH_LETTER and self.design != Design.LIKELIHOOD

    @property
    def description(self) -> str:
        if self.effect_kind in _SPECIAL:
            return _SPECIAL[self.effect_kind]
        if self.effect_kind == EffectKind.USUAL and self.design in _USUAL:
            return _USUAL[self.design]
        if self.signed:
            return "the effect in standard errors, over sqrt(n)"
        return "the root of the test's noncentrality per observation"

    @property
    def cohens_words(self) -> Words:
        letter, marks = self.letter, _BENCHMARKS[self.letter]
        words = Words(_UNNAMED, "ω", self.description, "ω²", _EFFECT, "", marks, marks)
        if not self.is_cohens:
            return words
        name = f"Cohen's {letter}"
        meaning = f"{name}, {self.description}"
        return Words(name, letter, meaning, f"{letter}²", benchmarks=marks, edges=marks)

    @property
    def papers_words(self) -> Words:
        words = self.cohens_words
        if not self.signed:
            meaning = "the root mean square standardized effect size (RMSES)"
            meaning += _RMSES_OF.get(self.effect_kind, "")
            words = Words(f"{_UNNAMED} (RMSES)", "ω", meaning, effect="RMSES")
        return words._replace(
            benchmarks=_BENCHMARKS[self.letter],
            edges=_PAPER_EDGES,
            edges_of="Johnson et al. 2023",
        )


def kinds_in(record: Record) -> list[Kind]:
    # Only repeated measures can have more df than there are subjects.
    repeated = record.df + record.df_denom > record.n * (1 + 1e-6)
    repeated = repeated & matches(record.meaning.effect_kind, EffectKind.USUAL)
    of = choose(repeated, int(EffectKind.REPEATED), record.meaning.effect_kind)
    codes = (record.design * len(EffectKind) + of) * 2 + is_signed(record.family)
    parts = [(*divmod(c // 2, len(EffectKind)), c % 2) for c in present(record, codes)]
    return [Kind(Design(d), EffectKind(k), bool(signed)) for d, k, signed in parts]


def _standardized(kinds: list[Kind], each: list[Words]) -> Words:
    """The words that the tests share."""
    own = "each test's own standardized effect size"
    if len({words._replace(meaning=own) for words in each}) == 1:
        words = each[0] if len(set(each)) == 1 else each[0]._replace(meaning=own)
    else:
        edges = {words.edges for words in each}
        shared = edges.pop() if len(edges) == 1 else ()
        words = Words(_UNNAMED, "ω", own, "ω²", _EFFECT, "", (0.1, 0.2, 0.5), shared)
        words = words._replace(edges_of=each[0].edges_of) if each else words
    # Table 1 gives all chi2 tests one scale.
    designs = (Design.ANY_CHI2 if k.design >= Design.COUNTS else k.design for k in kinds)
    return words._replace(kinds=tuple(ROWS[each].name for each in sorted(set(designs))))


def cohens(record: Record) -> Words:
    kinds = kinds_in(record)
    return _standardized(kinds, [kind.cohens_words for kind in kinds])


def papers(record: Record) -> Words:
    kinds = kinds_in(record)
    return _standardized(kinds, [kind.papers_words for kind in kinds])


# Estimates.

_NOUNS = {
    Measure.EFFECT: "effect",
    Measure.MEAN: "mean difference",
    Measure.MEAN_DIFFERENCE: "difference in means",
    Measure.PROPORTION: "difference in proportion",
    Measure.PROPORTION_DIFFERENCE: "difference in proportions",
    Measure.COEFFICIENT: "coefficient",
    Measure.CONTRAST: "contrast",
    Measure.INTERCEPT: "intercept",
    Measure.MARGINAL_EFFECT: "marginal effect",
    Measure.ELASTICITY: "elasticity",
    Measure.SEMI_ELASTICITY: "semi-elasticity",
    Measure.RATE: "rate",
    Measure.RATE_DIFFERENCE: "difference in rates",
    Measure.SUPERIORITY: "probability of superiority",
    Measure.STANDARDIZED_DIFFERENCE: "standardized mean difference",
    Measure.LOG_RATIO: "ratio",
    Measure.LOG_ODDS_RATIO: "odds ratio",
    Measure.LOG_RATE_RATIO: "rate ratio",
    Measure.LOG_RISK_RATIO: "risk ratio",
    Measure.LOG_HAZARD_RATIO: "hazard ratio",
    Measure.LOG_MEAN_RATIO: "ratio of means",
    Measure.LOG_TIME_RATIO: "time ratio",
    Measure.LOG_INTERCEPT: "baseline",
}
# Tested against a value of its own, an estimate is no difference.
_LEVELS = {
    Measure.MEAN: "mean",
    Measure.PROPORTION: "proportion",
    Measure.EFFECT: "estimate",
}
# Cohen's d of 0.2, 0.5 and 0.8 on a logistic variable, as odds ratios.
_ODDS_BENCHMARKS = (1.5, 2.5, 4.3), "after Cohen 1988"
# Others: Olivier, May and Bell (2017), Communications in Statistics 46, 6774.
_RISK_BENCHMARKS = (1.2, 1.9, 3.0), "Olivier et al. 2017"


def _own_noun(measure: Measure) -> str:
    """What the estimate itself is, which for a ratio is its log."""
    return f"{'log ' * (measure >= Measure.LOG_RATIO)}{_NOUNS[measure]}"


def _measures(record: Record) -> list[Measure]:
    """What the estimates are. An intercept does not make a table a mixed one."""
    measures = list(map(Measure, present(record, record.meaning.measure)))
    return [each for each in measures if each not in INTERCEPTS] or measures


def _from_null(record: Record, words: Words, relative: str, null: float) -> Words:
    """ω is measured from H0's value, which `relative` says if that is not the usual."""
    nulls, noun = np.unique(np.nan_to_num(record.null)), words.symbol
    if nulls.size == 1:
        words = words._replace(effect=noun)
    if nulls.any():
        value = f"{null:g}" if nulls.size == 1 else "H0's value"
        noun, meaning = relative.format(value), f"{words.meaning}, measured from {value}"
        directions = "below H0's value", "above H0's value"
        words = words._replace(meaning=meaning, directions=directions)
    unnamed = (Measure.EFFECT, Measure.LOG_RATIO, Measure.COEFFICIENT, Measure.CONTRAST)
    kinds = tuple(_own_noun(each) for each in _measures(record) if each not in unnamed)
    return words._replace(name=noun[0].upper() + noun[1:], symbol=noun, kinds=kinds)


def own_units(record: Record) -> Words:
    measures, nulls = _measures(record), np.nan_to_num(record.null)
    noun = _own_noun(measures[0]) if len(measures) == 1 else "effect"
    if np.any(nulls) and len(measures) == 1:
        noun = _LEVELS.get(measures[0], noun)
    meaning = f"the {noun}, in {'the' if record.single else 'each'} estimate's own units"
    words = Words("", noun, meaning, heading="estimate")
    return _from_null(record, words, "difference from {}", np.max(nulls, initial=-np.inf))


@np.errstate(over="ignore")
def ratios(record: Record) -> Words:
    measures = _measures(record)
    noun = _NOUNS[measures[0]] if len(measures) == 1 else "ratio"
    of_odds = measures == [Measure.LOG_ODDS_RATIO]
    marks, source = _ODDS_BENCHMARKS if of_odds else _RISK_BENCHMARKS
    words = Words("", noun, f"the {noun}", "(log ω)²", benchmarks=marks, edges=marks)
    words = words._replace(
        edges_of=source, size_units=" in its log", directions=("a decrease", "an increase")
    )
    null = np.exp(np.max(np.nan_to_num(record.null), initial=-np.inf))
    words = _from_null(record, words, f"{noun} divided by {{}}", null)
    meaning = f"{words.meaning}; x and 1/x are the same size"
    return words._replace(meaning=meaning, heading="" if words.effect else "estimate")


# Correlations and shares of variance.


def correlations(record: Record) -> Words:
    marks, meaning = (0.1, 0.3, 0.5), "the correlation, given any other predictors"
    if not anywhere(matches(record.design, Design.LINEAR)):
        meaning = "the r that the t converts to, not a correlation between the samples"
    words = Words(
        "Correlation r", "r", meaning, "r² / (1 - r²)", size_units=" in Cohen's f"
    )
    return words._replace(benchmarks=marks, edges=marks)


def shares_of_variance(record: Record) -> Words:
    marks = (0.01, 0.06, 0.14)
    meaning = "partial η², the effect's share of the variance left by other terms"
    words = Words("Partial η²", "partial η²", meaning, "η² / (1 - η²)")
    return words._replace(benchmarks=marks, edges=marks, size_units=" in Cohen's f")
