"""statsmodels' ANOVA tables."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import BFFError
from ..._record.inputs import is_pandas
from ..._record.pvalues import verified
from ..._record.record import Family, Note, Record, Row, note_where
from ..extraction import extracted, same_data
from ..given import Given
from ..notes import SUBJECTS
from .contrasts import UNSEEN_DESIGN

_MISMATCH = (
    "A clustered covariance, aliased columns or an empty cell make the table's df "
    "wrong: call terms(fit). If the table was rounded or edited, make it again."
)
UNEVEN_DF = Note(
    "The table's df do not add up to n. Unless the model has no intercept, n is "
    "wrong, or an unused category, empty cell or aliased column has made the table's "
    "df and F wrong. Use terms(fit).",
    warn=True,
)
UNSEEN_MODELS = Note(
    "This table cannot show that its df are right, which needs nested models on the "
    "same rows. bff(full, reduced) and terms(fit) check the models."
)


def is_anova_table(source: Any) -> bool:
    if not is_pandas(source):
        return False
    columns = set(getattr(source, "columns", ()))
    return {"sum_sq", "df"} <= columns or {"df_diff", "ss_diff"} <= columns


def _f_tests(name: str, rows: Any, f: str, p: str, **fields: Any) -> Record:
    record = extracted(
        name,
        rows[f],
        rows[p],
        family=Family.F,
        row=Row.LINEAR,
        labels=tuple(rows.index),
        **same_data(rows[f]),
        **fields,
    )
    return verified(record, fix=_MISMATCH)


def anova_table(table: Any, given: Given) -> Record:
    """An `anova_lm` table, of one model's terms or of a sequence of models."""
    if "F" not in table:
        raise BFFError(
            "This anova_lm table has no F column; statsmodels computes no other test. "
            "Call anova_lm with test='F', or use terms(fit)."
        )
    given.require("An anova_lm table", "anova_lm, fit, typ=2", "n")
    if "df_diff" in table:
        return _comparison(table, given)
    if "Residual" not in table.index or "PR(>F)" not in table:
        raise BFFError(
            "This anova_lm table lacks its Residual row or its p-values. Pass the whole "
            "table, or use terms(fit)."
        )
    rows, residual = table.drop(index="Residual"), table.loc["Residual", "df"]
    record = _f_tests(
        "ANOVA", rows, "F", "PR(>F)", df=rows["df"], df_denom=residual, n=given.n
    )
    # Only type III lists the intercept, which takes one df.
    expected = record.n - ("Intercept" not in table.index)
    uneven = bool(np.any(table["df"].sum() != expected))
    if not uneven:
        return record.noted(UNSEEN_DESIGN)
    # A term that cannot be estimated is left with a sum of squares of rounding error.
    if np.any(rows["F"] < 1e-10):
        raise BFFError(
            f"The table's df do not add up to n, and a term's F is 0. {_MISMATCH}"
        )
    return record.noted(UNEVEN_DF, UNSEEN_DESIGN)


def _comparison(table: Any, given: Given) -> Record:
    """Every F is scaled by the last model, whose residual df is then the right one."""
    rows, last = table.iloc[1:], table.iloc[-1]
    if not (rows["df_diff"] > 0).all():
        raise BFFError(
            "Each model in an anova_lm comparison must be larger than the one before. "
            "Reorder them, or call bff(full, reduced)."
        )
    record = _f_tests(
        "Nested-model F tests",
        rows,
        "F",
        "Pr(>F)",
        df=rows["df_diff"],
        df_denom=rows["df_resid"],
        n=given.n,
    )
    scale = last["ssr"] / last["df_resid"]
    if not np.allclose(rows["F"] * scale, rows["ss_diff"] / rows["df_diff"], 1e-8, 0):
        raise BFFError(
            "The table's F values do not use the last model's residual variance, so "
            "their df are unknown. Drop scale=, or call bff(full, reduced)."
        )
    misread = record.df_denom != last["df_resid"]
    record = replace(
        record,
        df_denom=np.float64(last["df_resid"]),
        pvalue=np.where(misread, np.nan, record.pvalue),
    )
    return record.noted(
        *note_where(
            misread,
            "anova_lm scales F by the last model but takes its p-value from this "
            "model's residual df. The df and p-value here use the last model's.",
            warn=True,
        ),
        UNSEEN_MODELS,
    )


def repeated_measures(result: Any, given: Given) -> Record:
    """In a within-subject design, Den DF is Num DF times one less than the subjects."""
    rows = result.anova_table
    subjects = np.round(rows["Den DF"].iloc[0] / rows["Num DF"].iloc[0]) + 1
    record = _f_tests(
        "Repeated-measures ANOVA",
        rows,
        "F Value",
        "Pr > F",
        df=rows["Num DF"],
        df_denom=rows["Den DF"],
        n=subjects if given.n is None else given.n,
    )
    if np.all(record.n == subjects):
        return record.noted(SUBJECTS)
    return record.noted(Note(f"n was given; the default is the {subjects:.0f} subjects."))
