"""Steps that adapters share: shaping upstream's numbers, and checking its p-value."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._columns import Array, Column, anywhere, choose
from .._errors import BFFError
from .._record.inputs import is_pandas
from .._record.meaning import EffectKind, Measure, Nominal
from .._record.pvalues import (
    disagrees,
    looks_resampled,
    not_analytic,
    rounding_of,
    verified,
)
from .._record.record import SIDE_NAMES, Design, Family, Record, record_of

# Only rounding error in constant data gives a larger t (or, squared, a larger F).
_DEGENERATE_T, _DEGENERATE_FLOAT32_T = 1e13, 4e6
_EPSILON = float(np.finfo(float).eps)
_FLOAT32_EPSILON = float(np.finfo(np.float32).eps)

SMALLER_MODEL = "the smaller model"


def constraints_hold(count: float) -> str:
    """H0 for a hypothesis that the user stated."""
    return "the constraint holds" if count == 1 else "the constraints hold"


def floats(data: Any) -> Array:
    """An array in which masked and missing entries are NaN."""
    if is_pandas(data):
        return data.to_numpy(dtype=float, na_value=np.nan)
    if type(data) is np.ndarray:
        return data.astype(float, copy=False)
    return np.ma.filled(np.ma.asarray(data, dtype=float), np.nan)


class Estimate(NamedTuple):
    """What a z or t tests. Of the estimate and H0's value, one gives the other."""

    measure: Measure
    se: Any
    estimate: Any = np.nan
    null: Any = 0.0


@np.errstate(all="ignore")
def _effect_fields(
    statistic: Column, se: Column, estimate: Column, null: Column, rounding: float
) -> dict[str, Column]:
    distance = statistic * se
    if not anywhere(estimate == estimate):
        return {"estimate": null + distance, "se": se, "null": null}
    null = estimate - distance
    null = choose(abs(null) > rounding * abs(estimate), null, 0.0)
    return {"estimate": estimate, "se": se, "null": null if anywhere(null) else 0.0}


def extracted(name: str, statistic: Any, pvalue: Any, **fields: Any) -> Record:
    """A record from upstream's numbers. Arrays of any shape become a table.

    `fields` are those of `record_of`, and optionally `effect`, an `Estimate`. The design
    is by default the linear model, or for a chi2 the likelihood ratio.
    """
    is_chi2 = fields["family"] == Family.CHI2
    fields.setdefault("design", Design.LIKELIHOOD if is_chi2 else Design.LINEAR)
    shape = () if isinstance(statistic, float) else np.shape(statistic)
    size = np.size(statistic) if shape else 1

    def column(key: str, values: Any) -> Column:
        if isinstance(values, np.generic | int | float):
            return np.float64(values)
        flat = floats(values).flatten()
        if shape and flat.size == size:
            return flat
        if flat.size != 1:
            if len(shape) > 1:
                with suppress(ValueError):
                    return np.broadcast_to(floats(values), shape).flatten()
            raise BFFError(
                f"{key} has {flat.size} values for {size} test{'' if size == 1 else 's'}. "
                "Pass one number, or one a test."
            )
        return flat[0]

    for key in fields.keys() & {"n", "df", "df_denom"}:
        fields[key] = column(key, fields[key])
    if fields.get("group_sizes") is not None:
        sizes = fields["group_sizes"]
        fields["group_sizes"] = tuple(column("group_sizes", each) for each in sizes)
    if sum(length > 1 for length in shape) > 1:
        fields["labels"] = tuple(np.ndindex(shape))
    value = column("statistic", statistic)
    if fields["family"] in (Family.T, Family.F):
        narrow = getattr(statistic, "dtype", None) == np.float32
        limit = _DEGENERATE_FLOAT32_T if narrow else _DEGENERATE_T
        limit **= 1 if fields["family"] == Family.T else 2
        value = choose(abs(value) > limit, np.float64("inf"), value)
    pvalue = None if pvalue is None else column("pvalue", pvalue)
    if fields["family"] in (Family.CHI2, Family.F) and anywhere(value <= 0):
        # Equal means can round to a statistic just below 0, whose p-value is NaN.
        zero = (value <= 0) & (value > -1e3 * min(rounding_of(statistic), 1e-5))
        value = choose(zero, np.float64(0), value)
        if pvalue is not None:
            pvalue = choose(zero & np.isnan(pvalue), np.float64(1), pvalue)
    if (effect := fields.pop("effect", None)) is not None:
        se, estimate, null = (column("se", each) for each in effect[1:])
        fields |= _effect_fields(value, se, estimate, null, rounding_of(statistic))
        fields["measure"] = effect.measure
    if "origin" not in fields and not shape:
        # Reading one output twice must not look like two studies.
        fields["origin"] = fingerprint(value, fields["n"])
    return record_of(name, statistic=value, pvalue=pvalue, **fields)


def departure_test(name: str, statistic: Any, pvalue: Any, **fields: Any) -> Record:
    """The checked record of a test whose omega is a noncentrality per observation."""
    fields.setdefault("effect_kind", EffectKind.PER_OBSERVATION)
    record = extracted(name, statistic, pvalue, nominal=Nominal.NOT_LEAST_SQUARES, **fields)
    return verified(record, rounding_of(statistic, pvalue))


def fingerprint(*values: Any) -> int:
    """An origin that equal numbers share."""
    data = b"".join(np.asarray(value, dtype=float).tobytes() for value in values)
    return int.from_bytes(hashlib.blake2b(data, digest_size=7).digest())


def same_data(*values: Any) -> dict[str, Any]:
    """The record's fields for tests that all come from one fit."""
    return {"origin": fingerprint(*values), "independent": False}


def wald_fields(use_f: bool, df: Column, df_denom: Column) -> dict[str, Any]:
    """The record's fields for a joint Wald test."""
    if use_f:
        return {"family": Family.F, "df": df, "df_denom": df_denom}
    return {"family": Family.CHI2, "df": df}


def signed_fields(use_t: bool, df: Column) -> dict[str, Any]:
    """The record's fields for a t test, or else a z test."""
    return {"family": Family.T, "df": df} if use_t else {"family": Family.Z}


def verified_or_resampled(record: Record, rounding: Column) -> Record:
    """Rule 1, for an output that does not record whether it was resampled."""
    if anywhere(disagrees(record, rounding)) and looks_resampled(record.pvalue):
        return not_analytic(record)
    return verified(record, rounding)


def with_found_side(record: Record, rounding: Column, asked: int | None) -> Record:
    """Find an unrecorded alternative as the one that gives the source's p-value."""
    fits = [
        side
        for side in (0, 1, -1)
        if not anywhere(disagrees(replace(record, side=side), rounding))
    ]
    if not fits or not anywhere(np.isfinite(record.statistic)):
        return verified(record, rounding)
    if asked not in fits and len(fits) > 1 and not (asked is not None and 0 in fits):
        options = " or ".join(repr(SIDE_NAMES[side]) for side in fits)
        raise BFFError(
            f"The source ({record.name}) does not record its alternative, and its "
            f"p-value fits {options}. Call bff(result, alternative=...), or use run_test."
        )
    return verified(replace(record, side=asked if asked in fits else fits[0]), rounding)


def t_from_r(r: Column, df: Column) -> Column:
    with np.errstate(all="ignore"):
        return r * np.sqrt(df / ((1 - r) * (1 + r)))


def correlation_t(r: Any, df: Any, rounding: float) -> tuple[Column, Column]:
    """A computed correlation's t, and the rounding that r passes on to it."""
    r = floats(r)
    df = np.reshape(df, r.shape) if np.size(df) == r.size else df
    gap = (1 - r) * (1 + r)
    perfect = gap < (50 * _EPSILON if rounding < 1e-6 else 4 * _FLOAT32_EPSILON)
    t = np.where(perfect, np.inf, t_from_r(r, df))[()]
    error = rounding * (1e-4 if rounding < 1e-6 else 0.1) / np.maximum(gap, _EPSILON)
    spread = np.minimum(rounding + error, 0.5)
    return t, spread.ravel() if r.ndim else spread[()]
