"""Bare statistics of any mix of families, with their sizes and df."""

from dataclasses import replace

import numpy as np

from ..._columns import Column, and_masks, anywhere, choose, compact
from ..._errors import BFFError
from ..._record.inputs import (
    common_index,
    common_length,
    crossed_groups_note,
    group_columns,
    named_groups,
    numbers,
    sides,
)
from ..._record.meaning import Basis, EffectKind
from ..._record.record import (
    NAN,
    Design,
    Family,
    Labels,
    Note,
    Record,
    is_signed,
    matches,
    note_where,
    record_of,
)
from ..._record.validate import (
    refuse_where,
    repeated_measures_note,
    require_whole,
    validated,
)
from ..extraction import t_from_r
from ..given import two_sample

# A correlation, which becomes a t. These codes index `_NAMES`.
R = 4
_NAMES = np.array(["z test", "t test", "chi2 test", "F test", "Correlation"], dtype=object)
_WORDS = {Family.Z: "z", Family.T: "t", Family.CHI2: "chi2", Family.F: "f", R: "r"}
_NEEDED = {Family.CHI2: ("df", "n"), Family.F: ("df", "df_denom", "n"), R: ("n",)}


def from_arguments(
    family: int, statistic: object, alternative: object, word: str = "", **arguments: object
) -> Record:
    """The record for a ``from_*`` call; an argument that was left out is None."""
    word = word or _WORDS[family]
    given = {word: statistic} | {k: v for k, v in arguments.items() if v is not None}
    groups = given.pop("group_sizes", None)
    columns = {name: numbers(name, value) for name, value in given.items()}
    needed = _NEEDED.get(family, ())
    if missing := [name for name in needed if name not in columns]:
        call = ", ".join(f"{name}=..." for name in needed)
        raise BFFError(
            f"{' and '.join(missing)} must be given: from_{word}({word}, {call})."
        )
    if "n" not in columns and groups is None:
        raise BFFError(
            f"The design must be given: from_{word}({word}, n=...) for one sample or "
            f"pairs, or from_{word}({word}, group_sizes=(n1, n2)) for two groups."
        )
    columns, labels = aligned(word, columns, given, groups, alternative)
    tests = as_given(family, columns.pop(word), labels, **columns)
    # Whole numbers need no check that they are whole.
    whole = getattr(getattr(given.get("n"), "dtype", None), "kind", "f") in "iu"
    record = bare_record(tests, n_is_whole=whole)
    if "df" in columns and anywhere(blank := np.isnan(tests.df)):
        fix = "it must be a number. Leave df out to take it from the design."
        refuse_where(record, blank & ~np.isnan(record.statistic), "df", tests.df, fix)
    return record.noted(*crossed_groups_note(groups))


def aligned(
    main: str,
    columns: dict[str, Column],
    given: dict[str, object],
    groups: object,
    alternative: object,
) -> tuple[dict[str, Column], Labels]:
    """Add n1, n2 and side to the `given` arguments' columns, and find their labels.

    The `main` column gets one value a test.
    """
    if groups is not None:
        n1, n2 = two_sample(group_columns(groups))["group_sizes"]
        columns, given = columns | {"n1": n1, "n2": n2}, given | named_groups(groups)
    side = sides(alternative)
    size = common_length(columns | {"alternative": side})
    if size is not None and not columns[main].ndim:
        columns = columns | {main: np.full(size, columns[main])}
    return columns | {"side": side}, common_index(given | {"alternative": alternative})


def as_given(family: Column, statistic: Column, labels: Labels, **fields: Column) -> Record:
    """The user's numbers, unchecked. `fields` are the record's, or n1 and n2."""
    n, n1, n2 = (fields.pop(name, NAN) for name in ("n", "n1", "n2"))
    grouped = compact(and_masks(~(np.isnan(n1) & np.isnan(n2)), is_signed(family)))
    design = choose(grouped, Design.TWO_SAMPLE, Design.ONE_SAMPLE)
    fields |= {"group_sizes": (n1, n2), "labels": labels}
    fields |= {"family": family, "design": design, "statistic": statistic, "n": n}
    return record_of(_NAMES[family], **fields)


def bare_record(given: Record, n_is_whole: bool = False) -> Record:
    """Check tests from `as_given`, and work out their designs."""
    if not n_is_whole:
        require_whole(given, "n", given.n)
    require_whole_groups(given)
    record, other_df = with_design(given)
    # A df that came from n cannot exceed it.
    record = validated(record, n_limits_df=anywhere(~np.isnan(given.df)))
    return record.noted(
        *coefficient_notes(record, other_df, in_doubt=other_df),
        *size_notes(record, other_df),
    )


def is_grouped(record: Record) -> Column:
    return compact(matches(record.design, Design.TWO_SAMPLE))


def require_whole_groups(given: Record) -> None:
    if anywhere(is_grouped(given)):
        for i, size in enumerate(given.group_sizes or (), start=1):
            require_whole(given, f"n{i}", size)


def with_design(given: Record) -> tuple[Record, Column]:
    """Work out each design from which numbers are present. Also mark t on unusual df."""
    family, statistic, n, df = given.family, given.statistic, given.n, given.df
    grouped, groups = is_grouped(given), None
    if anywhere(grouped):
        n1, n2 = groups = tuple(choose(grouped, s, NAN) for s in given.group_sizes or ())
        total = n1 + n2
        if anywhere(n > 0):
            fix = "the group sizes add up to another number. Give one of the two."
            refuse_where(given, np.abs(n - total) > 0, "n", n, fix)
        n = choose(grouped, total, n)
    correlation = family == R
    usual_df = n - choose(grouped | correlation, 2, 1)
    absent = compact(np.isnan(df))
    stated = and_masks(~absent, matches(family, Family.T))
    other_df = compact(and_masks(stated, df != usual_df)) if anywhere(stated) else np.False_
    # z has no df, and that of t or r defaults from the design.
    df = choose(and_masks(absent, matches(family, Family.T) | correlation), usual_df, df)
    df = choose(matches(family, Family.Z), NAN, df)

    linear = and_masks(other_df, ~grouped) | matches(family, Family.F) | correlation
    design = choose(linear, Design.LINEAR, given.design)
    if anywhere(correlation):
        if given.single and abs(statistic) >= 1:
            fix = "it must lie between -1 and 1; a perfect correlation has no finite t."
            refuse_where(given, np.True_, "r", statistic, fix)
        # A df below 1 is left for validation to name.
        statistic = choose(correlation, t_from_r(statistic, np.fmax(df, 1)), statistic)
        refuse_where(
            given, correlation & (df > n - 2), "df", df, "it must be n - 2 or less."
        )
    return replace(
        given,
        family=choose(correlation, Family.T, family),
        design=choose(matches(family, Family.CHI2), Design.ANY_CHI2, design),
        statistic=statistic,
        n=n,
        df=df,
        df_denom=choose(matches(family, Family.F), given.df_denom, NAN),
        group_sizes=groups,
    ).about(_effect_kind(given, correlation, other_df, grouped, df)), other_df


def _effect_kind(
    record: Record, correlation: Column, other_df: Column, grouped: Column, df: Column
) -> Column:
    """A t on unusual df, or an estimate's z, need not be one of means."""
    unknown = and_masks(other_df, ~grouped)
    if anywhere(estimated := ~np.isnan(record.se)):
        ungrouped_z = ~grouped & matches(record.family, Family.Z)
        logged = record.meaning.is_log_ratio
        unknown = unknown | and_masks(compact(estimated), ungrouped_z | logged)
    effect_kind = choose(unknown, EffectKind.PER_OBSERVATION, EffectKind.USUAL)
    if anywhere(adjusted := and_masks(other_df, grouped)):
        effect_kind = choose(
            adjusted & (np.floor(df) < df), EffectKind.UNEQUAL_VARIANCES, effect_kind
        )
    return choose(correlation, EffectKind.CORRELATION, effect_kind)


def coefficient_notes(
    record: Record, other_df: Column, in_doubt: Column
) -> tuple[Note, ...]:
    """Say how a t on unusual df is read, and warn if one `in_doubt` may be two groups'."""
    if not anywhere(other_df):
        return ()
    coefficient = and_masks(other_df, ~is_grouped(record)) & ~np.isnan(record.n)
    notes = note_where(
        coefficient,
        "df is not n - 1, so t is read as a regression coefficient on n observations. "
        "If it compares two groups, pass group_sizes in place of n.",
        basis=Basis.N,
    )
    if not anywhere(doubtful := and_masks(coefficient, in_doubt)):
        return notes
    df = record.df
    return notes + note_where(
        doubtful
        & ((df == record.n - 2) | (np.floor(df) < df))
        & ~np.isnan(record.statistic),
        "These df suggest two groups, for which n alone gives the wrong curve. Pass "
        "group_sizes=(n1, n2), or a frame's n1 and n2, unless t is a regression "
        "coefficient.",
        caution="the df suggest two groups",
        basis=Basis.N,
    )


def size_notes(record: Record, other_df: Column) -> tuple[Note, ...]:
    """Warn of df that do not suit the sizes."""
    too_low = np.False_
    if record.group_sizes and anywhere(other_df):
        # The sizes are NaN outside the two-sample rows.
        too_low = and_masks(other_df, record.df <= np.minimum(*record.group_sizes) - 1)
    return note_where(
        too_low,
        "df is too low for these two groups, even with Welch's correction. If the "
        "data are paired, pass n (the pairs) in place of group_sizes.",
        caution="too few df for these groups",
        basis=Basis.N,
    ) + repeated_measures_note(record)
