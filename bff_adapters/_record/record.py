"""One test, or many held as columns."""

import math
import random
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import Enum, IntEnum, auto
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias

import numpy as np

from .._columns import Column, Positions, Rows, anywhere, choose, pick
from .._errors import show
from .meaning import Basis, Meaning

if TYPE_CHECKING:
    from pandas import Index

NAN = np.float64("nan")
# None labels tests by position.
Labels: TypeAlias = "Sequence[Hashable] | Index | Positions | None"


class Family(IntEnum):
    """The distribution of a statistic. A table holds these codes in a column."""

    Z = 0
    T = 1
    CHI2 = 2
    F = 3


FamilyName: TypeAlias = Literal["z", "t", "chi2", "F"]
FAMILY_NAMES: tuple[FamilyName, ...] = ("z", "t", "chi2", "F")


def matches(codes: Column, member: IntEnum) -> Column:
    """``codes == member``. NumPy takes ten times as long over an enum as over an int."""
    return codes == int(member)


def is_signed(family: Column) -> Column:
    """Whether the statistic is a z or a t, as a NumPy boolean that ``~`` can negate."""
    signed = family <= int(Family.T)
    if isinstance(signed, bool):
        return np.True_ if signed else np.False_
    return signed


class Design(IntEnum):
    """How the data were sampled, as the rows of the paper's Table 1 divide tests."""

    ONE_SAMPLE = 0
    TWO_SAMPLE = 1
    LINEAR = 2
    COUNTS = 3
    LIKELIHOOD = 4
    # A bare chi2 may be from either of the last two, which are equal.
    ANY_CHI2 = 5


SideName: TypeAlias = Literal["two-sided", "greater", "less"]
# Indexed by side: 0, +1 and -1.
SIDE_NAMES: tuple[SideName, ...] = ("two-sided", "greater", "less")

# Not the global generator, which the user may have seeded or forked.
_ENTROPY = random.SystemRandom()


class NoteKind(Enum):
    """What a note is about, where code must know. Nothing reads a note's text."""

    OTHER = auto()
    MADE_ONE_SIDED = auto()
    # It holds only if the test is repeated as data arrive, so only a monitor gives it.
    IF_MONITORED = auto()
    # The fit has parameters that are not tested, such as variances.
    UNTESTED = auto()
    # The row's name says that it pools the others, which `combine` warns of.
    POOLED_ROW = auto()
    # A sentence repeats its caution, but it gives no warning: a stored one has had its own.
    QUIET = auto()


class Note(NamedTuple):
    """A caveat. It has a `caution` if it can make the number misleading."""

    text: str
    # The warning in two to six words, to follow "caution: " in a paper.
    caution: str = ""
    # Rising positions of the tests it concerns; None for all.
    rows: Column = None
    # If set, it holds only on the scales that rest on this.
    basis: Basis | None = None
    kind: NoteKind = NoteKind.OTHER

    @property
    def warn(self) -> bool:
        return bool(self.caution) and self.kind is not NoteKind.QUIET

    def where(self, mask: Column) -> tuple["Note", ...]:
        """This note on the tests in `mask`, or nothing if there are none."""
        if not anywhere(mask):
            return ()
        return (self._replace(rows=None if np.all(mask) else np.flatnonzero(mask)),)

    def covers(self, position: int) -> bool:
        if self.rows is None:
            return True
        place = np.searchsorted(self.rows, position)
        return bool(place < self.rows.size and self.rows[place] == position)


@dataclass(frozen=True, eq=False)
class Record:
    """Everything extracted from a source. NaN marks what does not apply.

    `statistic` is a scalar for a single test and a vector for a table. Any other
    column may be one scalar that all tests share.
    """

    name: Column
    family: Column
    design: Column
    statistic: Column
    n: Column
    df: Column = NAN
    df_denom: Column = NAN
    group_sizes: tuple[Column, ...] | None = None
    side: Column = 0
    # The source's p-values; None or NaN where they are to be computed.
    pvalue: Column = None
    # For a test of one number: the statistic is (estimate - null) / se, or its square.
    estimate: Column = NAN
    se: Column = NAN
    null: Column = 0.0
    meaning: Meaning = field(default_factory=Meaning)
    notes: tuple[Note, ...] = ()
    labels: Labels = None
    # Tests with equal origins come from the same data.
    origin: Column = field(default_factory=lambda: _ENTROPY.getrandbits(62))
    # Whether row i's origin is ``origin + i``.
    independent: bool = True
    # For tests read from a frame: each one's `StoredModel`, and the optional columns
    # that their own frame must have.
    stored_model: Column = None
    frame_columns: tuple[str, ...] = ()

    @property
    def single(self) -> bool:
        return self.statistic.ndim == 0

    @property
    def size(self) -> int:
        return int(self.statistic.size)

    def label(self, position: int) -> Hashable:
        if self.labels is None:
            return position
        label = self.labels[position]
        return label.item() if isinstance(label, np.generic) else label

    def label_text(self, position: int) -> str:
        """As a table or a plot shows it."""
        label = self.label(position)
        if isinstance(label, datetime):
            return str(label).removesuffix(" 00:00:00")
        return ", ".join(map(str, label)) if isinstance(label, tuple) else str(label)

    def where(self, position: int) -> str:
        """The start of a message about one test."""
        return "" if self.single else f"Row {show(self.label(position))}: "

    def origins(self) -> Column:
        return self.origin + self._origin_offset(np.arange(self.size))

    def _origin_offset(self, position: Column) -> Column:
        return position if self.independent else np.zeros_like(position)

    def noted(self, *notes: Note) -> "Record":
        return replace(self, notes=self.notes + notes) if notes else self

    def with_fields(self, **fields: Column) -> "Record":
        """`fields` are the record's own, and those of its meaning."""
        meaning = {key: fields.pop(key) for key in Meaning._fields if key in fields}
        return replace(self, meaning=self.meaning._replace(**meaning), **fields)

    def about(self, effect_kind: Column) -> "Record":
        return self.with_fields(effect_kind=effect_kind)

    def against(self, h0: Column) -> "Record":
        return self.with_fields(h0=h0)

    def _picked(self, rows: Rows) -> dict[str, Column]:
        columns = {name: pick(getattr(self, name), rows) for name in (*_COLUMNS, "pvalue")}
        return columns | {"meaning": Meaning(*(pick(each, rows) for each in self.meaning))}

    def at(self, position: int) -> "Record":
        """One test of a table."""
        sizes = [pick(size, position) for size in self.group_sizes or ()]
        return Record(
            **self._picked(position),
            group_sizes=tuple(size for size in sizes if not math.isnan(size)) or None,
            notes=tuple(
                note._replace(rows=None) for note in self.notes if note.covers(position)
            ),
            labels=None if self.labels is None else (self.label(position),),
            origin=pick(self.origin, position) + self._origin_offset(position),
        )

    def take(self, positions: Positions) -> "Record":
        """Some tests of a table, which keep their labels."""
        labels: Labels
        if self.labels is None:
            labels = positions
        elif isinstance(self.labels, Sequence):
            labels = tuple(self.labels[i] for i in positions.tolist())
        else:
            labels = self.labels[positions]
        return Record(
            **self._picked(positions),
            group_sizes=self.group_sizes
            and tuple(pick(s, positions) for s in self.group_sizes),
            notes=tuple(
                kept for note in self.notes for kept in self._moved(note, positions)
            ),
            labels=labels,
            origin=pick(self.origin, positions) + self._origin_offset(positions),
            independent=False,
            frame_columns=self.frame_columns,
        )

    def _moved(self, note: Note, positions: Positions) -> tuple[Note, ...]:
        if note.rows is None:
            return (note,)
        concerned = np.zeros(self.size, dtype=bool)
        concerned[note.rows] = True
        return note.where(concerned[positions])


_COLUMNS = (
    "name",
    "family",
    "design",
    "statistic",
    "n",
    "df",
    "df_denom",
    "side",
    "estimate",
    "se",
    "null",
    "stored_model",
)


def record_of(name: Column, **fields: Column) -> Record:
    """As `Record.with_fields`, for a new record."""
    meaning = {key: fields.pop(key) for key in Meaning._fields if key in fields}
    return Record(name, meaning=Meaning(**meaning), **fields)


def note_where(
    mask: Column, text: str, caution: str = "", basis: Basis | None = None
) -> tuple[Note, ...]:
    return Note(text, caution, None, basis).where(mask)


def present(record: Record, codes: Column) -> list[int]:
    """The distinct codes among the tests that have a statistic."""
    if not np.ndim(codes):
        return [int(codes)]
    return np.flatnonzero(np.bincount(codes[~np.isnan(record.statistic)])).tolist()


def effective_n(record: Record, rows: Rows = ()) -> Column:
    """N: n, or n1 n2 / (n1 + n2) for two samples."""
    n = pick(record.n, rows)
    if record.group_sizes is None:
        return n
    first, second = (pick(size, rows) for size in (*record.group_sizes, NAN)[:2])
    return choose(
        matches(pick(record.design, rows), Design.TWO_SAMPLE), first * second / n, n
    )


def stack(records: list[Record], labels: Labels) -> Record:
    """Join records into one table."""
    sizes = [record.size for record in records]

    def column(values: Sequence[Column]) -> Column:
        return np.hstack(
            [
                value if np.size(value) == size else np.full(size, value)
                for value, size in zip(values, sizes, strict=True)
            ]
        )

    places: dict[Note, list[Column]] = {}
    for record, end in zip(records, np.cumsum(sizes), strict=True):
        for note in record.notes:
            own = np.arange(record.size) if note.rows is None else note.rows
            places.setdefault(note._replace(rows=None), []).append(own + end - record.size)
    notes = [note._replace(rows=np.concatenate(rows)) for note, rows in places.items()]

    groups = [record.group_sizes or () for record in records]
    group_sizes = tuple(
        column([group[i] if i < len(group) else NAN for group in groups])
        for i in range(max(map(len, groups)))
    )
    return Record(
        **{name: column([getattr(r, name) for r in records]) for name in _COLUMNS},
        meaning=Meaning(*map(column, zip(*(r.meaning for r in records), strict=True))),
        group_sizes=group_sizes or None,
        pvalue=column([NAN if r.pvalue is None else r.pvalue for r in records]),
        notes=tuple(
            note._replace(rows=None) if note.rows.size == sum(sizes) else note
            for note in notes
        ),
        labels=labels,
        origin=column([record.origins() for record in records]),
        independent=False,
    )
