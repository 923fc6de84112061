"""A test's numbers as text."""

import math

from ..._columns import Array
from ..._curves.omegas import Omegas
from ..._digits import chosen, count, number, odds
from ..._record.record import Family, Record


def statistic_name(test: Record) -> str:
    """As in "F(2, 82)"."""
    if math.isnan(test.statistic):
        return "none"
    if test.family == Family.F:
        return f"F({count(test.df)}, {count(test.df_denom)})"
    if test.family == Family.T:
        return f"t({count(test.df)})"
    return f"χ²({count(test.df)})" if test.family == Family.CHI2 else "z"


def statistic_value(test: Record) -> str:
    """To two decimals, as papers print it, unless that hides or swells it."""
    value = float(test.statistic)
    return f"{value:.2f}" if 0.1 <= abs(value) < 100 else number(value)


def statistic(test: Record) -> str:
    """As in "F(2, 82) = 4.05"."""
    if math.isnan(test.statistic):
        return "no statistic"
    return f"{statistic_name(test)} = {statistic_value(test)}"


def sample_size(test: Record) -> str:
    groups = test.group_sizes or ()
    if not 0 < len(groups) <= 4:
        return count(test.n)
    return f"{count(test.n)} ({' + '.join(map(count, groups))})"


def odds_cells(log_bf: Array) -> list[str]:
    # Most peaks are at 1.
    even = odds(0.0)
    return [even if v == 0 else "" if math.isnan(v) else odds(v) for v in log_bf.tolist()]


def bf_columns(
    log_bf: Array, omegas: Omegas, shared: str, own: str
) -> dict[str, list[str]]:
    """A column of BF10 for each shared omega, or a column of omega and one of BF10.

    `shared` is the template of a heading, and `own` heads the column of omega.
    """
    cells = list(map(odds_cells, log_bf.T))
    if omegas.by_label:
        sizes = ["" if math.isnan(w) else chosen(w) for w in omegas.values.tolist()]
        return {own: sizes, "BF10": cells[0]}
    return {shared.format(chosen(w)): c for w, c in zip(omegas.shared, cells, strict=True)}
