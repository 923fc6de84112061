"""Estimates as papers print them: "b = 0.31, SE = 0.12" or "OR = 1.36, 95% CI [...]"."""

import math
import re
from typing import NamedTuple

from ...._record.meaning import Measure
from ..text_numbers import LEVEL, Number, Unreadable, read_number

_NAMES = {
    Measure.COEFFICIENT: r"b|β|beta|(?:regression |beta |β[ -])?coef(?:ficient|f)?|slope",
    Measure.EFFECT: r"(?P<unnamed>estimate|est\.?)",
    Measure.STANDARDIZED_DIFFERENCE: r"smd|standardi[sz]ed mean difference",
    Measure.MEAN_DIFFERENCE: r"[aw]?md|m_?diff|(?:mean )?diff(?:erence)?",
    Measure.PROPORTION_DIFFERENCE: r"a?rd|risk difference",
    Measure.LOG_RATIO: r"exp\([bβ]\)",
    Measure.LOG_ODDS_RATIO: r"[ac]?or|odds[ -]ratio",
    Measure.LOG_HAZARD_RATIO: r"[acs]?hr|hazards?[ -]ratio",
    Measure.LOG_RISK_RATIO: r"a?rr|a?pr|risk ratio|relative risk|prevalence ratio",
    Measure.LOG_RATE_RATIO: r"a?irr|smr|sir|(?:incidence[ -])?rate ratio",
}
_NAME = "|".join(f"(?P<m{code:d}>{pattern})" for code, pattern in _NAMES.items())
# Words that leave an estimate what its name says. "Log" and "standardized" do not.
_QUALIFIER = (
    r"the|an?|(?:[a-z]+-|fully |multivariable )?adjusted|unadjusted|adj\.?|crude|pooled"
    r"|(?:multi|uni)varia(?:bl|t)e|summary|overall|combined|stratified|estimated|weighted"
    r"|absolute|between-group|treatment|subdistribution|cause-specific|unstandardi[sz]ed"
)
# Only where an item starts, so that "log OR" or "standardized b" is not taken for one.
_START = r"(?:^|(?<=[,;(\[])|(?<=[,;)\]] ))"
_WHOLE = r"(?![\d%]|[.,']\d| %| \d{3}| ?[x×*] ?10)"
_POINT = r"(?:[-+] ?)?(?:\d+\.\d+|\.\d+|\d+)(?:e[-+]?\d+)?"
_COMMA = r"(?:[-+] ?)?(?:\d+,\d+|\d+)"
# A comma before one, two or four digits, or after a lone 0, cannot group thousands.
_USES_COMMAS = re.compile(r"[=: ]-?(?:0,\d|\d+,(?:\d\d?|\d{4,})(?![\d.]))")
_SE = r"s\.? ?e\.?(?: ?_?[bβ]|\([bβ]\))?|std\.? ?err(?:or)?\.?|standard error"


def _pattern(number: str) -> re.Pattern[str]:
    span = rf"(?P<low>{number})(?: ?[,;:~-] ?| to )(?P<high>{number}){_WHOLE}"
    name = (
        rf"(?:(?P<level>{LEVEL}) ?%[ -]?)?(?:ci|c\.i\.?|confidence interval)"
        rf"(?: ?_?(?P<after>{LEVEL}) ?%?(?= ?[=:\[(]| -?\d))?(?: of| from)? ?[=:,]? ?"
    )
    return re.compile(
        rf"{_START}(?:(?:{_QUALIFIER}) ){{0,3}}(?:{_NAME})(?:[ _]?adj(?:usted)?)?"
        r"(?: ?[=:,] ?| of | was | )"
        rf"(?P<value>{number}){_WHOLE}"
        rf"|\b(?:{_SE}) ?[=: ] ?(?P<se>{number}){_WHOLE}"
        rf"|(?:(?P<named>(?<![\w.]){name})[\[(]?|(?<=\d)(?P<bare>,? ?[\[(]"
        # With no name or bracket, only a dash or "to" makes two numbers an interval.
        rf"|[,;] (?={number}(?: ?- ?| to )))) ?{span}"
    )


_TOKENS = {False: _pattern(_POINT), True: _pattern(_COMMA)}


class Estimate(NamedTuple):
    measure: Measure
    value: Number
    se: Number | None = None
    interval: tuple[Number, Number] | None = None
    # None if the text does not say.
    level: float | None = None
    # Whether `value` is a coefficient whose exponential the text calls a ratio.
    exponentiated: Measure | None = None
    # Whether the text only calls it an estimate, so that it may be a ratio.
    unnamed: bool = False


def measure_named(name: str) -> Measure:
    """What a normalised name such as "adjusted or" says an estimate is."""
    match = re.fullmatch(rf"(?:(?:{_QUALIFIER}) )*(?:{_NAME})", name)
    return next((code for code in _NAMES if match and match[f"m{code:d}"]), Measure.EFFECT)


def scan(text: str) -> tuple[list[Estimate], str]:
    """The estimates in a text, and what is left of it without them.

    Each standard error or interval goes with the estimate before it.
    """
    found: list[Estimate] = []
    commas = bool(_USES_COMMAS.search(text)) and not re.search(r"\d\.\d", text)
    rest, end, adjacent = [], 0, False
    for match in _TOKENS[commas].finditer(text):
        between = text[end : match.start()]
        # Anything else between them, such as another effect size, may own an interval.
        adjacent = (
            bool(found) and adjacent and not re.search(r"[=:]", _without_tests(between))
        )
        if match["value"]:
            measure = next(code for code in _NAMES if match[f"m{code:d}"])
            value = read_number(match["value"], "decimal")
            found.append(Estimate(measure, value, unnamed=bool(match["unnamed"])))
            adjacent = True
        elif not adjacent or (match["bare"] and between):
            continue
        elif (match["se"] and found[-1].se) or (match["low"] and found[-1].interval):
            raise Unreadable("it gives two standard errors or intervals for one estimate")
        elif match["se"]:
            found[-1] = found[-1]._replace(se=read_number(match["se"], "decimal"))
        else:
            low, high = (read_number(match[key], "decimal") for key in ("low", "high"))
            percent = match["level"] or match["after"]
            level = float(percent) / 100 if percent else None
            found[-1] = found[-1]._replace(interval=(low, high), level=level)
        rest.append(between)
        end = match.end()
    return found, ", ".join([*rest, text[end:]])


def _without_tests(text: str) -> str:
    return re.sub(r"\b(?:p|n|df|z|t ?\([^()]*\)) ?[=:]", "", text)


def the_estimate(estimates: list[Estimate]) -> Estimate:
    """Pick the estimate with an SE or interval. A second one may be its exponential."""
    first, *others = estimates
    if first.measure >= Measure.LOG_RATIO and others:
        first, others = others[0], [first, *others[1:]]
    if others:
        ratio = others[0]
        same = (
            len(others) == 1
            and first.measure < Measure.LOG_RATIO <= ratio.measure
            and ratio.value.value > 0
            and abs(math.log(ratio.value.value) - first.value.value)
            <= first.value.rounding + 1.1 * ratio.value.rounding / ratio.value.value
        )
        if same and (first.se or first.interval):
            return first._replace(exponentiated=ratio.measure)
        if same:
            first = ratio
        elif any(other.se or other.interval for other in others):
            raise Unreadable("it holds more than one estimate; pass them as a list")
    if first.measure >= Measure.LOG_RATIO and first.se:
        if not first.interval:
            raise Unreadable(
                "a ratio's SE may be its own or its log's; give the interval, or pass the "
                "log's SE to from_estimate"
            )
        return first._replace(se=None)
    if not (first.se or first.interval):
        raise Unreadable(
            "its estimate needs a standard error or a confidence interval, as in "
            '"b = 0.31, SE = 0.12" or "OR = 1.36, 95% CI [1.08, 1.71]"'
        )
    return first
