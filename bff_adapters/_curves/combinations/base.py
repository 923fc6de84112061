"""One curve from several studies. It may have several peaks, so it is outlined first."""

from abc import abstractmethod
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from ..._columns import Array, Column
from ..._errors import show
from ..._maths.roots import root_between, root_from
from ..._record.meaning import POOLED_NAMES, StoredModel
from ..._record.record import Note, NoteKind
from ..base import Curve, Intervals
from ..effect_posterior import EffectLikelihood
from ..per_test import TestCurves, tests_of
from ..spread_posterior import SpreadPosterior

# Each study's log BF bends over about one unit of log size, so this resolves the sum.
_STEP = 0.05
# In standard errors of a pooled effect. Up to here, its interval still covers 94%.
_MOST_BIAS = 0.3


COMBINATION_OF: dict[str, type["Combination"]] = {}


@dataclass(frozen=True, eq=False)
class Combination(Curve):
    """It is rebuilt by `dataclasses.replace`, so `__post_init__` makes any refusal."""

    # What `combine` calls it, and a report.
    key: ClassVar[str]
    name: ClassVar[str]
    # What completes "no effect" under H0, and "an effect" under H1.
    h0: ClassVar[str] = "in any study"
    h1: ClassVar[str]
    takes_heterogeneity: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        if "key" in vars(cls):
            COMBINATION_OF[cls.key] = cls

    @classmethod
    def of(cls, studies: Curve, heterogeneity: object = None, stated_in: str = "") -> Self:
        """`stated_in` names the units of a `heterogeneity` that was stored."""
        return cls(studies.record, studies.prior, studies.effect_size)

    @cached_property
    def studies(self) -> TestCurves:
        return tests_of(self)

    @property
    @abstractmethod
    def effect_words(self) -> str:
        """What it assumes."""

    @property
    def as_stored(self) -> StoredModel:
        return StoredModel(self.key)

    def h1_range(self, size: Column) -> Array:
        return self.studies.h1_range(size)

    @property
    def likelihood(self) -> EffectLikelihood | None:
        """That of the one effect behind all the studies, if there is one."""
        return None

    def spread(self, omega: float) -> SpreadPosterior | None:
        """The posterior of the between-study SD, if the model has one."""
        return None

    def facts(self, omega: float) -> list[tuple[str, str]]:
        """Its own lines in a summary."""
        return []

    @property
    def asides(self) -> list[str]:
        """What a sentence must add."""
        return []

    @property
    def weights(self) -> Array | None:
        """Each study's weight in the pooled effect, if there is one."""
        return None

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """What can be wrong with combining these studies in this way."""
        return tuple(self._warnings())

    @cached_property
    def repeated(self) -> dict[int, int]:
        """Each row that shares its data or its name with an earlier one, and that row."""
        record, found = self.record, {}
        names = [record.label(i) for i in range(record.size)]
        # One name for all, such as a coefficient's, is not a study's.
        named = len(set(names)) > 1
        firsts: dict[Hashable, int] = {}
        for i, (origin, name) in enumerate(
            zip(record.origins().tolist(), names, strict=True)
        ):
            keys = [origin, name] if named and isinstance(name, str) and name else [origin]
            if (first := min(firsts.setdefault(key, i) for key in keys)) < i:
                found[i] = first
        return found

    def _row_warnings(self) -> Iterator[Note]:
        record = self.record
        for row, first in list(self.repeated.items())[:1]:
            a, b = (show(record.label(i)) for i in (first, row))
            rows = f"rows {a} and {b}" if a != b else f"the rows called {a}"
            yield Note(
                f"The studies are not independent: {rows} are the same result, or come "
                f"from one study or fit. The {record.size:,} rows seem to be from "
                f"{record.size - len(self.repeated):,}. Keep one row for each, or "
                "average a study's effects as the replication guide shows.",
                caution="the studies are not independent",
            )
        marked = [note for note in record.notes if note.kind is NoteKind.POOLED_ROW]
        pooled = [
            record.label(i)
            for i in range(record.size)
            if POOLED_NAMES.fullmatch(record.label_text(i))
            or any(note.covers(i) for note in marked)
        ]
        if 0 < len(pooled) < record.size - 1:
            yield Note(
                f"The row {show(pooled[0])} has a name such as 'Total', so it seems to "
                "pool the others, which are then counted twice. Drop it before combining.",
                caution="a pooled row is included",
            )

    def _warnings(self) -> Iterator[Note]:
        record = self.record
        yield from self._row_warnings()
        if len(self.scale.words.kinds) > 1:
            names = "; ".join(self.scale.words.kinds)
            yield Note(
                f"The studies' effect sizes are on different scales ({names}), so one "
                "omega is not the same effect in each.",
                caution="the studies' scales differ",
            )
        adjustments = np.broadcast_to(record.meaning.adjustment, record.size)
        if record.size > 1 and abs(adjustments.sum()) > _MOST_BIAS * record.size**0.5:
            yield Note(
                "The studies' tests add to their counts, a bias that builds up in a "
                "combination. Use method='score', or for a ratio 'log' or 'logit'.",
                caution="the studies' counts were adjusted",
            )
        yield from self._own_notes()
        if np.min(record.side) < 0 < np.max(record.side):
            yield Note(
                "The studies' alternatives conflict: some are 'greater' and some 'less'. "
                "That is right only if their outcomes are coded in opposite directions.",
                caution="the studies' alternatives conflict",
            )

    @abstractmethod
    def _own_notes(self) -> Iterator[Note]: ...

    @abstractmethod
    def without_each(self, omega: Array) -> Array:
        """log BF with one study left out: a row for each study, a column an omega."""

    @abstractmethod
    def _at(self, log_size: Array) -> Array: ...

    @abstractmethod
    def _slope(self, log_size: Array) -> Array:
        """Any positive multiple of the derivative of `_at`."""

    @property
    @abstractmethod
    def _span(self) -> tuple[float, float]:
        """The log sizes at which the curve starts to move, and past which it only falls."""

    @property
    @abstractmethod
    def _noise(self) -> float: ...

    @cached_property
    def _outline(self) -> tuple[Array, Array]:
        """Points (log size, log BF) between which the curve is monotonic."""
        with np.errstate(all="ignore"):
            onset, end = self._span
            end = max(end, onset) + 2 * _STEP
            # Well before any study starts to move, the sum is a low polynomial.
            x = np.r_[
                np.arange(onset - 16, onset - 3, 10 * _STEP),
                np.arange(onset - 3, end + _STEP, _STEP),
            ]
            y = self._at(x)
            change = np.diff(y)
            turns = np.flatnonzero(change[:-1] * change[1:] <= 0) + 1
            turns = turns[np.abs(y[turns]) > self._noise]
            a, b = x[turns - 1], x[turns + 1]
            fa, fb = self._slope(a), self._slope(b)
            real = fa * fb <= 0
            exact = root_between(
                lambda at, _: self._slope(at), *(v[real] for v in (a, b, fa, fb))
            )
            x, y = np.r_[x, exact], np.r_[y, self._at(exact)]
        order = np.argsort(x)
        return x[order], y[order]

    @property
    def peak_log_bf(self) -> float:
        highest = float(self._outline[1].max())
        return highest if highest > self._noise else 0.0

    @property
    def peak_size(self) -> float:
        x, y = self._outline
        return float(np.exp(x[np.argmax(y)])) if self.peak_log_bf else 0.0

    def _log_intervals(self, level: float) -> Intervals:
        x, y = self._outline
        # Near a size of 0 the sign of log BF is rounding noise.
        clear = np.abs(y - level) > (self._noise if level == 0 else 0.0)
        x, y = x[clear], y[clear] - level
        above = y > 0
        cross = np.flatnonzero(above[:-1] != above[1:])

        def excess(at: Array, _: Column) -> Array:
            return self._at(at) - level

        with np.errstate(all="ignore"):
            edges = root_between(excess, x[cross], x[cross + 1], y[cross], y[cross + 1])
            if above[0]:
                edges = np.r_[-np.inf, edges]
            if above[-1]:
                edges = np.r_[edges, root_from(excess, x[-1:])]
        return list(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))

    def log_crossing(self, level: float, rising: bool = False) -> float:
        spans = self._log_intervals(level)
        if not spans:
            return -np.inf
        return spans[0][0] if rising else spans[-1][1]

    @cached_property
    def log_breakeven(self) -> float:
        return self.log_crossing(0.0)

    def intervals(self, level: float) -> Intervals:
        spans = self.omega_from_log(np.array(self._log_intervals(level)))
        return [(float(low), float(high)) for low, high in spans]
