"""statsmodels' one-way ANOVA and two-proportion results."""

from typing import Any

import numpy as np

from ..._errors import BFFError
from ..._record.inputs import side_of
from ..._record.pvalues import rounding_of, verified
from ..._record.record import Family, Note, Record, Row
from ..extraction import extracted
from ..given import Given
from ..notes import PROPORTIONS, TRIMMED, UNEQUAL
from .refusals import refusal

_ONEWAY = {
    "equal": "One-way ANOVA",
    "unequal": "Welch's ANOVA",
    "bf": "Brown-Forsythe ANOVA",
}


def oneway(result: Any, given: Given) -> Record:
    """Its `nobs` are counted after any trimming, so larger sizes may be given."""
    kept = tuple(np.asarray(result.nobs, dtype=float))
    sizes = given.group_sizes or kept
    if len(sizes) != len(kept) or np.any(np.less(sizes, kept)):
        raise BFFError(
            f"group_sizes does not fit the result, whose groups hold "
            f"{[int(size) for size in kept]} values. Leave it out."
        )
    record = extracted(
        _ONEWAY[result.use_var],
        result.statistic,
        result.pvalue,
        family=Family.F,
        row=Row.LINEAR,
        df=result.df_num,
        df_denom=result.df_denom,
        n=sum(sizes),
        group_sizes=sizes,
    )
    notes = [] if result.use_var == "equal" else [UNEQUAL]
    if sizes != kept:
        notes.append(TRIMMED)
    elif given.group_sizes is None:
        notes.append(Note("If trim_frac was used, n counts only the values it kept."))
    return verified(record, rounding_of(result.statistic)).noted(*notes)


def two_proportions(result: Any, given: Given) -> Record:
    design = given.two_groups(
        "A two-proportion result", "test_proportions_2indep, count1, n1, count2, n2"
    )
    record = extracted(
        f"Two-proportion z test ({result.method}, {result.compare})",
        result.statistic,
        result.pvalue,
        family=Family.Z,
        side=side_of(result.alternative),
        **design,
    )
    return verified(record).noted(PROPORTIONS)


def holder(result: Any, given: Given) -> Record:
    """Many tests share HolderTuple on statsmodels 0.14; their fields tell them apart."""
    if hasattr(result, "use_var") and hasattr(result, "nobs_t"):
        return oneway(result, given)
    proportions = hasattr(result, "odds_ratio") or hasattr(result, "prop1_null")
    if proportions and hasattr(result, "compare"):
        return two_proportions(result, given)
    raise refusal(result)
