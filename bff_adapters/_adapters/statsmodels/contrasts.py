"""Wald tests of a fit. Their outputs hold no n, but a call shows the whole fit."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Column
from ..._errors import BFFError
from ..._record.pvalues import verified
from ..._record.record import Note, Record
from ..._record.validate import refuse_where
from ..call import Call
from ..extraction import (
    extracted,
    same_data,
    signed_fields,
    wald_fields,
)
from ..given import Given
from ..registry import Role, reads
from ..regression.checks import fit_notes, refuse_constrained
from ..regression.hypothesis import read_hypothesis
from ..regression.model import quietly
from ..regression.records import of_fit
from .models.base import StatsmodelsFit, read_fit

UNSEEN_DESIGN = Note(
    "This output cannot show that its df are right: aliased columns, unused "
    "categories, empty cells and clustered covariances can make them wrong, and a type I "
    "ANOVA ignores weights. terms(fit) checks the model itself."
)


def vouched(record: Record, fit: StatsmodelsFit, *doubts: Note) -> Record:
    """Swap the doubts about an unseen model for the model's own notes."""
    notes = tuple(note for note in record.notes if note not in (UNSEEN_DESIGN, *doubts))
    return replace(of_fit(record, fit), notes=notes + fit_notes(fit))


def require_full_rank(fit: StatsmodelsFit, test: str) -> None:
    refuse_constrained(fit)
    if fit.rank < fit.coefficient_count:
        raise BFFError(
            f"The design has aliased columns, an unused category or an empty cell, so "
            f"the df and statistics of {test} are wrong. Call terms(fit)."
        )


def _checked(record: Record, fix: str = "") -> Record:
    """The p-value does not depend on n, so check n against the df as well."""
    too_few = record.df + record.df_denom > record.n * (1 + 1e-9)
    advice = "the test's df need more observations. Pass the fit's nobs."
    refuse_where(record, too_few, "n", record.n, advice)
    return verified(record, fix=fix)


@reads(Role.OUTPUT, "statsmodels.stats.contrast.ContrastResults")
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


@reads(
    Role.CALL,
    "statsmodels.LikelihoodModelResults.t_test",
    "statsmodels.LikelihoodModelResults.f_test",
    "statsmodels.LikelihoodModelResults.wald_test",
    "statsmodels.MixedLMResults.t_test",
)
@quietly()
def contrast_call(call: Call) -> Record:
    fit = read_fit(call.owner)
    read_hypothesis(fit, call["r_matrix"])
    if fit.results.params.ndim > 1:
        seen = fit.results.t_test(np.eye(fit.params.size)).effect
        if not np.array_equal(seen, fit.params):
            raise BFFError(
                f"This statsmodels version mixes up {fit.kind}'s equations in its Wald "
                "tests. Call bff(fit, hypothesis=...)."
            )
    return vouched(contrast(call.result, Given(n=fit.n)), fit)


@reads(Role.OUTPUT, "statsmodels.stats.contrast.WaldTestResults")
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


@reads(Role.CALL, "statsmodels.LikelihoodModelResults.wald_test_terms")
@quietly()
def wald_terms_call(call: Call) -> Record:
    fit = read_fit(call.owner)
    require_full_rank(fit, "wald_test_terms")
    if fit.coefficient_count < fit.params.size or len(fit.blocks) > 1:
        raise BFFError(
            f"wald_test_terms does not allow for the extra parameters of {fit.kind}. "
            "Call terms(fit)."
        )
    return vouched(wald_terms(call.result, Given(n=fit.n)), fit)


@reads(Role.OUTPUT, "statsmodels.stats.contrast.MultiCompResult")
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


@reads(Role.CALL, "statsmodels.LikelihoodModelResults.t_test_pairwise")
@quietly()
def pairwise_call(call: Call) -> Record:
    fit = read_fit(call.owner)
    read_hypothesis(fit, call.result.contrasts)
    return vouched(pairwise(call.result, Given(n=fit.n, df=fit.df_resid)), fit)
