"""Poisson models of a table of counts, whose rows are cells and not observations."""

import numpy as np

from ...._record.effects import Basis
from ...._record.record import Note, note_where
from .base import StatsmodelsFit
from .weights import is_whole

# Treatment coding gives a column two values, and sum or Helmert coding three.
_CODES = 3


def table_notes(fit: StatsmodelsFit) -> tuple[Note, ...]:
    """Point out the other n, if categories alone tell each row from the rest."""
    exog, counts = fit.exog, fit.response
    coded = np.array([len(np.unique(column[:1000])) <= _CODES for column in exog.T])
    if fit.n != len(counts) or not coded.any() or not is_whole(counts):
        return ()
    # A repeat nearly always shows in the first rows, which saves sorting them all.
    for cells in (exog[:1000, coded], exog[:, coded]):
        if len(np.unique(cells, axis=0)) < len(cells):
            return ()
    total = f"{counts.sum():.0f}"
    return note_where(
        counts.sum() != len(counts),
        f"By default n is the {len(counts)} rows. If they are the cells of a table, its "
        f"chi2 and G tests have n = {total}, the total count: pass n={total}.",
        caution="n counts rows, not individuals"
        if coded.all() and (not fit.offset.any())
        else "",
        basis=Basis.N,
    )
