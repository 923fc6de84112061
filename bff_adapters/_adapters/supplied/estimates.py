"""An estimate with its standard error or confidence interval, as a z or t test."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from ..._columns import Column, and_masks, anywhere, choose, compact, pick
from ..._errors import BFFError, show
from ..._record.inputs import crossed_groups_note, from_polars, numbers
from ..._record.meaning import Basis, Measure
from ..._record.record import NAN, Family, Note, Record, note_where
from ..._record.validate import refuse_where
from .bare import aligned, as_given, bare_record
from .rounding import rounding, shared_roundings

# The SEs and interval widths up to 0.09 that have one significant digit, in millionths.
# Only these can be too coarse.
_ONE_DIGIT = np.outer(range(10), 10 ** np.arange(5)).ravel()
LOG_FIX = "If it is a log, exponentiate it and its interval, or pass effect_size='raw'."
FEW_DIGITS = Note(
    "The estimate and its standard error or interval have too few digits to fix their "
    "ratio, so the BFF is very uncertain. Find more digits.",
    caution="too few digits were reported",
    basis=Basis.SE,
)


class Printed(NamedTuple):
    """Estimates as given. Where `measure` is a log they are ratios, with the log's SE."""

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

    def ends(self, values: Column, half: Column) -> Column:
        """The least and greatest linked values that round to these."""
        values = values + np.zeros_like(self.estimate)
        ends = np.array([values - half, values + half])
        return self.linked(choose(self.logged, np.maximum(ends, 1e-300), ends))


def interval_quantile(level: Column, df: Column) -> Column:
    """How many standard errors an interval reaches each way; `df` is NaN for a z."""
    tail = (1 + level) / 2
    return choose(np.isnan(df), special.ndtri(tail), special.stdtrit(df, tail))


@np.errstate(all="ignore")
def effect_of(printed: Printed, df: Column, rows: Record) -> dict[str, Column]:
    """The record's fields, checked. `rows` names a row in an error."""
    estimate, se, low, high, level, null, measure = printed
    known = compact(~np.isnan(estimate))
    rounded = "If it was rounded to 0, use the numbers before rounding."
    for name, value in (("estimate", estimate), ("ci", low), ("null", null)):
        for bad, cause in ((value < 0, LOG_FIX), (value == 0, f"{rounded} {LOG_FIX}")):
            fix = f"it must be a ratio above 0. {cause}"
            refuse_where(rows, and_masks(printed.logged, bad), name, value, fix)
    refuse_where(rows, and_masks(known, se < 0), "se", se, "it must be above 0.")
    refuse_where(
        rows, and_masks(known, se == 0), "se", se, f"it must be above 0. {rounded}"
    )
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
    refuse_where(rows, and_masks(known, (se <= 1e-40) | (se >= 1e40)), "se", se, fix)
    null = choose(np.isnan(null), 0.0, printed.linked(null))
    estimate = printed.linked(estimate)
    return {"estimate": estimate, "se": se, "null": null, "measure": measure}


@np.errstate(all="ignore")
def statistic_of(effect: dict[str, Column]) -> Column:
    return (effect["estimate"] - effect["null"]) / effect["se"]


@np.errstate(all="ignore")
def statistic_range(
    printed: Printed, df: Column, halves: list[Column]
) -> tuple[Column, Column]:
    """The range of the z or t, if estimate, se, low and high may be off by `halves`."""
    estimate, se, low, high, *off = np.broadcast_arrays(*printed[:4], *halves)
    errors = np.array([se - off[1], se + off[1]])
    if anywhere(from_width := np.isnan(se)):
        width = printed.ends(high, off[3]) - printed.ends(low, off[2])[::-1]
        errors = np.where(
            from_width, width / 2 / interval_quantile(printed.level, df), errors
        )
    null = choose(np.isnan(printed.null), 0.0, printed.linked(printed.null))
    ratios = (printed.ends(estimate, off[0]) - null)[:, None] / np.maximum(errors, 1e-300)
    return ratios.min(axis=(0, 1)), ratios.max(axis=(0, 1))


def is_coarse(low: Column, high: Column) -> Column:
    """Whether the range is wider than 1, spans a factor of 2, and can triple BF10."""
    wide = high - low > np.maximum(1, np.minimum(np.abs(low), np.abs(high)))
    # Under a wide prior, log BF10 grows as half the statistic's square.
    near, far = np.clip(0, low, high), np.maximum(-low, high)
    return wide & (far > np.hypot(near, np.sqrt(2 * np.log(3))))


@np.errstate(all="ignore")
def digit_notes(printed: Printed, among: Column = True) -> tuple[Note, ...]:
    """Warn as for printed text. A number loses its last zeros, so 0.1 counts as 0.10."""
    # Nearly all rows leave here, cheaply: their estimate or spread has enough digits.
    short = np.asarray(and_masks(among, np.round(printed.estimate, 8) == printed.estimate))
    rows = np.flatnonzero(short)
    spread = np.fmin(
        pick(printed.se, rows), pick(printed.high, rows) - pick(printed.low, rows)
    )
    one_digit = np.isin(np.rint(spread * 1e6).astype(np.int32), _ONE_DIGIT)
    rows = rows[np.broadcast_to(one_digit, rows.shape)]
    if not rows.size:
        return ()
    few = Printed(*(pick(column, rows) for column in printed))
    half: Column = 0.005
    for values in few[:4]:
        half = np.where(np.isnan(values), half, np.minimum(half, rounding(values)))
    coarse = np.zeros(short.size, dtype=bool)
    coarse[rows] = is_coarse(*statistic_range(few, NAN, [half] * 4))
    return FEW_DIGITS.where(coarse)


def small_sample_notes(record: Record, assumed_z: Column, fix: str) -> tuple[Note, ...]:
    """Warn where a t on few observations may be read as a z, overstating the evidence."""
    small = and_masks(assumed_z, record.n < 30)
    if not anywhere(small):
        return ()
    of_means = (record.meaning.measure < int(Measure.LOG_RATIO)) & (
        record.meaning.measure != int(Measure.PROPORTION_DIFFERENCE)
    )
    return note_where(
        small & of_means & ~np.isnan(record.statistic),
        "With no df the estimate is read as a z, which is wrong for a t test on fewer than "
        f"30 observations. Its df are n - 1, or n1 + n2 - 2 for two groups. {fix}",
        caution="a small sample has no df",
    )


@np.errstate(all="ignore")
def is_symmetric(printed: Printed, in_logs: Column) -> Column:
    """Whether each interval is symmetric about its estimate, up to rounding."""
    values = [printed.low, printed.estimate, printed.high]
    low, middle, high = (choose(in_logs, np.log(value), value) for value in values)
    errors = [
        choose(in_logs, half / (value - half), half)
        for half, value in zip(shared_roundings(values), values, strict=True)
    ]
    allowed = errors[0] + 2 * errors[1] + errors[2] + 0.005 * (high - low)
    return np.abs(low + high - 2 * middle) <= allowed


@np.errstate(all="ignore")
def symmetry_notes(
    printed: Printed, ratio_fix: str = "pass effect_size='ratio'"
) -> tuple[Note, ...]:
    """Warn of an asymmetric interval, whose width does not give the standard error."""
    if not anywhere(used := and_masks(np.isnan(printed.se), ~np.isnan(printed.low))):
        return ()
    complete = used & ~np.isnan(printed.estimate + printed.high)
    wrong = like_ratios = complete & ~is_symmetric(printed, printed.logged)
    if anywhere(wrong):
        like_ratios = wrong & np.logical_not(printed.logged) & is_symmetric(printed, True)
    start = "The interval is not symmetric about its estimate"
    return (
        *note_where(
            like_ratios,
            f"{start}, but its logs are. If these are ratios, {ratio_fix}.",
            caution="the estimate may be a ratio",
        ),
        *note_where(
            wrong & ~like_ratios,
            f"{start} (for a ratio, in logs) beyond rounding, so the standard error from "
            "its width is doubtful. It may be a misprint, or an exact, profile or "
            "bootstrap interval.",
            caution="the reported interval is asymmetric",
        ),
        *note_where(
            used & _is_moved(printed),
            "The interval shown is recomputed to be symmetric about the estimate (for a "
            "ratio, in logs), so it differs from the one supplied.",
            basis=Basis.SE,
        ),
    )


def _is_moved(printed: Printed) -> Column:
    """Whether a single test's 95% interval is shown with other digits than it came with."""
    if np.ndim(printed.estimate + printed.low + printed.high + printed.level):
        return np.False_
    given = np.array([printed.low, printed.high])
    ends = printed.linked(given)
    ends = ends - ends.mean() + printed.linked(printed.estimate)
    shown = np.exp(ends) if printed.logged else ends
    roundings = shared_roundings([printed.low, printed.estimate, printed.high])
    # Limits are shown to about three digits, however many were supplied.
    allowed = np.maximum(roundings[::2], 0.002 * (given[1] - given[0]))
    return (printed.level == 0.95) & np.any(np.abs(shown - given) > 1.001 * allowed)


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
    no_df = np.isnan(fields["df"])
    # An infinite df is how some programs print a z.
    df = fields["df"] = choose(fields["df"] == np.inf, NAN, fields["df"])
    effect = effect_of(printed, df, as_given(Family.Z, printed.estimate, labels))
    family = choose(np.isnan(df), Family.Z, Family.T)
    record = bare_record(as_given(family, statistic_of(effect), labels, **fields, **effect))
    notes = (
        *symmetry_notes(printed),
        *digit_notes(printed),
        *small_sample_notes(record, no_df, "Pass df=..., or df=math.inf if it is a z."),
        *crossed_groups_note(group_sizes),
    )
    return replace(record, name="Estimate").noted(*notes)
