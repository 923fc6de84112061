"""Intervals after a score test, whose own standard error holds only under H0.

The interval is the values that their own score test does not reject. Here a value is given
as its distance from the estimate, in the statistic's standard errors.
"""

import numpy as np
from scipy import special

from .._columns import Array, Column, Positions
from .._maths.roots import root_from
from .._record.meaning import Inversion
from .._record.record import Record

# Outside its range a value has no variance, and is rejected.
_LEAST_VARIANCE = 1e-200


def _score(distance: Array, variance: Array) -> tuple[Array, Array]:
    se = np.sqrt(np.fmax(variance, _LEAST_VARIANCE))
    return -distance / se, se


def _proportion(distance: Array, rates: Array, sizes: Array) -> tuple[Array, Array]:
    """Wilson's."""
    value = rates[0] + distance
    return _score(distance, value * (1 - value) / sizes[0])


def _rate(distance: Array, rates: Array, sizes: Array) -> tuple[Array, Array]:
    return _score(distance, (rates[0] + distance) / sizes[0])


def _two_proportions(distance: Array, rates: Array, sizes: Array) -> tuple[Array, Array]:
    """Mee's. Given the difference, the likeliest first rate is a root of a cubic."""
    (p1, p2), share = rates, sizes[0] / sizes.sum(axis=0)
    value, pooled = p1 - p2 + distance, share * p1 + (1 - share) * p2
    # The cubic is x³ - 3bx² + cx - d.
    b = (1 + pooled + value * (1 + share)) / 3
    c = pooled + value * (1 + share * (value + 2 * p1))
    d = share * p1 * value * (1 + value)
    radius = np.sqrt(b * b - c / 3)
    angle = np.arccos(np.clip((b**3 - b * c / 2 + d / 2) / radius**3, -1, 1))
    first = b + 2 * radius * np.cos((angle + 4 * np.pi) / 3)
    likeliest = np.clip([first, first - value], 0, 1)
    variance = np.sum(likeliest * (1 - likeliest) / sizes, axis=0)
    return _score(distance, variance * (np.abs(value) < 1))


def _two_rates(distance: Array, rates: Array, sizes: Array) -> tuple[Array, Array]:
    """Given the difference, the likeliest second rate is a root of a quadratic."""
    value, share = rates[0] - rates[1] + distance, sizes / sizes.sum(axis=0)
    half = (np.sum(share * rates, axis=0) - value) / 2
    second = half + np.sqrt(half * half + value * share[1] * rates[1])
    return _score(distance, (second + value) / sizes[0] + second / sizes[1])


def _rate_ratio(distance: Array, rates: Array, sizes: Array) -> tuple[Array, Array]:
    """In logs. It is Wilson's test of the first sample's share of the events."""
    first, second = rates * sizes
    share = special.expit(np.log(first / second) + distance)
    excess = (first + second) * share - first
    z, se = _score(excess, (first + second) * share * (1 - share))
    return z, 1 / se


_TESTS = {
    Inversion.PROPORTION: _proportion,
    Inversion.TWO_PROPORTIONS: _two_proportions,
    Inversion.RATE: _rate,
    Inversion.TWO_RATES: _two_rates,
    Inversion.RATE_RATIO: _rate_ratio,
}


def inverted_rows(record: Record) -> Positions:
    return np.flatnonzero((record.meaning.inversion != 0) & ~np.isnan(record.statistic))


def score_tests(record: Record, rows: Positions, distance: Array) -> tuple[Array, Array]:
    """Each row's statistic against a value, and its precision there against its own."""

    def columns(*names: str) -> Array:
        each = (getattr(record.meaning, name) for name in names)
        return np.array([np.broadcast_to(column, record.size)[rows] for column in each])

    (kinds, own_se), out = columns("inversion", "test_se"), np.empty((2, rows.size))
    given = distance * own_se, columns("rate1", "rate2"), columns("size1", "size2")
    for kind in np.unique(kinds):
        alike = kinds == kind
        out[:, alike] = _TESTS[Inversion(int(kind))](*(g[..., alike] for g in given))
    return out[0], own_se / out[1]


def score_limits(record: Record, rows: Positions, critical: Column) -> Array:
    """The distances below and above at which the score statistic reaches `critical`."""
    signs = np.repeat([-1.0, 1.0], rows.size)
    both, critical = np.tile(rows, 2), np.tile(np.broadcast_to(critical, rows.size), 2)

    def excess(log_distance: Array, i: Column) -> Array:
        z = score_tests(record, both[i], signs[i] * np.exp(log_distance))[0]
        return np.arcsinh(critical[i]) - np.arcsinh(np.abs(z))

    return np.reshape(signs * np.exp(root_from(excess, np.zeros(both.size))), (2, -1))
