"""An estimate with its standard error or confidence interval, as a z or t test."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ..._columns import Column, anywhere, both, choose, compact
from ..._errors import BFFError, show
from ..._record.effects import Measure
from ..._record.inputs import crossed_groups_note, from_polars, numbers
from ..._record.record import NAN, Family, Note, Record, note_where
from ..._record.validate import refuse_where
from .bare import aligned, as_given, bare_record


class Printed(NamedTuple):
    """Estimates as they are given: ratios where `measure` is a log, but `se` of the log."""

    estimate: Column
    se: Column = NAN
    low: Column = NAN
    high: Column = NAN
    level: Column = 0.95
    null: Column = NAN
    measure: Column = Measure.EFFECT

    @property
    def logged(self) -> Column:
        return self.measure >= int(Measure.LOG_RATIO)

    def linked(self, values: Column) -> Column:
        return (
            choose(self.logged, np.log(values), values) if anywhere(self.logged) else values
        )


def interval_quantile(level: Column, df: Column) -> Column:
    """How many standard errors an interval reaches each way; `df` is NaN for a z."""
    tail = (1 + level) / 2
    return choose(np.isnan(df), special.ndtri(tail), special.stdtrit(df, tail))


@np.errstate(all="ignore")
def effect_of(printed: Printed, df: Column, rows: Record) -> dict[str, Column]:
    """The record's fields, checked. `rows` names a row in an error."""
    estimate, se, low, high, level, null, measure = printed
    known = compact(~np.isnan(estimate))
    for name, value in (("estimate", estimate), ("ci", low), ("null", null)):
        fix = "it must be a ratio above 0. For a log, use effect_size='raw'."
        refuse_where(rows, both(printed.logged, value <= 0), name, value, fix)
    refuse_where(rows, both(known, se <= 0), "se", se, "it must be above 0.")
    fix = "it must lie between 0 and 1. For 95%, pass 0.95."
    no_level = np.logical_not((level > 0) & (level < 1))
    refuse_where(rows, no_level, "confidence_level", level, fix)
    fix = "it must be below the upper end. Pass ci=(low, high)."
    refuse_where(rows, low >= high, "The lower end of ci", low, fix)
    outside = (estimate < low) | (estimate > high)
    refuse_where(rows, outside, "estimate", estimate, "it must lie inside its interval.")
    if anywhere(from_width := np.isnan(se)):
        width = printed.linked(high) - printed.linked(low)
        se = choose(from_width, width / (2 * interval_quantile(level, df)), se)
    fix = "it must be from 1e-40 to 1e40. Change the units, or give a two-sided interval."
    refuse_where(rows, both(known, (se <= 1e-40) | (se >= 1e40)), "se", se, fix)
    null = choose(np.isnan(null), 0.0, printed.linked(null))
    estimate = printed.linked(estimate)
    return {"estimate": estimate, "se": se, "null": null, "measure": measure}


@np.errstate(all="ignore")
def statistic_of(effect: dict[str, Column]) -> Column:
    return (effect["estimate"] - effect["null"]) / effect["se"]


def _roundings(values: list[Column]) -> list[Column]:
    """Half a unit in the last place, had all three been printed alike.

    Numbers do not keep their trailing zeros, and a paper may fix either the decimals or
    the significant digits.
    """
    sizes = np.abs(np.broadcast_arrays(*values))
    decimals = np.full(sizes.shape, 12.0)
    for places in range(11, -7, -1):
        decimals = np.where(np.round(sizes, places) == sizes, places, decimals)
    leading = np.floor(np.log10(np.where(sizes > 0, sizes, 1)))
    digits = np.maximum((decimals + leading).max(axis=0), 1)
    # Nobody prints a small number with no decimal, or any number with one digit.
    fixed = np.maximum(decimals.max(axis=0), sizes.max(axis=0) < 10)
    places = np.where(sizes > 0, np.minimum(fixed, digits - leading), fixed)
    return list(0.5 * 10.0**-places)


@np.errstate(all="ignore")
def symmetry_notes(printed: Printed) -> tuple[Note, ...]:
    """An interval that is not estimate ± a multiple of the SE does not give the SE."""
    values = [printed.low, printed.estimate, printed.high]
    if not anywhere(used := both(np.isnan(printed.se), ~np.isnan(printed.low))):
        return ()
    roundings = _roundings(values)

    def lopsided(logs: Column) -> Column:
        low, middle, high = (choose(logs, np.log(value), value) for value in values)
        errors = [
            choose(logs, r / (v - r), r) for r, v in zip(roundings, values, strict=True)
        ]
        allowed = errors[0] + 2 * errors[1] + errors[2] + 0.005 * (high - low)
        return ~(np.abs(low + high - 2 * middle) <= allowed)

    wrong = used & ~np.isnan(printed.estimate + printed.high) & lopsided(printed.logged)
    like_ratios = wrong & np.logical_not(printed.logged) & ~lopsided(True)
    start = "The interval is not symmetric about its estimate"
    return (
        *note_where(
            like_ratios,
            f"{start}, but it is in logs. If these are ratios, pass effect_size='ratio'.",
            caution="the estimate may be a ratio",
        ),
        *note_where(
            wrong & ~like_ratios,
            f"{start} (for a ratio, in logs) beyond rounding, so the standard error from "
            "its width is doubtful. It may be a misprint, or an exact, profile or "
            "bootstrap interval.",
            caution="the reported interval is asymmetric",
        ),
    )


def _interval(ci: Any) -> dict[str, object]:
    ci = from_polars(ci)
    if hasattr(ci, "columns"):
        ci = [column for _, column in ci.items()]
    elif isinstance(ci, np.ndarray) and ci.ndim == 2 and len(ci) != 2:
        ci = ci.T
    if isinstance(ci, str) or not hasattr(ci, "__len__") or len(ci) != 2:
        raise BFFError(
            f"ci={show(ci)} must be (low, high). For many estimates, each end is an array."
        )
    return dict(zip(("low", "high"), ci, strict=True))


def read_estimates(
    measure: Measure, ci: object, group_sizes: object, alternative: object, **given: object
) -> Record:
    """The record for `from_estimate`; an argument that was left out is None."""
    if (given["se"] is None) == (ci is None):
        raise BFFError(
            "Pass exactly one of se and ci: from_estimate(0.31, 0.12) or "
            "from_estimate(0.31, ci=(0.07, 0.55))."
        )
    given = {name: value for name, value in given.items() if value is not None}
    given |= {} if ci is None else _interval(ci)
    names = {"low": "ci", "high": "ci", "level": "confidence_level"}
    columns = {key: numbers(names.get(key, key), value) for key, value in given.items()}
    columns, labels = aligned("estimate", columns, given, group_sizes, alternative)
    fields = {name: columns.pop(name, NAN) for name in ("n", "df", "n1", "n2", "side")}
    printed = Printed(**columns, measure=measure)
    # An infinite df is how some programs print a z.
    df = fields["df"] = choose(fields["df"] == np.inf, NAN, fields["df"])
    effect = effect_of(printed, df, as_given(Family.Z, printed.estimate, labels))
    family = choose(np.isnan(df), Family.Z, Family.T)
    record = bare_record(as_given(family, statistic_of(effect), labels, **fields, **effect))
    notes = *symmetry_notes(printed), *crossed_groups_note(group_sizes)
    return replace(record, name="Estimate").noted(*notes)
