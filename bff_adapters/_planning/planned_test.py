"""The test that a planned study will give, at any sample size."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .._columns import Array, Column
from .._errors import BFFError
from .._record.meaning import EffectKind, Meaning, Measure
from .._record.record import NAN, SIDE_NAMES, Design, Family, Record, effective_n

# With fewer, a count's steps can move a plan's chances by more than 0.02.
FEWEST_COUNTS = 10


class Layout(NamedTuple):
    name: str
    family: Family
    design: Design
    # The df that means and the tested slope take from n.
    used: int
    measure: Measure = Measure.EFFECT
    effect_kind: EffectKind = EffectKind.USUAL


LAYOUTS = {
    "z": Layout("one-sample z test", Family.Z, Design.ONE_SAMPLE, 0, Measure.MEAN),
    "t": Layout(
        "one-sample or paired t test", Family.T, Design.ONE_SAMPLE, 1, Measure.MEAN
    ),
    "two-sample z": Layout(
        "two-sample z test", Family.Z, Design.TWO_SAMPLE, 1, Measure.MEAN_DIFFERENCE
    ),
    "two-sample t": Layout(
        "two-sample t test", Family.T, Design.TWO_SAMPLE, 2, Measure.MEAN_DIFFERENCE
    ),
    "two proportions": Layout(
        "z test of two proportions",
        Family.Z,
        Design.TWO_SAMPLE,
        1,
        Measure.PROPORTION_DIFFERENCE,
        EffectKind.PROPORTIONS,
    ),
    "coefficient": Layout(
        "t test of a coefficient", Family.T, Design.LINEAR, 2, Measure.COEFFICIENT
    ),
    "correlation": Layout(
        "t test of a correlation",
        Family.T,
        Design.LINEAR,
        2,
        effect_kind=EffectKind.CORRELATION,
    ),
    "F": Layout("F test", Family.F, Design.LINEAR, 1),
    "chi2": Layout("χ² test", Family.CHI2, Design.ANY_CHI2, 0),
}


@dataclass(frozen=True)
class PlannedTest:
    layout: Layout
    side: int
    # Of an F's numerator, or of a chi2; NaN otherwise.
    df: float
    covariates: int
    ratio: float
    # Of one observation; NaN if it was not given.
    sd: float
    # The second group's rate, for two proportions; NaN otherwise.
    baseline: float

    @property
    def _used(self) -> float:
        tested = self.df if self.layout.family == Family.F else 0
        return self.layout.used + self.covariates + tested

    @property
    def fewest(self) -> int:
        """The smallest n that has a test."""
        return int(self._used) + 1

    @property
    def step(self) -> int:
        """Groups are whole, and in the stated ratio, when n is a multiple of this."""
        if self.layout.family == Family.F:
            return int(self.df) + 1
        if self.layout.design != Design.TWO_SAMPLE:
            return 1
        ratio = Fraction(self.ratio).limit_denominator(20)
        simple = abs(ratio - self.ratio) < 1e-9 * self.ratio
        return ratio.numerator + ratio.denominator if simple else 1

    def groups(self, n: Array) -> tuple[Array, Array] | None:
        if self.layout.design != Design.TWO_SAMPLE:
            return None
        first = np.clip(np.round(n / (1 + self.ratio)), 1, n - 1)
        return first, n - first

    def sds(self, n: Array, effect: float) -> tuple[Column, Column]:
        """One observation's SD as the test will take it, and the true SD over that.

        A test of two proportions takes its SD from their pooled rate.
        """
        if np.isnan(self.baseline) or (sizes := self.groups(n)) is None:
            return self.sd, 1.0
        first, second, share = self.baseline + effect, self.baseline, sizes[0] / n
        pooled = share * first + (1 - share) * second
        own = (1 - share) * first * (1 - first) + share * second * (1 - second)
        return np.sqrt(pooled * (1 - pooled)), np.sqrt(own / (pooled * (1 - pooled)))

    def has_few_counts(self, n: Array, effect: float) -> bool:
        """Whether a group of a test of two proportions expects too few of an outcome."""
        rates = np.array([[self.baseline + effect], [self.baseline]])
        counts = np.minimum(rates, 1 - rates) * (self.groups(n) or n)
        return bool(counts.min() < FEWEST_COUNTS)

    def record(self, n: Array, effect: float = 0.0) -> Record:
        """One row for each n, with a statistic that stands in for the one to come."""
        layout, left = self.layout, n - self._used
        record = Record(
            layout.name,
            layout.family,
            layout.design,
            np.ones(n.size),
            n,
            df=left if layout.family == Family.T else np.float64(self.df),
            df_denom=left if layout.family == Family.F else NAN,
            group_sizes=self.groups(n),
            side=self.side,
            meaning=Meaning(layout.effect_kind, layout.measure),
            origin=0,
        )
        return replace(record, se=self.sds(n, effect)[0] / np.sqrt(effective_n(record)))

    def require_same(self, looks: Record) -> None:
        """Refuse looks of another test or side."""
        layout, first = self.layout, looks.at(int(np.argmax(~np.isnan(looks.statistic))))
        of_rates = first.meaning.measure in (layout.measure, Measure.EFFECT)
        if (
            (first.family, first.design) != (layout.family, layout.design)
            or first.meaning.effect_kind in (EffectKind.RANKS, EffectKind.SPREAD)
            or not (np.isnan(self.baseline) or of_rates)
        ):
            raise BFFError(
                f"looks holds another test ({first.name}) than the plan's {layout.name}. "
                "Pass looks of that test, or call monitor(looks, omega=...) with no plan."
            )
        if first.side != self.side:
            raise BFFError(
                f"looks has alternative={SIDE_NAMES[first.side]!r}, but the plan has "
                f"{SIDE_NAMES[self.side]!r}. Build the looks with the plan's."
            )
