"""One test of a fit: overall, against a nested fit, or of a stated hypothesis."""

from typing import Any

import numpy as np

from ..._columns import Array
from ..._errors import BFFError
from ..._record.record import Family, Note, Record, note_where
from ..extraction import SMALLER_MODEL, constraints_hold, signed_fields, wald_fields
from .checks import fit_notes, refuse_constrained, require_finite
from .hypothesis import Hypothesis, read_hypothesis
from .likelihood import deviance_test
from .measures import contrast_measure, lone_coefficient
from .model import Model
from .nesting import nested_pair
from .records import fit_record, with_wald_notes
from .scaling import checked_estimates
from .wald import TOO_FEW_CLUSTERS, ZERO_VARIANCE, Wald, embed, wald


def require_test(fit: Model, test: Wald) -> None:
    if test.vanished:
        raise BFFError(ZERO_VARIANCE)
    if np.isnan(test.statistic) and fit.no_joint_test_fix:
        raise BFFError(f"This {fit.kind} fit has no joint test. {fit.no_joint_test_fix}")
    if np.isnan(test.statistic):
        fix = "Drop aliased columns, or refit until it converges."
        if fit.clusters is not None and fit.blocks.full_rank:
            fix = "Clustering two ways can do that: test fewer terms, or cluster one way."
        raise BFFError(
            f"This {fit.kind} fit's covariance matrix is singular, indefinite or has NaNs, "
            f"so it has no Wald test. {fix}"
        )


def _wald_record(fit: Model, name: str, test: Wald, effect: dict[str, Any]) -> Record:
    require_test(fit, test)
    fields = wald_fields(fit.use_f, test.df, fit.df_resid)
    return fit_record(fit, name, test.statistic, None, **fields, **effect)


def _columns_wald(fit: Model, name: str, constraints: list[Array]) -> Record:
    rows = embed(fit, constraints)
    test = wald(fit, checked_estimates(fit), rows)
    record = _wald_record(
        fit, f"{name} Wald test", test, lone_coefficient(fit, constraints)
    )
    return with_wald_notes(record, fit, [rows]).noted(
        *note_where(test.rank_lost, TOO_FEW_CLUSTERS, caution="few clusters")
    )


def _with_estimate(record: Record, fit: Model, constraints: list[Array]) -> Record:
    """One coefficient's F is the square of its t. A likelihood ratio is not."""
    if record.family != Family.F:
        return record
    return record.with_fields(**lone_coefficient(fit, constraints))


def contrast_fields(fit: Model, hypothesis: Hypothesis, test: Wald) -> dict[str, Any]:
    """The record's fields for the estimate, or for H0 if there are several."""
    rows, values = hypothesis
    if len(rows) != 1:
        return {"h0": constraints_hold(len(rows))}
    return {
        "h0": "",
        "estimate": rows[0] @ fit.params[: fit.blocks.width],
        "se": np.float64(test.se),
        "null": values[0],
        "measure": contrast_measure(fit, rows[0]),
    }


def overall(fit: Model, checked: tuple[Note, ...] | None = None) -> Record:
    """All coefficients but the intercept. `checked` is as for `coefficient_tests`."""
    refuse_constrained(fit)
    require_finite(fit)
    slopes = fit.slopes
    intercepts = sum(rows is not None for rows in slopes)
    if fit.blocks.rank == intercepts:
        raise BFFError(
            f"This {fit.kind} model has only an intercept, so it has no overall test. "
            "Add predictors, or test the intercept with coefficients(fit)."
        )
    through_zero = not intercepts and not fit.centred
    df = fit.blocks.rank - intercepts
    h0 = f"{'every' if df > 1 else 'the'} {'coefficient' if through_zero else 'slope'} is 0"
    notes = fit_notes(fit) if checked is None else checked
    notes += note_where(
        through_zero, "The model has no intercept, so H0 is that every coefficient is zero."
    )
    constraints = [
        np.eye(block.design.width) if rows is None else rows
        for block, rows in zip(fit.blocks, slopes, strict=True)
    ]
    null = None if fit.covariance_type else fit.null_fit()
    if null is None:
        return _columns_wald(fit, "overall", constraints).against(h0).noted(*notes)
    record = deviance_test(fit, "overall", null.deviance, df, null.pvalue).against(h0)
    return _with_estimate(record, fit, constraints).noted(*notes, *null.notes)


def nested(first: Model, second: Model) -> Record:
    """The columns that the larger fit adds to the smaller."""
    require_finite(first)
    require_finite(second)
    full, reduced, constraints = nested_pair(first, second)
    if reduced.covariance_type and not full.covariance_type:
        raise BFFError(
            f"Only the smaller fit has a robust covariance ({reduced.covariance_type}), "
            "but the test uses the larger one's. Fit both with the same cov_type."
        )
    notes = fit_notes(full)
    notes += tuple(
        n
        for n in fit_notes(reduced, is_null=True)
        if n.warn and n.basis is None and n not in notes
    )
    if full.covariance_type:
        return (
            _columns_wald(full, "nested", constraints).against(SMALLER_MODEL).noted(*notes)
        )
    df = full.blocks.rank - reduced.blocks.rank
    record = deviance_test(full, "nested", reduced.deviance, df, None).against(
        SMALLER_MODEL
    )
    return _with_estimate(record, full, constraints).noted(*notes)


def stated(fit: Model, hypothesis: object, side: int | None) -> Record:
    """A Wald test; of one constraint with a direction, a t or z test."""
    refuse_constrained(fit)
    notes = fit_notes(fit)
    rows, values = read_hypothesis(fit, hypothesis)
    used = rows.any(axis=1)
    test = wald(fit, checked_estimates(fit), rows[used], values[used])
    effect = contrast_fields(fit, Hypothesis(rows, values), test)
    if side and len(rows) == 1:
        require_test(fit, test)
        statistic = (effect["estimate"] - effect["null"]) / test.se
        fields = signed_fields(fit.use_t, fit.df_resid) | effect
        record = fit_record(fit, "Contrast", statistic, None, **fields)
    else:
        record = _wald_record(fit, "Wald test", test, effect)
    return with_wald_notes(record, fit, [rows[used]], [values[used]]).noted(
        *notes,
        *note_where(
            test.df < len(rows),
            f"The {len(rows)} constraints have rank {test.df:.0f}, which is the df. Unless "
            "some repeat others, there are too few clusters.",
            caution="redundant constraints or few clusters",
        ),
    )
