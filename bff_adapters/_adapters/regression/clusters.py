"""When a clustered covariance has too little to rest on."""

from typing import Any

import numpy as np

from ..._columns import Array, Positions
from ..._record.record import Family, Note, Record, note_where
from .dispersion import too_liberal
from .model import Clusters, Model

# With fewer, a sandwich estimate is too noisy to be treated as known.
ENOUGH_CLUSTERS = 50
# A HAC variance treats up to this many times (lags + 1) periods much like one cluster.
_WINDOWS = 4


def numbered(labels: Any) -> Positions:
    return np.unique(np.asarray(labels), return_inverse=True)[1].ravel()


def clustered_by(labels: Any) -> Clusters:
    """`labels` has a column for each way of clustering. The coarsest way leads."""
    ways = map(numbered, np.asarray(labels).reshape(len(labels), -1).T)
    groups, *finer = sorted(ways, key=np.max)
    return Clusters(groups, finer=tuple(finer))


def _stretches(units: Any, periods: Any, lags: float) -> Positions:
    """A panel's units, with any that is long for its `lags` cut into equal parts."""
    unit = numbered(units)
    sizes, order = np.bincount(unit), np.lexsort((numbered(periods), unit))
    place = np.argsort(order) - (np.cumsum(sizes) - sizes)[unit]
    parts = np.ceil(sizes / (_WINDOWS * (lags + 1))).astype(int)
    return (np.cumsum(parts) - parts)[unit] + place * parts[unit] // sizes[unit]


def newey_west(units: Any, periods: Any, lags: float) -> Clusters:
    """Within a unit that is short for its lags, a panel HAC is much like clustering."""
    return Clusters(_stretches(units, periods, lags), limit_rank=False, lagged=True)


def driscoll_kraay(units: Any, periods: Any, lags: float) -> Clusters:
    """It sums over periods, but fails with one treated unit as `newey_west` does."""
    remark = "Driscoll-Kraay's clusters are the periods."
    return Clusters(numbered(periods), remark, finer=(_stretches(units, periods, lags),))


def group_sums(groups: Positions, columns: Array) -> Array:
    """One row for each group, with its total of each column."""
    return np.column_stack([np.bincount(groups, each) for each in columns.T])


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
    # Clusters of one row each give the usual robust covariance.
    whole = count < len(fit.clusters.groups) and not fit.clusters.lagged
    return (
        *note_where(
            whole and count < ENOUGH_CLUSTERS and bool(np.any(df > count)),
            f"The covariance rests on only {count} clusters, but this test treats it as "
            f"known, so the evidence can be greatly overstated. {advice}",
            caution="few clusters",
        ),
        *(() if fit.clusters.lagged else _many_constraints_notes(record, count)),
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
