"""Tests that several groups have equal variances."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Array, Column
from ..._errors import BFFError
from ..._record.effects import Meaning
from ..._record.record import Record
from ..call import Call
from ..given import Given
from ..notes import SPREAD, TRIMMED
from ..registry import Role, reads
from ..variation import ONE_GROUP, is_constant, magnitude, resolution, unless_constant
from .shared import chi2_of_groups, f_of_groups, group_sizes


@reads(Role.OUTPUT, "scipy.stats.LeveneResult")
def levene(result: Any, given: Given) -> Record:
    return (
        f_of_groups("Levene's test", "levene", result, given)
        .about(Meaning.SPREAD)
        .noted(SPREAD)
    )


@reads(Role.CALL, "scipy.stats.levene")
def levene_call(call: Call) -> Record:
    sizes = group_sizes(call)
    try:
        record = levene(call.result, Given(group_sizes=sizes))
    except BFFError:
        if call["center"] != "trimmed":
            raise
        # Older scipy trims the samples themselves, not only their means.
        kept = tuple(n - 2 * np.floor(n * call["proportiontocut"]) for n in sizes)
        record = levene(call.result, Given(group_sizes=kept))
        record = replace(record, n=sum(sizes), group_sizes=sizes).noted(TRIMMED)
    step = resolution(*call["samples"])
    constant = [_equally_far(s, step) for s in call.samples(*call["samples"])]
    what = "In every group, the distance from the centre is"
    return unless_constant(record, np.all(constant, axis=0), what)


def _equally_far(sample: Array, step: float) -> Column:
    """Whether the values are one constant, or two constants equally often."""
    low = np.fmin.reduce(sample, axis=-1, initial=np.inf, keepdims=True)
    high = np.fmax.reduce(sample, axis=-1, initial=-np.inf, keepdims=True)
    with np.errstate(all="ignore"):
        offsets = sample - (low + high) / 2
    balanced = np.sum(offsets > 0, axis=-1) == np.sum(offsets < 0, axis=-1)
    two_values = balanced & is_constant(np.abs(offsets), step, magnitude(sample))
    return two_values | is_constant(sample, step)


@reads(Role.OUTPUT, "scipy.stats.BartlettResult")
def bartlett(result: Any, given: Given) -> Record:
    return (
        chi2_of_groups("Bartlett's test", "bartlett", result, given)
        .about(Meaning.SPREAD)
        .noted(SPREAD)
    )


@reads(Role.CALL, "scipy.stats.bartlett")
def bartlett_call(call: Call) -> Record:
    record = bartlett(call.result, Given(group_sizes=group_sizes(call)))
    return unless_constant(record, call.constant(*call["samples"]).any(0), ONE_GROUP)
