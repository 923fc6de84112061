"""Statistics typed from papers, one string a test."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from ...._columns import Array, Column, anywhere, choose
from ...._errors import BFFError, show
from ...._record.inputs import (
    common_index,
    common_length,
    crossed_groups_note,
    group_columns,
    is_missing,
    named_groups,
    numbers,
    sides,
)
from ...._record.meaning import Basis, Measure
from ...._record.record import NAN, Family, Note, Record, is_signed, note_where
from ...._record.validate import refuse_where
from ...._types import DEFAULT_SCALE, EffectSize
from ..bare import R, as_given, bare_record
from ..estimates import (
    Printed,
    effect_of,
    is_symmetric,
    small_sample_notes,
    statistic_of,
    symmetry_notes,
)
from ..faults import Faults
from ..text_numbers import Number, Unreadable
from .consistency import (
    contradiction_notes,
    estimate_agrees,
    lacks_statistic,
    replaced_effect_notes,
    rounding_notes,
    sign_notes,
)
from .grammar import Report, parse

_LONGEST = 1000
_RATIO_FIX = 'call the estimate "OR", "RR" or "HR" in the text'
_EMPTY = Report(Family.Z, Number(np.nan, 0.0), (), None, None, False)


def _parsed(text: object, position: int, faults: Faults) -> Report:
    blank = is_missing(text) or (isinstance(text, str) and not text.strip())
    if blank and not faults.rows.single:
        return _EMPTY
    if not isinstance(text, str):
        cause = (
            f'text={show(text)} is not a string such as "t(24) = 2.1". Numbers go to '
            "from_z, from_t, from_chi2, from_f or from_r."
        )
    elif len(text) > _LONGEST:
        cause = (
            f"text has {len(text):,} characters, over the limit of {_LONGEST:,}. Pass one "
            "statistic, or a list of them."
        )
    else:
        try:
            return parse(text)
        except Unreadable as error:
            cause = f"Cannot read {show(text)}: {error}."
    faults.add(np.array([position]), cause)
    return _EMPTY


def read_reports(
    text: object,
    n: object,
    group_sizes: object,
    alternative: object,
    coerce: bool,
    needs_se: bool,
) -> tuple[Record, EffectSize | None]:
    """The tests, and the scale to use if the user names none; None if none would do."""
    single = isinstance(text, str | bytes) or not isinstance(text, Iterable)
    if hasattr(text, "columns"):
        raise BFFError("text is a DataFrame. Pass one of its columns, or use from_frame.")
    groups = () if group_sizes is None else group_columns(group_sizes)
    labels = common_index(
        {"text": text, "n": n, **(named_groups(group_sizes) if groups else {})}
    )
    if isinstance(text, Mapping):
        labels, text = tuple(text), text.values()
    texts = list(text) if isinstance(text, Iterable) and not single else [text]
    side = 0 if alternative is None else sides(alternative)
    size = NAN if n is None else numbers("n", n)
    arguments = {"text": np.empty(len(texts)), "n": size, "alternative": side}
    common_length(arguments | {f"group_sizes[{i}]": g for i, g in enumerate(groups)})
    if single and any(np.ndim(value) for value in (size, side, *groups)):
        raise BFFError(
            "text is one statistic, so n and each group size must be one number."
        )
    faults = Faults(None if single else len(texts), labels)
    reports = [_parsed(each, i, faults) for i, each in enumerate(texts)]
    agrees = np.array(list(map(estimate_agrees, reports)), dtype=bool)
    faults.add_where(
        ~agrees & needs_se,
        "The estimate and its standard error do not give the printed statistic, in size or "
        "in sign. Correct the text, or leave the statistic out.",
    )
    reports = [
        r if ok else r._replace(estimate=None)
        for r, ok in zip(reports, agrees, strict=True)
    ]
    if alternative is None:
        faults.add_where(
            np.array([report.one_tailed for report in reports], dtype=bool),
            "The text says one-tailed, but not which way. Pass alternative='greater' or "
            "'less', or 'two-sided' to ignore it.",
        )
    record = faults.checked(lambda: _record(reports, size, groups, side, faults))
    record = faults.raise_or_note(record, coerce).noted(*crossed_groups_note(group_sizes))
    record = record.noted(
        *contradiction_notes(record, reports),
        *sign_notes(record, reports),
        *replaced_effect_notes(record, reports),
        *note_where(
            ~agrees, "The text's estimate does not give its statistic, so it is left out."
        ),
        *rounding_notes(reports),
        *note_where(
            np.array(list(map(_is_ratio, reports)), dtype=bool),
            "The text gives a ratio, but omega is not one here. For that, pass "
            "effect_size='ratio'.",
            basis=Basis.N,
        ),
    )
    return record, _usual_scale(reports, np.broadcast_to(record.n, len(reports)))


def _is_ratio(report: Report) -> bool:
    found = report.estimate
    return bool(found and (found.exponentiated or found.measure >= Measure.LOG_RATIO))


def _usual_scale(reports: list[Report], n: Array) -> EffectSize | None:
    """The default scale: the estimates' own, unless each has a statistic and an n."""
    ratios = {
        _is_ratio(report)
        for report, size in zip(reports, n, strict=True)
        if report.estimate and (lacks_statistic(report) or np.isnan(size))
    }
    if len(ratios) > 1:
        return None
    return DEFAULT_SCALE if not ratios else "ratio" if all(ratios) else "raw"


def _printed(report: Report) -> Printed:
    if (found := report.estimate) is None:
        return Printed(NAN)
    low, high = (end.value for end in found.interval) if found.interval else (NAN, NAN)
    se = found.se.value if found.se else NAN
    printed = Printed(found.value.value, se, low, high, found.level or 0.95)
    if found.exponentiated is None:
        return printed._replace(measure=found.measure)
    estimate, low, high = np.exp([printed.estimate, low, high])
    return printed._replace(
        estimate=estimate, low=low, high=high, measure=found.exponentiated
    )


def _record(
    reports: list[Report],
    size: Column,
    groups: tuple[Column, ...],
    side: Column,
    faults: Faults,
) -> Record:
    rows = faults.rows

    def column(values: Iterable[float], dtype: type = float) -> Column:
        array: Column = np.array(list(values), dtype=dtype)
        return array[0] if rows.single else array

    def df_column(i: int) -> Column:
        return column(r.dfs[i].value if len(r.dfs) > i else NAN for r in reports)

    family = column((r.family for r in reports), int)
    statistic = column(r.statistic.value for r in reports)
    printed_n = column(NAN if r.n is None else r.n for r in reports)
    df, size = faults.blanked(df_column(0)), faults.blanked(size)
    each = list(map(_printed, reports))
    estimate, se, low, high = (
        faults.blanked(column(one[i] for one in each)) for i in range(4)
    )
    level = faults.blanked(column(one.level for one in each), 0.95)
    printed = Printed(
        estimate, se, low, high, level, NAN, column((p.measure for p in each), int)
    )
    effect = effect_of(printed, choose(family == Family.T, df, NAN), rows)
    bare = np.isnan(statistic) & ~np.isnan(printed.estimate)
    statistic = choose(bare, statistic_of(effect), statistic)
    refuse_where(rows, abs(size - printed_n) > 0, "n", size, "the text's N differs.")
    size = np.fmax(size, faults.blanked(printed_n))
    size, pair = _design(faults, family, size, tuple(map(faults.blanked, groups)))
    from_df = (family == R) & np.isnan(size) & ~np.isnan(df)
    size = choose(from_df, df + 2, size)
    faults.add_where(
        np.isnan(size)
        & np.isnan(pair.get("n1", NAN))
        & ~np.isnan(statistic)
        & np.isnan(effect["se"]),
        "The text does not give the sample size, and its df do not show the design. Pass "
        "n=... (all observations, or pairs), or group_sizes=(n1, n2) for two groups.",
    )
    numbers = {"n": size, "df": df, "df_denom": df_column(1), **pair}
    numbers = {name: faults.blanked(value) for name, value in numbers.items()} | effect
    statistic = faults.blanked(statistic)
    record = bare_record(as_given(family, statistic, rows.labels, side=side, **numbers))
    unstated = column(
        (bool(r.estimate and r.estimate.level is None) for r in reports), bool
    )
    unnamed = column((bool(r.estimate and r.estimate.unnamed) for r in reports), bool)
    return replace(record, name=choose(bare, "Estimate", record.name)).noted(
        *symmetry_notes(printed._replace(low=choose(bare, printed.low, NAN)), _RATIO_FIX),
        *_possible_ratio_notes(printed, bare & unnamed),
        *small_sample_notes(
            record,
            bare & np.isnan(df),
            'Add "df = ..." to the text, or "z = ..." if it is a z.',
        ),
        *note_where(
            bare & unstated & np.isnan(printed.se), "The interval is taken as 95%."
        ),
        *note_where(from_df, "n is df + 2, as for a simple correlation; pass n otherwise."),
    )


def _possible_ratio_notes(printed: Printed, unnamed: Column) -> tuple[Note, ...]:
    """Warn of an unnamed estimate whose numbers suit both a difference and a ratio."""
    if not anywhere(unnamed):
        return ()
    either = (printed.low > 0) & is_symmetric(printed, False) & is_symmetric(printed, True)
    # With no interval, the only sign of a ratio is a precise estimate near 1.
    near_one = (printed.estimate > np.maximum(0.5, 5 * printed.se)) & (printed.estimate < 2)
    return note_where(
        unnamed & choose(np.isnan(printed.low), near_one, either),
        "The text does not say what the estimate is, so it is read as a difference and "
        f'tested against 0. If it is a ratio, {_RATIO_FIX}; if not, call it "difference" '
        'or "b".',
        caution="the estimate may be a ratio",
    )


def _design(
    faults: Faults, family: Column, n: Column, groups: tuple[Column, ...]
) -> tuple[Column, dict[str, Column]]:
    """n, and for z and t the two group sizes; other families only add them up."""
    if not groups:
        return n, {}
    total = choose(
        np.isnan(groups[0]), NAN, np.nansum(np.broadcast_arrays(*groups), axis=0)
    )
    fix = "group_sizes adds up to another number."
    refuse_where(faults.rows, abs(n - total) > 0, "n", n, fix)
    for extra in groups[2:]:
        message = "group_sizes must have two entries for a z or t test."
        faults.add_where(is_signed(family) & ~np.isnan(extra), message)
    return np.fmax(n, total), {"n1": groups[0], "n2": groups[1]}
