"""Tests that several groups have equal variances."""

from typing import Any

from ..._record.record import Record
from ..call import Call
from ..given import Given
from ..notes import SPREAD
from ..registry import Role, reads
from .shared import chi2_of_groups, f_of_groups, group_sizes


@reads(Role.OUTPUT, "scipy.stats.LeveneResult")
def levene(result: Any, given: Given) -> Record:
    return f_of_groups("Levene's test", "levene", result, given).noted(SPREAD)


@reads(Role.CALL, "scipy.stats.levene")
def levene_call(call: Call) -> Record:
    return levene(call.result, Given(group_sizes=group_sizes(call)))


@reads(Role.OUTPUT, "scipy.stats.BartlettResult")
def bartlett(result: Any, given: Given) -> Record:
    return chi2_of_groups("Bartlett's test", "bartlett", result, given).noted(SPREAD)


@reads(Role.CALL, "scipy.stats.bartlett")
def bartlett_call(call: Call) -> Record:
    return bartlett(call.result, Given(group_sizes=group_sizes(call)))
