"""A table of tests from one fit: by coefficient, or by formula term."""

from dataclasses import replace

import numpy as np

from ..._columns import Array
from ..._errors import BFFError
from ..._record.record import Note, NoteKind, Record, note_where
from ..extraction import signed_fields, wald_fields
from .checks import fit_notes, refuse_constrained
from .coding import coding_notes
from .measures import coefficient_fields
from .model import Model
from .records import fit_record, with_wald_notes
from .scaling import checked_estimates, vanishes
from .wald import TOO_FEW_CLUSTERS, ZERO_VARIANCE, embed, wald

_NOT_ESTIMABLE = "Not estimable: aliased with other columns, or an unused category."
_UNTESTED = Note(
    "Variance, dispersion and threshold parameters get no BFF. If one has a valid z test, "
    "as a precision's slope does, pass it to from_estimate.",
    kind=NoteKind.UNTESTED,
)


def coefficient_tests(fit: Model, checked: tuple[Note, ...] | None = None) -> Record:
    """`checked` is the fit's `fit_notes`, if the caller has them."""
    notes = fit_notes(fit) if checked is None else checked
    count, aliased = fit.blocks.width, fit.blocks.aliased
    fixed = np.zeros(count, dtype=bool)
    if fit.fixed is not None:
        fixed = np.diag(np.linalg.pinv(fit.fixed) @ fit.fixed)[:count] > 1 - 1e-12
    identity = np.eye(count)
    vanished = vanishes(fit, checked_estimates(fit), identity) & ~(aliased | fixed)
    statistic, pvalue = (
        np.where(aliased | fixed | vanished, np.nan, values[:count])
        for values in fit.reported
    )
    fields = signed_fields(fit.use_t, fit.df_resid)
    fields |= coefficient_fields(fit, np.arange(count))
    for name in ("estimate", "se"):
        fields[name] = np.where(np.isnan(statistic), np.nan, fields[name])
    record = fit_record(
        fit, "coefficients", statistic, pvalue, labels=tuple(fit.labels), **fields
    )
    record = record.noted(
        *notes,
        *note_where(aliased, _NOT_ESTIMABLE),
        *note_where(vanished, ZERO_VARIANCE),
        *note_where(fixed, "Fixed by a constraint, so not tested."),
        *_UNTESTED.where(fit.tested.size < fit.params.size),
    )
    record = with_wald_notes(record, fit, list(identity[:, None]), whole_table=True)
    return record if fit.tested.size == count else record.take(fit.tested)


def _term_columns(fit: Model) -> dict[str, list[int]]:
    """Each term's coefficients. Without a formula, each column is a term."""
    term_of, tested = fit.term_of, set(fit.tested.tolist())
    terms: dict[str, list[int]] = {}
    for start, design, _ in fit.blocks:
        names = fit.column_names[start : start + design.width]
        for i, name in enumerate(names):
            if start + i in tested and not fit.intercepts[start + i]:
                own = f"{name} ({i})" if names.count(name) > 1 else name
                terms.setdefault(term_of.get(name, own), []).append(start + i)
    return terms


def term_constraints(fit: Model) -> dict[str, Array]:
    """Each term's estimable constraints."""
    identity, constraints = np.eye(fit.blocks.width), {}
    for term, columns in _term_columns(fit).items():
        parts = [identity[columns, block.places] for block in fit.blocks]
        constraints[term] = embed(fit, [part[part.any(axis=1)] for part in parts])
    return constraints


def _holds_the_constant(fit: Model, columns: list[int]) -> bool:
    """Whether a term has a column for every level, in place of an intercept."""
    design = fit.blocks[0].design
    own = [column for column in columns if column < design.width]
    if fit.intercepts.any() or design.is_nominal or len(own) < 2:
        return False
    return replace(design, matrix=design.matrix[:, own]).beyond_constant is not None


def term_tests(fit: Model) -> Record:
    refuse_constrained(fit)
    terms = _term_columns(fit)
    if not terms:
        raise BFFError(
            f"This {fit.kind} model has only an intercept, so it has no terms. Test the "
            "intercept with coefficients(fit)."
        )
    notes = fit_notes(fit)
    estimates = checked_estimates(fit)
    constraints = list(term_constraints(fit).values())
    tests = [(*wald(fit, estimates, rows)[:4], len(rows)) for rows in constraints]
    statistic, df, rank_lost, vanished, estimable = np.array(tests, dtype=float).T
    fields = wald_fields(fit.use_f, df, fit.df_resid)
    lone = [columns[0] if len(columns) == 1 else -1 for columns in terms.values()]
    fields |= coefficient_fields(fit, np.where(np.isnan(statistic), -1, lone))
    constant = np.array([_holds_the_constant(fit, columns) for columns in terms.values()])
    parts = [set(term.split(":")) for term in terms]
    inside = np.array([any(part < other for other in parts) for part in parts])
    partial = inside & (estimable > 0) & (estimable < list(map(len, terms.values())))
    if constant.any():
        fields["h0"] = np.where(constant, "every level is 0", "")
    record = fit_record(
        fit, "Wald tests of terms", statistic, None, labels=tuple(terms), **fields
    )
    return with_wald_notes(record, fit, constraints, whole_table=True).noted(
        *notes,
        *note_where(estimable == 0, _NOT_ESTIMABLE),
        *note_where(vanished > 0, ZERO_VARIANCE),
        *note_where(
            constant,
            "This term stands in for the intercept, so H0 is that every level is 0, not "
            "that the levels are equal. Add an intercept to compare them.",
            caution="the term includes the intercept",
        ),
        *note_where(
            partial,
            "An empty cell leaves some of this term's levels out of its test, so it can "
            "miss a large effect. Drop the interaction, or merge levels.",
            caution="some levels are not tested",
        ),
        *note_where(rank_lost > 0, TOO_FEW_CLUSTERS, caution="few clusters"),
        *coding_notes(fit, list(terms)),
    )
