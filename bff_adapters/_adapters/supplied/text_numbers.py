"""Numbers as people type them: with any minus sign, grouping or decimal mark."""

import re
import unicodedata
from typing import NamedTuple

_MINUS = dict.fromkeys(map(ord, "−‐‑‒–—―﹣－"), "-")
_INVISIBLE = dict.fromkeys((0xAD, 0x200B, 0x200C, 0x200D, 0x2060, 0xFEFF))
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "₀₁₂₃₄₅₆₇₈₉"

# Anything that starts like a number; `read_number` decides whether it is one.
NUMBER = r"(?:[-+] ?)?[.,]?\d+(?:[.,']\d+| \d{3}(?![\d%]))*(?:e[-+]?\d+)?"
# A confidence level, in percent.
LEVEL = r"\d\d(?:\.\d+)?"
NOT_SIGNIFICANT = r"n\.? ?s\b\.?|no[nt][ -]?significant"


class Unreadable(ValueError):
    """Carries the cause, for the caller to put in a `BFFError` with the place."""


class Number(NamedTuple):
    value: float
    # Half a unit in the last printed place.
    rounding: float


def normalised(text: str, lower: bool = True) -> str:
    """Lower case, plain characters and single spaces; x² becomes x^2 and x₁ x_1."""
    text = text.translate(_INVISIBLE)
    if not text.isascii():
        # Left to NFKC, "2.5²" would become 2.52.
        text = re.sub(f"[{_RAISED}]+", r"^\g<0>", text)
        text = re.sub(f"(?<![{_LOWERED}],)(?<![{_LOWERED}])[{_LOWERED}]", r"_\g<0>", text)
        text = "".join(
            "?" if unicodedata.category(c) == "No" and c not in _RAISED + _LOWERED else c
            for c in text
        )
        text = unicodedata.normalize("NFKC", text).translate(_MINUS)
        text = text.replace("’", "'").replace("′", "'").replace("·", ".")
    return " ".join((text.lower() if lower else text).split())


def decimal_mark(token: str) -> str | None:
    """The decimal mark that `token` proves to be in use, if any."""
    marks = re.findall(r"[.,]", token)
    if not marks or (len(marks) > 1 and len(set(marks)) == 1):
        return None
    if marks == [","] and re.fullmatch(r"[-+ ]*[1-9]\d{0,2},\d{3}", token):
        return None
    return marks[-1]


def read_number(token: str, comma: str | None = None, count: bool = False) -> Number:
    """Read one normalised number, or raise `Unreadable`.

    "1,234" is ambiguous: `comma` says whether to take its comma as "decimal" or
    "thousands". A `count` is whole, so there the comma groups thousands.
    """
    match = re.fullmatch(r"([-+]?) ?([0-9.,' ]+?)(?:e([-+]?[0-9]{1,3}))?", token)
    if not match:
        raise Unreadable(f"{token!r} is not a number")
    sign, digits, exponent = match.groups()
    mark = decimal_mark(digits)
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", digits):
        if "," in digits and not count and comma is None:
            raise Unreadable(
                f"{token!r} is ambiguous: write {digits.replace(',', '')} or "
                f"{digits.replace(',', '.')}"
            )
        if "," in digits:
            mark = "," if comma == "decimal" and not count else None
        elif count and not exponent:
            if comma != "decimal":
                raise Unreadable(f"{token!r} is ambiguous: write it without the point")
            mark = None
    whole, fraction = digits.rsplit(mark, 1) if mark else (digits, "")
    grouped = re.fullmatch(r"\d*|[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*", whole)
    if not grouped or (mark and mark in whole) or not re.fullmatch(r"\d*", fraction):
        raise Unreadable(f"{token!r} is not a number")
    whole = re.sub(r"\D", "", whole)
    if not whole + fraction:
        raise Unreadable(f"{token!r} is not a number")
    power = int(exponent or 0)
    value = float(f"{sign}{whole or 0}.{fraction or 0}e{power}")
    return Number(value, float(f"0.5e{power - len(fraction)}"))
