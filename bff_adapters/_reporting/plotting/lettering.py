"""The words and numbers on a plot: what they say, how they are set, and where they wrap."""

import re
from functools import lru_cache

import numpy as np
from matplotlib import cbook
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from ... import _digits as digits
from ..._curves.base import Curve
from ..._curves.omegas import Omegas
from ..._maths.priors import PAPER_PRIOR
from ..._scales.scale import Scale
from ..formats.escaping import as_plot_label, shortened
from ..words.hypotheses import h1_of, has_own_null, null_text
from ..words.papers_scale import same_bf
from ..words.prose import sides_of

BF10 = "BF$_{10}$"
# A longer name is a paragraph, which no wrapping can fit.
LONGEST_NAME = 90
# A line breaks at a space outside brackets and equations; failing that, at any space,
# then between the parts of a term, and then anywhere.
_PIECES = (
    r"\s*(?:\([^()]*\)(?!\S)|\S+(?: = \S+)?)\s*",
    r"\s*\S+\s*",
    r".+?(?:[:_/,\]]+|(?=\[)|$)",
    r"\\\$|.",
)


def typeset(text: str) -> str:
    """Our own numbers, with true minus signs and powers of ten."""

    def power(match: re.Match[str]) -> str:
        leading = "" if match[1] == "1" else match[1] + r"{\times}"
        return f"{leading}10^{{{int(match[2])}}}"

    number = r"(\d[\d.]*)e([-+]\d+)"
    text = re.sub(
        r"10\^\((.*?)\)", lambda m: f"$10^{{{re.sub(number, power, m[1])}}}$", text
    )
    text = re.sub(number, lambda match: f"${power(match)}$", text)
    return re.sub(r"(?<![\w{])-(?=[\d$∞])", "−", re.sub(r"\binf\b", "∞", text))


def odds_text(log_bf: float) -> str:
    return typeset(digits.odds(log_bf))


def name_text(name: str) -> str:
    """A name from the user, which is never read as mathematics."""
    return as_plot_label(shortened(name, LONGEST_NAME))


def h1_words(curve: Curve, omega: float) -> str:
    return f"H$_1$: {curve.scale.words.effect_name} {typeset(h1_of(curve).phrase(omega))}"


def h1_in_full(curve: Curve, omega: float) -> str:
    return ", ".join([h1_words(curve, omega), *assumptions(curve)])


def bf_title(curve: Curve, omegas: Omegas) -> str:
    h1 = (
        "each row's own H$_1$" if omegas.by_label else h1_words(curve, float(omegas.values))
    )
    h0 = f" (H$_0$: {typeset(null_text(curve.scale))})" * has_own_null(curve.scale)
    return f"{BF10} for {h1}{h0}"


def assumptions(tests: Curve) -> list[str]:
    """What differs from a two-sided test on Cohen's scale, under the paper's prior."""
    sides = [sides_of(tests.record)] if np.any(tests.record.side) else []
    prior = [] if tests.prior == PAPER_PRIOR else [f"prior: {tests.prior._name}"]
    return [text for text in (*sides, *prior, same_bf(tests)) if text]


def effect_title(scale: Scale) -> str:
    """For an axis that shows the effect itself, and not its distance from H0's value."""
    name = scale.words.effect_name if has_own_null(scale) else scale.words.name
    return typeset(name[0].upper() + name[1:])


def points(size: float | str) -> float:
    """A font size such as "small", in points."""
    return FontProperties(size=size).get_size_in_points()


@lru_cache(maxsize=4096)
def _ems(line: str, font: FontProperties) -> float:
    math = cbook.is_math_text(line)
    line = line if math else line.replace(r"\$", "$")
    return text_to_path.get_text_width_height_descent(line, font, math)[0] / 10


def width_of(text: str, size: float) -> float:
    """In points, with a little to spare, since a screen's hinting widens small text."""
    font = FontProperties(size=10)
    return 1.04 * size * max(_ems(line, font) for line in text.split("\n"))


def wrapped(text: str, width: float, size: float) -> str:
    """In lines of at most `width` points."""

    def fits(part: str) -> bool:
        return width_of(part.rstrip(), size) <= width

    def pieces(part: str, level: int = 0) -> list[str]:
        if fits(part) or level == len(_PIECES) or (level > 1 and cbook.is_math_text(part)):
            return [part]
        parts = re.findall(_PIECES[level], part)
        return [piece for each in parts for piece in pieces(each, level + 1)]

    lines = []
    for paragraph in text.split("\n"):
        lines.append("")
        for piece in pieces(paragraph):
            if lines[-1] and not fits(lines[-1] + piece):
                lines.append("")
            lines[-1] += piece
    return "\n".join(line.rstrip() for line in lines)
