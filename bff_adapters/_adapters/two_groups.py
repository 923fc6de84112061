"""Checks that two samples suit the variance that their test of means uses."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from .._columns import Array, Column
from .._record.record import Note, NoteKind, note_where

# At this share of Welch's standard error, a pooled t rejects 14% of true nulls, not 5%.
_TOO_SMALL = 0.75
# The p-value and the z that ordinary data pass in well under 1% of samples.
_RARE_P, _RARE_Z = 0.004, 4
# Skew shifts Welch's t by about half of this, which a monitor's many looks magnify.
_SHIFT = 0.1


class Moments(NamedTuple):
    """Of one sample in each test. The defaults are a normal sample's."""

    n: Column
    variance: Column
    third: Column = 0.0
    kurtosis: Column = 3.0


@np.errstate(all="ignore")
def moments(sample: Array, weights: Column = 1.0) -> Moments:
    """Along the last axis, leaving out NaNs. `weights` count observations."""
    weights = np.where(np.isnan(sample), 0.0, weights)
    n = weights.sum(axis=-1)
    offsets = np.nan_to_num(sample)
    offsets = offsets - ((weights * offsets).sum(axis=-1) / n)[..., None]
    squares = weights * offsets * offsets
    second, third, fourth = (
        each.sum(axis=-1) / n for each in (squares, squares * offsets, squares * offsets**2)
    )
    found = n, second * n / (n - 1), third, fourth / second**2
    return Moments(*(each.ravel() if each.ndim else each for each in found))


@np.errstate(all="ignore")
def pooled_notes(groups: Sequence[Moments], welch: str) -> tuple[Note, ...]:
    """Warn if the smaller group is the noisier. `welch` is the option that mends it."""
    a, b = groups
    pooled = ((a.n - 1) * a.variance + (b.n - 1) * b.variance) / (a.n + b.n - 2)
    too_small = pooled * (1 / a.n + 1 / b.n) < _TOO_SMALL**2 * (
        a.variance / a.n + b.variance / b.n
    )
    # The variances must differ beyond chance, which is wider when tails are heavy.
    fourth = sum(each.n * each.kurtosis * each.variance**2 for each in groups) / (a.n + b.n)
    worth = 2 / (np.fmax(fourth / pooled**2, 3) - 1)
    chance = special.fdtrc(worth * (a.n - 1), worth * (b.n - 1), a.variance / b.variance)
    return note_where(
        too_small & (np.where(a.n < b.n, chance, 1 - chance) < _RARE_P),
        "The smaller group is much the noisier, so the pooled standard error is too small "
        f"and the evidence for H1 is overstated. For Welch's test, pass {welch}.",
        caution="unequal variances in unequal groups",
    )


@np.errstate(all="ignore")
def welch_notes(groups: Sequence[Moments], pooled: str) -> tuple[Note, ...]:
    """For a monitor: skew moves Welch's t in unequal groups. `pooled` mends it."""
    a, b = groups
    n = a.n + b.n
    third = (a.n * a.third + b.n * b.third) / n
    skew = third / ((a.n * a.variance + b.n * b.variance) / n) ** 1.5
    se = np.sqrt(a.variance / a.n + b.variance / b.n)
    moves_t = np.abs(third * (1 / a.n**2 - 1 / b.n**2)) > _SHIFT * se**3
    note = Note(
        "The data are skewed and the groups unequal, so with Welch's test BF10 passes the "
        "threshold more often than promised. If the groups were assigned at random, pass "
        f"{pooled}; or use equal groups, or start looking later.",
        kind=NoteKind.IF_MONITORED,
        caution="skewed data in unequal groups",
    )
    return note.where(moves_t & (np.abs(skew) * np.sqrt(n / 6) > _RARE_Z))
