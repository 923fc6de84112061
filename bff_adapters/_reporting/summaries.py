"""The summaries of one test and of a combination."""

import math
from collections.abc import Sequence

import numpy as np

from .. import _digits as digits
from .._columns import Array
from .._curves.base import Curve
from .._curves.combinations import Combination
from .._curves.per_test import TestCurves
from .._record.pvalues import pvalues
from .._record.record import SIDE_NAMES, is_signed
from . import numbers as fmt
from . import prose
from .document import Grid, Summary, summary_of
from .escaping import UserText
from .notes import footnotes, note_texts
from .sizes import shown_sizes
from .vocabulary import EVIDENCE

# A longer table shows only its first _FIRST_ROWS rows.
_MOST_ROWS, _FIRST_ROWS = 60, 20


def setting(tests: TestCurves) -> list[Sequence[str]]:
    """The lines that say what omega is, and how it sets the prior."""
    scale, record = tests.scale, tests.record
    meaning = scale.words.meaning
    spread = tests.prior._scale_symbol
    mapping = f"{spread} from each test's {scale.basis.value}"
    if record.single and not math.isnan(record.statistic):
        unit = tests.tau2_at(1.0)
        mapping = f"{spread} = {digits.number(unit) if unit >= 100 else f'{unit:.3g}'}"
        mapping += f" {scale.formula}"
        meaning = "; ".join(filter(None, [meaning, scale.equivalent(tests.kernel)]))
    prior = ["Prior", tests.prior._name]
    if np.any(is_signed(record.family)):
        prior += ["Alternative", prose.sides_of(record)]
    return [
        ("ω is", meaning),
        prior,
        ("Mapping", f"{mapping} ({scale.source})"),
    ]


def listed(tests: TestCurves) -> tuple[list[TestCurves], list[str], list[str]]:
    """The tests that a summary lists, their labels, and a note on the rest."""
    record = tests.record
    count = record.size if record.size <= _MOST_ROWS else _FIRST_ROWS
    left_out = []
    if count < record.size:
        left_out.append(
            f"The first {count} of {record.size:,} rows are shown and "
            f"{record.size - count:,} left out; to_frame() has them all."
        )
    labels: list[str] = [UserText(record.label_text(i)) for i in range(count)]
    return [tests.at(i) for i in range(count)], labels, left_out


def _curve_grid(curve: Curve, chosen: Array | None) -> Grid:
    """Only sizes that the user chose get an evidence word."""
    omegas, rows = shown_sizes(curve) if chosen is None else chosen, []
    for omega, value in zip(omegas, curve.log_bf(omegas), strict=True):
        evidence = "" if math.isnan(value) else " for ".join(EVIDENCE.describe(value))
        numbers = digits.chosen(omega), digits.odds(value), digits.number(value)
        rows.append(["Fixed size", *numbers, "none" if value == 0 else evidence])
    if (height := curve.peak_log_bf) > 0:
        numbers = (
            curve.scale.text(curve.peak_omega),
            digits.odds(height),
            digits.number(height),
        )
        rows.append(["Peak (best case)", *numbers, ""])
    header = ["", curve.scale.words.symbol, "BF10", "log BF10", "Evidence"]
    width = 4 if chosen is None else 5
    return Grid(header[:width], [row[:width] for row in rows], "lrrrl"[:width])


def _conclusion(curve: Curve, chosen: Array | None) -> str:
    if math.isnan(curve.peak_log_bf):
        return prose.NO_STATISTIC
    parts = [prose.shape(curve), prose.READING]
    if curve.peak_log_bf > 0:
        parts.append(prose.PEAK)
    if chosen is None:
        return " ".join([*parts, "For a verdict, state a size: summary(omega=...)."])
    return " ".join([prose.verdict(curve, chosen[0]), *parts])


def _observed(test: TestCurves) -> str:
    """The sample's effect, with its sign where the scale has one."""
    if math.isnan(test.record.statistic):
        return ""
    scales = [test.scale.also_shown or test.scale]
    parts = [f"{s.words.symbol} = {s.text(s.observed_effect)}" for s in scales]
    return f"; observed {', '.join(parts)}"


def result_summary(test: TestCurves, chosen: Array | None) -> Summary:
    record = test.record
    name = (
        record.name if record.labels is None else f"{record.name}: {record.label_text(0)}"
    )
    if not math.isnan(record.n):
        name += f", n = {fmt.sample_size(record)}"
    result = f"{fmt.statistic(record)}, {digits.p_clause(pvalues(record))}{_observed(test)}"
    facts = [
        ("Test", name if record.labels is None else UserText(name)),
        ("Result", result),
        *setting(test),
    ]
    paragraphs = [_conclusion(test, chosen), *footnotes(note_texts(test.scale))]
    return summary_of(
        "Bayes Factor Function", facts, [_curve_grid(test, chosen)], paragraphs
    )


def combined_summary(
    curve: Combination, notes: Sequence[str], chosen: Array | None
) -> Summary:
    studies = curve.tests
    omegas = chosen
    if omegas is None:
        omegas = shown_sizes(curve)
        omegas = omegas[[omegas.size // 2]]
    tests, labels, left_out = listed(studies)

    counted = not np.all(np.isnan(studies.record.n))
    header = ["Study", "Statistic", "n"] if counted else ["Study", "Statistic"]
    for omega in map(digits.chosen, omegas):
        header += [f"log BF10\nat {omega}", f"all others\nat {omega}"]
    rows = []
    mixed = prose.shared_side(studies.record) is None
    for label, test, others in zip(labels, tests, curve.without_each(omegas), strict=False):
        side = f" ({SIDE_NAMES[test.record.side]})" if mixed else ""
        row = [label, fmt.statistic(test.record) + side]
        if counted:
            row.append(digits.count(test.record.n))
        for own, rest in zip(test.log_bf(omegas), others, strict=True):
            row += [digits.number(own), digits.number(rest)]
        rows.append(row)
    by_study = Grid(header, rows, "ll" + "r" * (len(header) - 2))

    size = studies.record.size
    n = np.broadcast_to(studies.record.n, size).sum()
    count = ["Studies", f"{size:,}"] + ([] if np.isnan(n) else ["Total n", digits.count(n)])
    legend = "'all others' is the combined log BF10 with that study left out."
    return summary_of(
        "Combined Bayes Factor Function",
        [count, ("Effect", curve.effect_words), *setting(studies)],
        [_curve_grid(curve, chosen), by_study],
        [_conclusion(curve, chosen), *footnotes([legend, *left_out, *notes])],
    )
