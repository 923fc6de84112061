"""A row that pools the others, which `combine` would count as one more study."""

import re
from typing import TYPE_CHECKING

import numpy as np

from ...._record.meaning import INTERCEPT_NAMES
from ...._record.record import Note, Record, note_where
from .frame import optional_column
from .headers import LABELS

if TYPE_CHECKING:
    from pandas import DataFrame

_POOLED = re.compile(
    r"(?i)\s*(?:(?:sub-?|grand )?total|overall|pooled|summary|combined|[rfec]e model"
    r"|(?:random|fixed|common)[ -]effects?)(?: (?:effect|estimate|model))?(?: ?\(.*\))?\s*"
)
# Longer tables are not lists of studies, and their labels would be slow to search.
_MOST_STUDIES = 2000


def pooled_row_notes(record: Record, frame: "DataFrame") -> tuple[Note, ...]:
    if not 2 < record.size <= _MOST_STUDIES or len(frame) != record.size:
        return ()
    columns = (optional_column(frame, name) for name in (*LABELS, "author", "type"))
    pooled = np.zeros(record.size, dtype=bool)
    for column in (frame.index, *columns):
        if column is not None and column.dtype.kind == "O":
            labels = list(map(str, column.tolist()))
            if set(labels) & set(INTERCEPT_NAMES):
                # In a table of coefficients, "total" is a predictor.
                return ()
            pooled |= [bool(_POOLED.fullmatch(label)) for label in labels]
    # A pooled estimate lies among its studies', whereas a total score's need not.
    estimate = np.broadcast_to(record.estimate, record.size)
    studies = estimate[~pooled & ~np.isnan(estimate)]
    if studies.size:
        pooled &= (estimate >= studies.min()) & (estimate <= studies.max())
    pooled &= ~np.isnan(record.statistic)
    if pooled.all() or not pooled.any():
        return ()
    start = "frame" if frame.index.is_unique else "frame.reset_index()"
    rows = frame.index[pooled] if frame.index.is_unique else np.flatnonzero(pooled)
    return note_where(
        pooled,
        "This row seems to pool the others, so combine would count the studies twice. "
        f"Drop it with {start}.drop(index={rows.tolist()!r}).",
        caution="a pooled row is included",
    )
