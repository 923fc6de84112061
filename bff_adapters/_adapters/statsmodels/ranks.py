"""The Brunner-Munzel test, as statsmodels gives it."""

from typing import Any

import numpy as np

from ..._record.meaning import EffectKind, Measure
from ..._record.record import Family, Record
from ..call import Call
from ..extraction import Estimate, departure_test
from ..given import Given, two_sample
from ..notes import RANKS, too_few
from ..refusals import refuse_equivalence
from ..registry import Role, reads


@reads(Role.OUTPUT, "statsmodels.stats.nonparametric.RankCompareResult")
def rank_compare(result: Any, given: Given) -> Record:
    if result.statistic is None:
        # rank_compare_2ordinal leaves the test to this method.
        statistic, pvalue = result.test_prob_superior()
    else:
        statistic, pvalue = result.statistic, result.pvalue
    # statsmodels 0.15 renamed the sizes.
    sizes = [
        getattr(result, f"nobs_{i}", None) or getattr(result, f"nobs{i}") for i in (1, 2)
    ]
    fields = {"family": Family.T, "df": result.df} if result.use_t else {"family": Family.Z}
    record = departure_test(
        "Brunner-Munzel test",
        statistic,
        pvalue,
        effect_kind=EffectKind.RANKS,
        h0="equal mean ranks",
        effect=Estimate(Measure.SUPERIORITY, np.sqrt(result.var_prob), null=0.5),
        **fields,
        **two_sample(tuple(sizes)),
    )
    return record.noted(
        RANKS, *too_few(min(sizes), 10 if result.use_t else 50, "in a group")
    )


@reads(Role.CALL, "statsmodels.stats.nonparametric.rank_compare_2indep")
def rank_compare_call(call: Call) -> Record:
    return rank_compare(call.result, Given())


refuse_equivalence("statsmodels.stats.nonparametric.RankCompareResult.tost_prob_superior")
