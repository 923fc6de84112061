"""Poisson models of a table of counts, whose rows are cells and not observations."""

import numpy as np

from ...._record.meaning import Basis
from ...._record.record import Note, note_where
from ...counts import are_whole
from .base import StatsmodelsFit

# Treatment coding gives a column two values, and sum or Helmert coding three.
_CODES = 3


def table_notes(fit: StatsmodelsFit) -> tuple[Note, ...]:
    """If each row has its own set of categories, n may be the total count instead."""
    exog, counts = fit.exog, fit.response
    coded = np.array([len(np.unique(column[:1000])) <= _CODES for column in exog.T])
    if fit.n != len(counts) or not coded.any() or not are_whole(counts):
        return ()
    # A repeat nearly always shows in the first rows, which saves sorting them all.
    for cells in (exog[:1000, coded], exog[:, coded]):
        if len(np.unique(cells, axis=0)) < len(cells):
            return ()
    total = f"{counts.sum():.0f}"
    is_table = coded.all() and not fit.offset.any()
    return note_where(
        counts.sum() != len(counts),
        f"By default n is the {len(counts)} rows. If they are the cells of a table, its "
        f"chi2 and G tests have n = {total}, the total count: pass n={total}.",
        caution="n counts rows, not individuals" if is_table else "",
        basis=Basis.N,
    )
