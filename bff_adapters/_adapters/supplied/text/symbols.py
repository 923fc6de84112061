"""The names that papers give to statistics, as patterns over `prepared` text."""

import re

from ...._record.record import Family
from ..bare import R
from ..text_numbers import normalised

_Q_PARTS = (
    r"w(?:ithin)?|b(?:et(?:ween)?)?|t(?:otal)?|m(?:odel)?|e(?:rror)?|res(?:idual)?|het"
)
# In lower case these are other things: Tukey's q, Hedges' g and Cohen's h.
_CAPITAL = re.compile(rf"(?<![A-Za-z])(Q(?=(?i:{_Q_PARTS})?(?![A-Za-z]))|[GH](?![A-Za-z]))")
_MARKUP = re.compile(
    r"[$\\]|\*+(?=[^\W\d])|(?<=[^\W\d])\*+|</?(?:i|b|em|strong)>|</su[bp]>", re.IGNORECASE
)

# Words that leave the statistic what its symbol says. Fisher's z and Dunnett's t do not.
_QUALIFIER = (
    r"welch|student|pearson|spearman|wald|lrt?|likelihood[ -]ratio|mcnemar|yates|cochran"
    r"|kruskal[ -]wallis|k-?w|friedman|bartlett|levene|log[ -]?rank|sobel|wilcoxon"
    r"|mann[ -]whitney|mantel[ -](?:haenszel|cox)|hosmer[ -]lemeshow|ljung[ -]box"
    r"|satorra[ -]bentler|s-?b|scaled|omnibus|overall|model|heterogeneity|anova"
    r"|(?:(?:un)?paired|independent|one|two)(?:[ -]samples?)?"
)
_DELTA = r"(?:[δ∆]|delta) ?"
_DIFFERENCE = r"diff(?:erence)?|change"
_SQUARED = r" ?(?:\^? ?(?:2|\{2\})|-? ?sq(?:uared?)?\.?)"
CHI_SQUARED = rf"(?:(?:χ|x|chi){_SQUARED}|(?:χ|chi)_(?:2(?!\d)|sq(?:uared?)?))"
IS_DIFFERENCE = re.compile(rf"{_DELTA}|{_DIFFERENCE}")


def _labelled(words: str) -> str:
    """An optional subscript or hyphenated word."""
    return rf"(?:[ _-]?(?:(?:{words})|\{{(?:{words})\}}))?"


SYMBOLS = {
    Family.CHI2: (
        rf"(?:{_DELTA})?(?:{CHI_SQUARED}|[gG]{_SQUARED})"
        + _labelled(rf"{_DIFFERENCE}|lr|wald|s-?b|trend")
        + rf"|Q{_labelled(_Q_PARTS)}|G|H|wald|lrt?"
    ),
    Family.F: rf"(?:{_DELTA})?f(?: ?_?(?:[12]|\{{[12]\}})(?= ?[(\[]))?"
    + _labelled(rf"{_DIFFERENCE}|inc|welch"),
    Family.T: r"t(?:_?[12](?= ?[(\[]))?" + _labelled("welch|paired|obs"),
    Family.Z: r"z" + _labelled("obs"),
    R: r"r(?:_?(?:s|pb)|ho)?|ρ",
}
# A whole name, with its symbol in the group "family<code>".
NAME = (
    rf"(?:(?:{_QUALIFIER})(?:'s?)?(?: test)?[:,]? ){{0,2}}?(?:"
    + "|".join(f"(?P<family{code:d}>{symbol})" for code, symbol in SYMBOLS.items())
    + r")(?:[ -](?:value|stat(?:istic)?|score|ratio|test))?"
)


def prepared(text: str) -> str:
    """Normalised, without Markdown, HTML or LaTeX; a lone Q, G or H stays a capital."""
    text = normalised(text, lower=False).replace("<sup>", "^").replace("<sub>", "_")
    text = re.sub(r"\\(?:text(?:it|rm)?|math(?:it|rm)|emph)\{([^{}]*)\}", r"\1", text)
    parts = _CAPITAL.split(_MARKUP.sub("", text))
    return "".join(part if i % 2 else part.lower() for i, part in enumerate(parts))
