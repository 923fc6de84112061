"""Cox's partial likelihood: its score residuals, and its value with no covariates."""

from typing import NamedTuple

import numpy as np

from ..._columns import Array, Mask, Positions


def _totals(places: Positions, values: Array, size: int) -> Array:
    totals = np.zeros((size, values.shape[1]))
    np.add.at(totals, places, values)
    return totals


class _Steps(NamedTuple):
    """One step for each event. Efron's method removes tied rows a share at a time."""

    # Each row is at risk at the event times from `first` to just before `stop`.
    first: Positions
    stop: Positions
    # The events at each time.
    tied: Positions
    # Each step's time, the share of its tied rows that has gone, and their mean weight.
    time: Positions
    gone: Array
    weight: Array
    # The totals of some moments over each step's risk set.
    sums: Array


def _steps(
    moments: Array, entry: Array, time: Array, event: Mask, efron: bool, weights: Array
) -> _Steps:
    times, tied = np.unique(time[event], return_counts=True)
    first, stop = np.searchsorted(times, entry), np.searchsorted(times, time, side="right")
    moments, size = moments * weights[:, None], times.size + 1
    # Summing from the last time back keeps the small late risk sets exact.
    change = _totals(stop, moments, size) - _totals(first, moments, size)
    at_risk = np.cumsum(change[::-1], axis=0)[::-1][1:]
    own = stop[event] - 1
    failing = _totals(own, moments[event], times.size)
    step = np.repeat(np.arange(times.size), tied)
    order = np.arange(step.size) - (np.cumsum(tied) - tied)[step]
    gone = (order / tied[step] if efron else np.zeros(step.size))[:, None]
    weight = (np.bincount(own, weights[event]) / tied)[step, None]
    return _Steps(
        first, stop, tied, step, gone, weight, at_risk[step] - gone * failing[step]
    )


def null_log_likelihood(entry: Array, time: Array, event: Mask, weights: Array) -> float:
    """For one stratum, with Efron's ties."""
    steps = _steps(np.ones((time.size, 1)), entry, time, event, True, weights)
    return -float(np.sum(steps.weight * np.log(steps.sums)))


def score_residuals(
    columns: Array,
    predictor: Array,
    entry: Array,
    time: Array,
    event: Mask,
    efron: bool,
    weights: Array | None = None,
) -> Array:
    """For one stratum. A row is at risk from its entry to its time, both included."""
    if not event.any():
        return np.zeros_like(columns)
    weights = np.ones(time.size) if weights is None else weights
    risk = np.exp(predictor - predictor.max())[:, None]
    moments = risk * np.column_stack([np.ones(len(risk)), columns])
    first, stop, tied, step, gone, weight, sums = _steps(
        moments, entry, time, event, efron, weights
    )
    means, hazards = sums / sums[:, :1], weight * sums / sums[:, :1] ** 2

    own = stop[event] - 1
    cumulative = np.cumsum(_totals(step + 1, hazards, tied.size + 1), axis=0)
    exposure = cumulative[stop] - cumulative[first]
    exposure[event] -= _totals(step, gone * hazards, tied.size)[own]
    residuals = -risk * (columns * exposure[:, :1] - exposure[:, 1:])
    expected = _totals(step, means[:, 1:], tied.size) / tied[:, None]
    residuals[event] += columns[event] - expected[own]
    return residuals * weights[:, None]
