"""The log-rank test."""

from typing import Any

import numpy as np

from ..._record.meaning import EffectKind
from ..._record.record import Family, Record
from ..call import Call
from ..extraction import extracted, with_found_side
from ..given import Given
from ..notes import EVENTS, too_few
from ..registry import Role, reads


@reads(Role.OUTPUT, "scipy.stats.LogRankResult")
def logrank(result: Any, given: Given) -> Record:
    given.require("A logrank result, whose n is its events,", "stats.logrank, x, y", "n")
    numbers = result.statistic, result.pvalue
    record = extracted("Log-rank test", *numbers, family=Family.Z, n=given.n)
    record = with_found_side(record.about(EffectKind.PER_OBSERVATION), 1e-11, given.side)
    return record.against("equal hazards").noted(EVENTS, *too_few(record.n, 10, "events"))


@reads(Role.CALL, "scipy.stats.logrank")
def logrank_call(call: Call) -> Record:
    events = sum(
        len(data) - data.num_censored() if hasattr(data, "num_censored") else np.size(data)
        for data in (call["x"], call["y"])
    )
    return logrank(call.result, Given(n=events, side=call.side))
