"""The chances that a planned study gives strong evidence, and the n that it needs."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from .._columns import Array
from .._curves.per_test import TestCurves
from .._effects.form import kernel_form
from .._errors import BFFError
from .._maths.power import chance_above, critical_roots
from .._maths.priors import Prior
from .._maths.true_effect import TrueEffect
from .._record.meaning import EffectKind
from .._record.record import Family
from .._scales.scale import Scale
from .._types import EffectSize
from .planned_test import FEWEST_COUNTS, PlannedTest

LARGEST_N = 1e15
_PROBES = 80


class Chances(NamedTuple):
    """Of BF10 at or above the threshold (h1), and at or below its inverse (h0)."""

    h1_if_effect: Array
    h0_if_effect: Array
    h1_if_null: Array
    h0_if_null: Array


@dataclass(frozen=True, eq=False)
class Forecast:
    test: PlannedTest
    prior: Prior
    effect_size: EffectSize
    omega: float
    # The true effect's mean and SD, as signed sizes.
    effect: float
    effect_sd: float
    threshold: float

    @cached_property
    def example(self) -> TestCurves:
        """One such test, for its scale and words."""
        return AtSampleSizes(self, np.array([100.0 + self.test.fewest])).curves.at(0)

    @property
    def scale(self) -> Scale:
        return self.example.scale

    @property
    def truth(self) -> TrueEffect:
        """The true effect, counted towards a one-sided H1."""
        sampled = self.test.layout.effect_kind == EffectKind.CORRELATION
        return TrueEffect(self.effect * (self.test.side or 1), self.effect_sd, sampled)

    @property
    def look_count(self) -> int:
        return 1

    @property
    def fewest(self) -> int:
        """The smallest n that can be planned."""
        return self.test.fewest

    def look_sizes(self, n: float) -> Array:
        return np.array([n])

    def stopping(self, n: float) -> Chances:
        """The chances so far, at each look."""
        return self.chances(self.look_sizes(n))

    def columns(self, n: Array) -> dict[str, Array]:
        """Those of `BFFPlan.probabilities`."""
        return self.chances(n)._asdict()

    @np.errstate(all="ignore")
    def chances(self, n: Array) -> Chances:
        real, null = AtSampleSizes(self, n), AtSampleSizes(self, n, if_effect=False)
        return Chances(real.above(1), 1 - real.above(-1), null.above(1), 1 - null.above(-1))

    @np.errstate(all="ignore")
    def success(self, n: Array, if_effect: bool) -> Array:
        """The chance of strong evidence for the truth."""
        studies = AtSampleSizes(self, n, if_effect)
        return studies.above(1) if if_effect else 1 - studies.above(-1)

    @np.errstate(all="ignore")
    def critical_values(self, n: Array) -> tuple[Array, Array]:
        studies, test = AtSampleSizes(self, n), self.test

        def statistic(roots: Array) -> Array:
            roots = np.where(np.isfinite(roots), roots, np.nan)
            if test.layout.family == Family.F:
                return roots**2 / test.df
            return (
                roots**2 if test.layout.family == Family.CHI2 else roots * (test.side or 1)
            )

        return statistic(studies.roots(1)), statistic(studies.roots(-1))

    def cautions(self, n: float) -> list[str]:
        if not self.test.has_few_counts(np.array([n]), self.effect):
            return []
        return [
            f"At n = {n:,.0f}, a group expects under {FEWEST_COUNTS} "
            "events or non-events, so the chances may be off by about 0.05."
        ]

    def _refuse_unreachable(self, power: float) -> None:
        side, sd = self.test.side, self.effect_sd
        start = f"No n gives power={power:g}"
        if not sd and not self.effect:
            raise BFFError(
                f"{start}, because the true effect is none. Pass another effect, or "
                "truth='null' to plan for evidence that there is none."
            )
        if not sd and side * self.effect < 0:
            raise BFFError(
                f"{start}, because the true effect is on the wrong side of the one-sided "
                "alternative. Reverse the effect, or change the alternative."
            )
        if side and sd and (limit := special.ndtr(side * self.effect / sd)) <= power:
            raise BFFError(
                f"{start}, because with this effect_sd the true effect is on the "
                f"alternative's side with probability {limit:.3g}. Ask for less."
            )

    def sample_size(self, power: float, if_effect: bool) -> int:
        """Scan from the smallest n up, since the chance need not rise steadily at first."""
        if if_effect:
            self._refuse_unreachable(power)
        step = self.test.step
        low, high = np.ceil(self.test.fewest / step), np.floor(LARGEST_N / step)
        probes = np.unique(np.geomspace(low, high, _PROBES).round())
        while True:
            reached = self.success(probes * step, if_effect) >= power
            if not reached.any():
                raise BFFError(
                    f"No n up to {LARGEST_N:g} gives power={power:g}: the effect is too "
                    "small. Check its units, or ask for less."
                )
            first = int(np.argmax(reached))
            if not first or probes[first] - probes[first - 1] == 1:
                return int(probes[first] * step)
            low, high = probes[first - 1], probes[first]
            probes = np.unique(np.linspace(low, high, _PROBES).round())


class AtSampleSizes:
    """The planned test at several values of n, with the true effect or with none."""

    def __init__(self, forecast: Forecast, n: Array, if_effect: bool = True) -> None:
        self.forecast, test = forecast, forecast.test
        self.truth = forecast.truth if if_effect else TrueEffect(0, 0)
        effect = forecast.effect if if_effect else 0.0
        self.curves = TestCurves(
            test.record(n, effect), forecast.prior, forecast.effect_size
        )
        # The statistic's SD. Over that, it is a plain z or t whose unit is this.
        self.sd = test.sds(n, effect)[1]
        self.unit = self.curves.scale.unit() / self.sd**2
        stat = kernel_form(self.curves.record)
        self.k, self.m = float(stat.k), np.broadcast_to(stat.m, n.shape)
        self.one_sided = bool(test.side)

    def roots(self, sign: int) -> Array:
        """Where BF10 is the threshold, or with a `sign` of -1 its inverse."""
        forecast, scale, kernel = self.forecast, self.curves.scale, self.curves.kernel
        log_scale = np.log(scale.tau2_unit(kernel)) + 2 * np.log(scale.size(forecast.omega))
        level = sign * np.log(forecast.threshold)
        return critical_roots(kernel, self.k, self.m, log_scale, self.one_sided, level)

    def above(self, sign: int) -> Array:
        """The chance of a BF10 above the threshold, or above its inverse."""
        roots, total = self.roots(sign) / self.sd, np.zeros(self.m.size)
        for weight, shift, stretch in self.truth.cases(self.unit, self.m):
            total += weight * chance_above(
                roots / stretch, shift, self.k, self.m, self.one_sided
            )
        return np.minimum(total, 1)
