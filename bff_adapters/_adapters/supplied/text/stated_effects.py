"""The effects that a text states beside its statistic, such as "d = -0.71"."""

import re
from contextlib import suppress
from typing import NamedTuple

from ...._record.meaning import Measure
from ..text_numbers import NUMBER, Number, Unreadable, read_number
from .printed_estimates import measure_named

_D = re.compile(r"(?:(?:cohen|hedges|glass)\S* )?[dg](?:_?\{?(?:z|s|av|rm)\}?)?")
_R = re.compile(r"(?:(?:partial|pearson|spearman)\S* )?(?:r(?:_?(?:s|pb|p))?|rho|ρ)")
_ETA2 = re.compile(r"(?:\w+ )?(?:η|eta)\S*(?: squared)?")
_OTHER_SIGNED = re.compile(
    r"estimate|est\.?|pr|(?:mean )?change|(?:δ|∆|delta) ?m?|standardi[sz]ed (?:b|β|beta)"
    r"|(?:log|ln) ?\(?(?:or|hr|rr)\)?"
)


class StatedEffect(NamedTuple):
    # "d", "r" or "eta2" for those that a result also shows, and otherwise "".
    symbol: str
    value: Number
    # Above 0 for an increase, and 0 if it has no direction.
    change: float


def stated_effects(named: list[tuple[str, str]]) -> tuple[StatedEffect, ...]:
    effects = []
    for name, token in named:
        with suppress(Unreadable):
            if name != "ci":
                effects += _effect(name, read_number(token, "decimal"))
            # After an estimate, or a group's mean, an interval is that number's.
            elif len(named) == 1 and (ends := _ends(token)):
                effects.append(StatedEffect("", Number(0, 0), sum(ends)))
    return tuple(effects)


def _effect(name: str, value: Number) -> list[StatedEffect]:
    if _ETA2.fullmatch(name):
        return [StatedEffect("eta2", value, 0)]
    symbol = "d" if _D.fullmatch(name) else "r" if _R.fullmatch(name) else ""
    if symbol or _OTHER_SIGNED.fullmatch(name):
        return [StatedEffect(symbol, value, value.value)]
    measure = measure_named(name)
    change = value.value - (measure >= Measure.LOG_RATIO)
    return [] if measure == Measure.EFFECT else [StatedEffect("", value, change)]


def _ends(interval: str) -> list[float]:
    match = re.search(rf"({NUMBER})(?: ?[,;-] ?| to )({NUMBER})", interval)
    return [read_number(end, "decimal").value for end in match.groups()] if match else []
