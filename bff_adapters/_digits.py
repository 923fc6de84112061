"""Numbers as text. Anything that can leave a double's range prints from its log."""

import math

_LOG_10 = math.log(10)
_ROUNDS_TO_ONE = math.log(1.005)
_SMALLEST_P = 1e-300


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
    return f"1:{text}" if log_bf < -_ROUNDS_TO_ONE else text


def number(value: float) -> str:
    """Three significant digits."""
    if not math.isfinite(value) or not value:
        return f"{value + 0.0:g}"
    return ("-" if value < 0 else "") + from_log(math.log(abs(value)))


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
    return f"< {_SMALLEST_P}" if p < _SMALLEST_P else f"{p:.3g}"


def p_clause(p: float) -> str:
    return f"p {'' if p < _SMALLEST_P else '= '}{pvalue(p)}"


def with_interval(value: float, low: float, high: float, ratios: bool) -> list[str]:
    """An estimate and its limits, with enough digits to tell them apart.

    They share their decimal places, unless they are `ratios`, which can differ tenfold.
    """
    # Rounding error must not decide whether 0.375 prints as 0.37 or as 0.38.
    value, low, high = numbers = [float(f"{x:.15g}") + 0.0 for x in (value, low, high)]
    largest = max((abs(each) for each in numbers if math.isfinite(each)), default=0.0)
    gaps = abs(low - value), abs(high - value)
    gap = min((each for each in gaps if 0 < each < math.inf), default=largest)

    def text(each: float) -> str:
        if not each or not math.isfinite(each):
            return f"{each:g}"
        power = math.floor(math.log10(abs(each) if ratios else largest))
        finest = gap * each / value if ratios and 0 < value < math.inf else gap
        usual = 2 - power if ratios else min(2 - power, 2)
        places = max(usual, 1 - math.floor(math.log10(finest or largest)))
        figures = min(places + power, 14)
        if not -5 < power < 7:
            return f"{each:.{figures}e}"
        return f"{each:.{max(figures - power, 0)}f}"

    return list(map(text, numbers))


def percent(chance: float) -> str:
    if chance < 1e-4:
        return "under 0.01%"
    return "over 99.9%" if chance > 0.999 else f"{100 * chance:.3g}%"
