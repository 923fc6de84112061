"""Tests that several groups have equal variances."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Array, Column
from ..._errors import BFFError
from ..._record.meaning import EffectKind, Nominal
from ..._record.record import Family, Note, Record
from ..call import Call
from ..extraction import departure_test
from ..given import Given, two_sample
from ..notes import SPREAD, TRIMMED, too_few
from ..registry import Role, reads
from ..variation import ONE_GROUP, is_constant, magnitude, resolution, unless_constant
from .shared import chi2_of_groups, f_of_groups, group_sizes

_NEEDS_NORMALITY = Note(
    "Bartlett's test needs normal data: heavy tails alone give evidence for H1. Levene's "
    "test does not: run_test(stats.levene, *groups)."
)


def _of_spread(record: Record) -> Record:
    return record.with_fields(effect_kind=EffectKind.SPREAD, h0="equal variances")


@reads(Role.OUTPUT, "scipy.stats.LeveneResult")
def levene(result: Any, given: Given) -> Record:
    record = _of_spread(f_of_groups("Levene's test", "levene", result, given))
    return record.with_fields(nominal=Nominal.NOT_LEAST_SQUARES).noted(SPREAD)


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
    record = chi2_of_groups("Bartlett's test", "bartlett", result, given)
    return _of_spread(record).noted(SPREAD, _NEEDS_NORMALITY)


@reads(Role.CALL, "scipy.stats.bartlett")
def bartlett_call(call: Call) -> Record:
    record = bartlett(call.result, Given(group_sizes=group_sizes(call)))
    return unless_constant(record, call.constant(*call["samples"]).any(0), ONE_GROUP)


@reads(Role.OUTPUT, "scipy.stats.FlignerResult")
def fligner(result: Any, given: Given) -> Record:
    return _of_spread(chi2_of_groups("Fligner-Killeen test", "fligner", result, given))


@reads(Role.CALL, "scipy.stats.fligner")
def fligner_call(call: Call) -> Record:
    sizes = group_sizes(call)
    record = fligner(call.result, Given(group_sizes=sizes))
    record = unless_constant(
        record, call.constant(*call["samples"]).all(0), "Every group is"
    )
    return record.noted(*too_few(np.min(sizes, axis=0), 5, "in a group"))


@reads(Role.CALL, "scipy.stats.mood")
def mood_call(call: Call) -> Record:
    data = call["x"], call["y"]
    fields = two_sample(call.sizes(*data)) | {"side": call.side, "h0": "equal spread"}
    record = departure_test("Mood's test of scale", *call.result, family=Family.Z, **fields)
    record = unless_constant(record, call.constant(*data).all(0), "Both groups are")
    return record.about(EffectKind.SPREAD).noted(*too_few(record.n, 20))
