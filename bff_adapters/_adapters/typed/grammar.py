"""Parse one statistic as papers print it. Any text that is not understood is refused."""

import re
from typing import NamedTuple

from ..._record.record import Family
from .bare import R
from .text_numbers import (
    NUMBER,
    Number,
    Unreadable,
    decimal_mark,
    normalised,
    read_number,
)

_PREFIX = r"(?:(?:welch|student|pearson|spearman|wald|paired|lr|mcnemar)(?:'s)? )?"
_SYMBOLS = {
    Family.CHI2: r"(?:χ|x|chi) ?(?:\^? ?(?:2|\{2\})|-? ?sq(?:uared?)?\.?)",
    Family.F: r"f(?: ?_?(?:[12]|change|\{[12]\})(?= ?[(\[]))?",
    Family.T: r"t(?:_?[12](?= ?[(\[]))?",
    Family.Z: r"z",
    R: r"r(?:_?(?:s|pb)|ho)?|ρ",
}
_HEAD = re.compile(
    _PREFIX
    + "(?:"
    + "|".join(f"(?P<family{code:d}>{symbol})" for code, symbol in _SYMBOLS.items())
    + r") ?(?:_?\((?P<round>[^()]*)\)|\[(?P<square>[^][]*)\]|_\{(?P<curly>[^{}]*)\}"
    + r"|(?P<bare>_?\d[\d.]*, ?_?\d[\d.]*|_\d[\d.]*))?"
    + rf" ?(?P<relation>[=:<>≤≥≈~]+) ?(?P<value>{NUMBER})?"
)
_RELATION = r"(?:<=|>=|[=<>≤≥≈])"
# The items that may follow the statistic. Only p, N, df and the tails are used.
_ITEM = re.compile(
    rf"p(?:[ -]?val(?:ue)?)? ?(?P<relation>{_RELATION}) ?(?P<p>{NUMBER})"
    r"(?: ?[x×*] ?10 ?\^? ?[({]?(?P<power>-\d{1,3})[)}]?)?"
    rf"|n ?= ?(?P<n>{NUMBER})"
    rf"|df ?= ?(?P<df>{NUMBER})"
    r"|(?P<tails>one|two|1|2)[ -]?(?:tailed|sided|tail)"
    r"|(?:p ?= ?)?n\.? ?s\b\.?"
    r"|(?:\d\d(?:\.\d+)? ?% ?)?ci ?[=:]? ?[\[(][-+\d.,; to]*[\])]"
    rf"|(?P<name>[^\W\d][\w'^{{}} .-]{{0,30}}?) ?{_RELATION} ?{NUMBER}%?"
    r"(?: ?\[[-+\d.,; ]*\])?"
)
_BETWEEN = re.compile(r"[ ,;()\[\]*†]*(?:\.(?!\d)[ )\]]*$)?")
_OTHER_TEST = re.compile(rf"(?:.* )?(?:{'|'.join(_SYMBOLS[f] for f in Family)}|df.*)")
_EXAMPLE = 'Write it as in "t(24) = 2.1", "F(2, 82) = 4.05" or "chi2(2, N = 90) = 6.1"'


class Report(NamedTuple):
    family: int
    statistic: Number
    dfs: tuple[Number, ...]
    n: float | None
    # The printed p-value and how it bounds the true one: "=", "<" or ">".
    pvalue: tuple[str, Number] | None
    one_tailed: bool


def parse(text: str) -> Report:
    """Raise `Unreadable` with the cause, unless `text` is exactly one test."""
    # Markdown and LaTeX around the symbols.
    text = re.sub(r"[$\\]|\*+(?=[^\W\d])|(?<=[^\W\d])\*+", "", normalised(text))
    head = _HEAD.match(text.lstrip("([ "))
    if not head:
        raise Unreadable(
            f"it does not start with a z, t, chi2, F or r statistic. {_EXAMPLE}"
        )
    if head["relation"] not in ("=", "==", ":", "≈"):
        raise Unreadable(
            "an inequality gives no value for the statistic; find the exact one"
        )
    if head["value"] is None:
        raise Unreadable(f"no number follows the equals sign. {_EXAMPLE}")
    family = next(code for code in _SYMBOLS if head[f"family{code:d}"])
    items = _tail(head.string[head.end() :])
    inside = head["round"] or head["square"] or head["curly"] or head["bare"] or ""
    if family == Family.T and inside in ("_1", "_2") and head["bare"]:
        raise Unreadable("its subscript is ambiguous, a df or a label; put df in brackets")
    inside, n_token = _split_n(inside.replace("_", "").strip())
    if items.get("df") and inside:
        raise Unreadable("it gives the df twice")
    df_tokens = _split_dfs(
        inside or items.get("df", ""), family, decimal_mark(head["value"])
    )

    marks = {decimal_mark(token) for token in (head["value"], *df_tokens)} - {None}
    if len(marks) > 1:
        raise Unreadable(
            "it is ambiguous, mixing decimal points and commas; use one of them"
        )
    comma = {",": "decimal", ".": "thousands", None: None}[next(iter(marks), None)]
    # A wrong guess here would scale the statistic by 1,000, so only commas vouch for it.
    own = "decimal" if family == R or comma == "decimal" else None
    sizes = {
        read_number(t, comma, count=True).value for t in (n_token, items.get("n")) if t
    }
    if len(sizes) > 1:
        raise Unreadable("it gives two different values of N")
    return Report(
        family,
        read_number(head["value"], own),
        tuple(read_number(token, comma) for token in df_tokens),
        next(iter(sizes), None),
        _pvalue(items),
        items.get("tails") in ("one", "1"),
    )


def _tail(text: str) -> dict[str, str]:
    """The named parts of what follows the statistic."""
    items: dict[str, str] = {}
    if text[:1].isalnum() and not text.startswith(("p", "ns")):
        raise Unreadable(f"{text!r} follows the number with no space or comma")
    while text := _BETWEEN.sub("", text, count=1):
        item = _ITEM.match(text)
        if re.match(_HEAD.pattern, text) and (
            not item or _OTHER_TEST.fullmatch(item["name"] or "")
        ):
            raise Unreadable("it holds more than one test; pass them as a list")
        if not item or _OTHER_TEST.fullmatch(item["name"] or ""):
            raise Unreadable(
                f"{text!r} after the statistic is not a p-value or an effect size; "
                "remove it, or pass several tests as a list"
            )
        for key, value in item.groupdict().items():
            if value and key != "name" and items.setdefault(key, value) != value:
                raise Unreadable("it is ambiguous, giving two values for p, N or df")
        text = text[item.end() :]
    return items


def _pvalue(items: dict[str, str]) -> tuple[str, Number] | None:
    if "p" not in items:
        return None
    p = read_number(items["p"], "decimal")
    factor = 10.0 ** int(items.get("power", 0))
    relation = {"≤": "<", "≥": ">", "≈": "="}.get(items["relation"], items["relation"][0])
    return relation, Number(p.value * factor, p.rounding * factor)


def _split_n(inside: str) -> tuple[str, str | None]:
    """Take "N = 90" out of the brackets."""
    match = re.fullmatch(rf"(.*?)[,; ]*\bn ?= ?({NUMBER})(?:[,;] ?(df.*))?", inside)
    if not match or (match[1] and match[3]):
        return inside, None
    return match[1] or match[3] or "", match[2]


def _split_dfs(inside: str, family: int, mark: str | None) -> list[str]:
    inside = re.sub(r"\bdf[12]? ?= ?", "", inside)
    tokens = re.split(r" ?; ?| ?, | ,|/", inside) if inside else []
    if family == Family.F and len(tokens) == 1:
        tokens = inside.split(",")
        if len(tokens) > 2:
            # "1,1,234" can only be 1 and 1,234 where commas are not decimal marks.
            cuts = [
                [",".join(tokens[:i]), ",".join(tokens[i:])] for i in range(1, len(tokens))
            ]
            whole = re.compile(r"[\d.]+|[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
            cuts = [cut for cut in cuts if all(map(whole.fullmatch, cut))]
            if len(cuts) != 1 or mark != ".":
                raise Unreadable(
                    f"the df {inside!r} are ambiguous; put a space after the comma that "
                    "separates them"
                )
            tokens = cuts[0]
    if family == Family.CHI2 and "," in inside:
        raise Unreadable(
            f"the df {inside!r} are ambiguous; write one df, and any sample size as N = ..."
        )
    allowed = {
        Family.Z: (0,),
        Family.T: (1,),
        Family.CHI2: (1,),
        Family.F: (2,),
        R: (0, 1),
    }[family]
    if len(tokens) not in allowed:
        problem = "df are missing" if len(tokens) < allowed[0] else "df are too many"
        raise Unreadable(f"the {problem}: this statistic has {allowed[-1]}. {_EXAMPLE}")
    return tokens
