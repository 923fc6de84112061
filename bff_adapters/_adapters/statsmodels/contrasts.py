"""Wald tests of a fit. Their outputs hold no n, but a call shows the whole fit."""

from dataclasses import replace
from typing import Any, NoReturn

import numpy as np

from ..._columns import Array, Column
from ..._errors import BFFError
from ..._record.meaning import Basis, EffectKind, Measure, Nominal
from ..._record.pvalues import verified
from ..._record.record import Family, Note, Record, is_signed, note_where
from ..._record.validate import refuse_where
from ..call import Call
from ..extraction import (
    Estimate,
    constraints_hold,
    extracted,
    same_data,
    signed_fields,
    wald_fields,
)
from ..given import Given
from ..notes import NOT_AS_ADJUSTED
from ..registry import Role, reads
from ..regression.checks import fit_notes, refuse_constrained
from ..regression.coding import coding_notes
from ..regression.comparisons import contrast_fields, require_test
from ..regression.hypothesis import Hypothesis, read_hypothesis
from ..regression.measures import contrast_measure
from ..regression.model import quietly
from ..regression.parameters import term_constraints, term_tests
from ..regression.records import distribution_notes, nominal_of, of_fit, with_wald_notes
from ..regression.scaling import (
    badly_scaled,
    checked_estimates,
    refuse_scaling,
    same_tests,
    vanishes,
)
from ..regression.wald import ZERO_VARIANCE, wald
from .models.base import StatsmodelsFit, read_fit

UNSEEN_DESIGN = Note(
    "This output cannot show that its df are right: aliased columns, unused "
    "categories, empty cells and clustered covariances can make them wrong, and a type I "
    "ANOVA ignores weights. terms(fit) checks the model itself."
)

_OVERRIDES = ("cov_p", "invcov", "df_constraints", "scale")
REDUCED_DF = (
    "The constraints or their covariance are short of full rank, so the df were reduced. "
    "Unless some constraints repeat others, there are too few clusters."
)


def vouched(record: Record, fit: StatsmodelsFit, *doubts: Note) -> Record:
    """Swap the doubts about an unseen model for the model's own notes."""
    notes = tuple(note for note in record.notes if note not in (*doubts, UNSEEN_DESIGN))
    notes += fit_notes(fit) + distribution_notes(fit, record)
    checked_estimates(fit)
    return replace(of_fit(record, fit), notes=notes)


def _result(call: Call, fit: StatsmodelsFit) -> Any:
    """The call's output, made again if the fit's numbers had to be corrected."""
    if not fit.correction:
        return call.result
    return getattr(fit.results, call.test.__name__)(*call.bound.args, **call.bound.kwargs)


def require_full_rank(fit: StatsmodelsFit, test: str) -> None:
    refuse_constrained(fit)
    if not fit.blocks.full_rank:
        raise BFFError(
            f"The design has aliased columns, an unused category or an empty cell, so "
            f"the df and statistics of {test} are wrong. Call terms(fit)."
        )


def _checked(record: Record, fix: str = "") -> Record:
    """The p-value does not depend on n, so check n against the df as well."""
    too_few = record.df + record.df_denom > record.n * (1 + 1e-9)
    advice = "the test's df need more observations. Pass the fit's nobs."
    refuse_where(record, too_few, "n", record.n, advice)
    # The output does not show whether its model was plain least squares.
    record = record.about(EffectKind.PER_OBSERVATION)
    return verified(record.with_fields(nominal=Nominal.UNSEEN_FIT), fix=fix)


def _named(record: Record, fit: StatsmodelsFit, rows: Array) -> Record:
    """Say what each contrast is, now that the fit's link is known."""
    measures = [
        contrast_measure(fit, row) if row.any() else Measure.CONTRAST for row in rows
    ]
    return record.with_fields(measure=measures[0] if record.single else np.array(measures))


@reads(Role.OUTPUT, "statsmodels.stats.contrast.ContrastResults")
def contrast(result: Any, given: Given) -> Record:
    n = given.optional_n(
        "A t_test, f_test or wald_test result", "fit.wald_test, hypothesis"
    )
    statistic, kind = np.squeeze(result.statistic), result.distribution
    if kind in ("t", "norm"):
        name = "Contrast"
        fields = signed_fields(kind == "t", getattr(result, "df_denom", None))
        fields["effect"] = Estimate(Measure.CONTRAST, result.sd, result.effect)
        if statistic.ndim:
            fields |= {"labels": tuple(result.c_names), **same_data(statistic)}
    else:
        # A chi2 test keeps its df in df_denom.
        df = result.df_num if kind == "F" else result.df_denom
        name, fields = "Wald test", wald_fields(kind == "F", df, result.df_denom)
        fields["h0"] = constraints_hold(df)
    return _checked(extracted(name, statistic, result.pvalue, n=n, **fields))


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
    rows, values = read_hypothesis(fit, call["r_matrix"])
    if fit.results.params.ndim > 1:
        seen = fit.results.t_test(np.eye(fit.params.size)).effect
        if not np.array_equal(seen, fit.params):
            raise BFFError(
                f"This statsmodels version mixes up {fit.kind}'s equations in its Wald "
                "tests. Call bff(fit, hypothesis=...)."
            )
    record = vouched(contrast(_result(call, fit), Given(n=fit.n)), fit)
    if any(call.bound.arguments.get(name) is not None for name in _OVERRIDES):
        return record.with_fields(nominal=nominal_of(fit, own_covariance=False))
    if is_signed(record.family):
        record = _without_zero_variances(_named(record, fit, rows), fit, rows)
        return with_wald_notes(record, fit, list(rows[:, None]), list(values[:, None]))
    used = rows.any(axis=1)
    own = wald(fit, checked_estimates(fit), rows[used], values[used])
    require_test(fit, own)
    chi2 = own.statistic * own.df if fit.use_f else own.statistic
    if not _same_wald(record, chi2, own.df):
        _refuse_lost_rank(fit, call.test.__name__, "bff(fit, hypothesis=...)")
    record = record.with_fields(**contrast_fields(fit, Hypothesis(rows, values), own))
    return with_wald_notes(record, fit, [rows[used]], [values[used]]).noted(
        *note_where(
            own.rank_lost, REDUCED_DF, caution="redundant constraints or few clusters"
        )
    )


def _without_zero_variances(record: Record, fit: StatsmodelsFit, rows: Array) -> Record:
    vanished = vanishes(fit, checked_estimates(fit), rows)
    if not vanished.any():
        return record
    if record.single:
        raise BFFError(ZERO_VARIANCE)
    record = replace(
        record,
        statistic=np.where(vanished, np.nan, record.statistic),
        pvalue=np.where(vanished, np.nan, record.pvalue),
    )
    return record.noted(*note_where(vanished, ZERO_VARIANCE))


def _same_wald(record: Record, chi2: Column, df: Column) -> bool:
    per_df = record.df if record.family == Family.F else 1
    roots = np.sqrt(record.statistic * per_df), np.sqrt(chi2)
    return bool(np.all((record.df == df) & same_tests(*roots)))


def _refuse_lost_rank(fit: StatsmodelsFit, test: str, instead: str) -> NoReturn:
    if badly_scaled(fit):
        refuse_scaling(fit, f"{test} has lost part of the hypothesis, unlike {instead}")
    raise BFFError(f"{test} has the wrong statistic or df for this fit. Call {instead}.")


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
    extras = fit.hypothesis_names[fit.blocks.width :]
    if len(fit.blocks) > 1 or set(extras) & set(call.result.table.index):
        raise BFFError(
            f"wald_test_terms does not allow for the extra parameters of {fit.kind}. "
            "Call terms(fit)."
        )
    result = _result(call, fit)
    if fit.blocks.rank > sum(rows is not None for rows in fit.slopes):
        _require_same_terms(fit, result)
    record = vouched(wald_terms(result, Given(n=fit.n)), fit)
    known, none = term_constraints(fit), np.empty((0, fit.blocks.width))
    tests = [known.get(label, none) for label in result.table.index]
    record = with_wald_notes(record, fit, tests, whole_table=True)
    return record.noted(*coding_notes(fit, list(call.result.table.index)))


def _require_same_terms(fit: StatsmodelsFit, result: Any) -> None:
    """statsmodels inverts each term's covariance in the user's units."""
    own = term_tests(fit)
    for position in range(own.size):
        if (label := own.label(position)) in result.table.index:
            row = result.table.loc[label]
            value, df = np.ravel(row["statistic"])[0], row["df_constraint"]
            chi2 = value * df if result.distribution == "F" else value
            if not _same_wald(own.at(position), chi2, df):
                _refuse_lost_rank(fit, "wald_test_terms", "terms(fit)")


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
        effect=Estimate(Measure.CONTRAST, frame["std err"], frame["coef"]),
        **same_data(frame[letter]),
    )
    return _checked(record).noted(
        NOT_AS_ADJUSTED,
        Note(
            "omega is relative to the whole model's n, so it is not the pair's Cohen's d.",
            basis=Basis.N,
        ),
    )


@reads(Role.CALL, "statsmodels.LikelihoodModelResults.t_test_pairwise")
@quietly()
def pairwise_call(call: Call) -> Record:
    fit = read_fit(call.owner)
    rows = read_hypothesis(fit, call.result.contrasts).rows
    record = vouched(pairwise(_result(call, fit), Given(n=fit.n, df=fit.df_resid)), fit)
    record = _without_zero_variances(_named(record, fit, rows), fit, rows)
    record = record.noted(*coding_notes(fit, [call["term_name"]] * len(rows)))
    return with_wald_notes(record, fit, list(rows[:, None]))
