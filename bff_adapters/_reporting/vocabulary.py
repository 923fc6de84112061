"""The words and benchmarks for evidence, effect sizes and priors."""

import bisect
import math
from typing import NamedTuple

import numpy as np

from .._columns import anywhere, both
from .._curves.curves import Curves
from .._maths.priors import Moment
from .._record.record import (
    Family,
    Record,
    Row,
    matches,
)


class EvidenceScale(NamedTuple):
    name: str
    cuts: tuple[int, ...]
    words: tuple[str, ...]

    def describe(self, log_bf: float) -> tuple[str, str]:
        """The strength, from the size of log BF, and the side, from its sign."""
        if log_bf == 0:
            return "no", "either"
        level = bisect.bisect([math.log(cut) for cut in self.cuts], abs(log_bf))
        return self.words[level], "H1" if log_bf > 0 else "H0"

    def legend(self) -> str:
        steps = zip(self.words[1:], self.cuts, strict=True)
        edges = ", ".join(f"{word} from {cut}" for word, cut in steps)
        return f"Evidence words follow {self.name}: {self.words[0]}, then {edges}."


EVIDENCE = EvidenceScale(
    "Jeffreys' scale as worded by Lee and Wagenmakers (2013)",
    (3, 10, 30, 100),
    ("anecdotal", "moderate", "strong", "very strong", "extreme"),
)

ZONE_NAMES = ("very small", "small", "medium", "large")


class EffectScale(NamedTuple):
    name: str
    # The effect sizes that a summary shows by default, and the "small" among them.
    benchmarks: tuple[float, ...]
    small: float
    # The edges between the plot's zones; empty if the tests share none.
    edges: tuple[float, ...]


_RMSES = EffectScale("RMSES", (0.1, 0.2, 0.5, 0.8), 0.2, (0.1, 0.35, 0.65))
_COHEN = {
    letter: EffectScale(f"Cohen's {letter}", marks, marks[0], marks)
    for letter, marks in {
        "d": (0.2, 0.5, 0.8),
        "w": (0.1, 0.3, 0.5),
        "f": (0.1, 0.25, 0.4),
    }.items()
}


class RowWords(NamedTuple):
    name: str
    letter: str
    rmses: str
    cohen: str


_MEAN = "the mean (or mean paired difference) over its standard deviation"
_DIFFERENCE = "the difference in means over their common standard deviation"
_PER_DF = "the root mean square standardized effect per df"
_ROOT = "the root of the χ² noncentrality per observation"
_PARTIAL_F = (
    "partial f, the tested effect over the residual standard deviation (for one "
    "coefficient, its true t or z over sqrt(n))"
)
ROWS = {
    Row.ONE_SAMPLE: RowWords("one-sample", "d", _MEAN, _MEAN),
    Row.TWO_SAMPLE: RowWords("two-sample", "d", _DIFFERENCE, _DIFFERENCE),
    Row.LINEAR: RowWords("linear model", "f", _PARTIAL_F, _PARTIAL_F),
    Row.COUNTS: RowWords(
        "multinomial/Poisson",
        "w",
        "the root mean square standardized departure of the cell probabilities from "
        "H0, which is Cohen's w / sqrt(df)",
        "the standardized departure of the cell probabilities from H0",
    ),
    Row.LIKELIHOOD: RowWords(
        "likelihood ratio",
        "w",
        f"{_PER_DF}, in standard errors of a single observation",
        _ROOT,
    ),
    Row.ANY_CHI2: RowWords(
        "multinomial/Poisson or likelihood ratio",
        "w",
        f"{_PER_DF}, which is Cohen's w / sqrt(df)",
        _ROOT,
    ),
}


def rows_present(record: Record) -> list[RowWords]:
    """The Table 1 rows of the tests that have a statistic."""
    usable = ~np.isnan(record.statistic)
    return [
        words
        for row, words in ROWS.items()
        if anywhere(both(matches(record.row, row), usable))
    ]


def effect_scale(curves: Curves) -> EffectScale:
    if curves.effect_size == "rmses":
        return _RMSES
    letters = {words.letter for words in rows_present(curves.record)}
    if len(letters) == 1:
        return _COHEN[letters.pop()]
    return _RMSES._replace(name="Cohen's d, w or f", edges=())


def omega_meaning(curves: Curves) -> str:
    """What ω is in these tests."""
    rows = rows_present(curves.record)
    if len(rows) != 1:
        return "each test's own standardized effect size"
    if curves.effect_size == "cohen":
        return f"Cohen's {rows[0].letter}: {rows[0].cohen}"
    is_f = (curves.record.family == Family.F) | np.isnan(curves.record.statistic)
    if np.all(is_f):
        return f"{_PER_DF}; Table 1 makes it Cohen's f times sqrt(2 / numerator df)"
    return rows[0].rmses


def prior_name(curves: Curves) -> str:
    prior = curves.prior
    if isinstance(prior, Moment):
        return f"moment, r = {prior.r:g}"
    return f"inverse moment, ν = {prior.nu:g}"
