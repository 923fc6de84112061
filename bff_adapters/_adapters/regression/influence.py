"""When a robust variance rests on a few rows or clusters, however many the fit has.

The effective number is that of Carter, Schnepel and Steigerwald (2017, Review of
Economics and Statistics 99, 698-709).
"""

from collections.abc import Sequence

import numpy as np

from ..._columns import Array, Mask, Positions, chunks
from ..._record.record import Note, note_where
from .clusters import group_sums, leaders
from .model import Model
from .scaling import variances

_FEW = 4
# One treated cluster among five or more has an effective number below this.
_ONE = 1.7
# A skewed predictor often rests on few, so the variance must have shrunk to this share too.
_SHRUNK = 0.2
_MANY_LEVELS = 10
# A cluster with this share of the rows can count for all, if its rows are correlated.
_GIANT, _CORRELATION = 1 / 3, 0.2
# With up to 5 treated of 50 clusters, BF10 passes 100 in over 1% of null samples.
_HANDFUL = 5
# Their rows' squared influence is this many times the others', in all and one by one.
_APART = 5


def _influence(fit: Model, rows: Array) -> Array:
    """What each observation's weighted residual counts for in each contrast."""
    parts = []
    for block in fit.weighted_blocks:
        back = block.design.from_standard / np.sqrt(len(block.design.matrix))
        parts.append(rows[:, block.places] @ back @ back.T @ block.design.matrix.T)
    return parts[0] if len(parts) == 1 else np.linalg.norm(parts, axis=0)


def _effective_number(shares: Array) -> Array:
    return shares.sum(axis=1) ** 2 / np.sum(shares**2, axis=1)


def _variances(fit: Model, covariance: Array, rows: Array) -> Array:
    return variances(covariance[: fit.blocks.width, : fit.blocks.width], rows)


def _below_plain(fit: Model, rows: Array) -> Mask:
    if (plain := fit.plain_covariance) is None:
        return np.zeros(len(rows), dtype=bool)
    return _variances(fit, fit.covariance, rows) < _SHRUNK * _variances(fit, plain, rows)


def _on_few_rows(fit: Model, rows: Array) -> Mask:
    few = _below_plain(fit, rows)
    if few.any():
        few[few] = _effective_number(_influence(fit, rows[few]) ** 2) < _FEW
    return few


def _on_a_handful(shares: Array, sizes: Positions) -> Mask:
    """Whether a few clusters stand apart from all the others, as the treated ones do."""
    per_row = np.sort(shares / sizes, axis=1)[:, ::-1]
    apart = np.zeros(len(shares), dtype=bool)
    for count in range(2, min(_HANDFUL, sizes.size // 4) + 1):
        top, rest = per_row[:, :count], _APART * per_row[:, count:]
        apart |= (top.sum(axis=1) > rest.sum(axis=1)) & (top[:, -1] > rest[:, 0])
    return apart


def _on_few_clusters(fit: Model, rows: Array, influence: Array, groups: Positions) -> Mask:
    if influence.shape[1] != len(groups):
        return np.zeros(len(rows), dtype=bool)
    shares = group_sums(groups, influence.T**2).T
    number, sizes = _effective_number(shares), np.bincount(groups)
    # A t on the clusters' df already allows for having few in all.
    few = number < min(_FEW, sizes.size / 2)
    plainly = (few & (number < _ONE)) | _on_a_handful(shares, sizes)
    # The fit bends to a cluster that has most of the rows, and so hides its error.
    plainly |= few & (2 * sizes.max() > sizes.sum())
    if sizes.size > _FEW and sizes.max() > _GIANT * sizes.sum():
        together = group_sums(groups, influence.T).T ** 2
        plainly |= _effective_number(shares + _CORRELATION * (together - shares)) < _ONE
    if not few.any():
        return plainly
    if (residuals := fit.weighted_residuals) is None:
        return plainly | (few & _below_plain(fit, rows))
    # The model's own variance ignores the clusters, so let them all vouch equally for one.
    squares = group_sums(groups, (influence * residuals).T).T ** 2
    total = shares.sum(axis=1)
    each = np.where(shares > 1e-12 * total[:, None], squares / shares, np.nan)
    pooled = total * np.fmax(np.nanmean(each, axis=1), np.mean(residuals**2))
    robust = np.fmax(squares.sum(axis=1), _variances(fit, fit.covariance, rows))
    return plainly | (few & (robust < _SHRUNK * pooled))


def _rests_on_few(fit: Model, rows: Array) -> Mask:
    if fit.clusters is None:
        return _on_few_rows(fit, rows)
    ways = fit.clusters.groups, *fit.clusters.finer
    influence = _influence(fit, rows)
    return np.any([_on_few_clusters(fit, rows, influence, way) for way in ways], axis=0)


def _unit_effects(fit: Model) -> Mask:
    """The dummies that stand in for absorbed effects, and their intercept."""
    names, term_of = fit.column_names, fit.term_of
    terms = np.array([term_of.get(name, name) for name in names])
    effects = np.zeros(len(names), dtype=bool)
    for term, levels in zip(*np.unique(terms, return_counts=True), strict=True):
        if levels >= _MANY_LEVELS:
            # The leads and lags of one treated unit are many too, but cover few rows.
            columns = (fit.column_values(names[i]) for i in np.flatnonzero(terms == term))
            covered = sum(column != 0 for column in columns if column is not None)
            effects[terms == term] = np.mean(covered > 0) > 0.5
    if fit.clusters is not None:
        first = leaders(fit.clusters.groups)
        between = np.array(
            [
                len(column) == len(first) and np.array_equal(column, column[first])
                for block in fit.blocks
                for column in block.design.raw_columns()
            ]
        )
        effects |= between & (between.sum() >= fit.clusters.size)
    return effects | (fit.intercepts & effects.any())


def influence_notes(
    fit: Model, tests: Sequence[Array], tested: Mask, whole_table: bool
) -> tuple[Note, ...]:
    """A `whole_table` lists unit dummies that nobody asked for, so those do not warn."""
    if fit.covariance_type is None or not tested.any():
        return ()
    if any(block.design.is_nominal for block in fit.weighted_blocks):
        return ()
    rows = np.vstack(tests)
    owners = np.repeat(np.arange(len(tests)), [len(test) for test in tests])
    pieces = [_rests_on_few(fit, rows[part]) for part in chunks(len(rows), 32)]
    few = np.concatenate(pieces) & tested[owners]
    asked = few
    if whole_table and few.any():
        asked = few & rows[:, ~_unit_effects(fit)].any(axis=1)
    noted, warned = (np.isin(range(len(tests)), owners[each]) for each in (few, asked))
    if fit.clusters is None:
        caution = "the estimate rests on few rows"
        text = (
            f"The estimate rests on fewer than {_FEW} effective rows, and its robust "
            "standard error is under half the model's own, so the evidence can be greatly "
            f"overstated. Refit with {fit.advice.plain}."
        )
    else:
        caution = "the estimate rests on few clusters"
        text = (
            "The estimate rests on few effective clusters, as with a handful of treated "
            "ones or one giant, so the evidence can be greatly overstated. Reduce each "
            "cluster to one row (its mean, or its change), and refit with "
            f"{fit.advice.plain}."
        )
    return (
        *note_where(warned, text, caution=caution),
        *note_where(
            noted & ~warned,
            "Each of these fixed effects rests on too little for a robust standard error, "
            "so its evidence is overstated.",
        ),
    )
