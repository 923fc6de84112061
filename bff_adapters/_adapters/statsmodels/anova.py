"""ANOVA tables, and statsmodels' own comparisons of two linear fits."""

from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import special

from ..._errors import BFFError
from ..._record.meaning import Basis, EffectKind
from ..._record.pvalues import verified
from ..._record.record import Family, Note, Record, note_where
from ..call import Call
from ..extraction import SMALLER_MODEL, extracted, same_data, wald_fields
from ..given import Given
from ..notes import SUBJECTS
from ..refusals import refuse_output
from ..registry import Role, reads
from ..regression.checks import fit_notes
from ..regression.coding import coding_notes
from ..regression.model import quietly
from ..regression.nesting import nested_pair
from ..regression.records import fit_record, nominal_of
from .contrasts import UNSEEN_DESIGN, require_full_rank, vouched
from .models.base import StatsmodelsFit, read_fit

_MISMATCH = (
    "A clustered covariance, aliased columns or an empty cell make the table's df "
    "wrong: call terms(fit). If the table was rounded or edited, make it again."
)


_UNEVEN_DF = Note(
    "The table's df do not add up to n. Unless the model has no intercept, n is "
    "wrong, or an unused category, empty cell or aliased column has made the table's "
    "df and F wrong. Use terms(fit).",
    caution="the df do not match n",
)


_UNSEEN_MODELS = Note(
    "This table cannot show that its df are right, which needs nested models on the "
    "same rows. bff(full, reduced) and terms(fit) check the models."
)


def _is_anova_table(source: Any) -> bool:
    columns = set(source.columns)
    return {"sum_sq", "df"} <= columns or {"df_diff", "ss_diff"} <= columns


def _f_tests(name: str, rows: Any, f: str, p: str, **fields: Any) -> Record:
    fields |= {"labels": tuple(rows.index), **same_data(rows[f])}
    record = extracted(name, rows[f], rows[p], family=Family.F, **fields)
    return verified(record, fix=_MISMATCH)


@reads(Role.OUTPUT, "pandas.DataFrame", when=_is_anova_table, subclasses=True)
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
    # Only type III lists the intercept, which takes one df. formulaic calls it "1".
    expected = record.n - {"Intercept", "1"}.isdisjoint(map(str, table.index))
    uneven = bool(np.any(table["df"].sum() != expected))
    if not uneven:
        return record.noted(UNSEEN_DESIGN)
    # A term that cannot be estimated is left with a sum of squares of rounding error.
    if np.any(rows["F"] < 1e-10):
        raise BFFError(
            f"The table's df do not add up to n, and a term's F is 0. {_MISMATCH}"
        )
    return record.noted(_UNEVEN_DF, UNSEEN_DESIGN)


def _comparison(table: Any, given: Given) -> Record:
    """Every F is scaled by the last model, whose residual df is then the right one."""
    rows, last = table.iloc[1:], table.iloc[-1]
    if not (rows["df_diff"] > 0).all():
        raise BFFError(
            "Each model in an anova_lm comparison must be larger than the one before. "
            "Reorder them, or call bff(full, reduced)."
        )
    # anova_lm takes each p-value from that model's own df, but a release may mend that.
    right = special.fdtrc(rows["df_diff"], last["df_resid"], rows["F"])
    misread = ~np.isclose(rows["Pr(>F)"], right, rtol=1e-9, atol=0)
    record = _f_tests(
        "Nested-model F tests",
        rows,
        "F",
        "Pr(>F)",
        df=rows["df_diff"],
        h0=SMALLER_MODEL,
        df_denom=np.where(misread, rows["df_resid"], last["df_resid"]),
        n=given.n,
    )
    scale = last["ssr"] / last["df_resid"]
    if not np.allclose(rows["F"] * scale, rows["ss_diff"] / rows["df_diff"], 1e-8, 0):
        raise BFFError(
            "The table's F values do not use the last model's residual variance, so "
            "their df are unknown. Drop scale=, or call bff(full, reduced)."
        )
    visible = not np.allclose(rows["Pr(>F)"], right, rtol=0.01, atol=0)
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
            caution="p differs from the ANOVA table's" if visible else "",
        ),
        _UNSEEN_MODELS,
    )


def _require_plain_covariance(fit: StatsmodelsFit, test: str) -> None:
    if fit.covariance_type:
        raise BFFError(
            f"{test} ignores this fit's {fit.covariance_type} covariance or its df. Call "
            "terms(fit) or bff(full, reduced)."
        )


@reads(Role.CALL, "statsmodels.stats.anova.anova_lm")
@quietly()
def anova_lm_call(call: Call) -> Record:
    fits = [read_fit(fit) for fit in call.bound.args]
    fit, options = fits[-1], call.bound.kwargs
    if "type" in options:
        raise BFFError(f"anova_lm ignores type=; write typ={options['type']!r}.")
    for smaller, larger in pairwise(fits):
        nested_pair(smaller, larger)
    if len(fits) == 1:
        require_full_rank(fit, "anova_lm")
    sequential = options.get("typ", 1) in (1, "I")
    if sequential or fit.df_resid != fit.results.df_resid:
        _require_plain_covariance(fit, "anova_lm")
    if len(fits) == 1 and sequential and fit.whitened:
        raise BFFError(
            f"Type I anova_lm ignores the weights of a {fit.kind} fit. Pass typ=2, or "
            "call terms(fit)."
        )
    record = anova_table(call.result, Given(n=fit.n))
    robust = options.get("robust") is not None and not sequential
    if len(fits) == 1 and options.get("typ") in (3, "III"):
        record = record.noted(*coding_notes(fit, list(call.result.index.drop("Residual"))))
    record = vouched(record, fit, _UNEVEN_DF, _UNSEEN_MODELS)
    return record.with_fields(nominal=nominal_of(fit, own_covariance=not robust))


refuse_output("statsmodels.CompareLRTestResult", "Pass the two fits: bff(full, reduced).")


@reads(
    Role.CALL,
    "statsmodels.RegressionResults.compare_f_test",
    "statsmodels.RegressionResults.compare_lr_test",
)
@quietly()
def compare_call(call: Call) -> Record:
    name = call.test.__name__
    full, _, _ = nested_pair(read_fit(call.owner), read_fit(call["restricted"]))
    if full.model.exog is not call.owner.model.exog:
        raise BFFError(f"The fits are reversed. Call run_test(full.{name}, reduced).")
    _require_plain_covariance(full, name)
    statistic, pvalue, df = call.result
    fields = wald_fields(name == "compare_f_test", df, full.df_resid)
    record = fit_record(full, name, statistic, pvalue, h0=SMALLER_MODEL, **fields)
    return record.noted(*fit_notes(full))


refuse_output("statsmodels.stats.anova.AnovaRM", "It is not fitted. Call bff(model.fit()).")


@reads(Role.OUTPUT, "statsmodels.stats.anova.AnovaResults")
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
        effect_kind=EffectKind.REPEATED if given.n is None else EffectKind.PER_OBSERVATION,
    )
    if np.all(record.n == subjects):
        return record.noted(SUBJECTS)
    return record.noted(
        Note(f"n was given; the default is the {subjects:.0f} subjects.", basis=Basis.N)
    )
