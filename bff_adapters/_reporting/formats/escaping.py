"""Keep text as text in each output format."""

import html
import re

_ASCII = str.maketrans(
    {"ω": "omega", "χ": "chi", "τ": "tau", "ν": "nu", "η": "eta", "²": "^2"}
    | {"±": "+/-", "√": "sqrt"}
)

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi "
    "rho varsigma sigma tau upsilon phi chi psi omega"
)
_LATEX = str.maketrans(
    {
        **{c: "\\" + c for c in "&%$#_{}"},
        **{
            chr(ord("α") + i): f"\\ensuremath{{\\{name}}}"
            for i, name in enumerate(_GREEK.split())
            if name != "-"
        },
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "²": r"\textsuperscript{2}",
        "Δ": r"\ensuremath{\Delta}",
        "≤": r"\ensuremath{\leq}",
        "≥": r"\ensuremath{\geq}",
        "±": r"\ensuremath{\pm}",
        "√": r"\ensuremath{\surd}",
        "−": r"\ensuremath{-}",
        "\n": " ",
    }
)
# Markup, the quotes, dashes and dots that pandoc would respell, and GitHub's :emoji:.
_MARKUP = re.compile(r"""[\\`*_\[\]{}<>|$@#~^&"']|(?<=-)-|(?<=\.)\.|:(?=[\w+-]+:)""")
# What would start a list, a definition or a table's caption.
_BLOCK_MARK = re.compile(r"^(?=[-+:%])|^\(?\w+(?=[.)](\s|$))|^[Tt]able(?=:)")
# Notebooks would typeset $y$ inside HTML, unless told not to.
NO_MATH = "tex2jax_ignore mathjax_ignore"


class UserText(str):
    """A label from the user, which is never respelled."""


def as_plain(text: str) -> str:
    """The library's own symbols in ASCII, which every terminal and log can take."""
    if isinstance(text, UserText):
        return " ".join(text.splitlines())
    text = re.sub(r"√([\w.]*\w)", r"√(\1)", text)
    return text.replace("χ²", "chi2").replace("η²", "eta2").translate(_ASCII)


def as_html(text: str) -> str:
    return html.escape(text, quote=False)


def as_latex(text: str) -> str:
    # After a row's \\, a leading [ or * would be read as its option.
    return re.sub(r"^(\s*)([\[*])", r"\1{\2}", text.translate(_LATEX))


def as_markdown(text: str) -> str:
    """For a cell, or within a line."""
    return _MARKUP.sub(r"\\\g<0>", " ".join(text.split()))


def as_markdown_paragraph(text: str) -> str:
    return _BLOCK_MARK.sub(r"\g<0>\\", as_markdown(text), count=1)


def as_csv(text: str) -> str:
    text = text.strip()
    # A spreadsheet would run these as formulas.
    if re.match(r"[=+@-]", text) and not re.fullmatch(r"[-+]?([\d.]+(e.\d+)?|inf)", text):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,"\r\n]', text) else text


def as_plot_label(text: str) -> str:
    # matplotlib reads $...$ as mathematics, and hides labels that start with _.
    if text.startswith("_"):
        text = f" {text}"
    return text.replace("$", r"\$")


def shortened(label: str, most: int = 34) -> str:
    """Keep both ends of a long label, where terms differ."""
    half = most // 2
    return label if len(label) <= most else f"{label[: half - 1]}…{label[-half:]}"
