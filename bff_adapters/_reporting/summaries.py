"""What the summaries and reprs of a result, a table and a combination say."""

import math
from collections.abc import Sequence

import numpy as np

from .._columns import Array, Column, filled
from .._curves.curves import Curves
from .._curves.product import Product
from .._maths.priors import Moment
from .._record.pvalues import pvalues
from .._record.record import SIDE_NAMES, Record, is_signed
from . import numbers as fmt
from .document import Grid, Summary, fits, summary_of
from .escaping import UserText, as_plain
from .vocabulary import EVIDENCE, effect_scale, omega_meaning, prior_name, rows_present

# A longer table shows only its first _FIRST_ROWS rows.
_MOST_ROWS, _FIRST_ROWS = 60, 20
_MOST_NOTES = 12
_READING = (
    "BF10 is the odds that the data give H1 (effects near ω) over H0; 1:x favours "
    "H0. The peak is the best case for H1, not the Bayes factor."
)


def note_texts(record: Record) -> tuple[str, ...]:
    """The notes, each with the rows it concerns if that is not all of them."""
    texts = []
    for text, _, rows, _ in record.notes:
        texts.append(text if rows is None else f"{text} {_rows_named(record, rows)}")
    return tuple(texts)


def _rows_named(record: Record, rows: Array) -> str:
    names = ", ".join(str(record.label(int(row))) for row in rows[:5])
    if rows.size > 5:
        names += f" and {rows.size - 5:,} more"
    return f"(Rows: {names}.)" if rows.size > 1 else f"(Row: {names}.)"


def warning_texts(record: Record) -> list[str]:
    texts = zip(record.notes, note_texts(record), strict=True)
    return [text for note, text in texts if note.warn]


def one_line(
    kind: str, subject: str, curves: Curves, curve: Curves | Product | None
) -> str:
    """A repr. `curve` is None for a table, whose peaks are not worked out for this."""
    scale, parts = effect_scale(curves), [subject]
    if curve is not None:
        fixed = fmt.odds(curve.log_bf(scale.small))
        parts.append(f"BF10 {fixed} at ω = {scale.small:g}, peak {_peak(curve)}")
    parts.append(f"{curves.prior}, {scale.name}")
    return as_plain(f"<{kind} {'; '.join(parts)}>")


def statistic_line(test: Record) -> str:
    p = fmt.pvalue(pvalues(test))
    side = f", {fmt.alternative(test)}" if test.side else ""
    relation = "" if p.startswith("<") else "= "
    return f"{fmt.statistic(test, 4)}, n = {fmt.count(test.n)}{side}, p {relation}{p}"


def _peak(curve: Curves | Product) -> str:
    return f"{fmt.odds(curve.peak_log_bf)} at ω = {fmt.effect(curve.peak_omega)}"


def _setting(curves: Curves) -> list[Sequence[str]]:
    row = "; ".join(words.name for words in rows_present(curves.record)) or "none"
    if curves.record.single:
        symbol = "τ²" if isinstance(curves.prior, Moment) else "τ"
        row += f" (here {symbol} = {curves.tau2(1.0):.6g} ω²)"
    return [
        ("Prior", prior_name(curves), "Effect scale", effect_scale(curves).name),
        ("Table 1 row", row),
        ("ω is", omega_meaning(curves)),
    ]


def _curve_grid(curve: Curves | Product, omegas: Array) -> Grid:
    rows = []
    for omega, value in zip(omegas, curve.log_bf(omegas), strict=True):
        evidence = "" if math.isnan(value) else " for ".join(EVIDENCE.describe(value))
        evidence = "none" if value == 0 else evidence
        numbers = f"{omega:g}", fmt.odds(value), fmt.log_value(value)
        rows.append(("Fixed effect size", *numbers, evidence))
    height = curve.peak_log_bf
    peak = fmt.effect(curve.peak_omega), fmt.odds(height), fmt.log_value(height)
    level = filled(0.0, height)
    even = fmt.from_log(curve.log_breakeven), fmt.odds(level), fmt.log_value(level)
    rows += [("Peak (best case)", *peak, ""), ("Break-even", *even, "")]
    return Grid(("", "ω", "BF10", "log BF10", "Evidence"), rows, "lrrrl")


def _sentence(subject: str, curves: Curves, curve: Curves | Product, omega: float) -> str:
    value = curve.log_bf(omega)
    if math.isnan(value):
        return "This row has no usable statistic, so it has no Bayes factor."
    strength, side = EVIDENCE.describe(value)
    favoured = {"H1": "an effect", "H0": "the null", "either": "either side"}[side]
    if curve.peak_omega > 0:
        shape = (
            f"it peaked at {_peak(curve)}, and favoured the null for ω above "
            f"{fmt.from_log(curve.log_breakeven)}"
        )
    else:
        shape = "it favoured the null at every effect size"
    return (
        f"For {subject}, the Bayes factor function (prior: {prior_name(curves)}; scale: "
        f"{effect_scale(curves).name}) gave BF10 = {fmt.odds(value)} at ω = {omega:g}, "
        f"{strength} evidence for {favoured}; {shape}."
    )


def _footer(texts: Sequence[str], *fixed: str) -> list[str]:
    shown: list[str] = [UserText(text) for text in texts[:_MOST_NOTES]]
    if len(texts) > _MOST_NOTES:
        shown.append(f"{len(texts) - _MOST_NOTES:,} more notes are in .notes.")
    return [type(text)(f"[{i}] {text}") for i, text in enumerate([*shown, *fixed], start=1)]


def _chosen(curves: Curves, omegas: Array | None) -> tuple[Array, float]:
    """The effect sizes to show, and the one that the sentence quotes."""
    scale = effect_scale(curves)
    if omegas is None:
        return np.array(scale.benchmarks), scale.small
    return omegas, omegas[0]


def result_summary(curves: Curves, omegas: Array | None) -> Summary:
    test = curves.record
    omegas, quoted = _chosen(curves, omegas)
    size = ("n", fmt.sample_size(test))
    name = test.name if test.labels is None else UserText(f"{test.name}: {test.label(0)}")
    facts = [
        ("Test", name),
        ("Statistic", fmt.statistic(test), "p-value", fmt.pvalue(pvalues(test))),
        (*size, "Alternative", fmt.alternative(test)) if is_signed(test.family) else size,
        *_setting(curves),
    ]
    paragraphs = [
        *_footer(note_texts(test), _READING, EVIDENCE.legend()),
        _sentence(statistic_line(test), curves, curves, quoted),
    ]
    grid = _curve_grid(curves, omegas)
    return summary_of("Bayes Factor Function", facts, [grid], paragraphs)


def _shown(curves: Curves) -> tuple[list[Curves], list[UserText], list[str]]:
    """The tests that a summary lists, their labels, and a note on the rest."""
    record = curves.record
    count = record.size if record.size <= _MOST_ROWS else _FIRST_ROWS
    left_out = []
    if count < record.size:
        left_out.append(
            f"The first {count} of {record.size:,} rows are shown and "
            f"{record.size - count:,} left out; to_frame() has them all."
        )
    labels = [UserText(record.label(i)) for i in range(count)]
    return [curves.at(i) for i in range(count)], labels, left_out


def _shared(column: Column, record: Record) -> Column:
    """The one value that all usable rows have, or None."""
    if not isinstance(column, np.ndarray):
        return column
    values = column[~np.isnan(record.statistic)]
    return values[0] if values.size and np.all(values == values[0]) else None


def _grid_of(columns: dict[str, list[str]]) -> Grid:
    rows = list(zip(*columns.values(), strict=True))
    return Grid(list(columns), rows, "l" + "r" * (len(columns) - 1))


def table_summary(curves: Curves, omegas: Array | None) -> Summary:
    record = curves.record
    scale, by_default = effect_scale(curves), omegas is None
    if omegas is None:
        omegas = np.array([w for w in scale.benchmarks if w >= scale.small][:2])
    tests, labels, left_out = _shown(curves)
    n, side = _shared(record.n, record), _shared(record.side, record)
    records = [test.record for test in tests]
    names = [fmt.statistic_name(test) for test in records]
    kinds = set(names) - {"none"}

    columns: dict[str, list[str]] = {"": list(labels)}
    if len(kinds) != 1:
        columns["test"] = names
    heading = kinds.pop() if len(kinds) == 1 else "value"
    columns[heading] = [f"{test.statistic:.4g}" for test in records]
    if n is None:
        columns["n"] = [fmt.count(test.n) for test in records]
    if side is None:
        columns["H1"] = [SIDE_NAMES[test.side] for test in records]
    columns["p"] = [fmt.pvalue(pvalues(test)) for test in records]
    for omega in omegas:
        columns[f"BF10 at\n{omega:g}"] = [fmt.odds(t.log_bf(omega)) for t in tests]
    columns["peak\nBF10"] = [fmt.odds(test.peak_log_bf) for test in tests]
    columns["peak\nω"] = [fmt.effect(test.peak_omega) for test in tests]

    if by_default and not fits(_grid_of(columns)):
        del columns[f"BF10 at\n{omegas[1]:g}"]
    name = _shared(record.name, record) or "mixed"
    design = ["n", "by row" if n is None else fmt.count(n)]
    if np.any(is_signed(record.family)):
        design += ["Alternative", "by row" if side is None else SIDE_NAMES[side]]
    facts = [("Tests", f"{name} ({record.size:,})"), design, *_setting(curves)]
    reading = f"'BF10 at' is at a fixed ω. {_READING}"
    footer = _footer([*left_out, *note_texts(record)], reading)
    return summary_of("Bayes Factor Functions", facts, [_grid_of(columns)], footer)


def combined_summary(
    product: Product, notes: Sequence[str], omegas: Array | None
) -> Summary:
    curves = product.studies
    listed = np.array([effect_scale(curves).small]) if omegas is None else omegas
    omegas, quoted = _chosen(curves, omegas)
    tests, labels, left_out = _shown(curves)

    header = ["Study", "Statistic", "n"]
    for omega in listed:
        header += [f"log BF10\nat {omega:g}", f"all others\nat {omega:g}"]
    totals, rows = product.log_bf(listed), []
    for label, test in zip(labels, tests, strict=True):
        side = f" ({SIDE_NAMES[test.record.side]})" if test.record.side else ""
        row = [label, fmt.statistic(test.record, 4) + side, fmt.count(test.record.n)]
        for own, total in zip(test.log_bf(listed), totals, strict=True):
            row += [fmt.log_value(own), fmt.log_value(total - own)]
        rows.append(row)
    studies = Grid(header, rows, "ll" + "r" * (len(header) - 2))

    size, n = curves.record.size, fmt.count(np.sum(curves.record.n))
    subject = f"{fmt.counted(size, 'study', 'studies')} combined (total n = {n})"
    others = (
        "'log BF10' is one study's at a fixed ω; 'all others' is the combined log "
        "BF10 with that study left out."
    )
    return summary_of(
        "Combined Bayes Factor Function",
        [("Studies", f"{size:,}", "Total n", n), *_setting(curves)],
        [_curve_grid(product, omegas), studies],
        [
            *_footer([*left_out, *notes], others, _READING, EVIDENCE.legend()),
            _sentence(subject, curves, product, quoted),
        ],
    )
