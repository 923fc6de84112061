"""Score residuals of Cox's partial likelihood, for a clustered covariance."""

import numpy as np

from ..._columns import Array, Mask, Positions


def _totals(places: Positions, values: Array, size: int) -> Array:
    totals = np.zeros((size, values.shape[1]))
    np.add.at(totals, places, values)
    return totals


def score_residuals(
    columns: Array, predictor: Array, entry: Array, time: Array, event: Mask, efron: bool
) -> Array:
    """For one stratum. A row is at risk from its entry to its time, both included."""
    times, tied = np.unique(time[event], return_counts=True)
    if not times.size:
        return np.zeros_like(columns)
    first, stop = np.searchsorted(times, entry), np.searchsorted(times, time, side="right")
    risk = np.exp(predictor - predictor.max())[:, None]
    moments, size = risk * np.column_stack([np.ones(len(risk)), columns]), times.size + 1
    # Summing from the last time back keeps the small late risk sets exact.
    change = _totals(stop, moments, size) - _totals(first, moments, size)
    at_risk = np.cumsum(change[::-1], axis=0)[::-1][1:]
    own = stop[event] - 1
    failing = _totals(own, moments[event], times.size)

    # One step for each event. Efron's method removes tied rows a share at a time.
    step = np.repeat(np.arange(times.size), tied)
    order = np.arange(step.size) - (np.cumsum(tied) - tied)[step]
    gone = (order / tied[step] if efron else np.zeros(step.size))[:, None]
    sums = at_risk[step] - gone * failing[step]
    means, hazards = sums / sums[:, :1], sums / sums[:, :1] ** 2

    cumulative = np.cumsum(_totals(step + 1, hazards, size), axis=0)
    exposure = cumulative[stop] - cumulative[first]
    exposure[event] -= _totals(step, gone * hazards, times.size)[own]
    residuals = -risk * (columns * exposure[:, :1] - exposure[:, 1:])
    expected = _totals(step, means[:, 1:], times.size) / tied[:, None]
    residuals[event] += columns[event] - expected[own]
    return residuals
