"""A summary's content, and its layout as text, HTML, LaTeX and Markdown."""

import itertools
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..._construction import NotMadeByHand, assemble
from .escaping import (
    NO_MATH,
    UserText,
    as_html,
    as_latex,
    as_markdown,
    as_markdown_paragraph,
    as_plain,
)

_WIDTH = 78
_KEY = 13
_LABEL = 24
_GAP = "  "
# In points: the text of an article, and a character of a table in each size of type.
_LATEX_WIDTH = 345
_LATEX_SIZES = {r"\small": 4.7, r"\footnotesize": 4.3, r"\scriptsize": 4.0}


class Footnote(UserText):
    """A numbered paragraph, whose later lines are indented."""


class Grid(NamedTuple):
    """A table whose first column labels its rows; `align` has an l or r a column."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    align: str


@dataclass(frozen=True, init=False, repr=False)
class Summary(NotMadeByHand):
    """What ``summary()`` returns. Print it, or convert it for a document.

    In a notebook it shows as a table.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> summary = bfa.from_z(2.0, n=100).summary()
    >>> summary.as_text().splitlines()[0].strip()
    'Bayes Factor Function'
    >>> "<table" in summary.as_html(), "tabular" in summary.as_latex()
    (True, True)
    >>> summary.as_markdown().splitlines()[0]
    '**Bayes Factor Function**'
    """

    _title: str
    # Each line holds one or two (key, value) pairs, flattened.
    _facts: Sequence[Sequence[str]]
    _grids: Sequence[Grid]
    _paragraphs: Sequence[str]
    _example_call = "from_t(2.5, n=40).summary()"

    @property
    def _pairs(self) -> list[tuple[str, str]]:
        cells = [cell for fact in self._facts for cell in fact]
        return [(f"{k}:", v) for k, v in zip(cells[::2], cells[1::2], strict=True)]

    def as_text(self) -> str:
        """The summary as plain text, within 80 columns."""
        lines = [self._title.center(_WIDTH), "=" * _WIDTH]
        for fact in self._facts:
            lines += _text_fact([as_plain(part) for part in fact])
        for grid in self._grids:
            lines += _text_grid(grid)
        if self._facts:
            lines.append("=" * _WIDTH)
        for paragraph in self._paragraphs:
            hang = "    " if isinstance(paragraph, Footnote) else ""
            lines += _wrap(as_plain(paragraph), _WIDTH, hang)
        return "\n".join(line.rstrip() for line in lines)

    def as_html(self) -> str:
        """The summary as HTML, which takes its colours from the page around it."""
        parts = [f'<div class="{NO_MATH}" style="max-width:52em">']
        parts.append(
            '<table class="simpletable"><caption style="white-space:nowrap">'
            f"{as_html(self._title)}</caption>"
        )
        for fact in self._facts:
            span = ' colspan="3"' if len(fact) == 2 else ""
            cells = (
                _html_cell("th", key + ":", "l") + _html_cell("td", value, "l", span)
                for key, value in zip(fact[::2], fact[1::2], strict=True)
            )
            parts.append(f"<tr>{''.join(cells)}</tr>")
        parts.append("</table>")
        parts += map(html_grid, self._grids)
        parts += [f"<p>{as_html(paragraph)}</p>" for paragraph in self._paragraphs]
        return "\n".join([*parts, "</div>"])

    def as_latex(self) -> str:
        """The summary as LaTeX to paste into a document. It needs no packages."""
        facts = [rf"\textbf{{{as_latex(k)}}} & {as_latex(v)} \\" for k, v in self._pairs]
        head = [
            r"\begin{center}",
            rf"\textbf{{{as_latex(self._title)}}}\\*[0.5ex]",
            r"\begin{tabular}{lp{0.7\linewidth}}",
            r"\hline",
            *facts,
            r"\hline",
            r"\end{tabular}",
            r"\end{center}",
        ]
        parts = ["\n".join(head)] if facts else []
        parts += [latex_grid(block) for grid in self._grids for block in _blocks(grid)]
        parts += [rf"\noindent {as_latex(text)}" for text in self._paragraphs]
        return "\n\n".join(parts)

    def as_markdown(self) -> str:
        """The summary as Markdown with pipe tables, for Quarto, pandoc and Word."""
        grids = [Grid([], self._pairs, "ll"), *self._grids]
        return markdown_page(self._title, grids, self._paragraphs)

    def __repr__(self) -> str:
        return self.as_text()

    def _repr_html_(self) -> str:
        return self.as_html()


def summary_of(
    title: str,
    facts: Sequence[Sequence[str]],
    grids: Sequence[Grid],
    paragraphs: Sequence[str],
) -> Summary:
    return assemble(
        Summary, _title=title, _facts=facts, _grids=grids, _paragraphs=paragraphs
    )


def _wrap(text: str, width: int, hang: str = "") -> list[str]:
    # A number stays on the line of its name: textwrap does not break at a NUL.
    text = text.replace(" = ", "\0=\0")
    lines = textwrap.wrap(text, width, subsequent_indent=hang, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines] or [""]


def _text_fact(fact: list[str]) -> list[str]:
    pairs = [
        f"{key + ':':<{_KEY}}{value}"
        for key, value in zip(fact[::2], fact[1::2], strict=True)
    ]
    column = _WIDTH // 2 + 4
    if len(pairs) == 2 and len(pairs[0]) < column and column + len(pairs[1]) <= _WIDTH:
        return [pairs[0].ljust(column) + pairs[1]]
    return [line for pair in pairs for line in _wrap(pair, _WIDTH, " " * _KEY)]


def _widths(grid: Grid) -> list[int]:
    columns = zip(grid.header, *grid.rows, strict=True)
    widths = [
        max(len(line) for cell in column for line in as_plain(cell).split("\n"))
        for column in columns
    ]
    spare = _WIDTH - sum(widths[1:]) - len(_GAP) * len(widths[1:])
    return [max(1, min(widths[0], max(_LABEL, spare))), *widths[1:]]


def _blocks(grid: Grid) -> list[Grid]:
    """Split a wide table into stacked ones that repeat the labels."""
    widths = _widths(grid)
    groups, used = [[0]], widths[0]
    for i, width in enumerate(widths[1:], start=1):
        if used + len(_GAP) + width > _WIDTH:
            groups.append([0])
            used = widths[0]
        groups[-1].append(i)
        used += len(_GAP) + width
    return [
        Grid(
            [grid.header[i] for i in group],
            [[row[i] for i in group] for row in grid.rows],
            "".join(grid.align[i] for i in group),
        )
        for group in groups
    ]


def fits(grid: Grid) -> bool:
    """Whether the table fits the page without being split."""
    return len(_blocks(grid)) == 1


def _text_grid(grid: Grid, most_gap: int = 6) -> list[str]:
    lines = []
    for block in _blocks(grid):
        widths = _widths(block)
        spare = (_WIDTH - sum(widths)) // max(len(widths) - 1, 1)
        gap = " " * min(spare, most_gap)
        header = [as_plain(cell).split("\n") for cell in block.header]
        depth = max(map(len, header))
        header = [[""] * (depth - len(cell)) + cell for cell in header]
        body = [
            [_wrap(as_plain(row[0]), widths[0]), *([as_plain(c)] for c in row[1:])]
            for row in block.rows
        ]
        lines.append("=" * _WIDTH)
        for row in [header, *body]:
            for parts in itertools.zip_longest(*row, fillvalue=""):
                cells = zip(parts, widths, block.align, strict=True)
                lines.append(
                    gap.join(t.ljust(w) if a == "l" else t.rjust(w) for t, w, a in cells)
                )
            if row is header:
                lines.append("-" * _WIDTH)
    return lines


def plain_table(grid: Grid, footer: str) -> str:
    """With no rules, and only as wide as its cells."""
    lines = [line.rstrip() for line in _text_grid(grid, most_gap=2)]
    kept = [line for line in lines if line not in ("=" * _WIDTH, "-" * _WIDTH)]
    return "\n".join([*kept, *_wrap(as_plain(footer), _WIDTH)])


def _html_cell(tag: str, text: str, align: str, extra: str = "") -> str:
    style = f"text-align:{'left' if align == 'l' else 'right'};padding:0.2em 0.6em"
    return f'<{tag} style="{style}"{extra}>{as_html(text)}</{tag}>'


def html_grid(grid: Grid) -> str:
    def line(tag: str, row: Sequence[str]) -> str:
        cells = (_html_cell(tag, *pair) for pair in zip(row, grid.align, strict=True))
        return f"<tr>{''.join(cells)}</tr>"

    lines = [line("th", grid.header)] if grid.header else []
    lines += [line("td", row) for row in grid.rows]
    return "\n".join(['<table class="simpletable">', *lines, "</table>"])


def latex_size(rows: Sequence[Sequence[str]]) -> str:
    """The largest type, and the spacing, in which a table fits an article's page."""
    widths = [max(map(len, each)) for each in itertools.zip_longest(*rows, fillvalue="")]
    for size, character in _LATEX_SIZES.items():
        for gap in (6, 2.5):
            if sum(widths) * character + 2 * gap * len(widths) <= _LATEX_WIDTH:
                return size + r"\setlength{\tabcolsep}{2.5pt}" * (gap < 6)
    return r"\tiny\setlength{\tabcolsep}{1.5pt}"


def latex_grid(grid: Grid) -> str:
    def line(row: Sequence[str]) -> str:
        return " & ".join(map(as_latex, row)) + r" \\"

    rows = [[cell.rpartition("\n")[2] for cell in grid.header], *grid.rows]
    lines = [
        r"\begin{center}" + latex_size([row for row in rows if row]),
        rf"\begin{{tabular}}{{{grid.align}}}",
        r"\hline",
    ]
    if grid.header:
        cells = [cell.rpartition("\n") for cell in grid.header]
        if any(top for top, _, _ in cells):
            lines.append(line([top for top, _, _ in cells]))
        lines += [line([bottom for _, _, bottom in cells]), r"\hline"]
    lines += map(line, grid.rows)
    return "\n".join([*lines, r"\hline", r"\end{tabular}", r"\end{center}"])


def _markdown_grid(grid: Grid) -> str:
    # A pipe table must have a header, which pandoc leaves out if it is empty.
    header = grid.header or [""] * len(grid.align)
    rows = [list(map(as_markdown, row)) for row in (header, *grid.rows)]
    widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]

    def line(row: Sequence[str]) -> str:
        cells = zip(row, widths, grid.align, strict=True)
        padded = (t.ljust(w) if a == "l" else t.rjust(w) for t, w, a in cells)
        return f"| {' | '.join(padded)} |"

    # pandoc shares out a page's width by the lengths of these rules.
    rules = (
        ":".ljust(width + 2, "-") if align == "l" else ":".rjust(width + 2, "-")
        for width, align in zip(widths, grid.align, strict=True)
    )
    return "\n".join([line(rows[0]), f"|{'|'.join(rules)}|", *map(line, rows[1:])])


def markdown_page(title: str, grids: Sequence[Grid], paragraphs: Sequence[str]) -> str:
    parts = [f"**{as_markdown(title)}**"] if title.strip() else []
    parts += [_markdown_grid(grid) for grid in grids if grid.rows]
    parts += [as_markdown_paragraph(text) for text in paragraphs if text.strip()]
    return "\n\n".join(parts) + "\n"
