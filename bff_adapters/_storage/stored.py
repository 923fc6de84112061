"""Write the frame of ``to_frame()``, and read it back. Old frames must keep opening."""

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
from .._adapters.supplied.frames.totals import pooled_row_notes
from .._adapters.supplied.text_numbers import normalised
from .._columns import (
    Array,
    Column,
    and_masks,
    anywhere,
    choose,
    compact,
    constant_like,
    exp,
)
from .._curves.base import Curve
from .._curves.combinations import Combination
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves, check_size, tests_of
from .._errors import BFFError, show, warn
from .._maths.priors import PAPER_PRIOR, Prior, prior_from_text
from .._record.meaning import MEASURE_NAMES, Basis, EffectKind, Measure
from .._record.pvalues import analytic, pvalues
from .._record.record import (
    FAMILY_NAMES,
    NAN,
    SIDE_NAMES,
    Family,
    Record,
    is_signed,
    note_where,
)
from .._record.validate import require_whole, validated
from .._scales.choice import SCALE_OF, scale_named
from .._types import DEFAULT_SCALE, EffectSize

if TYPE_CHECKING:
    from pandas import DataFrame

T = TypeVar("T")


def _by_omega(name: str, values: Array, omegas: Omegas) -> dict[str, Array]:
    if omegas.one_each:
        return {name: values[:, 0]}
    return {f"{name}_{w:.12g}": values[:, i] for i, w in enumerate(omegas.shared)}


def tests_frame(curve: Curve, omegas: Omegas) -> "DataFrame":
    """One row a test, or a study of a combination.

    The dtypes never depend on the rows, as Dask needs.
    """
    import pandas as pd

    from .._reporting.frames import index_of

    curves = tests_of(curve)
    record = curves.record
    check_size(record.size, omegas.shared.size or 1, columns=2 if curve is curves else 4)

    def words(codes: Column, names: tuple[str, ...]) -> pd.Categorical:
        return pd.Categorical.from_codes(np.full(record.size, codes, np.int8), names)

    groups = record.group_sizes or (NAN, NAN)
    two_groups = np.isnan(groups[2]) if len(groups) > 2 else True
    log_bf = omegas.log_bf_columns(curves)
    columns: dict[str, Column] = {
        "family": words(record.family, FAMILY_NAMES),
        "statistic": record.statistic,
        "df": record.df,
        "df_denom": record.df_denom,
        "n": record.n,
        "n1": np.where(two_groups, groups[0], NAN),
        "n2": np.where(two_groups, groups[1], NAN),
        "alternative": words(record.side % 3, SIDE_NAMES),
        "pvalue": pvalues(record),
    }
    # The columns of the standardized scales are fixed by the stored format.
    if curves.scale.basis is not Basis.N:
        columns |= {"estimate": record.estimate, "se": record.se, "null": record.null}
        columns["measure"] = words(record.meaning.measure, MEASURE_NAMES)
        columns["observed_omega"] = curves.observed_omega
    if omegas.one_each:
        columns["omega"] = omegas.values
    columns |= _by_omega("log_bf", log_bf, omegas)
    columns |= _by_omega("bf", exp(log_bf), omegas)
    if isinstance(curve, Combination):
        total, others = omegas.log_bf(curve), curve.without_each(omegas.shared)
        columns |= _by_omega("combined_log_bf", total + constant_like(0.0, log_bf), omegas)
        columns |= _by_omega("leave_one_out_log_bf", others, omegas)
    columns |= {
        "peak_omega": curves.peak_omega,
        "peak_log_bf": curves.peak_log_bf,
        "peak_bf": exp(curves.peak_log_bf),
        "breakeven_omega": curves.breakeven_omega,
        "prior": words(0, (repr(curves.prior),)),
        "effect_size": words(0, (curves.effect_size,)),
    }
    for name, values in columns.items():
        if not isinstance(values, pd.Categorical):
            columns[name] = np.full(record.size, values, dtype=float)
    return pd.DataFrame(columns, index=index_of(record), copy=False)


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
        return record.noted(*pooled_row_notes(record, self._frame))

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
        record, other_df = bare.with_design(given)
        # A stored z may be a coefficient's or a rank test's, so its effect is no d.
        any_z = compact(and_masks(stored, record.family == int(Family.Z)))
        record = record.about(
            choose(any_z, EffectKind.PER_OBSERVATION, record.meaning.effect_kind)
        )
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
        """The rows that still give their stored log BF, so their p-value is not stale."""
        name, omega = "log_bf", numbers_or_nan(self._frame, "omega")
        for column in map(str, self._frame.columns):
            size = column.removeprefix("log_bf_")
            if size != column and size.replace(".", "", 1).isdecimal() and float(size):
                name, omega = column, np.full(record.size, float(size))
        stored = numbers_or_nan(self._frame, name)
        same = np.zeros(record.size, dtype=bool)
        for prior, with_prior in self._prior.rows.items():
            for scale, with_scale in self._scale.rows.items():
                rows = among & with_prior & with_scale & (omega > 0) & (omega < np.inf)
                for size in np.unique(omega[rows]):
                    statistic = np.where(rows & (omega == size), record.statistic, np.nan)
                    tests = replace(record, statistic=statistic)
                    log_bf = TestCurves(tests, prior, scale).log_bf(size)
                    same |= np.isclose(log_bf, stored, rtol=1e-9, atol=1e-12)
        return same
