"""The summaries of one test and of a combination."""

import math
from collections.abc import Sequence

import numpy as np

from ... import _digits as digits
from ..._columns import Array, Positions
from ..._curves.base import Curve
from ..._curves.combinations import Combination
from ..._curves.omegas import Omegas
from ..._curves.per_test import TestCurves
from ..._effects.estimators import estimator_on
from ..._effects.observed import Observed
from ..._record.pvalues import pvalues
from ..._record.record import SIDE_NAMES
from ..formats.document import Grid, Summary, summary_of
from ..formats.escaping import UserText
from ..sizes import CONVENTIONAL, fixed_sizes
from ..words import hypotheses, papers_scale, prose
from ..words import numbers as fmt
from ..words.effect_text import (
    chance_text,
    effect_cells,
    effect_text,
    interval_notes,
    interval_remarks,
    shown_effect,
)
from ..words.hypotheses import h1_of
from ..words.misfit import misfit_notes
from ..words.notes import footnotes, note_texts, shown_n
from ..words.vocabulary import EVIDENCE

# A longer table shows only its _STRONGEST rows.
_MOST_ROWS, _STRONGEST = 60, 20


def setting(
    curve: Curve, omega: float | None, h0: str = "", where: str = ""
) -> list[Sequence[str]]:
    """The lines that state H0, H1 and what omega is. `where` completes H1."""
    record, scale = curve.record, curve.scale
    name, own = scale.words.effect_name, hypotheses.own_h0(curve)
    if hypotheses.one_value(record.meaning.h0) is None:
        h0 = h0 or "each test's own"
    h0 = h0 or own or f"{name} = {hypotheses.null_text(scale)}"
    h1 = f"{name} {h1_of(curve).phrase(omega)}"
    h1 = f"a departure from H0, with {h1}" if own else h1
    prior = ["Prior", curve.prior._name]
    if np.any(curve.estimator.signed):
        prior += ["Alternative", prose.sides_of(record)]
    meaning = "; ".join(filter(None, [h1_of(curve).meaning, papers_scale.same_bf(curve)]))
    return [("H0", h0), ("H1", f"{h1}, {where}" if where else h1), prior, ("ω is", meaning)]


def _mapping(test: TestCurves) -> str:
    scale, unit = test.scale, test.tau2_at(1.0)
    factor = digits.number(unit) if unit >= 100 else f"{unit:.3g}"
    row = papers_scale.table_row(test)
    source = f"Johnson et al. 2023, Table 1: {row}" if row else "after Johnson et al. 2023"
    return f"{test.prior._scale_symbol} = {factor} {scale.words.formula} ({source})"


def listed(tests: TestCurves, omegas: Omegas | None) -> tuple[Positions, list[str]]:
    """The rows that a summary lists, and a note if that is not all of them."""
    record = tests.record
    if record.size <= _MOST_ROWS:
        return np.arange(record.size), []
    if omegas is None:
        order, what = np.lexsort((-tests.estimator.chi2, pvalues(record))), "smallest p"
    else:
        log_bf = omegas.log_bf_columns(tests)[:, 0]
        order, what = np.argsort(-log_bf, kind="stable"), "highest BF10"
    return order[:_STRONGEST], [
        f"Of {record.size:,} rows, these {_STRONGEST} have the {what}, so their effects "
        "tend to be overstated. to_frame() has them all."
    ]


def _curve_grid(curve: Curve, chosen: Array | None) -> Grid:
    """Only sizes that the user chose get an evidence word."""
    h1, fixed = h1_of(curve), fixed_sizes(curve)
    omegas = fixed.omegas if chosen is None else chosen
    factors, values = papers_scale.cohens_factors(curve), curve.log_bf(omegas)
    is_round = chosen is not None or not papers_scale.is_spread(curve)
    columns = {"": [f"Fixed {h1.row_name}"] * omegas.size}
    columns[h1.column] = [h1.cell(omega, is_round) for omega in omegas]
    if chosen is not None:
        words = [" for ".join(EVIDENCE.describe(v)) if v else "none" for v in values]
    else:
        words = [*[""] * (omegas.size - 3), *CONVENTIONAL]
    if curve.peak_log_bf > 0:
        columns[""].append("Peak (best case)")
        columns[h1.column].append(h1.cell(curve.peak_omega, False))
        omegas, values = np.r_[omegas, curve.peak_omega], np.r_[values, curve.peak_log_bf]
        words.append("")
    if papers_scale.is_spread(curve) and np.ptp(factors) < 1e-9:
        columns["Cohen's"] = [f"{omega * factors[0]:.3g}" for omega in omegas]
    columns["BF10"] = list(map(digits.odds, values))
    columns["log BF10"] = list(map(digits.number, values))
    if chosen is None and (not fixed.conventional or hypotheses.has_own_null(curve.scale)):
        return grid_of(columns)
    grid = grid_of(columns | {"Convention" if chosen is None else "Evidence": words})
    return grid._replace(align=grid.align[:-1] + "l")


def _conclusion(curve: Curve, chosen: Array | None) -> list[str]:
    if math.isnan(curve.peak_log_bf):
        return [prose.NO_STATISTIC]
    if chosen is None:
        advice = "For a verdict, state a size: summary(omega=...)."
        return [" ".join([prose.shape(curve), prose.READING, advice])]
    source = f"The evidence words are those of {EVIDENCE.name}."
    which = f"At ω = {digits.chosen(chosen[0])}, " if chosen.size > 1 else ""
    return [
        which + prose.verdict(curve, chosen[0]),
        " ".join([prose.READING, source]),
    ]


def _effect_lines(test: TestCurves) -> list[Sequence[str]]:
    own, cohen = test.estimator, papers_scale.cohens_scale(test)
    shown = list(dict.fromkeys([own.reported, own]))
    # For an F on 1 df, the paper's scale is Cohen's.
    if cohen and not np.isclose(papers_scale.cohens_factors(test)[0], 1):
        shown.append(estimator_on(cohen))
    effects = [each.observed() for each in shown]
    parts = list(map(effect_text, effects))
    if not parts[0]:
        return []
    parts += [chance_text(own.reported), *interval_remarks(test, effects[0])]
    return [("Effect", "; ".join(filter(None, parts)))]


def result_summary(test: TestCurves, chosen: Array | None) -> Summary:
    record = test.record
    name = (
        record.name if record.labels is None else f"{record.name}: {record.label_text(0)}"
    )
    if not math.isnan(shown_n(test)):
        name += f", n = {fmt.sample_size(record)}"
    facts: list[Sequence[str]] = [
        ("Test", name if record.labels is None else UserText(name))
    ]
    grids = []
    if not math.isnan(record.statistic):
        facts += [
            ("Result", f"{fmt.statistic(record)}, {digits.p_clause(pvalues(record))}"),
            *_effect_lines(test),
            *setting(test, None if chosen is None else chosen[0]),
            ("Mapping", _mapping(test)),
        ]
        grids.append(_curve_grid(test, chosen))
    paragraphs = [*_conclusion(test, chosen), *footnotes(note_texts(test))]
    return summary_of("Bayes Factor Function", facts, grids, paragraphs)


def effect_columns(observed: Observed) -> dict[str, list[str]]:
    """A table's effects and intervals, unless it has none."""
    effects, intervals = effect_cells(observed)
    heading = "\n".join((observed.scale.words.heading or observed.name).rsplit(" ", 1))
    return {heading: effects, "95% CI": intervals} if any(effects) else {}


def grid_of(columns: dict[str, list[str]]) -> Grid:
    rows = list(zip(*columns.values(), strict=True))
    return Grid(list(columns), rows, "l" + "r" * (len(columns) - 1))


def _study_grid(curve: Combination, rows: Positions, omega: float) -> Grid:
    studies = curve.studies.take(rows)
    tests = [studies.record.at(i) for i in range(rows.size)]
    columns: dict[str, list[str]] = {
        "Study": [UserText(studies.record.label_text(i)) for i in range(rows.size)]
    }
    effects = effect_columns(studies.estimator.reported.observed())
    columns |= effects or {"Statistic": list(map(fmt.statistic, tests))}
    if not np.all(np.isnan(shown_n(studies))):
        columns["n"] = [digits.count(test.n) for test in tests]
    if hypotheses.one_value(studies.record.side) is None:
        columns["H1"] = [SIDE_NAMES[test.side] for test in tests]
    others = curve.without_each(np.array([omega]))[rows, 0]
    size = h1_of(curve).heading(omega)
    columns[f"own BF10\nat {size}"] = fmt.odds_cells(studies.log_bf(omega))
    columns["combined\nwithout it"] = fmt.odds_cells(others)
    return grid_of(columns)


def combined_summary(curve: Combination, chosen: Array | None) -> Summary:
    studies, size = curve.studies, curve.record.size
    omega = float(f"{fixed_sizes(curve).omegas[-2]:.3g}") if chosen is None else chosen[0]
    rows, left_out = listed(studies, Omegas(omega))
    n = np.broadcast_to(shown_n(curve), size).sum()
    count = ["Results" if curve.repeated else "Studies", f"{size:,}"]
    count += [] if np.isnan(n) else ["Total n", digits.count(n)]
    facts = [count, ("Model", curve.effect_words)]
    shown, notes = shown_effect(curve), [note.text for note in curve.notes]
    listed_studies = studies.take(rows)
    if shown is not None:
        facts.append(("Effect", effect_text(shown)))
    elif chosen is not None:
        notes += misfit_notes(listed_studies, Omegas(omega))
    effects = listed_studies.estimator.reported.observed()
    notes += interval_notes(listed_studies, effects, with_p=False)
    facts += curve.facts(omega)
    facts += setting(
        curve, None if chosen is None else omega, hypotheses.combined_h0(curve), curve.h1
    )
    # Every study counts towards the result, so its caveats matter even if it is not listed.
    notes += [*left_out, *note_texts(studies)]
    return summary_of(
        "Combined Bayes Factor Function",
        facts,
        [_curve_grid(curve, chosen), _study_grid(curve, rows, omega)],
        [*_conclusion(curve, chosen), *footnotes(notes)],
    )
