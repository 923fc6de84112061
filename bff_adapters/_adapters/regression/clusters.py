"""When a clustered covariance has too little to rest on."""

from typing import Any

import numpy as np

from ..._columns import Mask, Positions
from ..._record.effects import Basis
from ..._record.record import Family, Note, NoteKind, Record, note_where
from .model import Model

# With fewer, a sandwich estimate is too noisy to be treated as known.
ENOUGH_CLUSTERS = 50


def numbered(labels: Any) -> Positions:
    return np.unique(np.asarray(labels), return_inverse=True)[1].ravel()


def coarsest(labels: Any) -> Positions:
    """Of the ways of clustering, one a column, that with the fewest clusters."""
    return min(map(numbered, np.asarray(labels).reshape(len(labels), -1).T), key=np.max)


def leaders(group: Positions) -> Positions:
    """For each row, the first row of its numbered group."""
    return np.unique(group, return_index=True)[1][group]


def cluster_notes(fit: Model, record: Record) -> tuple[Note, ...]:
    """Warn of a z or chi2 on few clusters, whose tails are far too thin."""
    if fit.clusters is None:
        return ()
    count = fit.clusters.size
    by_hand = f"For a t or F test, give from_t or from_f {count - 1} residual df."
    advice = f"{fit.clusters.remark} {fit.clusters.fix or by_hand}".lstrip()
    df = {Family.T: record.df, Family.F: record.df_denom}.get(record.family, np.inf)
    return (
        *note_where(
            count < ENOUGH_CLUSTERS and bool(np.any(df > count)),
            f"The covariance rests on only {count} clusters, but this test treats it as "
            f"known, so the evidence can be greatly overstated. {advice}",
            caution="few clusters",
        ),
        Note(
            "With a clustered covariance the df do not count observations, so omega is "
            "only nominal on this scale. Use effect_size='raw'.",
            caution="the effect size is only nominal",
            basis=Basis.DF,
            kind=NoteKind.NOMINAL,
        ),
    )


def _confined(fit: Model, groups: Positions) -> Mask:
    """Which coefficients have a column that is zero outside one cluster."""
    confined = []
    for block in fit.blocks:
        for column in block.design.raw_columns():
            inside = groups[column != 0] if len(column) == len(groups) else groups
            confined.append(inside.size > 0 and inside.min() == inside.max())
    return np.array(confined, dtype=bool)


def single_cluster_notes(fit: Model, involved: Mask) -> tuple[Note, ...]:
    """`involved` has a row for each test, marking the coefficients that it is about."""
    if fit.clusters is None:
        return ()
    confined = _confined(fit, fit.clusters.groups)
    tests = np.any(involved & confined, axis=-1)
    return note_where(
        tests,
        "A column that is zero outside one cluster has no valid clustered standard error, "
        "so its evidence is overstated.",
        # A table's own fixed effects are seldom what the user is after.
        caution="the estimate rests on one cluster" if np.count_nonzero(tests) < 3 else "",
    )
