"""A DataFrame of statistics, one row a test."""

import re
import sys
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..._columns import Column
from ..._errors import BFFError, UnsupportedSourceError, show
from ..._record.inputs import is_number, is_pandas, side_of
from ..._record.record import NAN, Family, Record
from .bare import R, bare_record
from .text_numbers import Unreadable, normalised, read_number

if TYPE_CHECKING:
    from pandas import DataFrame, Series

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


def _translated(column: "Series", name: str, read: Callable[[object], float]) -> Column:
    """Read each distinct entry once; blanks are NaN."""
    try:
        codes, entries = column.factorize()
    except TypeError:
        codes, entries = np.arange(len(column)), column
    values = np.full(len(entries) + 1, np.nan)
    for i, entry in enumerate(entries.tolist()):
        if (
            isinstance(entry, str)
            and not entry[-1:].isdigit()
            and normalised(entry) in _BLANK
        ):
            continue
        try:
            values[i] = read(entry)
        except Unreadable as cause:
            row = column.index[np.argmax(codes == i)]
            raise BFFError(f"Row {show(row)}, column {name!r}: {cause}.") from None
    return values[codes]


def _find_columns(frame: "DataFrame") -> dict[str, "Series"]:
    """The known columns, whatever their case and padding."""
    names = [normalised(str(name)).replace(" ", "_") for name in frame.columns]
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


def read_frame(frame: "DataFrame") -> Record:
    if not is_pandas(frame) or not hasattr(frame, "columns"):
        raise UnsupportedSourceError(
            f"frame is a {type(frame).__name__}, not a pandas DataFrame. Pass "
            "pd.DataFrame(...); with Dask, call from_frame inside map_partitions."
        )
    try:
        return _read_rows(frame)
    except BFFError:
        # Asked only after a refusal, so valid rows can never be taken for the probe.
        if not _is_dask_probe(frame):
            raise
    return _read_rows(frame.iloc[:0])


def _read_rows(frame: "DataFrame") -> Record:
    found, index = _find_columns(frame), frame.index
    columns = {}
    for name in _NUMERIC:
        if name not in found:
            continue
        if found[name].dtype.kind in "fiu":
            columns[name] = found[name].to_numpy(float, copy=True, na_value=np.nan)
        else:
            read = partial(_number, count=name.startswith("n"))
            columns[name] = _translated(found[name], name, read)
    statistic = columns.pop("statistic")
    family = _translated(found["family"], "family", _family)
    side = (
        _translated(found["alternative"], "alternative", _side)
        if "alternative" in found
        else 0
    )

    def refuse(bad: Column, name: str, cause: str) -> None:
        bad = bad & ~np.isnan(statistic)
        if bad.any():
            raise BFFError(f"Row {show(index[bad.argmax()])}, column {name!r}: {cause}.")

    refuse(np.isnan(family), "family", "it is missing; use z, t, chi2, F or r")
    misplaced = (family != int(Family.F)) & ~np.isnan(columns.get("df_denom", NAN))
    refuse(misplaced, "df_denom", "only F has one; the df of t and chi2 go in 'df'")
    family, side = (np.nan_to_num(v).astype(np.int8)[()] for v in (family, side))
    return bare_record(family, statistic, side, index.copy(), **columns)
