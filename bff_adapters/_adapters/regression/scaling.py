"""Rule 7: check a fit against the same model on standardized columns.

Large or nearly collinear columns, such as a year and its square, can make a library
stop early or truncate an inverse without saying so.
"""

from typing import NamedTuple, NoReturn

import numpy as np
from scipy import linalg

from ..._columns import Array, Mask
from ..._errors import BFFError
from .design import DesignMatrix
from .model import Model, Refit

RESCALE = "Centre and rescale the predictors, as in (x - x.mean()) / x.std(), and refit."
# Squared distances from the solution, in standard errors: 0.03 of one can change a
# printed statistic, and 0.1 of one is beyond any optimiser's usual tolerance.
VISIBLE, _FAR = 1e-3, 1e-2


class Estimates(NamedTuple):
    """The covariance of the coefficients, where it is safe to do algebra on it."""

    covariance: Array
    # The model's own covariance, if `covariance` is a robust one.
    plain: Array | None
    # Maps these coordinates to the user's coefficients.
    to_user: Array


def badly_scaled(fit: Model) -> bool:
    return fit.blocks.condition > fit.safe_condition


def is_free_maximum(fit: Model) -> bool:
    """Whether the fit should be the best over the whole span of its columns."""
    sound = fit.copes_with_aliases or fit.blocks.full_rank
    return sound and fit.blocks.rank > 0 and fit.fixed is None


def refit_of(fit: Model) -> Refit | None:
    return fit.refit if is_free_maximum(fit) else None


def refuse_scaling(fit: Model, fault: str, also: str = "") -> NoReturn:
    raise BFFError(
        f"This {fit.kind} fit's variables are badly scaled or nearly collinear, and "
        f"{fault}. {RESCALE}{also}"
    )


def refuse_false_aliases(fit: Model) -> None:
    """Powers of a column far from zero look aliased once rounding hides their gap."""
    for _, design, _ in fit.blocks:
        if design.aliases.size:
            involved = DesignMatrix(design.matrix[:, design.aliased])
            if involved.collinearity > 1e5:
                refuse_scaling(fit, "some differ by no more than rounding error")


def has_converged(fit: Model) -> bool:
    """Whether the fit solves its equations. Refuse if scaling stopped it."""
    refit = refit_of(fit)
    if refit is None and fit.blocks.full_rank and fit.blocks.condition > 1e11:
        refuse_scaling(fit, "it cannot be checked")
    if refit is None or np.isnan(distance := refit.distance):
        return fit.converged
    # Separation leaves the maximum at infinity, and has a warning of its own.
    if distance > VISIBLE and badly_scaled(fit) and (distance > 1 or not fit.separated):
        fault = "its estimates do not solve the model's equations"
        refuse_scaling(fit, fault, " It may need a rescaled response, or more iterations.")
    return distance < (_FAR if fit.converged else 1e-4)


def same_tests(theirs: Array, right: Array) -> Mask:
    """Whether z or t statistics agree, to about the digits that a paper prints."""
    return np.abs(theirs - right) <= 0.01 * np.abs(right) + 0.005


def checked_estimates(fit: Model) -> Estimates:
    """Refuse a fit whose standard errors change with the scale of its columns."""
    count = fit.blocks.width
    plain = fit.plain_covariance if fit.covariance_type else None
    theirs = Estimates(
        fit.covariance[:count, :count],
        None if plain is None else plain[:count, :count],
        np.eye(count),
    )
    refit = refit_of(fit)
    if not (refit and refit.covariances and (refit.always or badly_scaled(fit))):
        return theirs
    try:
        options = refit.covariances()
    except np.linalg.LinAlgError:
        return theirs
    if not options or fit.separated:
        return theirs
    to_user = linalg.block_diag(*(block.design.from_standard for block in fit.blocks))
    rank, params = fit.blocks.rank, fit.params[:count]
    reported = params / np.sqrt(np.diag(theirs.covariance))
    for covariance, plain in options:
        own = Estimates(
            covariance[:rank, :rank],
            plain[:rank, :rank] if fit.covariance_type else None,
            to_user,
        )
        right = params / np.sqrt(variances(own.covariance, to_user))
        untested = fit.blocks.aliased | np.isnan(right) | vanishes(fit, own, np.eye(count))
        if np.all(same_tests(reported, right) | untested):
            return own if fit.blocks.collinearity > 100 else theirs
    refuse_scaling(fit, "rounding has changed its standard errors")


def variances(covariance: Array, rows: Array) -> Array:
    # A NaN must not spoil the rows that do not use it.
    broken, used = ~np.isfinite(covariance), (rows != 0).astype(float)
    clean = np.sum(rows @ np.where(broken, 0.0, covariance) * rows, axis=1)
    return np.where(np.sum(used @ broken * used, axis=1) > 0, np.nan, clean)


def least_variance_ratio(fit: Model) -> float:
    """Below this share of the model's own variance, a robust one is rounding error."""
    refit = refit_of(fit)
    leftover = np.nan_to_num(refit.distance) if refit else 0.0
    return float(np.clip(10 * leftover, 1e-10, 1e-6))


def vanishes(fit: Model, estimates: Estimates, rows: Array) -> Mask:
    """Which rows of coefficients have a robust variance that is really zero."""
    if estimates.plain is None:
        return np.zeros(len(rows), dtype=bool)
    rows = rows @ estimates.to_user
    floor = least_variance_ratio(fit) * variances(estimates.plain, rows)
    return np.abs(variances(estimates.covariance, rows)) < floor
