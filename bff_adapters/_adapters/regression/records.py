"""The last step for every test of a fit: its notes, its origin and its n."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Array
from ..._errors import BFFError, show
from ..._record.meaning import Basis, EffectKind, Nominal
from ..._record.pvalues import verified
from ..._record.record import Note, Record
from ..._record.validate import require_whole
from ..extraction import extracted, same_data
from ..given import Given
from .clusters import cluster_notes
from .collapse import collapse_notes
from .dispersion import known_scale_notes
from .influence import influence_notes
from .model import Model


def distribution_notes(fit: Model, record: Record) -> tuple[Note, ...]:
    """Warn if the statistic's reference distribution has tails that are too thin."""
    return cluster_notes(fit, record) + known_scale_notes(fit, record)


def with_wald_notes(
    record: Record,
    fit: Model,
    tests: Sequence[Array],
    values: Sequence[Array] | None = None,
    *,
    whole_table: bool = False,
) -> Record:
    """Check Wald tests. Each has its rows of constraints, which equal its `values` or 0."""
    tested = np.isfinite(np.atleast_1d(record.statistic))
    tested &= [len(rows) > 0 for rows in tests]
    for note in fit.coefficient_notes:
        columns = slice(None) if note.rows is None else note.rows
        record = record.noted(*note.where(tested & [t[:, columns].any() for t in tests]))
    return record.noted(
        *influence_notes(fit, tests, tested, whole_table),
        *collapse_notes(fit, tests, values, tested),
    )


def nominal_of(fit: Model, own_covariance: bool = True) -> Nominal:
    if fit.clusters is not None:
        return Nominal.CLUSTERED
    return Nominal.NO if fit.is_ordinary and own_covariance else Nominal.NOT_LEAST_SQUARES


def fit_record(fit: Model, name: str, statistic: Any, pvalue: Any, **fields: Any) -> Record:
    record = extracted(
        f"{fit.title}, {name}",
        statistic,
        pvalue,
        n=fit.n,
        effect_kind=fit.effect_kind,
        nominal=nominal_of(fit),
        **same_data(fit.params),
        **fields,
    )
    record = record.noted(*distribution_notes(fit, record))
    return record if pvalue is None else verified(record)


def of_fit(record: Record, fit: Model) -> Record:
    """Tie the record of a test's output to the fit that made it."""
    record = replace(record, name=f"{fit.title}, {record.name}", **same_data(fit.params))
    return record.with_fields(effect_kind=fit.effect_kind, nominal=nominal_of(fit))


def with_given(record: Record, given: Given) -> Record:
    """Like `Given.applied_to`, except that for a fit an explicit n overrides."""
    record = replace(given, n=None).applied_to(record)
    if given.n is None:
        return record
    if np.ndim(given.n) or not 1 <= given.n <= 1e18:
        raise BFFError(f"n={show(given.n)} must be one number from 1 to 1e18, or left out.")
    require_whole(record, "n", given.n)
    note = Note(
        f"n = {show(given.n)} was given, in place of the fit's {show(record.n)}.",
        basis=Basis.N,
    )
    # An explicit n answers any doubt about it.
    kept = tuple(each for each in record.notes if not (each.basis is Basis.N and each.warn))
    if given.n != record.n:
        record = record.about(EffectKind.PER_OBSERVATION)
    return replace(record, n=given.n, notes=(*kept, note))
