"""How studies are pooled: in what units, and with what prior on their spread."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .._columns import Array, Column
from .._digits import chosen
from .._effects.estimators import Estimator
from .._errors import show
from .._maths.gamma import log_rising_excess
from .._maths.intervals import fishers_z
from .._maths.random_effects import SpreadPrior
from .._maths.statistic import INFINITE_DF
from .._record.inputs import is_number
from .._record.meaning import Basis


class Link(NamedTuple):
    """Between a signed size and the units in which effects are pooled."""

    units: Callable[[Column], Column] = np.positive
    size: Callable[[Column], Column] = np.positive
    # The derivative of `units`.
    slope: Callable[[Column], Column] = np.ones_like


class Units:
    """Those in which the studies' effects are nearly normal: here, the estimates' own."""

    name = "the estimates' units"
    # A usual scale for the SD between studies; None if there is none.
    usual_sd: float | None = None
    link = Link()

    def effects(self, studies: Estimator, t: Array) -> tuple[Array, Array]:
        """The effects of these z or t statistics, and their variances."""
        se = studies.record.se
        return t * se, np.broadcast_to(se**2, t.size)

    def effect_name(self, studies: Estimator) -> str:
        return studies.name


class LogUnits(Units):
    name, usual_sd = "log units", 0.5


class FishersZ(Units):
    name, usual_sd = "Fisher's z", 0.25
    link = Link(np.arcsinh, np.sinh, lambda size: 1 / np.hypot(1, size))

    def effects(self, studies: Estimator, t: Array) -> tuple[Array, Array]:
        return fishers_z(t, studies.dfs[1])


class HedgesG(Units):
    name, usual_sd = "standardized units", 0.5

    def effects(self, studies: Estimator, t: Array) -> tuple[Array, Array]:
        df, unit = studies.dfs[1], studies.scale.unit()
        less = np.maximum(df - 1, 1)
        correction = np.exp(log_rising_excess(less / 2, 0.5)) * np.sqrt(less / df)
        g = correction * t / np.sqrt(unit)
        extra = np.where(df < INFINITE_DF, g * g / (2 * studies.record.n), 0.0)
        return g, 1 / unit + extra

    def effect_name(self, studies: Estimator) -> str:
        """A z has no bias to correct."""
        if np.all(studies.dfs[1] >= INFINITE_DF):
            return studies.name
        if studies.scale.words.effect_name == "d":
            return studies.name.removesuffix("d") + "Hedges' g"
        return f"{studies.name} (with Hedges' correction)"


def units_for(studies: Estimator) -> Units:
    if studies.scale.basis is Basis.SE:
        return LogUnits() if np.all(studies.record.meaning.is_log_ratio) else Units()
    correlations = studies.scale.basis is Basis.DF or studies.of_correlations
    return FishersZ() if correlations else HedgesG()


@dataclass(frozen=True, eq=False)
class Pooling:
    units: Units
    # The prior on the SD between studies, as the user gave it, and its units then.
    heterogeneity: Any = None
    stated_in: str = ""
    # A factor on that SD, for a check of sensitivity.
    stretch: float = 1.0

    @property
    def prior(self) -> SpreadPrior:
        if is_number(self.heterogeneity):
            return SpreadPrior(self.stretch * float(self.heterogeneity))
        return SpreadPrior(self.stretch, self.heterogeneity)

    @property
    def prior_words(self) -> str:
        given = self.heterogeneity
        if is_number(given):
            return f"half-normal with scale {chosen(float(given))}"
        named = [f"{key}={show(value)}" for key, value in given.kwds.items()]
        return f"{given.dist.name}({', '.join([*map(show, given.args), *named])})"
