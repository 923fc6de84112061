"""What papers print around a statistic: p, N, df, estimates, intervals and effect sizes."""

import re
from dataclasses import dataclass, field

from ...._record.record import Family
from ..text_numbers import NOT_SIGNIFICANT, NUMBER, Unreadable
from .symbols import CHI_SQUARED, NAME

_RELATION = r"(?:<=|>=|[=<>≤≥≈:])"
_TIMES_TEN = r" ?(?:[x×*]|times) ?10 ?\^? ?[({]?"
DF = r"(?:d\.? ?f\b\.?|dof|degrees? of freedom)"
# A level such as the 95 of "95% CI" is not a df.
_DF_VALUE = rf"{NUMBER}(?![\d.]* ?%|\d)"
_AND = r"(?: ?[,;/] ?| and )"
_LEVEL = r"\d\d(?:[.,]\d+)? ?%"
_BOUND = rf"(?:{NUMBER}%?|[-+]?(?:inf|∞))"
_RANGE = rf"{_BOUND}(?: ?[,;-] ?| to ){_BOUND}"
_BRACKETED = rf"(?:\[[-+\d.,; to]*\]|[\[(] ?{_RANGE} ?[\])])"
_INTERVAL = r"(?:bca |hdi|cr?i|c\.i\.|confidence interval)(?:ci)?"
# Estimates that are also printed with no equals sign.
_BARE_NAME = r"a?or|a?hr|i?rr|s?md|se|sd|b|β|beta|estimate|coef(?:ficient)?"
_LABEL = r"(?:[^\W\d]|[∆|]|1 ?- ?β)(?:[\w'^{} ./|\u0302-]|\([^\W\d]+\)){0,40}?"

# Tried in order. Each named group is a field of `Items`, except for name and value.
_ITEMS = tuple(
    map(
        re.compile,
        (
            rf"(?:p ?[=:]? ?)?(?P<ns>{NOT_SIGNIFICANT})",
            rf"p(?:[ -]?val(?:ue)?)? ?[=:]? ?(?P<relation>{_RELATION}) ?(?P<p>{NUMBER})"
            rf"(?:{_TIMES_TEN}(?P<power>-\d{{1,3}})[)}}]?)?",
            rf"n ?[=:] ?(?P<n>{NUMBER})",
            rf"(?:df ?_?(?:1|n(?:um)?)|num df) ?= ?(?P<df1>{NUMBER})",
            rf"(?:df ?_?(?:2|d(?:en(?:om)?)?)|den(?:om)? df) ?= ?(?P<df2>{NUMBER})",
            rf"(?:[δ∆]|delta ?){DF} ?= ?(?P<df_change>{NUMBER})",
            rf"{DF} ?[=:]? ?[(\[]?(?P<df>{_DF_VALUE}(?:{_AND}{_DF_VALUE})?)",
            rf"(?:on |with )?(?P<df>{NUMBER}(?:{_AND}{NUMBER})?) ?{DF}(?! ?[=:])",
            r"\d[\d,]* (?:stud(?:y|ies)|trials?|rcts?|participants|patients)\b",
            r"(?P<tails>one|two|1|2)[ -]?(?:tailed|sided|tail)",
            rf"(?:{_LEVEL}[ -]?)?{_INTERVAL}(?: ?_?\d\d ?%?(?= ?[=:\[(]))? ?[=:,]? ?"
            rf"(?P<interval>[\[(][-+\d.,; to]*[\])]|{_BRACKETED}|{_RANGE})",
            rf"(?:(?P<name>{_LABEL}) ?{_RELATION}|(?P<bare_name>{_BARE_NAME})(?= ))"
            rf" ?(?P<value>{NUMBER})"
            rf"(?:{_TIMES_TEN}-?\d{{1,3}}[)}}]?)?(?: ?(?:%|m?s\b(?! ?[=<>])))?"
            rf"(?: ?(?:±|\+/-) ?{NUMBER})?(?:,? ?{_BRACKETED}| \({NUMBER}\))?",
        ),
    )
)
_BETWEEN = re.compile(r"[ ,;()\[\]*†]*(?:\.(?!\d)[ )\]]*$)?")
# Names that can only be a second test, or its df. Cohen's f and Fisher's z are effects.
_OTHER_TEST = re.compile(
    rf"(?!(?:cohen|fisher)\S* )(?:.* )?(?:{CHI_SQUARED}|[tz]|f_?change|df.*)|.* f"
    r"(?<!'s f)(?<!cohen f)(?<!cohens f)(?<!size f)(?<!partial f)"
)
_ANY_TEST = re.compile(rf"(?:.* )?{NAME}")


@dataclass
class Items:
    """The text of each item found. `named` holds the others, such as b, SE and d."""

    fields: dict[str, str] = field(default_factory=dict)
    named: list[tuple[str, str]] = field(default_factory=list)

    def take(self, text: str) -> str | None:
        """Keep the item that starts `text` and return the rest; None if none does."""
        match = next(filter(None, (item.match(text) for item in _ITEMS)), None)
        if not match:
            return None
        found = {key: value for key, value in match.groupdict().items() if value}
        if "value" in found:
            name = found.get("name") or found["bare_name"]
            if _OTHER_TEST.fullmatch(name):
                return None
            self.named.append((name, found["value"]))
        elif "interval" in found:
            self.named.append(("ci", found["interval"]))
        else:
            self._keep(found)
        return skip_punctuation(text[match.end() :])

    def _keep(self, found: dict[str, str]) -> None:
        is_df = found.keys() & {"df", "df1", "df2"}
        if is_df and any(_may_have_df(name) for name, _ in self.named):
            raise Unreadable(
                "it is ambiguous, with two statistics that the df may belong to"
            )
        for key, value in found.items():
            if self.fields.setdefault(key, value) != value and key != "ns":
                raise Unreadable("it is ambiguous, giving two values for p, N or df")


def _may_have_df(name: str) -> bool:
    match = _ANY_TEST.fullmatch(name)
    return bool(match and (match[f"family{Family.CHI2:d}"] or name == "f"))


def skip_punctuation(text: str) -> str:
    return _BETWEEN.sub("", text, count=1)
