"""A result's caveats, as text."""

from collections.abc import Sequence

from ..._columns import Positions
from ..._errors import warn
from ..._record.record import Note, Record
from ..._scales.scale import Scale
from ..formats.document import Footnote

_MOST_NOTES = 12


def _text(record: Record, note: Note) -> str:
    """The note, with the rows it concerns if that is not all of them."""
    return (
        note.text if note.rows is None else f"{note.text} {rows_named(record, note.rows)}"
    )


def rows_named(record: Record, rows: Positions) -> str:
    names = ", ".join(record.label_text(int(row)) for row in rows[:5])
    if rows.size > 5:
        names += f" and {rows.size - 5:,} more"
    return f"(Rows: {names}.)" if rows.size > 1 else f"(Row: {names}.)"


def note_texts(scale: Scale) -> tuple[str, ...]:
    return tuple(_text(scale.record, note) for note in scale.notes)


def warning_texts(scale: Scale) -> list[str]:
    return [_text(scale.record, note) for note in scale.notes if note.warn]


def issue(texts: Sequence[str], already: Sequence[str] = ()) -> None:
    for text in dict.fromkeys(texts):
        if text not in already:
            warn(text)


def footnotes(texts: Sequence[str]) -> list[str]:
    shown = list(texts[:_MOST_NOTES])
    if len(texts) > _MOST_NOTES:
        shown.append(f"{len(texts) - _MOST_NOTES:,} more notes are in .notes.")
    return [Footnote(f"[{i}] {text}") for i, text in enumerate(shown, start=1)]
