"""Bare statistics of any mix of families, with their sizes and df."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..._columns import Column, anywhere, both, choose, compact
from ..._errors import BFFError
from ..._record.effects import Basis, Measure, OmegaKind
from ..._record.inputs import (
    common_index,
    common_length,
    crossed_groups_note,
    group_columns,
    named_groups,
    numbers,
    sides,
)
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
)
from ..._record.validate import (
    refuse_where,
    repeated_measures_note,
    require_whole,
    validated,
)
from ..extraction import t_from_r
from ..given import two_sample

# An n that is enough for any df.
_AMPLE = 1e18
# A correlation, which becomes a t. These codes index `_NAMES`.
R = 4
_NAMES = np.array(["z test", "t test", "chi2 test", "F test", "Correlation"], dtype=object)
FAMILY_WORDS = {Family.Z: "z", Family.T: "t", Family.CHI2: "chi2", Family.F: "f", R: "r"}
_NEEDED = {Family.CHI2: ("df", "n"), Family.F: ("df", "df_denom", "n"), R: ("n",)}


def from_arguments(
    family: int, statistic: object, alternative: object, word: str = "", **arguments: object
) -> Record:
    """The record for a ``from_*`` call; an argument that was left out is None."""
    word = word or FAMILY_WORDS[family]
    given = {word: statistic} | {k: v for k, v in arguments.items() if v is not None}
    groups = given.pop("group_sizes", None)
    columns = {name: numbers(name, value) for name, value in given.items()}
    if groups is not None:
        columns["n1"], columns["n2"] = two_sample(group_columns(groups))["group_sizes"]
        given |= named_groups(groups)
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
    side = sides(alternative)
    size = common_length({**columns, "alternative": side})
    value = columns.pop(word)
    if size is not None and not value.ndim:
        value = np.full(size, value)
    labels = common_index({**given, "alternative": alternative})
    # Whole numbers need no check that they are whole.
    whole = getattr(getattr(given.get("n"), "dtype", None), "kind", "f") in "iu"
    record = bare_record(family, value, side, labels, n_is_whole=whole, **columns)
    if "df" in columns and anywhere(blank := np.isnan(columns["df"])):
        fix = "must be a number. Leave df out to take it from the design."
        refuse_where(record, blank & ~np.isnan(record.statistic), "df", columns["df"], fix)
    return record.noted(*crossed_groups_note(groups))


def bare_record(
    family: Column,
    statistic: Column,
    side: Column,
    labels: Labels,
    n: Column = NAN,
    df: Column = NAN,
    df_denom: Column = NAN,
    n1: Column = NAN,
    n2: Column = NAN,
    n_is_whole: bool = False,
    stored: Column = np.False_,
    effect: Mapping[str, Column] | None = None,
) -> Record:
    """Work out each test's design from which numbers are present, and check it.

    The library wrote the `stored` rows, so their design is in no doubt. Their sizes may
    be sums of weights, or an n given in place of a fit's, which need not suit the df.
    `effect` holds the record's fields for any estimates.
    """
    record = Record(
        _NAMES[family],
        family,
        Design.LINEAR,
        statistic,
        n,
        side=side,
        labels=labels,
        **(effect or {}),
    )
    if not n_is_whole:
        require_whole(record, "n", choose(stored, NAN, n))
    grouped = compact(both(~(np.isnan(n1) & np.isnan(n2)), is_signed(family)))
    if anywhere(grouped):
        record = _with_groups(record, grouped, n1, n2, stored)
        n = record.n
    if anywhere(listed := both(stored, ~np.isnan(n1))):
        # A chi2 or F of two groups does not use their sizes, but shows them.
        sizes = (choose(grouped | listed, size, NAN) for size in (n1, n2))
        record = replace(record, group_sizes=tuple(sizes))
    correlation = family == R
    usual_df = n - choose(grouped | correlation, 2, 1)
    absent = compact(np.isnan(df))
    stated = both(~absent, matches(family, Family.T))
    other_df = compact(both(stated, df != usual_df)) if anywhere(stated) else np.False_
    # z has no df, and that of t or r defaults from the design.
    if anywhere(stored):
        absent = absent & ~(stored & np.isnan(statistic))
    df = choose(both(absent, matches(family, Family.T) | correlation), usual_df, df)
    df = choose(matches(family, Family.Z), NAN, df)

    design = choose(
        grouped, Design.TWO_SAMPLE, choose(other_df, Design.LINEAR, Design.ONE_SAMPLE)
    )
    design = choose(matches(family, Family.F) | correlation, Design.LINEAR, design)
    design = choose(matches(family, Family.CHI2), Design.ANY_CHI2, design)
    if anywhere(correlation):
        if record.single and abs(statistic) >= 1:
            fix = "must lie between -1 and 1; a perfect correlation has no finite t."
            refuse_where(record, np.True_, "r", statistic, fix)
        # A df below 1 is left for validation to name.
        statistic = choose(correlation, t_from_r(statistic, np.fmax(df, 1)), statistic)
        refuse_where(record, correlation & (df > n - 2), "df", df, "must be n - 2 or less.")
    replaced_n = np.False_
    if anywhere(stored):
        few = choose(matches(family, Family.F), df_denom >= df * n, stated & (df > n - 1))
        replaced_n = compact(few & stored & ~grouped & (n >= 1))
    record = validated(
        replace(
            record,
            family=choose(correlation, Family.T, family),
            design=design,
            omega_kind=_meaning(record, correlation, other_df, grouped, df),
            statistic=statistic,
            n=choose(replaced_n, _AMPLE, n),
            df=df,
            df_denom=choose(matches(family, Family.F), df_denom, NAN),
        ),
        own_df=anywhere(~absent),
    )
    record = replace(record, n=n)
    doubts = (
        *_df_notes(record, other_df, grouped, stored),
        *repeated_measures_note(record),
    )
    text = "n is too small for the df, as when it is given in place of a fit's own."
    return record.noted(
        *note_where(replaced_n, text, basis=Basis.N),
        *(note for doubt in doubts for note in _quiet_where(stored, doubt, record.size)),
    )


def _meaning(
    record: Record, correlation: Column, other_df: Column, grouped: Column, df: Column
) -> Column:
    """A t on unusual df, or an estimate's z, need not be one of means."""
    unknown = both(other_df, ~grouped)
    if anywhere(estimated := ~np.isnan(record.se)):
        ungrouped_z = ~grouped & matches(record.family, Family.Z)
        logged = record.measure >= int(Measure.LOG_RATIO)
        unknown = unknown | both(compact(estimated), ungrouped_z | logged)
    omega_kind = choose(unknown, OmegaKind.PER_OBSERVATION, OmegaKind.USUAL)
    if anywhere(adjusted := both(other_df, grouped)):
        omega_kind = choose(
            adjusted & (np.floor(df) < df), OmegaKind.UNEQUAL_VARIANCES, omega_kind
        )
    return choose(correlation, OmegaKind.CORRELATION, omega_kind)


def _quiet_where(stored: Column, note: Note, size: int) -> tuple[Note, ...]:
    """Keep `note`, but warn only of the rows that are not `stored`."""
    if not note.warn or not anywhere(stored):
        return (note,)
    rows = np.zeros(size, dtype=bool)
    rows[slice(None) if note.rows is None else note.rows] = True
    quiet = note_where(rows & stored, note.text, False, note.basis)
    return quiet + note_where(rows & ~stored, note.text, True, note.basis)


def _df_notes(
    record: Record, other_df: Column, grouped: Column, stored: Column
) -> tuple[Note, ...]:
    """What it means when a t's df is not the usual one for its design."""
    if not anywhere(other_df):
        return ()
    coefficient = both(other_df, ~grouped) & ~np.isnan(record.n)
    notes = note_where(
        coefficient,
        "df is not n - 1, so t is read as a regression coefficient on n observations. "
        "If it compares two groups, pass group_sizes in place of n.",
        basis=Basis.N,
    )
    if anywhere(typed := both(coefficient, ~stored)):
        df = record.df
        notes += note_where(
            typed
            & ((df == record.n - 2) | (np.floor(df) < df))
            & ~np.isnan(record.statistic),
            "These df suggest two groups, for which n alone gives the wrong curve. Pass "
            "group_sizes=(n1, n2), or a frame's n1 and n2, unless t is a regression "
            "coefficient.",
            warn=True,
            basis=Basis.N,
        )
    if record.group_sizes is None:
        return notes
    # The sizes are NaN outside the two-sample rows.
    too_low = record.df <= np.minimum(record.group_sizes[0], record.group_sizes[1]) - 1
    return notes + note_where(
        both(other_df, too_low),
        "df is too low for these two groups, even with Welch's correction. If the "
        "data are paired, pass n (the pairs) in place of group_sizes.",
        warn=True,
        basis=Basis.N,
    )


def _with_groups(
    record: Record, grouped: Column, n1: Column, n2: Column, stored: Column
) -> Record:
    """Make the `grouped` rows two-sample tests."""
    require_whole(record, "n1", choose(stored, NAN, n1))
    require_whole(record, "n2", choose(stored, NAN, n2))
    total = n1 + n2
    fix = "the group sizes add up to another number. Give one of the two."
    if anywhere(record.n > 0):
        # Text files round the last digit of a fractional size.
        differs = np.abs(record.n - total) > choose(stored, 1e-12 * total, 0)
        refuse_where(record, grouped & differs, "n", record.n, fix)
    return replace(
        record,
        n=choose(grouped, total, record.n),
        group_sizes=(choose(grouped, n1, NAN), choose(grouped, n2, NAN)),
    )
