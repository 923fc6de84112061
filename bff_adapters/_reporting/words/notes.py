"""A result's caveats, as text."""

from collections.abc import Sequence

from ..._columns import Column, Positions
from ..._curves.base import Curve
from ..._errors import warn
from ..._record.meaning import Basis
from ..._record.record import NAN, Note, Record
from ..formats.document import Footnote

_MOST_NOTES = 12


def _text(record: Record, note: Note) -> str:
    """The note, with the rows it concerns if that is not all of them."""
    return (
        note.text if note.rows is None else f"{note.text} {rows_named(record, note.rows)}"
    )


def rows_named(record: Record, rows: Positions) -> str:
    labels = [record.label_text(int(row)) for row in rows[:5]]
    names = ("; " if any("," in label for label in labels) else ", ").join(labels)
    if rows.size > 5:
        names += f" and {rows.size - 5:,} more"
    return f"(Rows: {names}.)" if rows.size > 1 else f"(Row: {names}.)"


def note_texts(curve: Curve) -> tuple[str, ...]:
    return tuple(_text(curve.record, note) for note in curve.estimator.notes)


def shown_n(curve: Curve) -> Column:
    """n, unless it needs a note on what it counts, which this scale leaves out."""
    unexplained = any(note.basis is Basis.N for note in curve.record.notes)
    return NAN if unexplained and curve.scale.basis is not Basis.N else curve.record.n


def warning_texts(curve: Curve) -> list[str]:
    notes = (*curve.notes, *curve.estimator.notes)
    return [_text(curve.record, note) for note in notes if note.warn]


def issue(texts: Sequence[str], already: Sequence[str] = ()) -> None:
    for text in dict.fromkeys(texts):
        if text not in already:
            warn(text)


def footnotes(texts: Sequence[str]) -> list[str]:
    shown = list(texts[:_MOST_NOTES])
    if len(texts) > _MOST_NOTES:
        shown.append(f"{len(texts) - _MOST_NOTES:,} more notes are in .notes.")
    return [Footnote(f"[{i}] {text}") for i, text in enumerate(shown, start=1)]
