"""The Brunner-Munzel test, as statsmodels gives it."""

from typing import Any

import numpy as np

from ..._record.meaning import Measure
from ..._record.record import Record
from ..call import Call
from ..extraction import Estimate, departure_test, signed_fields
from ..given import Given, two_sample
from ..notes import of_ranks, too_few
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
    record = departure_test(
        "Brunner-Munzel test",
        statistic,
        pvalue,
        effect=Estimate(Measure.SUPERIORITY, np.sqrt(result.var_prob), null=0.5),
        **signed_fields(result.use_t, getattr(result, "df", None)),
        **two_sample(tuple(sizes)),
    )
    return of_ranks(record).noted(
        *too_few(min(sizes), 10 if result.use_t else 50, "in a group")
    )


@reads(Role.CALL, "statsmodels.stats.nonparametric.rank_compare_2indep")
def rank_compare_call(call: Call) -> Record:
    return rank_compare(call.result, Given())


refuse_equivalence("statsmodels.stats.RankCompareResult", "tost_prob_superior")
