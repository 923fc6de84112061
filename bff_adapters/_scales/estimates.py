"""Effects in an estimate's own units, and ratios. Both rest on its standard error."""

from dataclasses import replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from .._columns import Column, Rows, anywhere, choose, compact, pick
from .._errors import BFFError
from .._record.meaning import Basis, Measure
from .._record.record import matches
from .._types import EffectSize
from . import words
from .axes import Axis, RatioAxis
from .scale import Scale

_RANGES = {
    Measure.PROPORTION: (0, 1),
    Measure.PROPORTION_DIFFERENCE: (-1, 1),
    Measure.RATE: (0, np.inf),
}


class Raw(Scale):
    key: ClassVar[EffectSize] = "raw"
    basis, default_omega = Basis.SE, np.nan
    hint = " (the estimate's units)"
    needs = "one estimate and its standard error"
    axis, describe = Axis(), words.own_units

    def lacking(self) -> Column:
        # These bounds keep τ² inside a double's range.
        return ~((self.record.se > 1e-40) & (self.record.se < 1e40))

    def unit(self, rows: Rows = ()) -> Column:
        se = pick(self.record.se, rows)
        return 1 / (se * se)

    def effect(self, size: Column) -> Column:
        value = size + self.record.null
        # Rounding must not move a proportion's limit off 0 or 1.
        whole = np.round(value) + 0.0
        return self.omega(choose(abs(value - whole) < 1e-12 * abs(size), whole, value))

    def possible(self, effect: Column) -> Column:
        for measure, ends in _RANGES.items():
            bounded = compact(matches(self.record.meaning.measure, measure))
            # A pooled effect has a range only if all its studies have.
            if np.ndim(bounded) <= np.ndim(effect):
                effect = choose(bounded, np.clip(effect, *ends), effect)
        return effect

    @cached_property
    def shared(self) -> Scale:
        """If H0's values differ, what the tests share is the distance from them."""
        nulls = np.unique(np.nan_to_num(self.record.null))
        null = nulls[0] if nulls.size == 1 else 0.0
        return self if self.record.single else type(self)(replace(self.record, null=null))


class Ratio(Raw):
    key, default_omega = "ratio", 1.5
    hint = " (odds, rate or hazard)"
    needs = "one estimate and its standard error, on a log or logit link"
    given_measure = Measure.LOG_RATIO
    axis, describe = RatioAxis(plausible=1000.0), words.ratios

    def lacking(self) -> Column:
        return super().lacking() | np.logical_not(self.record.meaning.is_log_ratio)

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
