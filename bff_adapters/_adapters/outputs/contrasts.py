"""statsmodels' Wald test outputs, which hold no n."""

from typing import Any

import numpy as np

from ..._columns import Column
from ..._record.pvalues import verified
from ..._record.record import Family, Note, Record, Row
from ..._record.validate import refuse_where
from ..extraction import extracted, same_data
from ..given import Given

UNSEEN_DESIGN = Note(
    "This output cannot show that its df are right: aliased columns, unused "
    "categories, empty cells and clustered covariances can make them wrong, and a type I "
    "ANOVA ignores weights. terms(fit) checks the model itself."
)


def wald_fields(use_f: bool, df: Column, df_denom: Column) -> dict[str, Any]:
    """The record's fields for a joint Wald test."""
    if use_f:
        return {"family": Family.F, "row": Row.LINEAR, "df": df, "df_denom": df_denom}
    return {"family": Family.CHI2, "row": Row.LIKELIHOOD, "df": df}


def signed_fields(use_t: bool, df: Column) -> dict[str, Any]:
    """The record's fields for one coefficient or contrast."""
    return (
        {"family": Family.T, "row": Row.LINEAR, "df": df}
        if use_t
        else {"family": Family.Z, "row": Row.LINEAR}
    )


def _checked(record: Record, fix: str = "") -> Record:
    """The p-value does not depend on n, so check n against the df as well."""
    too_few = record.df + record.df_denom > record.n * (1 + 1e-9)
    advice = "the test's df need more observations. Pass the fit's nobs."
    refuse_where(record, too_few, "n", record.n, advice)
    return verified(record, fix=fix)


def contrast(result: Any, given: Given) -> Record:
    given.require("A t_test, f_test or wald_test result", "fit.wald_test, hypothesis", "n")
    statistic, kind = np.squeeze(result.statistic), result.distribution
    if kind in ("t", "norm"):
        name, fields = (
            "Contrast",
            signed_fields(kind == "t", getattr(result, "df_denom", None)),
        )
        if statistic.ndim:
            fields |= {"labels": tuple(result.c_names), **same_data(statistic)}
    else:
        # A chi2 test keeps its df in df_denom.
        df = result.df_num if kind == "F" else result.df_denom
        name, fields = "Wald test", wald_fields(kind == "F", df, result.df_denom)
    return _checked(extracted(name, statistic, result.pvalue, n=given.n, **fields))


def wald_terms(result: Any, given: Given) -> Record:
    given.require("A wald_test_terms result", "fit.wald_test_terms", "n")
    table = result.table

    def column(name: str) -> Column:
        # On statsmodels 0.14 a cell can be a 1 x 1 array.
        return np.array([np.ravel(cell)[0] for cell in table.get(name, ())], dtype=float)

    record = extracted(
        "Wald tests of terms",
        column("statistic"),
        column("pvalue"),
        n=given.n,
        labels=tuple(table.index),
        **wald_fields(
            result.distribution == "F", column("df_constraint"), column("df_denom")
        ),
        **same_data(column("statistic")),
    )
    fix = "The df counts aliased columns or unused categories. Call terms(fit)."
    return _checked(record, fix).noted(UNSEEN_DESIGN)


def pairwise(result: Any, given: Given) -> Record:
    frame = result.result_frame
    letter = "t" if "t" in frame else "z"
    needs = ("n", "df") if letter == "t" else ("n",)
    given.require("A t_test_pairwise result", "fit.t_test_pairwise, term", *needs)
    record = extracted(
        "Pairwise contrasts",
        frame[letter],
        frame[f"P>|{letter}|"],
        n=given.n,
        labels=tuple(frame.index),
        **signed_fields(letter == "t", given.df),
        **same_data(frame[letter]),
    )
    return verified(record).noted(
        Note(
            "The p-values and BFFs are not adjusted for multiple comparisons. omega is "
            "relative to the whole model's n, so it is not the pair's Cohen's d."
        )
    )
