"""The summary of many tests, one row each."""

from collections.abc import Callable

import numpy as np

from .. import _digits as digits
from .._columns import Column
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves
from .._record.effects import INTERCEPTS
from .._record.pvalues import pvalues
from .._record.record import SIDE_NAMES, Record
from . import numbers as fmt
from . import prose
from .document import Grid, Summary, fits, summary_of
from .notes import footnotes, note_texts
from .sizes import detectable_size, is_plausible, sizes_around
from .summaries import listed, setting

Columns = dict[str, list[str]]
_EVEN = "break-\neven"


def _shared(column: Column, record: Record) -> Column:
    """The one value that all usable rows have, or None."""
    if not isinstance(column, np.ndarray):
        return column
    values = column[~np.isnan(record.statistic)]
    same = values.size and np.all((values == values[0]) | (values != values))
    return values[0] if same else None


def _grid_of(columns: Columns) -> Grid:
    rows = list(zip(*columns.values(), strict=True))
    return Grid(list(columns), rows, "l" + "r" * (len(columns) - 1))


def _default_omegas(curves: TestCurves, tests: list[TestCurves]) -> Omegas:
    """Sizes that the typical row can tell from none."""
    usable = [test for test in tests if not np.isnan(test.record.statistic)]
    slopes = [test for test in usable if test.record.measure not in INTERCEPTS] or usable
    typical = np.median([detectable_size(test) for test in slopes]) if slopes else np.nan
    return Omegas(sizes_around(curves.scale, float(typical))[:2])


def _estimate_columns(curves: TestCurves, tests: list[TestCurves]) -> Columns:
    scale = curves.scale
    usable = [test.record for test in tests if not np.isnan(test.record.statistic)]
    if not usable or any(np.isnan(test.se) for test in usable):
        return {}

    def cells(text: Callable[[float], str], values: list[float]) -> list[str]:
        return ["" if np.isnan(value) else text(value) for value in values]

    estimates = [test.record.estimate for test in tests]
    errors = cells(digits.number, [test.record.se for test in tests])
    if scale.logarithmic:
        ratios = cells(scale.text, scale.omega(estimates).tolist())
        return {scale.words.symbol.replace(" ", "\n", 1): ratios, "SE of\nlog": errors}
    return {"estimate": cells(digits.number, estimates), "SE": errors}


def _breakeven(test: TestCurves) -> str:
    if not test.peak_log_bf > 0:
        return ""
    omega = test.breakeven_omega
    return test.scale.text(omega) if is_plausible(test, omega) else "far"


def landmark_columns(tests: list[TestCurves]) -> Columns:
    """A curve that only falls has no peak to place."""
    rising = [test.peak_log_bf > 0 for test in tests]
    places = [test.scale.text(test.peak_omega) for test in tests]
    return {
        "peak\nBF10": fmt.odds_cells(np.array([test.peak_log_bf for test in tests])),
        "peak\nat": [place if up else "" for place, up in zip(places, rising, strict=True)],
    }


def table_summary(curves: TestCurves, chosen: Omegas | None) -> Summary:
    record, scale = curves.record, curves.scale
    tests, labels, left_out = listed(curves)
    records = [test.record for test in tests]
    names = [fmt.statistic_name(test) for test in records]
    kinds = {fmt.statistic_name(test) for test in records if not np.isnan(test.statistic)}
    n = _shared(record.n, record)

    estimates = _estimate_columns(curves, tests)
    columns: Columns = {"": labels, **estimates}
    if len(kinds) != 1:
        columns["test"] = names
    heading = kinds.pop() if len(kinds) == 1 else "value"
    columns[heading] = [fmt.statistic_value(test) for test in records]
    if n is None and scale.uses_n:
        columns["n"] = [digits.count(test.n) for test in records]
    if prose.shared_side(record) is None:
        columns["H1"] = [SIDE_NAMES[test.side] for test in records]
    columns["p"] = [digits.pvalue(pvalues(test)) for test in records]
    rows, omegas = np.arange(len(tests)), chosen or _default_omegas(curves, tests)
    fixed = fmt.bf_columns(
        curves.take(rows), omegas.take(rows), "BF10 at\n{}", "chosen\nsize"
    )
    columns |= {**fixed, **landmark_columns(tests), _EVEN: list(map(_breakeven, tests))}

    # Keep to one block, dropping first what the reader needs least.
    spare = [*list(fixed)[1:], _EVEN] if chosen is None else [_EVEN]
    if chosen is None and not scale.unit_free:
        spare = [*list(fixed)[1:], heading]
    elif estimates and "test" not in columns:
        spare.append(heading)
    for key in spare:
        if not fits(_grid_of(columns)):
            del columns[key]

    name = f"{_shared(record.name, record) or 'mixed'} ({record.size:,})"
    if heading not in columns:
        name += f", as {heading}"
    if n is not None and not np.isnan(n):
        name += f", n = {digits.count(n)}"
    reading = ["Sizes are values of ω.", prose.READING, prose.PEAK]
    if _EVEN in columns:
        reading.append("Above the break-even, the data favour no effect.")
    if chosen is None:
        example = "..." if scale.unit_free else "{label: size}"
        reading.append(f"To test sizes that matter to you: summary(omega={example}).")
    return summary_of(
        "Bayes Factor Functions",
        [("Tests", name), *setting(curves)],
        [_grid_of(columns)],
        [" ".join(reading), *footnotes([*left_out, *note_texts(scale)])],
    )
