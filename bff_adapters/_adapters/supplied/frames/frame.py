"""A DataFrame of statistics, one row a test."""

import re
import sys
from collections.abc import Callable, Hashable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ...._columns import Column, anywhere
from ...._errors import BFFError, UnsupportedSourceError, show
from ...._record.inputs import is_number, is_pandas, side_of
from ...._record.meaning import MEASURE_NAMES, Measure
from ...._record.record import NAN, Family, Note, Record, is_signed, note_where
from ...._record.validate import refuse_where
from ..agreement import Range
from ..bare import R, as_given, bare_record
from ..estimates import (
    Printed,
    digit_notes,
    effect_of,
    small_sample_notes,
    statistic_of,
    symmetry_notes,
)
from ..faults import Faults
from ..text_numbers import Unreadable, normalised, read_number
from .crosscheck import (
    Row,
    allowed_pvalues,
    contradiction_notes,
    is_far,
    likely_causes,
    plainly_agrees,
    printed_pvalue,
    pvalue_range,
    unused_estimate_notes,
)
from .headers import ADJUSTED_P, CHECKS, OUR_CONVENTION, Convention, spelling

if TYPE_CHECKING:
    from pandas import DataFrame, Index, Series

_NUMERIC = ("statistic", "df", "df_denom", "n", "n1", "n2")
_ESTIMATES = ("estimate", "se", "ci_low", "ci_high", "confidence_level", "null")
_RATIO = r"(?i)\s*(a?(or|rr|hr|irr)|(?!log).*ratio)\s*"
# Strings that need no care, by whether they are counts. They are the usual case.
_PLAIN = {False: re.compile(r"-?[0-9]+\.?[0-9]*"), True: re.compile(r"[0-9]+")}
_BLANK = {"", "-", ".", "na", "n/a", "#n/a", "nan", "<na>", "none", "null"}
# Columns that would hold something the frame lacks, under another name.
_LOOKALIKES = {
    "df": ("df1", "dof", "df_num"),
    "alternative": ("alt", "tail", "tails", "sided"),
}


def _family(value: object) -> float:
    word = re.sub(r"[\s_^.-]|test$", "", normalised(str(value)))
    if re.fullmatch(r"(χ|x|chi)(2|sq|squared?)", word):
        return Family.CHI2
    if word not in ("z", "t", "f", "r"):
        raise Unreadable(f"{show(value)} is not a family; use z, t, chi2, F or r")
    return {"z": Family.Z, "t": Family.T, "f": Family.F, "r": R}[word]


def _side(value: object) -> float:
    try:
        return side_of(normalised(value) if isinstance(value, str) else value)
    except BFFError:
        raise Unreadable(
            f"{show(value)} is not an alternative; use two-sided, greater or less"
        ) from None


def _number(value: object, count: bool) -> float:
    if is_number(value):
        return float(value)
    if not isinstance(value, str):
        raise Unreadable(f"{show(value)} is not a number")
    if _PLAIN[count].fullmatch(value):
        return float(value)
    text = normalised(value)
    if re.fullmatch(r"[-+]?inf(inity)?", text):
        return float(text)
    return read_number(text, count=count).value


def is_blank(entry: object) -> bool:
    return (
        isinstance(entry, str) and not entry[-1:].isdigit() and normalised(entry) in _BLANK
    )


def distinct(column: "Series") -> tuple[Column, list[object]]:
    """Each row's place among the distinct entries (-1 if missing), and those entries."""
    try:
        codes, entries = column.factorize()
    except TypeError:
        return np.where(column.isna(), -1, np.arange(len(column))), column.tolist()
    return codes, entries.tolist()


def _translated(
    column: "Series", name: str, read: Callable[[object], float], faults: Faults
) -> Column:
    """Read each distinct entry once; blanks are NaN."""
    codes, entries = distinct(column)
    values = np.full(len(entries) + 1, np.nan)
    causes = {}
    for i, entry in enumerate(entries):
        try:
            if not is_blank(entry):
                values[i] = read(entry)
        except Unreadable as cause:
            causes[i] = f"{cause}."
    if causes:
        rows = np.flatnonzero(np.isin(codes, list(causes)))
        rows = rows[np.argsort(codes[rows], kind="stable")]
        for same in np.split(rows, np.flatnonzero(np.diff(codes[rows])) + 1):
            if same.size:
                faults.add(same, causes[codes[same[0]]], name)
    return values[codes]


def column_numbers(column: "Series", name: str, faults: Faults) -> Column:
    if column.dtype.kind in "fiu":
        return column.to_numpy(float, copy=True, na_value=np.nan)
    return _translated(
        column, name, partial(_number, count=name in ("n", "n1", "n2")), faults
    )


def _names(frame: "DataFrame") -> list[str]:
    return list(map(spelling, frame.columns))


def optional_column(frame: "DataFrame", name: str) -> "Series | None":
    """The column of exactly this name, or else the first in another case or padding."""
    for names in (list(frame.columns), _names(frame)):
        if name in names:
            return frame.iloc[:, names.index(name)]
    return None


def numbers_or_nan(frame: "DataFrame", name: str) -> Column:
    """An optional column, with NaN for whatever is not a number."""
    import pandas as pd

    column = optional_column(frame, name)
    if column is None:
        return np.full(len(frame), np.nan)
    return pd.to_numeric(column, errors="coerce").to_numpy(float, na_value=np.nan)


def holds_estimates(frame: "DataFrame") -> bool:
    """Whether the estimates define the tests, so that any statistic is only a check."""
    names = set(_names(frame))
    return "statistic" not in names or ("estimate" in names and "family" not in names)


def _printed_pvalues(column: "Series") -> Range:
    """The range that each row's p-value allows. It is only checked, so never refused."""
    codes, entries = distinct(column)
    values, relations = zip(*map(printed_pvalue, [*entries, None]), strict=True)
    low, high = pvalue_range(np.array(values))
    relation = np.array(relations)
    low, high = np.where(relation == "<", 0, low), np.where(relation == ">", 1, high)
    return low[codes], high[codes]


def _checks(frame: "DataFrame", record: Record) -> dict[str, Range]:
    """The p-values that each column allows, if it gives the test in any form."""
    names, ranges = _names(frame), {}
    for form, spellings in CHECKS.items():
        for place in (i for i, name in enumerate(names) if name in spellings):
            column = frame.iloc[:, place]
            # Only an estimate has these other forms, and whole numbers called t are times.
            if form != "p" and (column.dtype.kind != "f" or "estimate" not in names):
                continue
            if column.dtype.kind not in "fiu":
                ranges[str(column.name)] = _printed_pvalues(column)
                continue
            values = column.to_numpy(float, na_value=np.nan)
            if not plainly_agrees(form, values, record):
                ranges[str(column.name)] = allowed_pvalues(form, values, record)
    return ranges


def _find_columns(frame: "DataFrame", numeric: tuple[str, ...]) -> dict[str, "Series"]:
    """The known columns, whatever their case and padding."""
    names = _names(frame)
    found = {}
    for name in ("family", "alternative", *numeric):
        places = [i for i, other in enumerate(names) if other == name]
        if len(places) > 1:
            raise BFFError(
                f"Several columns could be {name!r}: "
                f"{[frame.columns[i] for i in places]}. Drop or rename all but one."
            )
        if places:
            found[name] = frame.iloc[:, places[0]]
        elif others := set(_LOOKALIKES.get(name, ())) & set(names):
            raise BFFError(
                f"frame has a column {min(others)!r} but none called {name!r}. Rename "
                "it if that is what it holds, or drop it."
            )
    if "estimate" in found and not {"family", "statistic"} <= found.keys():
        if "se" not in found and not {"ci_low", "ci_high"} <= found.keys():
            raise BFFError(
                f"frame has a column 'estimate', but neither 'se' nor 'ci_low' and "
                f"'ci_high'; it has {show(list(frame.columns))}. Rename or add them."
            )
    elif missing := [name for name in ("family", "statistic") if name not in found]:
        raise BFFError(
            f"frame has no column {missing[0]!r}; it has {show(list(frame.columns))}. "
            "It needs family and statistic, or estimate with se or ci_low and ci_high, and "
            f"those of {', '.join(_NUMERIC[1:])} and alternative that apply. For raw data, "
            "use run_test."
        )
    return found


def is_dask_probe(frame: "DataFrame") -> bool:
    """Whether these are the two made-up rows with which Dask learns an output's dtypes."""
    dask = sys.modules.get("dask.dataframe.utils")
    if dask is None or len(frame) != 2:
        return False
    try:
        probe = dask.meta_nonempty(frame.iloc[:0])
    except (TypeError, ValueError, NotImplementedError):
        return False
    # As text, because an object column's filler may be a bare object.
    return bool(frame.astype(str).equals(probe.astype(str)))


def require_frame(frame: object) -> None:
    if not is_pandas(frame) or not hasattr(frame, "columns"):
        raise UnsupportedSourceError(
            f"frame is a {type(frame).__name__}, not a pandas or polars DataFrame. Pass "
            "pd.DataFrame(...); with Dask, call from_frame inside map_partitions."
        )


def read_frame(
    frame: "DataFrame",
    measure: Measure | None,
    check: Callable[[Record], Record] = bare_record,
    typed: Column = np.False_,
    faults: Faults | None = None,
    convention: Convention = OUR_CONVENTION,
) -> tuple[Record, Faults]:
    """The tests, with NaN for the rows that are at fault.

    `measure` is what a user's estimates are, or None if they are not wanted. `check` turns
    the tests as given into a valid record. The `typed` rows are checked against themselves.
    Another program's table comes with its `faults` so far, and its estimates' `convention`.
    """
    if faults is None:
        faults = Faults(len(frame), _labels(frame.index))
    numeric = _NUMERIC if measure is None else _NUMERIC + _ESTIMATES
    found = _find_columns(frame, numeric)
    columns = {
        name: column_numbers(found[name], name, faults) for name in numeric if name in found
    }
    blank = np.full(len(frame), np.nan)
    statistic = columns.pop("statistic", blank)
    estimates = {name: columns.pop(name) for name in _ESTIMATES if name in columns}
    family = blank
    if "family" in found:
        family = _translated(found["family"], "family", _family, faults)
    no_df = np.isnan(family) & np.isnan(columns.get("df", NAN))
    if "estimate" in estimates:
        # With no family, a statistic is its estimate's z or t. That is checked below.
        own = np.isnan(statistic) | (
            ("family" not in found) & ~np.isnan(estimates["estimate"])
        )
        by_df = np.where(np.isnan(columns.get("df", NAN)), Family.Z, Family.T)
        family = np.where(np.isnan(family) & own, by_df, family)
    side = 0
    if "alternative" in found:
        side = _translated(found["alternative"], "alternative", _side, faults)
    tested = ~np.isnan(statistic)
    fix = "it is missing; use z, t, chi2, F or r."
    faults.add_where(tested & np.isnan(family), fix, "family")
    misplaced = (family != int(Family.F)) & ~np.isnan(columns.get("df_denom", NAN))
    fix = "only F has one; the df of t and chi2 go in 'df'."
    faults.add_where(tested & misplaced, fix, "df_denom")
    family, side = (np.nan_to_num(v).astype(np.int8)[()] for v in (family, side))

    def contradictions(record: Record, row: Row) -> tuple[Note, ...]:
        if not anywhere(typed):
            return ()
        return contradiction_notes(
            record, row._replace(checks=_checks(frame, record)), typed
        )

    def read_rest() -> Record:
        fields = {name: faults.blanked(column) for name, column in columns.items()}
        values, labels = faults.blanked(statistic), faults.rows.labels
        row = Row(family, values, Printed(blank), {}, convention)
        if measure is None or "estimate" not in estimates:
            record = check(as_given(family, values, labels, side=side, **fields))
            notes = contradictions(record, row)
            if anywhere(typed) and {"estimate", "se"} <= set(_names(frame)):
                given = {k: numbers_or_nan(frame, k) for k in ("estimate", "se", "null")}
                row = row._replace(printed=Printed(**given))
                notes += unused_estimate_notes(record, row, typed)
            return record.noted(*notes)
        given = {name: faults.blanked(column) for name, column in estimates.items()}
        df = fields.get("df", NAN)
        t_df = np.where(family == Family.T, df, NAN)
        printed, effect, notes = _effects(frame, given, measure, t_df, faults)
        row = row._replace(printed=printed)
        values = _with_estimates(row, df, effect, faults)
        tests = as_given(family, values, labels, side=side, **fields, **effect)
        record = check(tests)
        fix = "Add the column 'df', or a 'family' of z if it is one."
        return record.noted(
            *notes,
            *contradictions(record, row),
            *digit_notes(printed, typed & np.isnan(row.statistic)),
            *small_sample_notes(record, typed & no_df, fix),
        )

    record = faults.checked(read_rest)
    # Asked only after a refusal, so valid rows can never be taken for the probe.
    if faults and is_dask_probe(frame):
        return read_frame(frame.iloc[:0], measure)
    return record, faults


def _labels(index: "Index") -> "Index | tuple[Hashable, ...]":
    if len(index) and isinstance(index[0], np.ndarray):
        # Parquet gives tuple labels back as arrays, which cannot be looked up.
        return tuple(tuple(np.ravel(label).tolist()) for label in index)
    return index.copy()


def _measure(value: object) -> float:
    return MEASURE_NAMES.index(value) if value in MEASURE_NAMES else np.nan


def _effects(
    frame: "DataFrame",
    given: dict[str, Column],
    measure: Measure,
    df: Column,
    faults: Faults,
) -> tuple[Printed, dict[str, Column], tuple[Note, ...]]:
    """The estimates as given, the record's fields for them, and their notes."""
    column = optional_column(frame, "measure")
    own = NAN if column is None else _translated(column, "measure", _measure, faults)
    ours = "null" in given or optional_column(frame, "effect_size") is not None
    # A frame that names each row's measure in our words holds its ratios as logs.
    if ours and "se" in given and np.ndim(own) and not np.isnan(own).any():
        effect = {name: given[name] for name in ("estimate", "se")}
        effect["null"] = given.get("null", 0.0)
        return Printed(**effect), {**effect, "measure": own.astype(int)}, ()
    fields = {"ci_low": "low", "ci_high": "high", "confidence_level": "level"}
    printed = Printed(**{fields.get(k, k): v for k, v in given.items()}, measure=measure)
    printed = printed._replace(level=np.nan_to_num(printed.level, nan=0.95))
    called_ratio = column is not None and column.astype(str).str.fullmatch(_RATIO).to_numpy(
        bool, na_value=False
    )
    effect = effect_of(printed, df, faults.rows)
    names = _names(frame)
    adjusted = any(map(ADJUSTED_P.fullmatch, names)) and not set(names) & set(CHECKS["p"])
    notes = symmetry_notes(printed) + note_where(
        adjusted and np.isnan(printed.se) & ~np.isnan(printed.low),
        "The table's p-values are adjusted, so its intervals may be family-wise, as "
        "Tukey's are. Their width would then overstate the standard error. Add the column "
        "'se', or if they are plain intervals, drop the adjusted p-values.",
        caution="the interval may be family-wise",
    )
    notes += note_where(
        called_ratio & (measure < Measure.LOG_RATIO),
        "The column 'measure' calls this a ratio, but it is tested against 0. Unless the "
        "estimates are logs, pass effect_size='ratio'.",
        caution="a ratio is tested against 0",
    )
    return printed, effect, notes


@np.errstate(all="ignore")
def _with_estimates(
    row: Row, df: Column, effect: dict[str, Column], faults: Faults
) -> Column:
    """Fill in the missing statistics, and refuse those far from their estimate's."""
    family, statistic = row.family, row.statistic
    signed, own = is_signed(family), statistic_of(effect)
    root = np.where(signed, statistic, np.sign(own) * np.sqrt(statistic))
    known = ~np.isnan(own + statistic)
    far = known & is_far(root, own)
    if anywhere(far):
        far = far & (row.statistic_differs(df) | (family == R) | ~np.isfinite(own + root))
    if anywhere(wrong := far | (known & ~(signed | (df == 1)))):
        other = (
            "If the test is not against 0, add the column 'null' with the value tested. "
            "If it is a chi2 or F, add 'family' and 'df'. A correlation goes to "
            "from_r(r, n=...). Otherwise drop one of the two."
        )
        differs = partial(Row.statistic_differs, df=df)
        causes = likely_causes(row, differs, far & differs(row))
        for explains, cause in (*causes, (wrong, other)):
            fix = f"its estimate and se give another. {cause}"
            refuse_where(faults.rows, wrong & explains, "statistic", statistic, fix)
    return np.where(np.isnan(statistic) & signed, own, statistic)
