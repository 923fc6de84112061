"""What a frame's rows are: which of them share a label or a study, or pool the others."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...._columns import Column
from ...._record.meaning import INTERCEPT_NAMES, POOLED_NAMES, Measure
from ...._record.record import Note, NoteKind, Record, note_where
from ..text.printed_estimates import measure_named
from ..text_numbers import normalised
from .frame import distinct, is_blank, optional_column
from .headers import ALLELES, LABELS, MEASURES, SPELLINGS, STUDIES, spelling

if TYPE_CHECKING:
    from pandas import DataFrame, Index, Series

# Longer tables are not lists of studies, and their labels would be slow to search.
_MOST_STUDIES = 2000


def with_row_checks(record: Record, frame: "DataFrame", typed: bool) -> Record:
    """A frame that is not `typed` was written by ``to_frame()``."""
    # Dask's made-up rows give a record with none.
    if len(frame) != record.size or record.size < 2:
        return record
    if typed:
        record = record.noted(*_shared_label_notes(record.labels, frame))
    if record.size > _MOST_STUDIES:
        return record
    if typed:
        record = _with_measures(_with_studies(record, frame), frame)
    return record.noted(*_pooled_row_notes(record, frame))


def _columns_like(frame: "DataFrame", names: re.Pattern[str]) -> list["Series"]:
    return [column for name, column in frame.items() if names.fullmatch(spelling(name))]


def _shared_label_notes(labels: "Index", frame: "DataFrame") -> tuple[Note, ...]:
    """Warn if another column tells apart the rows of one label."""
    import pandas as pd

    labels = pd.Index(labels, tupleize_cols=False)
    if labels.dtype.kind != "O" and labels.name is None:
        return ()
    # Labels that repeat by design do so from the start, and the rest would be slow.
    first = [label for label in labels[:_MOST_STUDIES].dropna() if not is_blank(label)]
    rows = np.flatnonzero(labels.isin(first))
    rows = rows[labels[rows].duplicated(keep=False)]
    known = {"family", "alternative", *(s for each in SPELLINGS.values() for s in each)}
    repeats = {}
    for name, column in frame.iloc[rows].items():
        other = spelling(name) not in known and not ALLELES.fullmatch(spelling(name))
        if other and column.dtype.kind == "O" and rows.size:
            pairs = pd.Series(
                zip(labels[rows], map(normalised, map(str, column)), strict=True)
            )
            if pairs.nunique() > labels[rows].nunique():
                repeats[name] = pairs.duplicated().sum(), column.astype(str).nunique()
    if not repeats:
        return ()
    name = min(repeats, key=repeats.__getitem__)
    return note_where(
        labels.duplicated(keep=False),
        f"Rows that share a label differ in the column {name!r}, so they may be tests of "
        f"different things. Keep one kind, as in frame[frame[{name!r}] == "
        f"{frame[name].iloc[rows].dropna().iloc[0]!r}], or put {name!r} in the index too.",
        caution="other tests share this label",
    )


def _with_studies(record: Record, frame: "DataFrame") -> Record:
    """Give one origin to the rows of one study, or to a doubled row, for `combine`."""
    columns = _columns_like(frame, STUDIES)
    if any("author" in spelling(column.name) for column in columns):
        columns += _columns_like(frame, re.compile("year"))
    # A sheet's merged cell is saved with its text in the first row only.
    keys: list[Column] = [
        [normalised(str(cell)) for cell in column.ffill()]
        for column in columns
        if column.notna().any()
    ]
    if not keys:
        keys = [distinct(column)[0] for _, column in frame.items()]
        keys += [frame.index] * (frame.index.dtype.kind == "O")
    firsts: dict[object, int] = {}
    rows = [firsts.setdefault(key, i) for i, key in enumerate(zip(*keys, strict=True))]
    if len(firsts) == record.size:
        return record
    return replace(record, origin=record.origins()[rows], independent=False)


def _with_measures(record: Record, frame: "DataFrame") -> Record:
    """If the column 'measure' names several, such as SMD and MD, say which each row is."""
    if not (columns := _columns_like(frame, MEASURES)):
        return record
    named = np.array([measure_named(normalised(str(cell))) for cell in columns[0]])
    if len(set(named) - {Measure.EFFECT}) < 2:
        return record
    unnamed = np.where(named >= Measure.LOG_RATIO, Measure.LOG_RATIO, Measure.EFFECT)
    own = record.meaning.measure
    # On "raw", a ratio's yi is its log.
    fits = (own == unnamed) | ((own == Measure.EFFECT) & ("yi" in map(spelling, frame)))
    return record.with_fields(measure=np.where(fits, named, own))


def _pooled_row_notes(record: Record, frame: "DataFrame") -> tuple[Note, ...]:
    columns = (optional_column(frame, name) for name in (*LABELS, "type"))
    named: Column = np.zeros(record.size, dtype=bool)
    for column in (frame.index, *columns, *_columns_like(frame, STUDIES)):
        if column is not None and column.dtype.kind == "O":
            labels = list(map(str, column.tolist()))
            if set(labels) & set(INTERCEPT_NAMES):
                # In a table of coefficients, "total" is a predictor.
                return ()
            named |= [bool(POOLED_NAMES.fullmatch(label)) for label in labels]
    named &= ~np.isnan(record.statistic)
    if record.size < 3 or named.all() or not named.any():
        return ()
    # A pooled estimate lies among its studies', whereas a total score's need not.
    estimate = np.broadcast_to(record.estimate, record.size)
    studies = estimate[~named & ~np.isnan(estimate)]
    among = named.copy()
    if studies.size:
        among &= (estimate >= studies.min()) & (estimate <= studies.max())
    start = "frame" if frame.index.is_unique else "frame.reset_index()"
    rows = frame.index[named] if frame.index.is_unique else np.flatnonzero(named)
    drop = f"{start}.drop(index={rows.tolist()!r})."
    warning = Note(
        "This row seems to pool the others, so combine would count the studies twice. "
        f"Drop it with {drop}",
        caution="a pooled row is included",
        kind=NoteKind.POOLED_ROW,
    )
    remark = Note(f"If this row pools the others, drop it with {drop}", kind=warning.kind)
    return warning.where(among) + remark.where(named & ~among)
