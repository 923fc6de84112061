"""The rows of a table that cannot be read: refused all at once, or made NaN."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..._columns import Column, Positions, anywhere
from ..._errors import BFFError, show
from ..._record.record import NAN, Design, Family, Labels, Record
from ..._record.validate import RowsError

# How many causes an error and a warning spell out, and how many rows one list names.
_IN_ERROR, _IN_WARNING, _NAMED = 50, 3, 50


def coerces(errors: object) -> bool:
    if not isinstance(errors, str) or errors not in ("raise", "coerce"):
        raise BFFError(
            f"errors={show(errors)} is not understood. Use 'raise', or 'coerce' to make "
            "unreadable rows NaN."
        )
    return errors == "coerce"


class Faults:
    """Gathers each row's first fault. For one test, `size` is None and it raises."""

    def __init__(self, size: int | None, labels: Labels) -> None:
        statistic = NAN if size is None else np.broadcast_to(NAN, size)
        # Only for naming rows in messages.
        self.rows = Record("", Family.Z, Design.LINEAR, statistic, NAN, labels=labels)
        self._bad = np.zeros(size or 0, dtype=bool)
        self._found: list[tuple[Positions, str | None, str]] = []

    def __bool__(self) -> bool:
        return bool(self._found)

    def add(self, positions: Positions, cause: str, column: str | None = None) -> None:
        if self.rows.single:
            raise BFFError(cause) from None
        positions = positions[~self._bad[positions]]
        if positions.size:
            self._bad[positions] = True
            self._found.append((positions, column, cause))

    def add_where(self, bad: Column, cause: str, column: str | None = None) -> None:
        if anywhere(bad):
            self.add(np.flatnonzero(np.broadcast_to(bad, self.rows.size)), cause, column)

    def blanked(self, column: Column, blank: float = NAN) -> Column:
        return np.where(self._bad, blank, column) if self else column

    def checked(self, read: Callable[[], Record]) -> Record:
        """Call `read` until it refuses no more rows. It must use `blanked` columns."""
        while True:
            try:
                return read()
            except RowsError as error:
                if self.rows.single or self._bad[error.positions].any():
                    raise
                self.add(error.positions, error.cause)

    def raise_or_note(self, record: Record, coerce: bool) -> Record:
        """Raise for all the faults, or count them in the record's one warning of NaNs."""
        if not self:
            return record
        count = int(self._bad.sum())
        start = f"{count} of {record.size} rows cannot be read"
        if not coerce:
            start += "; errors='coerce' would make them NaN."
            raise BFFError("\n".join([start, *self.causes()]))
        # Validation has counted every NaN row, in its first note.
        blanks, *others = record.notes
        more = int(np.isnan(record.statistic).sum()) - count
        start += " and are NaN"
        start += f", as are {more} with no usable statistic." if more else "."
        text = " ".join([start, *self.causes(_IN_WARNING)])
        return replace(record, notes=(blanks._replace(text=text), *others))

    def causes(self, limit: int = _IN_ERROR) -> list[str]:
        found = sorted(self._found, key=lambda fault: int(fault[0][0]))
        lines = []
        for rows, column, cause in found[:limit]:
            place = f", column {column!r}" if column else ""
            others = f" Likewise: {self._names(rows[1:])}." if rows.size > 1 else ""
            lines.append(f"Row {self._names(rows[:1])}{place}: {cause}{others}")
        if rest := [rows for rows, *_ in found[limit:]]:
            lines.append(f"Other rows: {self._names(np.sort(np.concatenate(rest)))}.")
        return lines

    def _names(self, positions: Positions) -> str:
        names = ", ".join(show(self.rows.label(int(i))) for i in positions[:_NAMED])
        more = positions.size - _NAMED
        return f"{names} and {more:,} more" if more > 0 else names
