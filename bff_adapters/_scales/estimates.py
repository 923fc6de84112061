"""Effects in an estimate's own units, and ratios. Both rest on its standard error."""

from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from .._columns import Array, Column, Rows, anywhere, choose, constant_like, pick
from .._errors import BFFError
from .._maths.intervals import student_interval
from .._record.meaning import INTERCEPTS, Basis, Measure
from .._record.record import Design, Note, is_signed, matches, note_where, present
from .._types import EffectSize
from .scale import Pooling, Scale, Words, round_number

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
    Measure.RATE_DIFFERENCE: "difference in rates",
    Measure.SUPERIORITY: "probability of superiority",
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
_ODDS_BENCHMARKS = (1.5, 2.5, 4.3)
# Others: Olivier, May and Bell (2017), Communications in Statistics 46, 6774.
_RISK_BENCHMARKS = (1.2, 1.9, 3.0)


def _own_noun(measure: Measure) -> str:
    """What the estimate itself is, which for a ratio is its log."""
    return f"{'log ' * (measure >= Measure.LOG_RATIO)}{_NOUNS[measure]}"


class Raw(Scale):
    key: ClassVar[EffectSize] = "raw"
    basis, uses_se = Basis.SE, True
    hint = " (the estimate's units)"
    needs = "one estimate and its standard error"
    unit_free = False
    _directions = ("negative", "positive")

    def lacking(self) -> Column:
        # These bounds keep τ² inside a double's range.
        return ~((self.record.se > 1e-40) & (self.record.se < 1e40))

    def unit(self, rows: Rows = ()) -> Column:
        se = pick(self.record.se, rows)
        return 1 / (se * se)

    @property
    def signed(self) -> Column:
        return np.True_

    @property
    def root(self) -> Column:
        record = self.record
        of_estimate = np.copysign(np.sqrt(self.chi2), record.estimate - record.null)
        return choose(is_signed(record.family), record.statistic, of_estimate)

    def effect(self, size: Column) -> Column:
        return self.omega(size + self.record.null)

    @property
    def observed_effect(self) -> Column:
        return self.omega(self.record.estimate + constant_like(0.0, self.record.statistic))

    def size_interval(self, k: Array, m: Array, level: float) -> tuple[Array, Array]:
        low, high = student_interval(np.atleast_1d(self.root), m, level)
        return low * self.record.se, high * self.record.se

    def pooling(self, t: Array, df: Array) -> Pooling:
        effects, variances = t * self.record.se, np.broadcast_to(self.record.se**2, t.size)
        if np.all(self.record.measure >= int(Measure.LOG_RATIO)):
            return Pooling(effects, variances, "log units", 0.5)
        return Pooling(effects, variances, "the estimates' units", None)

    @cached_property
    def _measures(self) -> list[Measure]:
        """What the estimates are. An intercept does not make a table a mixed one."""
        measures = list(map(Measure, present(self.record, self.record.measure)))
        return [each for each in measures if each not in INTERCEPTS] or measures

    @property
    def kinds(self) -> list[str]:
        unnamed = (Measure.EFFECT, Measure.LOG_RATIO, Measure.COEFFICIENT, Measure.CONTRAST)
        return [_own_noun(each) for each in self._measures if each not in unnamed]

    @cached_property
    def _nulls(self) -> Array:
        return np.unique(np.nan_to_num(self.record.null))

    @property
    def shared(self) -> Scale:
        """If H0's values differ, what the tests share is the distance from them."""
        null = self._nulls[0] if self._nulls.size == 1 else 0.0
        return self if self.record.single else type(self)(replace(self.record, null=null))

    def _named(self, noun: str, relative: str, meaning: str) -> Words:
        """ω is measured from H0's value, which `relative` says if it is not the usual."""
        effect = noun if self._nulls.size == 1 else ""
        if self._nulls.any():
            null = f"{self.omega(self._nulls[0]):g}" if effect else "H0's value"
            noun, meaning = relative.format(null), f"{meaning}, measured from {null}"
        return Words(noun[0].upper() + noun[1:], noun, meaning, effect=effect)

    @cached_property
    def words(self) -> Words:
        noun = _own_noun(self._measures[0]) if len(self._measures) == 1 else "effect"
        if self._nulls.any() and len(self._measures) == 1:
            noun = _LEVELS.get(self._measures[0], noun)
        whose = "the" if self.record.single else "each"
        meaning = f"the {noun}, in {whose} estimate's own units"
        return self._named(noun, "difference from {}", meaning)

    def direction(self, size: float) -> str:
        if not self._nulls.any():
            return self._directions[bool(size > 0)]
        return f"{'above' if size > 0 else 'below'} H0's value"

    @property
    def formula(self) -> str:
        return "ω²"

    def planning_assumption(self, sd: float) -> str:
        if self.record.design == Design.LINEAR:
            ratio = "the residual SD over the predictor's SD, given any covariates"
            return f"{ratio}, is {sd:.4g}"
        return f"one observation has SD {sd:.4g}"


class Ratio(Raw):
    key = "ratio"
    hint = " (odds, rate or hazard)"
    needs = "one estimate and its standard error, on a log or logit link"
    null = 1.0
    plausible = 1000.0
    logarithmic = True
    given_measure = Measure.LOG_RATIO
    size_units = " in its log"
    unit_free = True
    _directions = ("a decrease", "an increase")

    def lacking(self) -> Column:
        return super().lacking() | (self.record.measure < int(Measure.LOG_RATIO))

    def size(self, omega: Column) -> Column:
        return np.abs(np.log(omega))

    def omega(self, size: Column) -> Column:
        with np.errstate(over="ignore", under="ignore"):
            return np.exp(size)

    def signed_size(self, effect: Column) -> tuple[Column, Column]:
        return np.log(effect), 1 / effect

    def checked(self, omega: Column, name: str = "omega") -> Column:
        if anywhere(omega == 0):
            raise BFFError(f"{name}=0 is not a ratio. Pass values above 0; no effect is 1.")
        return omega

    @cached_property
    def words(self) -> Words:
        noun = "ratio"
        if len(self._measures) == 1:
            noun = _NOUNS[self._measures[0]]
        odds = self._measures == [Measure.LOG_ODDS_RATIO]
        marks = _ODDS_BENCHMARKS if odds else _RISK_BENCHMARKS
        words = self._named(noun, f"{noun} divided by {{}}", f"the {noun}")
        meaning = f"{words.meaning}; x and 1/x are the same size"
        return words._replace(meaning=meaning, benchmarks=marks, default=1.5, edges=marks)

    @property
    def formula(self) -> str:
        return "(log ω)²"

    @property
    def notes(self) -> tuple[Note, ...]:
        return super().notes + note_where(
            matches(self.record.measure, Measure.LOG_INTERCEPT),
            "An intercept gives the baseline odds, rate or mean, which is not a ratio.",
        )

    def planning_assumption(self, sd: float) -> str:
        return (
            f"one observation has SD {sd:.4g} on the log scale (for an odds ratio at a "
            "rate p, that is 1 / sqrt(p (1 - p)))"
        )

    def spaced(self, low: float, high: float, points: int) -> Array:
        return np.geomspace(low, high, points)

    def further(self, omega: float, times: float, share: float) -> float:
        return omega**times

    def rounded(self, omega: float) -> float:
        return (
            round_number(omega) if omega > 1.75 else round(1 + round_number(omega - 1), 15)
        )
