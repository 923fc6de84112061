"""Wald statistics that shrink as the effect grows (Hauck and Donner, 1977)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import linalg, special

from ..._columns import Array, Mask
from ..._record.record import Note, note_where
from .hypothesis import Hypothesis
from .model import Model
from .newton import Objective, climb

# The likelihood is close to quadratic while no row's linear predictor moves further.
_SMALL_MOVE = 1.5
# A Wald test with a smaller p-value is strong evidence as it stands.
_DECISIVE = 1e-3
_TIMES_WALD = 3
# One that is clear already must fall further short: small samples often reach 3 times.
_CLEAR = 0.01
_TIMES_CLEAR_WALD = 5


class _Restricted(NamedTuple):
    """A likelihood on the plane through `origin` that the columns of `free` span."""

    whole: Objective
    origin: Array
    free: Array

    def loglike(self, params: Array) -> float:
        return self.whole.loglike(self.origin + self.free @ params)

    def score(self, params: Array) -> Array:
        return self.whole.score(self.origin + self.free @ params) @ self.free

    def hessian(self, params: Array) -> Array:
        return (
            self.free.T @ self.whole.hessian(self.origin + self.free @ params) @ self.free
        )


def _towards_null(fit: Model, test: Hypothesis) -> tuple[float, Array]:
    """Wald's chi2, and the step to H0's maximum if the likelihood were quadratic."""
    width = fit.blocks.width
    effect = test.rows @ fit.params[:width] - test.values
    spread = fit.covariance[:, :width] @ test.rows.T
    pull = np.linalg.pinv(test.rows @ spread[:width], hermitian=True) @ effect
    return float(effect @ pull), -spread @ pull


def _ratio_exceeds(
    fit: Model, likelihood: Objective, rows: Array, step: Array, limit: float
) -> bool:
    extras = np.eye(fit.params.size - fit.blocks.width)
    forth = linalg.block_diag(*(b.design.to_standard for b in fit.blocks), extras)
    back = linalg.block_diag(*(b.design.from_standard for b in fit.blocks), extras)
    floor = likelihood.loglike(forth @ fit.params) - limit / 2
    origin = forth @ (fit.params + step)
    # Any point of H0 bounds the ratio, which usually saves the refit.
    height = likelihood.loglike(origin)
    free = linalg.null_space(rows @ back[: fit.blocks.width])
    if height < floor and free.size:
        height = climb(_Restricted(likelihood, origin, free), np.zeros(free.shape[1]), 30)
    return bool(-np.inf < height < floor)


def collapse_notes(
    fit: Model, tests: Sequence[Array], values: Sequence[Array] | None, tested: Mask
) -> tuple[Note, ...]:
    """A robust covariance is left alone, since a likelihood ratio cannot replace it."""
    if fit.covariance_type or fit.fixed is not None or not fit.blocks.full_rank:
        return ()
    likelihood = fit.standard_likelihood
    if likelihood is None or not np.all(np.isfinite(fit.covariance)):
        return ()
    collapsed = np.zeros(len(tests), dtype=bool)
    for i in np.flatnonzero(tested).tolist():
        rows = tests[i]
        null = np.zeros(len(rows)) if values is None else values[i]
        chi2, step = _towards_null(fit, Hypothesis(rows, null))
        if (pvalue := special.chdtrc(len(rows), chi2)) < _DECISIVE:
            continue
        far = any(b.design.moves_beyond(step[b.places], _SMALL_MOVE) for b in fit.blocks)
        times = _TIMES_CLEAR_WALD if pvalue < _CLEAR else _TIMES_WALD
        limit = max(times * chi2, special.chdtri(len(rows), 0.05))
        collapsed[i] = far and _ratio_exceeds(fit, likelihood, rows, step, limit)
    return note_where(
        # Separation is the extreme case, and has its own warning.
        collapsed & (collapsed.any() and not fit.separated),
        "The Wald statistic has collapsed (the Hauck-Donner effect): the likelihood ratio "
        f"chi2 is over {_TIMES_WALD} times as large, so the evidence is understated. Fit "
        "the model without the term, and call bff(full, reduced).",
        caution="the Wald test understates the evidence",
    )
