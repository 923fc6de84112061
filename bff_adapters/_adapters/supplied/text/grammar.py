"""Parse one statistic as papers print it. Any text that is not understood is refused."""

import math
import re
from contextlib import suppress
from typing import NamedTuple

from ...._record.record import Family
from ..bare import R
from ..text_numbers import NUMBER, Number, Unreadable, decimal_mark, read_number
from .items import DF, Items, skip_punctuation
from .printed_estimates import Estimate, scan, the_estimate
from .stated_effects import StatedEffect, stated_effects
from .symbols import IS_DIFFERENCE, NAME, SYMBOLS, prepared
from .wording import known_cause, simplified

_HEAD = re.compile(
    NAME
    + r" ?(?:_?\((?P<round>[^()]*)\)|\[(?P<square>[^][]*)\]|_\{(?P<curly>[^{}]*)\}"
    + r"|(?P<bare>_?\d[\d.]*, ?_?\d[\d.]*|_\d[\d.]*)"
    # A subscript that copying has flattened. "r12", "Q1" and "f2" are not of this kind.
    + r"|(?:(?<=\bt)|(?<=\bt )|(?<=[χxigG^]2)|(?<=[χxigG^]2 ))(?P<flat>[1-9][\d.]*))?"
    + rf" ?(?P<relation>[=:<>≤≥≈~]+) ?(?P<value>{NUMBER})?"
)
_SCRIPTS_SWAPPED = re.compile(r"(χ|chi)(_\{[^{}]*\}|_\d+)(\^2|\^\{2\})")
_SQUARED_LOOKALIKE = re.compile(r"(?<![A-Za-z])(?:T|f)2 ?[(\[]")
# Subscripts that may name a variable or an analysis.
_LABELS = {Family.T: ("1", "2"), R: ("12", "13", "21", "23", "31", "32")}
_NOT_SIGNIFICANT = (">", Number(0.05, 0.0))
_EXAMPLE = 'Write it as in "t(24) = 2.1", "F(2, 82) = 4.05" or "chi2(2, N = 90) = 6.1"'


class _NoStatistic(Unreadable):
    """The text may still hold an estimate."""


class Report(NamedTuple):
    family: int
    statistic: Number
    dfs: tuple[Number, ...]
    n: float | None
    # The printed p-value and how it bounds the true one: "=", "<" or ">".
    pvalue: tuple[str, Number] | None
    one_tailed: bool
    effects: tuple[StatedEffect, ...] = ()
    # Whether the statistic had no sign, and took that of a stated decrease.
    signed_by_effect: bool = False
    # With no statistic printed, `statistic` is NaN and the estimate is to give it.
    estimate: Estimate | None = None


def parse(text: str) -> Report:
    """Raise `Unreadable` with the cause, unless `text` is exactly one test."""
    if _SQUARED_LOOKALIKE.search(text):
        raise Unreadable(
            "it may be Hotelling's T² or Cohen's f², with the square flattened; if the 2 "
            "is a label, remove it"
        )
    text = _SCRIPTS_SWAPPED.sub(r"\1\3\2", prepared(text))
    try:
        report = _parse_statistic(text)
    except _NoStatistic as error:
        text = simplified(text)
        estimates, rest = scan(text)
        complete = any(found.se or found.interval for found in estimates)
        if not complete and (cause := known_cause(text)):
            raise Unreadable(cause) from error
        if not estimates:
            raise
        return _parse_estimate(the_estimate(estimates), rest)
    # The statistic is enough, so an estimate that cannot be read is left out.
    with suppress(Unreadable):
        if estimates := scan(simplified(text))[0]:
            return report._replace(estimate=the_estimate(estimates))
    return report


def _parse_estimate(estimate: Estimate, rest: str) -> Report:
    items = Items()
    _read_tail(", " + rest, items, "beside the estimate")
    n, df = (items.fields.get(key) for key in ("n", "df"))
    return Report(
        Family.Z if df is None else Family.T,
        Number(math.nan, 0.0),
        () if df is None else (read_number(df),),
        None if n is None else read_number(n, count=True).value,
        _pvalue(items.fields),
        items.fields.get("tails") in ("one", "1"),
        estimate=estimate,
    )


def _parse_statistic(text: str) -> Report:
    items = Items()
    head = _find_head(text, items)
    before = stated_effects(items.named)
    if head["relation"] not in ("=", "==", ":", "≈"):
        raise Unreadable(
            "an inequality gives no value for the statistic; find the exact one"
        )
    if head["value"] is None:
        raise Unreadable(f"no number follows the equals sign. {_EXAMPLE}")
    family = _family(head)
    _read_tail(head.string[head.end() :], items)
    subscript = head["bare"] or head["flat"] or ""
    if subscript.lstrip("_") in _LABELS.get(family, ()):
        raise Unreadable("its subscript is ambiguous, a df or a label; put df in brackets")
    inside, n_token = _split_n(_inside(head).replace("_", "").strip())
    df_text = _df_text(inside, items, bool(IS_DIFFERENCE.search(head[0])))
    df_tokens = _split_dfs(df_text, family, decimal_mark(head["value"]))

    marks = {decimal_mark(token) for token in (head["value"], *df_tokens)} - {None}
    if len(marks) > 1:
        raise Unreadable(
            "it is ambiguous, mixing decimal points and commas; use one of them"
        )
    comma = {",": "decimal", ".": "thousands", None: None}[next(iter(marks), None)]
    # A wrong guess would scale the statistic by 1,000. So its comma is taken as decimal
    # only in an r, or if another number has a decimal comma.
    own = "decimal" if family == R or comma == "decimal" else None
    sizes = {
        read_number(t, comma, count=True).value
        for t in (n_token, items.fields.get("n"))
        if t
    }
    if len(sizes) > 1:
        raise Unreadable("it gives two different values of N")
    statistic = read_number(head["value"], own)
    rs = [effect.value.value for effect in before if effect.symbol == "r"]
    if family == Family.Z and any(abs(math.tanh(statistic.value) - r) < 0.01 for r in rs):
        raise Unreadable("its z may be Fisher's transform of r, not a test; remove one")
    effects = stated_effects(items.named)
    changes = [effect.change for effect in effects if effect.change]
    unsigned = family in (Family.Z, Family.T) and head["value"][0] not in "+-"
    negated = unsigned and statistic.value > 0 and max(changes, default=0) < 0
    return Report(
        family,
        statistic._replace(value=-statistic.value) if negated else statistic,
        tuple(read_number(token, comma) for token in df_tokens),
        next(iter(sizes), None),
        _pvalue(items.fields),
        items.fields.get("tails") in ("one", "1"),
        effects,
        negated,
    )


def _family(head: re.Match[str]) -> int:
    return next(code for code in SYMBOLS if head[f"family{code:d}"])


def _inside(head: re.Match[str]) -> str:
    return next(filter(None, head.group("round", "square", "curly", "bare", "flat")), "")


def _find_head(text: str, items: Items) -> re.Match[str]:
    """The statistic, with whatever precedes it put in `items`."""
    text = text.lstrip("([ ")
    first = _HEAD.match(text)
    rest: str | None = text
    while rest:
        head = _HEAD.match(rest)
        if head and _is_the_test(head, after_r=bool(first) and rest != text):
            _check_lead(items, after_r=bool(first))
            return head
        rest = items.take(rest)
    if not first:
        raise _NoStatistic(
            "it does not start with a z, t, chi2, F or r statistic, or with the name of an "
            f"estimate, such as b, MD, OR or HR. {_EXAMPLE}"
        )
    items.fields.clear()
    items.named.clear()
    return first


def _is_the_test(head: re.Match[str], after_r: bool) -> bool:
    """False for an r with no df, and for a Q or G with no df that follows an r."""
    family = _family(head)
    return bool(_inside(head)) or not (family == R or (after_r and family == Family.CHI2))


def _check_lead(items: Items, after_r: bool) -> None:
    """Refuse an n, df or p before the statistic that may belong to something else."""
    if "n" in items.fields:
        raise Unreadable(
            "an n before the statistic may be one group's; remove it, or put the total "
            "after the statistic"
        )
    has_df = any(key.startswith("df") for key in items.fields)
    if (after_r and items.fields) or (has_df and items.named):
        raise Unreadable("it holds more than one test; pass them as a list")


def _read_tail(text: str, items: Items, place: str = "after the statistic") -> None:
    if text[:1].isalnum() and not text.startswith(("p", "ns")):
        raise Unreadable(f"{text!r} follows the number with no space or comma")
    text = skip_punctuation(text)
    while text:
        rest = items.take(text)
        if rest is None and _HEAD.match(text):
            raise Unreadable("it holds more than one test; pass them as a list")
        if rest is None:
            raise Unreadable(
                f"{text!r} {place} is not a p-value or an effect size; "
                "remove it, or pass several tests as a list"
            )
        text = rest


def _df_text(inside: str, items: Items, difference: bool) -> str:
    """The df, from the one place that gives them."""
    fields = items.fields
    places = [inside, fields.get("df")]
    if "df1" in fields or "df2" in fields:
        if not ("df1" in fields and "df2" in fields):
            raise Unreadable(f"one of its two df is missing. {_EXAMPLE}")
        places.append(f"{fields['df1']}; {fields['df2']}")
    if difference and not inside:
        places.append(fields.get("df_change"))
    given = {place for place in places if place}
    if len(given) > 1:
        raise Unreadable("it gives the df twice")
    return next(iter(given), "")


def _pvalue(items: dict[str, str]) -> tuple[str, Number] | None:
    if "p" not in items:
        return _NOT_SIGNIFICANT if "ns" in items else None
    p = read_number(items["p"], "decimal")
    factor = 10.0 ** int(items.get("power", 0))
    relation = {"≤": "<", "≥": ">", "≈": "=", ":": "="}.get(
        items["relation"], items["relation"][0]
    )
    return relation, Number(p.value * factor, p.rounding * factor)


def _split_n(inside: str) -> tuple[str, str | None]:
    """Take "N = 90" out of the brackets."""
    match = re.fullmatch(rf"(.*?)[,; ]*\bn ?= ?({NUMBER})(?:[,;] ?(df.*))?", inside)
    if not match or (match[1] and match[3]):
        return inside, None
    return match[1] or match[3] or "", match[2]


def _split_dfs(inside: str, family: int, mark: str | None) -> list[str]:
    inside = re.sub(rf"\b(?:df[12]|{DF}) ?[=:] ?|^{DF} | ?{DF}$", "", inside)
    tokens = re.split(r" ?; ?| ?, | ,| ?/ ?| and ", inside) if inside else []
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
    allowed = {Family.Z: (0,), Family.F: (2,), R: (0, 1)}.get(family, (1,))
    if len(tokens) not in allowed:
        problem = "df are missing" if len(tokens) < allowed[0] else "df are too many"
        raise Unreadable(f"the {problem}: this statistic has {allowed[-1]}. {_EXAMPLE}")
    return tokens
