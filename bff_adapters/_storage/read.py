"""Open a frame, which ``to_frame()`` may have written. Old frames must keep opening."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Generic, TypeVar

import numpy as np

from .._adapters.supplied import bare
from .._adapters.supplied.frames.foreign import foreign_table
from .._adapters.supplied.frames.frame import (
    distinct,
    holds_estimates,
    is_blank,
    numbers_or_nan,
    optional_column,
    read_frame,
)
from .._adapters.supplied.frames.rows import with_row_checks
from .._adapters.supplied.text_numbers import normalised
from .._columns import Column, and_masks, anywhere, choose, compact
from .._curves.per_test import TestCurves
from .._errors import BFFError, show, warn
from .._maths.priors import PAPER_PRIOR, Prior, prior_from_text
from .._record.meaning import Basis, Measure
from .._record.pvalues import analytic
from .._record.record import NAN, Record, is_signed, note_where
from .._record.validate import require_whole, validated
from .._scales.choice import SCALE_OF, scale_named
from .._types import DEFAULT_SCALE, EffectSize
from .meaning_columns import guessed, with_stored_meaning

if TYPE_CHECKING:
    from pandas import DataFrame

T = TypeVar("T")


class _Option(Generic[T]):
    """A column that may hold our spellings of an option, or the user's own words."""

    def __init__(
        self, frame: "DataFrame", name: str, read: Callable[[str], T | None], default: T
    ) -> None:
        self.name, self.default = name, default
        self.rows: dict[T, Column] = {}
        self.foreign: list[object] = []
        self.problem = ""
        # Only `to_frame` writes a peak, whereas a user may type a prior.
        self.written = "peak_omega" in frame.columns
        column = optional_column(frame, name)
        if column is None or column.dtype.kind in "fiub":
            return
        codes, entries = distinct(column)
        if not len(column) and hasattr(column, "cat"):
            # An empty part of a stored frame must give the dtypes of the other parts.
            entries = column.cat.categories.tolist()[:1]
        for code, entry in enumerate(entries):
            try:
                value = read(normalised(str(entry)))
            except BFFError as error:
                value, self.problem = None, str(error)
            if value is not None:
                self.rows[value] = self.rows.get(value, False) | (codes == code)
            elif not self.foreign and not is_blank(entry):
                self.foreign.append(entry)

    def ours(self) -> Column:
        return compact(np.logical_or.reduce(list(self.rows.values())))

    def only(self, values: list[T], record: Record) -> T:
        """The table's one value, which blank rows take too. Several are refused."""
        if self.problem:
            raise BFFError(f"frame's column {self.name!r}: {self.problem}")
        if record.size and self.written and self.foreign and not self.rows:
            warn(
                f"frame is a stored result, but its column {self.name!r} now holds "
                f"{show(self.foreign[0])}, so {show(self.default)} is used. Pass "
                f"{self.name}=... to say which it was built with."
            )
        if not values or values == [self.default]:
            return self.default
        if others := values[1:] + self.foreign:
            raise BFFError(
                f"frame's column {self.name!r} mixes {show(values[0])} and "
                f"{show(others[0])}, but a table has one. Open each part of "
                f"frame.groupby({self.name!r}), or pass {self.name}=... for all rows."
            )
        return values[0]


class Stored:
    """A frame to read, any of whose rows `tests_frame` may have written."""

    def __init__(self, frame: "DataFrame") -> None:
        self._frame = frame
        self._prior = _Option[Prior](frame, "prior", prior_from_text, PAPER_PRIOR)
        default: EffectSize = "raw" if holds_estimates(frame) else DEFAULT_SCALE
        self._foreign = foreign_table(frame)
        if self._foreign:
            default = "ratio" if self._foreign.convention.of_ratios else "raw"
        # A typed sheet may say "r" or "eta2" of an effect size that it holds.
        written = self._prior.written
        kinds = [k for k in SCALE_OF.values() if written or k.basis is not Basis.DF]
        names: dict[str, EffectSize] = {kind.key: kind.key for kind in kinds}
        self._scale = _Option[EffectSize](frame, "effect_size", names.get, default)
        # The rows that the library wrote.
        self.rows: Column = np.False_
        if written:
            self.rows = self._prior.ours() & self._scale.ours()

    def read(self, coerce: bool, effect_size: object) -> Record:
        check = self._checked if anywhere(self.rows) else bare.bare_record
        measure = self._measure(effect_size)
        if self._foreign:
            record, faults = self._foreign.read(measure or Measure.EFFECT)
        else:
            record, faults = read_frame(self._frame, measure, check, typed=~self.rows)
        record = self._with_pvalues(faults.raise_or_note(record, coerce))
        record = with_stored_meaning(record, self._frame, self._prior.written)
        return with_row_checks(record, self._frame, typed=not self._prior.written)

    def prior(self, record: Record) -> Prior:
        return self._prior.only(list(self._prior.rows), record)

    def effect_size(self, record: Record) -> EffectSize:
        rows = self._scale.rows
        names = list(rows)
        if record.size and set(names) == {"rmses", "cohen"}:
            # These two are one scale for z and t.
            unsigned = ~is_signed(record.family)
            names = [name for name in names if anywhere(rows[name] & unsigned)]
        return self._scale.only(names, record)

    def _measure(self, effect_size: object) -> Measure | None:
        """What the frame's estimates are; None if there is no use for them."""
        default = self._scale.default
        names = list(self._scale.rows) if effect_size is None else [effect_size]
        kinds = [scale_named(name) for name in names or [default]]
        if default == "raw" or any(kind.basis is Basis.SE for kind in kinds):
            return kinds[0].given_measure
        stored = self._prior.written and optional_column(self._frame, "measure") is not None
        return Measure.EFFECT if stored else None

    def _checked(self, given: Record) -> Record:
        """Like `bare_record`, but the design of a stored row is in no doubt.

        Its sizes may be sums of weights, or an n given in place of a fit's, which need
        not suit the df.
        """
        stored = self.rows
        n1, n2 = groups = given.group_sizes or ()
        typed_groups = tuple(choose(stored, NAN, size) for size in groups)
        require_whole(given, "n", choose(stored, NAN, given.n))
        bare.require_whole_groups(replace(given, group_sizes=typed_groups))
        grouped, total = bare.is_grouped(given), n1 + n2
        # Text files round the last digit of a fractional size.
        rounded = stored & grouped & (abs(given.n - total) <= 1e-12 * total)
        given = replace(given, n=choose(rounded, total, given.n))
        record, other_df = guessed(given, stored)
        if anywhere(listed := and_masks(stored, ~np.isnan(n1))):
            # A chi2 or F of two groups does not use their sizes, but shows them.
            groups = tuple(choose(grouped | listed, size, NAN) for size in groups)
            record = replace(record, group_sizes=groups)
        # A row that was stored with no test gets no df from its design.
        empty = stored & np.isnan(given.statistic) & np.isnan(given.df)
        n, df = record.n, choose(empty, NAN, record.df)
        few = (record.df_denom >= df * n) | (other_df & (df > n - 1))
        few = compact(few & stored & ~grouped & (n >= 1))
        record = validated(replace(record, df=df), n_limits_df=~few)
        text = "n is too small for the df, as when it is given in place of a fit's own."
        record = record.noted(*note_where(few, text, basis=Basis.N))
        return self._with_doubts(record, other_df)

    def _with_doubts(self, record: Record, other_df: Column) -> Record:
        """Note df that do not suit the design, but warn only of typed rows."""
        notes = bare.coefficient_notes(record, other_df, in_doubt=~self.rows)
        for note in bare.size_notes(record, other_df):
            rows = np.zeros(record.size, dtype=bool)
            rows[slice(None) if note.rows is None else note.rows] = True
            notes += note_where(rows & self.rows, note.text, "", note.basis)
            notes += note_where(rows & ~self.rows, note.text, note.caution, note.basis)
        return record.noted(*notes)

    def _with_pvalues(self, record: Record) -> Record:
        """Keep exact and resampled p-values, which the statistic cannot give back."""
        # Dask's made-up rows give a record with none.
        if not record.size or not anywhere(self.rows):
            return record
        stored, own = numbers_or_nan(self._frame, "pvalue"), analytic(record)
        # The margin allows for a source that used float32, or computed 1 - cdf.
        other = self.rows & (abs(stored - own) > 1e-5 * own + 1e-15)
        if anywhere(other):
            other = self._unedited(record, other & (stored >= 0) & (stored <= 1))
        text = (
            "The stored p-value is kept, though it is not the statistic's: it may be exact "
            "or resampled. The BFF uses the statistic's distribution."
        )
        record = replace(record, pvalue=np.where(other, stored, own))
        return record.noted(*note_where(other, text))

    def _unedited(self, record: Record, among: Column) -> Column:
        """The rows that still give their stored numbers, so their p-value is not stale."""
        name, omega = "log_bf", numbers_or_nan(self._frame, "omega")
        for column in map(str, self._frame.columns):
            size = column.removeprefix("log_bf_")
            if size != column and size.replace(".", "", 1).isdecimal() and float(size):
                name, omega = column, np.full(record.size, float(size))

        def equals(name: str, values: Column) -> Column:
            return np.isclose(values, numbers_or_nan(self._frame, name), 1e-9, 1e-12)

        same = np.zeros(record.size, dtype=bool)
        for prior, with_prior in self._prior.rows.items():
            for scale, with_scale in self._scale.rows.items():
                rows = among & with_prior & with_scale
                statistic = np.where(rows, record.statistic, np.nan)
                tests = TestCurves(replace(record, statistic=statistic), prior, scale)
                same |= equals(name, tests.log_bf_each(omega)) & (omega > 0)
                # "raw" has no default omega, so its frames may hold no log BF.
                effect = equals("observed_omega", tests.observed_omega)
                same |= np.isnan(omega) & effect & equals("peak_log_bf", tests.peak_log_bf)
        return same
