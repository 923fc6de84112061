"""One test of a fit: overall, against a nested fit, or of a stated hypothesis."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..._columns import Array
from ..._errors import BFFError
from ..._record.record import Family, Note, Record, Row, note_where
from ..extraction import same_data
from ..given import Given
from ..outputs.contrasts import contrast, wald_fields
from . import likelihood, wald
from .diagnostics import fit_notes
from .fit import LINEAR_MODELS, WALD_MODELS, Fit
from .nesting import nested_pair
from .records import fit_record


def refuse_constrained(fit: Fit) -> None:
    if fit.constrained:
        raise BFFError(
            "This fit is constrained (fit_constrained), so it need not contain the null "
            "model. Use coefficients(fit), or bff(free_fit, hypothesis=...)."
        )


def _wald_record(fit: Fit, name: str, constraints: list[Array]) -> Record:
    test = wald.wald(fit, wald.embed(fit, constraints), wald.covariance(fit))
    if np.isnan(test.statistic):
        raise BFFError(
            f"This {fit.kind} fit's covariance matrix is singular or has NaNs, so it has "
            "no Wald test. Drop aliased columns, or refit until it converges."
        )
    fields = wald_fields(fit.use_f, test.df, fit.df_resid)
    record = fit_record(fit, f"{name} Wald test", test.statistic, None, **fields)
    return record.noted(*note_where(test.rank_lost, wald.TOO_FEW_CLUSTERS, warn=True))


def _ratio_record(
    fit: Fit, name: str, statistic: float, df: int, pvalue: Any = None
) -> Record:
    name = f"{name} likelihood ratio test"
    record = fit_record(
        fit, name, statistic, pvalue, family=Family.CHI2, row=Row.LIKELIHOOD, df=df
    )
    if fit.kind == "GLM" and fit.results.scale != 1:
        scale = f"the full model's scale, {fit.results.scale:.4g}"
        return record.noted(Note(f"The drop in deviance is divided by {scale}."))
    return record


def overall(fit: Fit) -> Record:
    """All coefficients but the intercept."""
    refuse_constrained(fit)
    results, linear = fit.results, fit.kind in LINEAR_MODELS
    slopes = [block.design.beyond_constant for block in fit.blocks]
    if linear and not results.k_constant:
        slopes = [None]
    elif linear and slopes[0] is None:
        raise BFFError(
            "The model was built with hasconst=True, but its columns hold no constant, "
            "so its F and df are wrong. Add a constant, or drop hasconst."
        )
    constants = sum(rows is not None for rows in slopes)
    if fit.rank == constants:
        raise BFFError(
            f"This {fit.kind} model has only an intercept, so it has no overall test. "
            "Add predictors, or test the intercept with coefficients(fit)."
        )
    notes = fit_notes(fit) + note_where(
        not constants and fit.kind not in ("OrderedModel", "PHReg"),
        "The model has no intercept, so H0 is that every coefficient is zero.",
    )
    if fit.covariance_type or fit.kind in WALD_MODELS:
        constraints = [
            np.eye(block.design.width) if rows is None else rows
            for block, rows in zip(fit.blocks, slopes, strict=True)
        ]
        record = _wald_record(fit, "overall", constraints)
    elif linear:
        fields = wald_fields(True, results.df_model, results.df_resid)
        f, p = results.fvalue, results.f_pvalue
        # With no effect at all, rounding can leave F just below zero.
        f, p = (0.0, None) if -1e-6 < f < 0 else (f, p)
        record = fit_record(fit, "overall F test", f, p, **fields)
    else:
        record = _ratio_record(fit, "overall", *likelihood.overall_ratio(fit))
    return record.noted(*notes)


def nested(first: Fit, second: Fit) -> Record:
    """The columns that the larger fit adds to the smaller."""
    full, reduced, constraints = nested_pair(first, second)
    _require_comparable(full, reduced)
    notes = fit_notes(full)
    notes += tuple(n for n in fit_notes(reduced) if n.warn and n not in notes)
    df = full.rank - reduced.rank
    if full.covariance_type:
        record = _wald_record(full, "nested", constraints)
    elif full.kind in LINEAR_MODELS:
        f, p, _ = full.results.compare_f_test(reduced.results)
        f, p = (0.0, None) if f < 0 else (f, p)
        fields = wald_fields(True, df, full.results.df_resid)
        record = fit_record(full, "nested F test", f, p, **fields)
    else:
        record = _ratio_record(full, "nested", likelihood.nested_ratio(full, reduced), df)
    return record.noted(*notes)


def _require_comparable(full: Fit, reduced: Fit) -> None:
    use_wald = "bff(full, hypothesis='x = 0, z = 0') or terms(full) gives the Wald test."
    if full.kind in ("GEE", "RLM", "QuantReg"):
        raise BFFError(f"{full.kind} has no likelihood to compare two fits by. {use_wald}")
    if full.kind == "MixedLM" and (full.results.reml or reduced.results.reml):
        raise BFFError(
            "REML likelihoods of models with different fixed effects cannot be compared. "
            f"Refit both with fit(reml=False); or {use_wald}"
        )
    if reduced.covariance_type and not full.covariance_type:
        raise BFFError(
            f"Only the smaller fit has a robust covariance ({reduced.covariance_type}), "
            "but the test uses the larger one's. Fit both with the same cov_type."
        )


def stated(fit: Fit, hypothesis: Any, side: int | None) -> Record:
    """A Wald test; of one constraint with a direction, a t or z test."""
    refuse_constrained(fit)
    notes = fit_notes(fit)
    hypothesis, each = wald.checked_hypothesis(fit, hypothesis)
    result = each
    if not side or np.size(each.effect) > 1:
        result, lost = wald.joint_test(fit, hypothesis, each)
        notes += lost
    return of_fit(contrast(result, Given(n=np.float64(fit.n))), fit).noted(*notes)


def of_fit(record: Record, fit: Fit) -> Record:
    """Tie the record of a statsmodels output to the fit that made it."""
    name = f"{fit.title}, {record.name}"
    return replace(record, name=name, **same_data(fit.params))
