"""Rewrite the many wordings of an estimate as the few that `scan` knows."""

import re

from ..text_numbers import LEVEL, NUMBER

_PREFIX = r"(?:a|adj\.? ?|[cpsw])?"
_RATIO = rf"{_PREFIX}(?:or|hr|i?rr|pr)|smr|sir"
# The abbreviations that only repeat the word before them.
_ABBREVIATIONS = {
    "ratio|risk": _RATIO,
    "difference|coefficient|beta": rf"{_PREFIX}(?:md|rd)|[bβ]",
    "interval": "ci",
    "error": "se",
}
_INTERVAL = rf"(?:{LEVEL} ?% ?)?(?:ci|confidence interval)"
# Only "per" and "at" may take a decimal, so that an outcome cannot swallow the estimate.
_OUTCOME = (
    r"(?:(?:for|of|in|with) (?:\d+-)?[a-z]|(?:per|at) (?:\d+\.)?[a-z\d])"
    r"(?![a-z\d'/ -]*\b(?:log|ln\b|ratio))[a-z\d'/ -]*"
)
# In order. None may drop a word, such as "log", that changes what a number is.
_REWRITES = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        # "hazard ratio [HR]"
        *(
            (rf"\b({word}) ?[\[(](?:{short})[\])]", r"\1")
            for word, short in _ABBREVIATIONS.items()
        ),
        # "coefficient (OR)" is an odds ratio.
        (
            r"\b(?:(?:regression |beta |β[ -])?coef(?:ficient|f)?|beta|[bβ]|estimate)"
            rf" ?[\[(]({_RATIO})[\])]",
            r"\1",
        ),
        (r"(?<=\d) per ?cent (?=c)", "% "),
        (r"\bconfidence (?:limits|intervals)\b|(?<=%) ?(?:cl|cis)\b", " ci"),
        # "hazard ratio for death at 1 year, 0.72" and "HR per 10 mmHg 1.20 (...)"
        (
            rf"\b(ratio|relative risk|difference|a?[oh]r|a?i?rr) (?!\w+ (?:log|ln\b|ratio))"
            rf"{_OUTCOME}(?:(?:[,:]| was| =) (?=[-+]?\.?\d)| (?=-?\d*\.\d+ ?[,;(\[]))",
            r"\1 ",
        ),
        # "HR 0.72 per SD (95% CI ...)"
        (rf"(?<=\d) per (?!cent)[\w /-]+?(?=[,;]? [(\[]?{LEVEL}% ?ci)", ""),
        # A table's heading: "HR (95% CI): 0.72 (0.58-0.89)"
        (rf" ?[\[(]({_INTERVAL})[\])] ?[=:,]? ?({NUMBER}) ?(?=[\[(])", r" \2, \1 "),
        (
            rf"\b(ci[ :,\[(]+)(?:ll|lower) ?[=: ] ?({NUMBER})[,;] (?:ul|upper) ?[=: ] ?",
            r"\1\2 to ",
        ),
        (rf"\bllci ?= ?({NUMBER})[,;] ulci ?= ?", r"ci \1 to "),
        (r" {2,}", " "),
    )
]
_UNIT = re.compile(
    r"(?<=\d) ?(mm ?hg|kg/m\^?2|(?:[mμ]?g|[mμ]mol)/d?l|ml/min|[mk]?g|[cm]m|ml|kcal|bpm|ms"
    r"|(?:percentage )?points?|min|(?:second|minute|hour|day|week|month|year)s?)"
    r"(?= ?(?:[,;()\[\]]|to |\.?$))"
)
_HAS_UNITS = re.compile(r"diff|coef|slope|estimate|\b(?:[aw]?md|a?rd|b|β|beta)\b")
# Why a text that looks like an estimate is not read as one.
_CAUSES = {
    r"\b(?:log|ln)[ _(-]*(?:or|hr|rr|odds|hazard|risk)\b": (
        'it gives the log of a ratio; write it as in "b = 0.31, SE = 0.12"'
    ),
    r"\b(?:cri|credible|hdi|hpd|prediction interval|iqr|range)\b": (
        "its interval is not a confidence interval, so it gives no standard error"
    ),
    r"\d ?%(?![ -]?(?:c|bca)).*\b(?:ci|se|confidence)\b": (
        "it is in percentages; remove each % but the interval's level, and give omega in "
        "percentage points"
    ),
    r"±|\+/-": 'the number after ± may be an SE, an SD or a margin; write "SE = ..."',
    r"\d ?[x×*] ?10.*\b(?:ci|se)\b": "it has a power of ten; write it as in 3.1e-4",
    r"^\(?(?:cohen'?s? )?d ?=": "it gives Cohen's d but no test; use from_d",
}


def simplified(text: str) -> str:
    """`prepared` text without the words that add nothing to an estimate."""
    for pattern, plain in _REWRITES:
        text = pattern.sub(plain, text)
    # In "1.2 kg, SE 500 g" the units matter, and in "OR 2, 1-3 years" they show a range.
    units = {unit.removesuffix("s") for unit in _UNIT.findall(text)}
    if len(units) == 1 and _HAS_UNITS.search(text):
        text = _UNIT.sub("", text)
    return text


def known_cause(text: str) -> str | None:
    return next((why for sign, why in _CAUSES.items() if re.search(sign, text)), None)
