"""A state-space likelihood, through its one-step forecast errors."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...._columns import Array
from ...regression.design import DesignMatrix
from ...regression.newton import step_uphill

# A start's variance, in squared steps of the series: below the first it moves the
# estimates, and above the second it takes their digits.
_DIFFUSE = 1e3, 1e11


class Innovations(NamedTuple):
    """The likelihood as least squares, so that no step depends on the series' units.

    The rows are each period's error, then each period's variance. The score is
    ``residuals @ slopes``, and Harvey's information is ``slopes.T @ slopes``.
    """

    slopes: Array
    residuals: Array

    @property
    def covariance(self) -> Array:
        root = DesignMatrix(self.slopes).from_standard
        return root @ root.T / len(self.slopes)

    @property
    def effective_periods(self) -> Array:
        """How many periods inform each parameter."""
        squares = self.slopes**2
        return squares.sum(axis=0) ** 2 / np.sum(squares**2, axis=0)


def innovations(model: Any, params: Array) -> Innovations:
    """By complex steps, one pass of the filter for each parameter."""
    columns = []
    for i, size in enumerate(1e-10 * np.where(params == 0, 1, np.abs(params))):
        stepped = params + 1j * size * (np.arange(params.size) == i)
        run = model.filter(stepped, complex_step=True, return_ssm=True)
        used = ~np.isnan(model.endog[:, 0])
        used[: max(run.loglikelihood_burn, run.nobs_diffuse)] = False
        error, variance = run.forecasts_error[0, used], run.forecasts_error_cov[0, 0, used]
        spread = np.sqrt(variance.real)
        columns.append(
            np.r_[-error.imag / spread, variance.imag / spread**2 / 2**0.5] / size
        )
    z = error.real / spread
    return Innovations(np.column_stack(columns), np.r_[z, (z**2 - 1) / 2**0.5])


def fit_start_to_units(model: Any) -> bool:
    """Make the filter's constants suit the series, and say whether its start changed.

    statsmodels gives a diffuse state a variance of 1e6 in any units. That is not diffuse
    for a population in persons, and swamps the rounding of a rate.
    """
    values = model.endog[~np.isnan(model.endog)]
    step = np.std(np.diff(values))
    model.ssm.tolerance *= min(step**4, 1)
    reach = max(np.abs(values[: model.k_states]).max() / step, 1)
    unit = 1 if model.concentrate_scale else step**2
    start, changed = model.ssm.initialization, False
    for block in (start, *start.blocks.values()):
        ratio = block.approximate_diffuse_variance / unit
        suits = _DIFFUSE[0] * reach < ratio < _DIFFUSE[1]
        if block.initialization_type == "approximate_diffuse" and not suits:
            block.approximate_diffuse_variance, changed = 1e5 * reach * unit, True
    return changed


def _height(model: Any, params: Array) -> float:
    """The log-likelihood; NaN where the model's constraints do not hold."""
    try:
        allowed = np.all(np.isfinite(model.untransform_params(params)))
        return float(model.loglike(params)) if allowed else np.nan
    except np.linalg.LinAlgError:
        return np.nan


def ascend(model: Any, start: Array, here: Innovations) -> tuple[Array, float]:
    """Fisher scoring from `start`: the point reached, and twice the height gained."""
    point = start
    height = first = _height(model, start)
    for _ in range(50):
        score = here.residuals @ here.slopes
        step = here.covariance @ score
        if score @ step < (1e-3 if point is start else 1e-6):
            break
        reached = step_uphill(partial(_height, model), point, step, height + 1e-7, 12)
        if reached is None:
            break
        point, height = reached
        here = innovations(model, point)
        if not np.all(np.isfinite(here.slopes)):
            break
    return point, 2 * (height - first)
