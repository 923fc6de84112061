"""Find a table's rows by label, mask or slice."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from .._columns import Mask, Positions
from .._errors import BFFError, LabelError, show
from .._record.inputs import from_polars, is_pandas, is_polars
from .._record.record import Record

if TYPE_CHECKING:
    from pandas import Index


class RowFinder:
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

    def has(self, label: object) -> bool:
        return self.positions(label).size > 0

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

    def select(self, key: Any) -> Positions:
        """The rows of a slice, a mask or a list of labels."""
        if isinstance(key, slice):
            return self._sliced(key)
        if is_polars(key):
            is_mask = str(getattr(key, "dtype", "")) == "Boolean"
            key = key.fill_null(False).to_numpy() if is_mask else from_polars(key)
        values = key if is_pandas(key) or isinstance(key, list) else np.asarray(key)
        if getattr(values, "ndim", 1) != 1:
            raise BFFError(
                f"A table's rows are chosen by one mask or one list of labels, not by an "
                f"array of shape {values.shape}."
            )
        if _is_mask(values):
            return np.flatnonzero(self._mask(values))
        return self._listed(values)

    def _sliced(self, key: slice) -> Positions:
        """By position, or as in pandas' .loc if its ends are not whole numbers."""
        ends = [end for end in (key.start, key.stop) if end is not None]
        if not all(isinstance(end, int | np.integer) for end in ends):
            start = None if key.start is None else self.find(key.start)[0]
            key = slice(
                start, None if key.stop is None else self.find(key.stop)[-1] + 1, key.step
            )
        return np.arange(*key.indices(self.record.size))

    def _mask(self, mask: Any) -> Mask:
        if len(mask) != self.record.size:
            raise BFFError(
                f"The mask has {len(mask):,} entries for {self.record.size:,} rows. Make "
                "it from the table, as in table[table.pvalue < 0.05]."
            )
        if not is_pandas(mask):
            return np.asarray(mask)
        own = getattr(mask, "index", self.index)
        if not own.equals(self.index):
            if own.is_unique and self.index.isin(own).all():
                mask = mask.reindex(self.index)
            elif not np.array_equal(own, np.arange(len(own))):
                raise BFFError(
                    "The mask's index is not the table's labels. Pass mask.to_numpy() to "
                    "match its entries by position."
                )
        return mask.to_numpy(dtype=bool, na_value=False)

    def _listed(self, labels: Any) -> Positions:
        if len(labels) > 100 and self.index.is_unique:
            positions = self.index.get_indexer(labels)
            if positions.min() >= 0:
                return positions
        return np.concatenate([np.empty(0, dtype=np.intp), *map(self.find, labels)])


def _is_mask(values: Any) -> bool:
    if isinstance(values, list):
        return bool(values) and all(isinstance(v, bool | np.bool_) for v in values)
    return bool(values.dtype.kind == "b")
