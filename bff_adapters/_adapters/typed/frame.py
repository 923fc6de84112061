"""A DataFrame of statistics, one row a test."""

import re
import sys
from collections.abc import Callable, Hashable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..._columns import Column, anywhere
from ..._errors import BFFError, UnsupportedSourceError, show
from ..._record.inputs import is_number, is_pandas, side_of
from ..._record.record import NAN, Family, Record
from .bare import R, bare_record
from .faults import Faults
from .text_numbers import Unreadable, normalised, read_number

if TYPE_CHECKING:
    from pandas import DataFrame, Index, Series

_NUMERIC = ("statistic", "df", "df_denom", "n", "n1", "n2")
_COLUMNS = ("family", "alternative", *_NUMERIC)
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


def _names(frame: "DataFrame") -> list[str]:
    return [normalised(str(name)).replace(" ", "_") for name in frame.columns]


def optional_column(frame: "DataFrame", name: str) -> "Series | None":
    """The column of exactly this name, or else the first in another case or padding."""
    for names in (list(frame.columns), _names(frame)):
        if name in names:
            return frame.iloc[:, names.index(name)]
    return None


def _find_columns(frame: "DataFrame") -> dict[str, "Series"]:
    """The known columns, whatever their case and padding."""
    names = _names(frame)
    found = {}
    for name in _COLUMNS:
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
    if missing := [name for name in ("family", "statistic") if name not in found]:
        raise BFFError(
            f"frame has no column {missing[0]!r}; it has {show(list(frame.columns))}. "
            f"It needs family and statistic, and those of {', '.join(_NUMERIC[1:])} and "
            "alternative that apply. For raw data, use run_test."
        )
    return found


def _is_dask_probe(frame: "DataFrame") -> bool:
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
            f"frame is a {type(frame).__name__}, not a pandas DataFrame. Pass "
            "pd.DataFrame(...); with Dask, call from_frame inside map_partitions."
        )


def read_frame(frame: "DataFrame", stored: Column, coerce: bool) -> Record:
    """`stored` marks the rows that the library wrote."""
    faults = Faults(len(frame), _labels(frame.index))
    record = _read_rows(frame, stored, faults)
    # Asked only after a refusal, so valid rows can never be taken for the probe.
    if faults and _is_dask_probe(frame):
        return read_frame(frame.iloc[:0], np.False_, coerce)
    return faults.settle(record, coerce)


def _labels(index: "Index") -> "Index | tuple[Hashable, ...]":
    if len(index) and isinstance(index[0], np.ndarray):
        # Parquet gives tuple labels back as arrays, which cannot be looked up.
        return tuple(tuple(np.ravel(label).tolist()) for label in index)
    return index.copy()


def _read_rows(frame: "DataFrame", stored: Column, faults: Faults) -> Record:
    found = _find_columns(frame)
    columns = {}
    for name in _NUMERIC:
        if name not in found:
            continue
        if found[name].dtype.kind in "fiu":
            columns[name] = found[name].to_numpy(float, copy=True, na_value=np.nan)
        else:
            read = partial(_number, count=name.startswith("n"))
            columns[name] = _translated(found[name], name, read, faults)
    statistic = columns.pop("statistic")
    family = _translated(found["family"], "family", _family, faults)
    side = (
        _translated(found["alternative"], "alternative", _side, faults)
        if "alternative" in found
        else 0
    )

    def refuse(bad: Column, name: str, cause: str) -> None:
        if anywhere(bad):
            faults.add_where(bad & ~np.isnan(statistic), f"{cause}.", name)

    refuse(np.isnan(family), "family", "it is missing; use z, t, chi2, F or r")
    misplaced = (family != int(Family.F)) & ~np.isnan(columns.get("df_denom", NAN))
    refuse(misplaced, "df_denom", "only F has one; the df of t and chi2 go in 'df'")
    family, side = (np.nan_to_num(v).astype(np.int8)[()] for v in (family, side))

    def read_rest() -> Record:
        sizes = {name: faults.blanked(column) for name, column in columns.items()}
        values, labels = faults.blanked(statistic), faults.rows.labels
        return bare_record(family, values, side, labels, stored=stored, **sizes)

    return faults.checked(read_rest)
