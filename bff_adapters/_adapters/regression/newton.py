"""Newton's method, to learn how far a likelihood can still rise."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from ..._columns import Array


class Objective(Protocol):
    def loglike(self, params: Array) -> float: ...
    def score(self, params: Array) -> Array: ...
    def hessian(self, params: Array) -> Array: ...


def step_uphill(
    height_at: Callable[[Array], float], point: Array, step: Array, floor: float, tries: int
) -> tuple[Array, float] | None:
    """Halve `step` until it ends above `floor`. It gives that point and its height."""
    for share in 0.5 ** np.arange(tries):
        if floor < (height := height_at(point + share * step)) < np.inf:
            return point + share * step, height
    return None


def climb(model: Objective, start: Array, steps: int = 100) -> float:
    """The highest log-likelihood found from `start`. Every step must gain height."""
    point, height = start, model.loglike(start)
    for _ in range(steps):
        slope, curvature = model.score(point), model.hessian(point)
        if not (np.all(np.isfinite(slope)) and np.all(np.isfinite(curvature))):
            break
        # Absolute curvatures keep the step uphill where the surface is not concave.
        sizes, axes = np.linalg.eigh(curvature)
        step = axes @ (slope @ axes / np.maximum(np.abs(sizes), 1e-8))
        if slope @ step < 1e-10:
            break
        before = height
        point, height = step_uphill(model.loglike, point, step, height, 40) or (
            point,
            height,
        )
        if not height - before >= 1e-9:
            break
    return float(height)


def possible_gain(model: Objective, params: Array) -> float:
    """Twice the log-likelihood that a few more steps add; infinite if there is none."""
    start = model.loglike(params)
    return 2 * (climb(model, params, steps=4) - start) if np.isfinite(start) else np.inf


def squared_length(vector: Array, spread: Array) -> float:
    """``vector' spread^-1 vector``."""
    if not (np.all(np.isfinite(vector)) and np.all(np.isfinite(spread))):
        return np.inf
    return float(vector @ np.linalg.pinv(spread, hermitian=True) @ vector)
