"""When a clustered covariance has too little to rest on."""

from typing import Any

import numpy as np

from ..._columns import Positions
from ..._record.effects import Basis
from ..._record.record import Family, Note, NoteKind, Record, note_where
from .dispersion import too_liberal
from .model import Clusters, Model

# With fewer, a sandwich estimate is too noisy to be treated as known.
ENOUGH_CLUSTERS = 50


def numbered(labels: Any) -> Positions:
    return np.unique(np.asarray(labels), return_inverse=True)[1].ravel()


def coarsest(labels: Any) -> Positions:
    """Of the ways of clustering, one a column, that with the fewest clusters."""
    return min(map(numbered, np.asarray(labels).reshape(len(labels), -1).T), key=np.max)


def clustered_by(labels: Any) -> Clusters:
    """From one column for each way of clustering."""
    ways = map(numbered, np.asarray(labels).reshape(len(labels), -1).T)
    groups, *finer = sorted(ways, key=np.max)
    return Clusters(groups, finer=tuple(finer))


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
        *_many_constraints_notes(record, count),
        Note(
            "With a clustered covariance the df do not count observations, so omega is "
            "only nominal on this scale. Use effect_size='raw'.",
            caution="the effect size is only nominal",
            basis=Basis.DF,
            kind=NoteKind.NOMINAL,
        ),
    )


def _many_constraints_notes(record: Record, clusters: int) -> tuple[Note, ...]:
    """With equal clusters, Wald's statistic is Hotelling's T squared."""
    if record.family not in (Family.F, Family.CHI2):
        return ()
    left = clusters - record.df
    statistic = "F" if record.family == Family.F else "chi2 / q"
    return note_where(
        (record.df > 1) & too_liberal(record, left, left / max(clusters - 1, 1)),
        f"The test has many constraints for its {clusters} clusters, so the evidence can "
        "be greatly overstated. Test fewer at once. Or, for q constraints, give "
        f"from_f {statistic} * ({clusters} - q) / {clusters - 1}, on q and "
        f"{clusters} - q df.",
        caution="many constraints for the clusters",
    )
