"""Put a row of Bayes factors under each coefficient of statsmodels' summary_col."""

import itertools
from collections.abc import Sequence
from functools import partial
from typing import Any

import pandas as pd

from ... import _digits as digits
from ..._curves.omegas import Omegas
from ..._curves.per_test import TestCurves
from ..._errors import BFFError
from ..formats import escaping
from ..words import numbers as fmt
from .frame_summary import escape_exports, with_wide_footnote


def _cells(tests: TestCurves, omegas: Omegas) -> dict[str, dict[float, str]]:
    """Each coefficient's BF10, by omega."""
    cells = {}
    for i, values in enumerate(omegas.log_bf_columns(tests)):
        pairs = zip(omegas.of(i).tolist(), fmt.odds_cells(values), strict=False)
        cells[str(tests.record.label(i))] = dict(pairs)
    return cells


def coefficient_rows(summary: Any) -> set[str]:
    """The names that have a row of standard errors, which has no name, below them."""
    pairs = itertools.pairwise(map(str, summary.tables[0].index))
    return {name for name, below in pairs if not below}


def with_bayes_factors(
    summary: Any,
    models: Sequence[tuple[TestCurves, Omegas] | None],
    footnote: Sequence[str],
) -> Any:
    """Edit a fresh `summary` in place. A column with no Bayes factors has None."""
    frame, cells = summary.tables[0], [_cells(*model) if model else {} for model in models]
    names = [str(name) for name in frame.index]
    if frame.shape[1] != len(models):
        raise BFFError(
            "This statsmodels version lays out summary_col in an unknown way. Use "
            "augment_summary, or upgrade bff_adapters."
        )
    stubs, rows = [], []
    for i, row in enumerate(frame.itertuples(index=False, name=None)):
        stubs.append(names[i])
        rows.append(list(row))
        # A row with no name holds the standard errors of the one above.
        if i and not names[i]:
            own = [model.get(names[i - 1], {}) for model in cells]
            for omega in dict.fromkeys(omega for each in own for omega in each):
                stubs.append(f"  BF10({digits.chosen(omega)})")
                rows.append([each.get(omega, "") for each in own])
    summary.tables[0] = pd.DataFrame(rows, index=stubs, columns=frame.columns)
    for paragraph in footnote:
        summary.add_text(escaping.as_plain(paragraph))
    escape_exports(summary)
    summary.as_text = partial(with_wide_footnote, summary)
    return summary
