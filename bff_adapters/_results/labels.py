"""Find a table's rows by their labels."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .._columns import Positions
from .._errors import LabelError, show
from .._record.record import Record

if TYPE_CHECKING:
    from pandas import Index


class Labels:
    def __init__(self, record: Record) -> None:
        self.record = record

    @cached_property
    def index(self) -> Index:
        from .._reporting.frames import index_of

        return index_of(self.record)

    def positions(self, label: object) -> Positions:
        size, none = self.record.size, np.empty(0, dtype=np.intp)
        if not isinstance(label, Hashable) or isinstance(label, slice):
            return none
        if self.record.labels is None:
            if isinstance(label, int | np.integer) and -size <= label < size:
                return np.array([int(label) % size])
            return none
        if label not in self.index:
            return none
        place = self.index.get_loc(label)
        if isinstance(place, int | np.integer):
            return np.array([place])
        return np.arange(size)[place]

    def find(self, label: object, context: str = "") -> Positions:
        """Like `positions`, but there must be one."""
        positions, record = self.positions(label), self.record
        if not positions.size:
            first = ", ".join(show(record.label(i)) for i in range(min(record.size, 8)))
            more = ", ..." if record.size > 8 else ""
            raise LabelError(
                f"{context}No row is labelled {show(label)}. The labels are {first}{more}"
            )
        return positions
