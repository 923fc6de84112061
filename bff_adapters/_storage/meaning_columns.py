"""Format 3: the columns that hold what a row's numbers do not show.

They follow the columns of formats 1 and 2, and are written only if needed. The last
column lists them, so a user's own column of the same name is never read.
"""

from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum
from typing import TYPE_CHECKING

import numpy as np

from .._adapters.supplied import bare
from .._adapters.supplied.frames.frame import distinct, numbers_or_nan
from .._columns import Column, and_masks, anywhere, choose, compact
from .._curves.base import Curve
from .._curves.combinations import Combination
from .._record.meaning import Basis, EffectKind, Inversion, Nominal, StoredModel
from .._record.record import NAN, Design, Family, Note, NoteKind, Record, matches

if TYPE_CHECKING:
    from pandas import Categorical, DataFrame

_LIST, _VERSION = "bff_format", "3: "
_CODED: dict[str, type[IntEnum]] = {
    "design": Design,
    "effect_kind": EffectKind,
    "nominal": Nominal,
    "inversion": Inversion,
}
_NUMBERS = ("adjustment", "rate1", "size1", "rate2", "size2", "test_se")
_MODEL = ("combined_effect", "heterogeneity", "heterogeneity_units")
_NAMES = (*_CODED, *_NUMBERS, "h0", "caution", "same_data", *_MODEL)
_IF_MONITORED = " (if monitored)"


def two_groups(record: Record) -> tuple[Column, Column]:
    """n1 and n2. A frame does not hold the sizes of more groups."""
    n1, n2, third, *_ = (*(record.group_sizes or ()), NAN, NAN, NAN)
    return choose(np.isnan(third), n1, NAN), choose(np.isnan(third), n2, NAN)


def guessed(given: Record, stored: Column) -> tuple[Record, Column]:
    """As `bare.with_design`, for rows that may be `stored` with none of these columns."""
    record, other_df = bare.with_design(given)
    # A stored z may be a coefficient's or a rank test's, so its effect is no d.
    any_z = compact(and_masks(stored, matches(record.family, Family.Z)))
    kind = choose(any_z, EffectKind.PER_OBSERVATION, record.meaning.effect_kind)
    return record.about(kind), other_df


def _codes(record: Record) -> dict[str, Column]:
    return {"design": record.design, **record.meaning._asdict()}


def _texts(values: Column, size: int) -> "Categorical":
    import pandas as pd

    codes, texts = pd.factorize(np.ravel(values).astype(object))
    codes = codes if np.ndim(values) and size else np.zeros(size, np.int8)
    # With no category at all, Parquet could not tell that the column holds text.
    return pd.Categorical.from_codes(codes, list(texts) or [""])


def _cautions(curve: Curve) -> Column:
    """Each row's, as one text."""
    record = curve.record
    texts: Column = np.array("", dtype=object)
    for note in record.notes:
        if note.caution and note.basis in (None, curve.scale.basis):
            text = note.caution + _IF_MONITORED * (note.kind is NoteKind.IF_MONITORED)
            if note.rows is not None and not texts.ndim:
                texts = np.full(record.size, texts, dtype=object)
            rows = () if note.rows is None else note.rows
            texts[rows] = np.where(texts[rows] == "", text, texts[rows] + f"; {text}")[()]
    return choose(compact(np.isnan(record.statistic)), "", texts)


def _needed(curve: Curve) -> Iterator[tuple[str, Column, Column]]:
    """Each column's name and values, and which rows would reopen wrongly without it."""
    record = curve.record
    n1, n2 = two_groups(record)
    numbers = {"n": choose(matches(record.design, Design.TWO_SAMPLE), NAN, record.n)}
    if curve.scale.basis is not Basis.N:
        numbers |= {"se": record.se, "measure": record.meaning.measure}
    bare_rows = bare.as_given(
        record.family, record.statistic, None, df=record.df, n1=n1, n2=n2, **numbers
    )
    own, guess = _codes(record), _codes(guessed(bare_rows, np.True_)[0])
    # Only a t or an F has an r.
    has_r = matches(record.family, Family.T) | matches(record.family, Family.F)
    matters = has_r | matches(own["nominal"], Nominal.CORRECTED_STATISTIC)
    for name in _CODED:
        yield (
            name,
            own[name],
            and_masks(own[name] != guess[name], name != "nominal" or matters),
        )
    for name in _NUMBERS:
        used = own["adjustment" if name == "adjustment" else "inversion"] != 0
        yield name, own[name], and_masks(used, ~np.isnan(own[name]))
    for name, texts in (("h0", own["h0"]), ("caution", _cautions(curve))):
        yield name, texts, texts != ""
    models = record.stored_model
    if isinstance(curve, Combination):
        models, origins = curve.as_stored, record.origins()
        yield "same_data", [f"x{n:x}" for n in origins], len(set(origins)) < record.size
    for name, field in zip(_MODEL, vars(StoredModel()), strict=True):
        texts = np.frompyfunc(lambda model, f=field: getattr(model, f, ""), 1, 1)(models)
        yield name, texts, texts != ""


def meaning_columns(curve: Curve) -> dict[str, Column]:
    import pandas as pd

    record, columns = curve.record, {}
    usable = compact(~np.isnan(record.statistic))
    for name, values, needed in _needed(curve):
        if name not in record.frame_columns and not anywhere(and_masks(needed, usable)):
            continue
        if name in _CODED:
            words = [member.name.lower() for member in _CODED[name]]
            codes = np.full(record.size, values, np.int8)
            columns[name] = pd.Categorical.from_codes(codes, words)
        elif name in _NUMBERS:
            columns[name] = np.full(record.size, values, float)
        else:
            columns[name] = _texts(values, record.size)
    if columns:
        columns[_LIST] = _texts(_VERSION + ", ".join(columns), record.size)
    return columns


def _read(frame: "DataFrame", name: str) -> tuple[Column, list[str]]:
    """Each row's place among some texts. The last is "", for rows that have none."""
    if list(frame.columns).count(name) != 1 or list(frame.columns).count(_LIST) != 1:
        return -1, [""]
    lists, entries = distinct(frame[_LIST])
    listed = [name in str(each).removeprefix(_VERSION).split(", ") for each in entries]
    codes, entries = distinct(frame[name])
    return np.where(np.array([*listed, False])[lists], codes, -1), [*map(str, entries), ""]


def _text_column(frame: "DataFrame", name: str) -> Column:
    codes, texts = _read(frame, name)
    return np.array(texts, dtype=object)[codes]


def _with_codes(record: Record, frame: "DataFrame") -> Record:
    """A row whose family or groups were edited is another test, so it keeps our guess."""
    guess, stored = _codes(record), {}
    for name, kind in _CODED.items():
        codes, texts = _read(frame, name)
        found = np.array([kind.__members__.get(text.upper(), -1) for text in texts])[codes]
        stored[name] = choose(compact(found < 0), guess[name], found)
    design, old = stored["design"], record.design
    edited = (design >= int(Design.COUNTS)) != (old >= int(Design.COUNTS))
    edited |= matches(design, Design.TWO_SAMPLE) != matches(old, Design.TWO_SAMPLE)
    is_r = matches(stored["effect_kind"], EffectKind.CORRELATION)
    edited |= is_r & (record.family != int(Family.T)) & (record.df != 1)
    for name in _NUMBERS:
        if anywhere(known := _read(frame, name)[0] >= 0):
            stored[name] = np.where(known, numbers_or_nan(frame, name), guess[name])
    # These serve only the z tests of counts.
    of_counts = (stored["inversion"] != 0) | (stored.get("adjustment", 0) != 0)
    edited |= of_counts & (record.family != int(Family.Z))
    if any(_lost(frame)):
        stored["inversion"] = Inversion.NONE
    return record.with_fields(
        **{k: choose(compact(edited), guess[k], v) for k, v in stored.items()}
    )


def _stored_notes(frame: "DataFrame") -> Iterator[Note]:
    codes, texts = _read(frame, "caution")
    lists = [text.split("; ") for text in texts]
    for entry in dict.fromkeys(each for own in lists for each in own if each):
        caution = entry.removesuffix(_IF_MONITORED)
        kind = NoteKind.QUIET if caution == entry else NoteKind.IF_MONITORED
        note = Note(
            f"The stored result came with a warning: {caution}.", caution, kind=kind
        )
        yield from note.where(np.array([entry in own for own in lists])[codes])


def _lost(frame: "DataFrame") -> Iterator[Note]:
    lists = distinct(frame[_LIST])[1] if list(frame.columns).count(_LIST) == 1 else []
    listed = ", ".join(str(each).removeprefix(_VERSION) for each in lists).split(", ")
    if lost := [name for name in _NAMES if name in listed and name not in frame.columns]:
        yield Note(
            f"The stored frame has lost the columns {lost}, so its effects or cautions "
            f"may differ from those stored. Keep them, or drop {_LIST!r} too.",
            caution="stored columns are missing",
        )


def _stored_models(frame: "DataFrame") -> Column:
    """Formats 1 and 2 name no model, but a product's log BFs add up."""
    totals = [c for c in map(str, frame.columns) if c.startswith("combined_log_bf")]
    texts = np.broadcast_arrays(*(_text_column(frame, name) for name in _MODEL))
    if not totals and not anywhere(texts[0] != ""):
        return None
    unknown: Column = False
    for name in totals[-1:]:
        parts = ("combined_", "leave_one_out_", "")
        total, rest, own = (
            numbers_or_nan(frame, name.replace("combined_", p)) for p in parts
        )
        # The margin allows for a rounded frame. A row that was added since has no total.
        unknown = (abs(total - rest - own) > 0.02) | np.isnan(total).all()
    effects = np.where((texts[0] == "") & unknown, "unknown", texts[0])
    return np.frompyfunc(StoredModel, 3, 1)(effects.astype(object), *texts[1:])


def with_stored_meaning(record: Record, frame: "DataFrame", written: bool) -> Record:
    """`written` says whether the frame's other columns are those of ``to_frame()``."""
    # Dask needs every part of a frame to give the same columns, whatever its rows.
    names: tuple[str, ...] = () if written else ("effect_kind", "caution")
    if _LIST in frame.columns:
        names = (*names, *(name for name in _NAMES if name in frame.columns))
    record = replace(record, frame_columns=names)
    if not record.size or not (written or _LIST in frame.columns):
        return record
    record = _with_codes(record, frame).noted(*_stored_notes(frame), *_lost(frame))
    if anywhere((origins := _text_column(frame, "same_data")) != ""):
        pairs = zip(origins, record.origins(), strict=True)
        origins = np.array([hash(text) if text else own for text, own in pairs])
        record = replace(record, origin=origins, independent=False)
    return record.with_fields(
        h0=_text_column(frame, "h0"), stored_model=_stored_models(frame)
    )
