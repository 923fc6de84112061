"""Tests that several groups have equal means."""

from typing import Any

import numpy as np

from ..._columns import Column
from ..._record.record import Record
from ..call import Call
from ..extraction import floats
from ..given import Given
from ..notes import of_unequal_variances
from ..refusals import PAIRWISE, refuse_test
from ..registry import Role, reads
from ..variation import ONE_GROUP, unless_constant
from .shared import chi2_of_groups, f_of_groups, group_sizes


@reads(Role.OUTPUT, "scipy.stats.F_onewayResult")
def f_oneway(result: Any, given: Given) -> Record:
    return f_of_groups("One-way ANOVA", "f_oneway", result, given).against("equal means")


@reads(Role.CALL, "scipy.stats.f_oneway")
def f_oneway_call(call: Call) -> Record:
    sizes = group_sizes(call)
    welch = call["equal_var"] is not None and not call["equal_var"]
    given = Given(group_sizes=sizes, df_denom=_welch_df(call) if welch else None)
    constant = call.constant(*call["samples"])
    if welch:
        return unless_constant(f_oneway(call.result, given), constant.any(0), ONE_GROUP)
    return unless_constant(f_oneway(call.result, given), constant.all(0), "Every group is")


def _welch_df(call: Call) -> Column:
    samples = [np.ma.masked_invalid(s) for s in call.samples(*call["samples"])]
    n = np.array([np.ravel(sample.count(axis=-1)) for sample in samples])
    variances = [np.ravel(floats(sample.var(axis=-1, ddof=1))) for sample in samples]
    with np.errstate(all="ignore"):
        weights = n / variances
        unequal = np.sum((1 - weights / weights.sum(axis=0)) ** 2 / (n - 1), axis=0)
        return (len(samples) ** 2 - 1) / (3 * unequal)


@reads(Role.OUTPUT, "scipy.stats.AlexanderGovernResult")
def alexandergovern(result: Any, given: Given) -> Record:
    record = chi2_of_groups("Alexander-Govern test", "alexandergovern", result, given)
    return of_unequal_variances(record.against("equal means"))


@reads(Role.CALL, "scipy.stats.alexandergovern")
def alexandergovern_call(call: Call) -> Record:
    record = alexandergovern(call.result, Given(group_sizes=group_sizes(call)))
    return unless_constant(record, call.constant(*call["samples"]).any(0), ONE_GROUP)


refuse_test("scipy.stats.tukey_hsd", "TukeyHSDResult", nearest=PAIRWISE)
refuse_test("scipy.stats.dunnett", "DunnettResult", nearest=PAIRWISE)
