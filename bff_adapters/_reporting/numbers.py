"""Numbers as text. Anything that can leave a double's range prints from its log."""

import math

from .._columns import Array
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves
from .._record.record import SIDE_NAMES, Family, Record
from .._scales.scale import Scale

_LOG_10 = math.log(10)


def from_log(log_value: float) -> str:
    """exp(log_value) to three significant digits."""
    if log_value == -math.inf:
        return "0"
    if not math.isfinite(log_value):
        return str(log_value)
    power = log_value / _LOG_10
    if -4 <= power < 4.9999:
        value = math.exp(log_value)
        return f"{value:.0f}" if value >= 99.95 else f"{value:#.3g}"
    if abs(power) >= 1e9:
        return f"10^({power:.3g})"
    exponent = math.floor(power)
    mantissa = round(10 ** (power - exponent), 2)
    if mantissa == 10:
        mantissa, exponent = 1.0, exponent + 1
    return f"{mantissa:.2f}e{exponent:+03d}"


def odds(log_bf: float) -> str:
    """BF10, with odds for the null as 1:538."""
    text = from_log(abs(log_bf))
    return f"1:{text}" if log_bf < 0 and text != "1.00" else text


def number(value: float) -> str:
    """Three significant digits."""
    if not math.isfinite(value) or not value:
        return f"{value + 0.0:g}"
    return ("-" if value < 0 else "") + from_log(math.log(abs(value)))


def effect(omega: float, scale: Scale) -> str:
    """An effect size that was computed, not chosen. Near 1 it needs more digits."""
    gap = abs(omega - 1)
    if 1 in (scale.null, scale.bound) and 1e-12 < gap < 0.095:
        return f"{omega:.{1 - math.floor(math.log10(gap))}f}"
    return number(omega) if omega != scale.null else f"{omega:g}"


def chosen(omega: float) -> str:
    return f"{omega:.10g}" if abs(omega - 1) < 1e-3 else f"{omega:g}"


def count(value: float) -> str:
    """n or df: whole if it is, and to two decimals otherwise."""
    if math.isnan(value):
        return "unknown"
    return f"{value:.2f}".rstrip("0").rstrip(".")


def counted(size: int, one: str, many: str) -> str:
    """As in "1 study" and "1,200 studies"."""
    return f"{size:,} {one if size == 1 else many}"


def pvalue(p: float) -> str:
    return "< 1e-300" if p < 1e-300 else f"{p:.3g}"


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


def p_clause(p: float) -> str:
    text = pvalue(p)
    return f"p {text}" if text.startswith("<") else f"p = {text}"


def sample_size(test: Record) -> str:
    groups = test.group_sizes or ()
    if not 0 < len(groups) <= 4:
        return count(test.n)
    return f"{count(test.n)} ({' + '.join(map(count, groups))})"


def alternative(test: Record) -> str:
    return f"one-sided ({SIDE_NAMES[test.side]})" if test.side else "two-sided"


def odds_cells(log_bf: Array) -> list[str]:
    return ["" if math.isnan(value) else odds(value) for value in log_bf.tolist()]


def bf_columns(
    tests: TestCurves, omegas: Omegas, shared: str, own: str
) -> dict[str, list[str]]:
    """A column of BF10 for each shared omega, or a column of omega and one of BF10.

    `shared` is the template of a heading, and `own` heads the column of omega.
    """
    cells = list(map(odds_cells, omegas.log_bf_columns(tests).T))
    if omegas.by_label:
        sizes = ["" if math.isnan(w) else chosen(w) for w in omegas.values.tolist()]
        return {own: sizes, "BF10": cells[0]}
    return {shared.format(chosen(w)): c for w, c in zip(omegas.shared, cells, strict=True)}
