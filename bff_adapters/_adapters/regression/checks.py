"""Faults in a fit: those that forbid a test, and those that need a note."""

import numpy as np

from ..._columns import Array, Column
from ..._errors import BFFError
from ..._record.meaning import Basis
from ..._record.record import Note, note_where
from .dispersion import overdispersion_notes
from .model import Model
from .scaling import badly_scaled, has_converged, refuse_false_aliases, refuse_scaling


def require_finite(fit: Model) -> None:
    if np.all(np.isfinite(fit.params)):
        return
    data = [fit.response, *(block.design.matrix for block in fit.blocks)]
    if not all(np.all(np.isfinite(part)) for part in data):
        fix = "Its data have missing or infinite values: build it with missing='drop'."
    elif badly_scaled(fit):
        refuse_scaling(fit, "its estimates are NaN or infinite")
    else:
        fix = "Check its weights and offset for missing values, or try another method."
    raise BFFError(f"This {fit.kind} fit has NaN or infinite estimates. {fix}")


def fit_notes(fit: Model, *, is_null: bool = False) -> tuple[Note, ...]:
    """Refuse a fit that has no valid test; otherwise give its caveats.

    Every test of every library's fit passes through here, so a check goes here once.
    A fit that `is_null` leaves out the effect under test, so it may fit badly.
    """
    require_finite(fit)
    refuse_false_aliases(fit)
    fit.refuse_faults()
    converged = has_converged(fit)
    return (
        *fit.notes,
        *note_where(
            fit.dependence is not None,
            f"The rows {fit.dependence}, so they are not independent. By default n is all "
            f"{fit.n:.10g} observations, and omega is an effect per observation.",
            basis=Basis.N,
        ),
        *note_where(
            fit.covariance_type is not None,
            f"Tests are Wald tests with the robust covariance ({fit.covariance_type}).",
        ),
        *note_where(
            not converged and not fit.is_iterative,
            "The estimates are not those of the fit's own rows, as after append or apply, "
            "so its tests are wrong. Read the original fit, or pass refit=True there.",
            caution="the estimates are from other data",
        ),
        *note_where(
            not converged and fit.is_iterative,
            f"The {fit.kind} fit did not converge, so its statistics may be wrong. "
            "Refit with more iterations, another method or standardized predictors, and "
            "rescale a very large or small response.",
            caution="the fit did not converge",
        ),
        *note_where(
            fit.separated,
            "The data show separation: some outcomes are predicted perfectly, so an "
            "estimate is infinite. Its Wald test is meaningless, and a likelihood "
            "ratio is only approximate.",
            caution="the data show separation",
        ),
        *_alias_notes(fit),
        *(overdispersion_notes(fit) if converged and not is_null else ()),
    )


def _alias_notes(fit: Model) -> tuple[Note, ...]:
    if fit.blocks.full_rank:
        return ()
    text = (
        f"The design has rank {fit.blocks.rank} for {fit.blocks.width} coefficients "
        "(aliased columns, an unused category or an empty cell). The df follow the rank."
    )
    if fit.copes_with_aliases:
        return (Note(text),)
    return (
        Note(
            f"{text} This model's standard errors are then unreliable.",
            caution="aliased columns",
        ),
    )


def refuse_constrained(fit: Model) -> None:
    if fit.fixed is not None:
        raise BFFError(
            "This fit is constrained (fit_constrained), so it need not contain the null "
            "model. Use coefficients(fit), or bff(free_fit, hypothesis=...)."
        )


def require_positive_weights(weights: Column) -> None:
    """For a model whose df or scale would count rows of no weight."""
    if not np.all(weights):
        raise BFFError(
            "Some weights are zero. The fit counts those rows in n and the residual "
            "df, which makes its tests wrong. Drop the rows and refit."
        )


def require_residual_variance(fit: Model, residuals: Array) -> None:
    """For a model that estimates its scale."""
    y = fit.response
    floor = max(1e-14 * np.linalg.norm(y), 1e-11 * y.std() * fit.n**0.5)
    if fit.df_resid < 1 or np.linalg.norm(residuals) <= floor:
        raise BFFError(
            f"This {fit.kind} model is a perfect fit: it leaves no residual variance to "
            "test against. Check for a constant response, the response among the "
            "predictors, or as many coefficients as rows."
        )
