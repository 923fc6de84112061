"""Add BFF columns to statsmodels' own summaries, and make their exports safe."""

import copy
import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from statsmodels.iolib.table import Cell

from ..._columns import Array, Positions
from ..._curves.omegas import Omegas
from ..._curves.per_test import TestCurves
from ..._errors import BFFError
from ..._upstream import private
from ..formats import escaping
from ..formats.document import Grid, latex_size, markdown_page
from ..words import numbers as fmt
from .frame_summary import escape_exports

# Text that is safe as it stands in every format.
_PLAIN = re.compile(r"-?[\d.]+(e[-+]\d+)?|([A-Za-z0-9(][A-Za-z0-9 .:()\[\]/*+=-]*)?")
# Up to 78 characters, ending with a word if one fits. textwrap is far slower.
_LINE = re.compile(r"\S.{0,77}(?<=\S)(?!\S)|\S{78}", re.ASCII)


def bff_columns(
    tests: TestCurves, omegas: Omegas, log_bf: Array, peak: bool
) -> dict[str, list[str]]:
    columns = fmt.bf_columns(log_bf, omegas, "BF10({})", "omega")
    if peak:
        peaks = zip(tests.peak_omega.tolist(), tests.peak_log_bf.tolist(), strict=True)
        columns["peak BF10"] = fmt.odds_cells(tests.peak_log_bf)
        columns["peak omega"] = [
            tests.scale.axis.text(omega) if height > 0 else "" for omega, height in peaks
        ]
    return columns


def augmented(
    summary: Any, rows: Positions, columns: dict[str, list[str]], footnote: Sequence[str]
) -> Any:
    """Edit a fresh `summary` in place. `rows` says where the columns' cells go."""
    cells = np.full((len(columns), rows.max(initial=-1) + 1), "", dtype=object)
    cells[:, rows] = list(columns.values())
    columns = dict(zip(columns, cells.tolist(), strict=True))
    paragraphs = [escaping.as_plain(paragraph) for paragraph in footnote]
    if hasattr(summary, "add_df"):
        _extend_frames(summary, columns, paragraphs)
    else:
        _extend_tables(summary, columns, paragraphs)
    return summary


def _require_layout(headers: Iterable[object], rows: int, tests: int) -> None:
    places = [i for i, text in enumerate(headers) if str(text).startswith("P>|")]
    if len(places) != 1 or rows < tests:
        raise BFFError(
            "This statsmodels version lays out its summary in an unknown way. Use "
            "coefficients(fit).summary(), or upgrade bff_adapters."
        )


def _html_text(text: str) -> str:
    text = escaping.as_html(text)
    if "$" in text or "\\" in text:
        return f'<span class="{escaping.NO_MATH}">{text}</span>'
    return text


class _TextCell(Cell):
    """A cell that is escaped for each format; statsmodels does little of that."""

    def format(self, width: int, output_format: str = "txt", **options: Any) -> str:
        text = str(self.data)
        # as_csv renders through the text path, and marks itself only by `fmt`.
        if "csv" in (output_format, options.get("fmt")):
            return escaping.as_csv(text)
        if output_format.startswith("htm"):
            text = _html_text(text)
        elif output_format in ("latex", "ltx"):
            text, options = escaping.as_latex(text), {**options, "replacements": {}}
        return Cell(text, self.datatype, self.row).format(width, output_format, **options)


def _extend_tables(
    summary: Any, columns: dict[str, list[str]], footnote: list[str]
) -> None:
    """The usual kind of summary, made of SimpleTables."""
    table = summary.tables[1]
    count = max(map(len, columns.values()))
    data_rows = sum(row.datatype != "header" for row in table)
    _require_layout([cell.data for cell in table[0]], data_rows, count)
    # After the confidence interval, which must not seem to belong to the peak.
    values, blanks = zip(*columns.values(), strict=True), [""] * len(columns)
    for row in table:
        # MNLogit's later equations would otherwise keep widths of their own.
        row.table = table
        if row.datatype == "header":
            row.extend(Cell(name, "header", row) for name in columns)
            # Aligned unlike the names below it, it would split LaTeX's table in two.
            if row[0].data:
                row[0].datatype = "stub"
        else:
            for text in next(values, blanks):
                row.append(Cell(text, 1, row))
    private(table, "_colwidths").clear()

    # The user's names stand in the first table and in the coefficients' first column.
    places = [(row, i) for row in summary.tables[0] for i in range(len(row))]
    for row, i in places + [(row, 0) for row in table]:
        if not _PLAIN.fullmatch(str(row[i].data).strip()):
            row[i] = _TextCell(row[i].data, row[i].datatype, row)
    private(summary.tables[0], "_colwidths").clear()

    paragraphs = (" ".join(each.splitlines()) for each in footnote)
    text = "\n".join(line for each in paragraphs for line in _LINE.findall(each))
    earlier = f"{summary.extra_txt}\n\n" if summary.extra_txt else ""
    summary.extra_txt = f"{earlier}Bayes factor functions:\n{text}"
    summary.as_html = partial(_with_escaped_notes, summary, "as_html", _html_text)
    summary.as_latex = partial(_tables_as_latex, summary, text, footnote)
    summary.as_csv = partial(_with_escaped_notes, summary, "as_csv", escaping.as_csv)
    summary.as_markdown = partial(_tables_as_markdown, summary)


def _with_escaped_notes(summary: Any, export: str, escape: Callable[[str], str]) -> str:
    """statsmodels prints its notes as they are in every format."""
    safe = copy.copy(summary)
    safe.extra_txt = "\n".join(map(escape, (summary.extra_txt or "").splitlines()))
    return getattr(type(summary), export)(safe)


def _tables_as_latex(summary: Any, wrapped: str, footnote: list[str]) -> str:
    """In type that fits a page, and with the notes left for LaTeX to wrap."""
    own = copy.copy(summary)
    own.extra_txt = (summary.extra_txt or "").replace(wrapped, "\n".join(footnote))
    latex = _with_escaped_notes(own, "as_latex", escaping.as_latex)
    latex = re.sub(r"\\textbf{peak (\w+)}", r"\\textbf{\\shortstack{peak\\\\\1}}", latex)
    # Names are bold, and so wider.
    rows = [
        [str(cell.data).strip().removeprefix("peak ") for cell in row]
        for row in summary.tables[1]
    ]
    size = latex_size([[row[0] + " " * (len(row[0]) // 3), *row[1:]] for row in rows])
    return latex.replace(r"\begin{center}", r"\begin{center}" + size, 1)


def _tables_as_markdown(summary: Any) -> str:
    grids = []
    for table in summary.tables:
        width = max(map(len, table))
        rows = [[str(c.data) for c in row] + [""] * (width - len(row)) for row in table]
        if table[0].datatype == "header":
            grids.append(Grid(rows[0], rows[1:], "l".ljust(width, "r")))
        else:
            grids.append(Grid([], rows, ("lr" * width)[:width]))
    paragraphs = re.split(r"\n\n|\n(?=\[\d+\] )", summary.extra_txt or "")
    return markdown_page(summary.tables[0].title or "", grids, paragraphs)


def _extend_frames(
    summary: Any, columns: dict[str, list[str]], footnote: list[str]
) -> None:
    """The kind that MixedLM and PHReg give, made of DataFrames."""
    frame = summary.tables[1]
    _require_layout(frame.columns, len(frame), max(map(len, columns.values())))
    after = len(frame.columns)
    for i, (name, texts) in enumerate(columns.items()):
        frame.insert(after + i, name, texts + [""] * (len(frame) - len(texts)))
    for paragraph in ["Bayes factor functions:", *footnote]:
        summary.add_text(paragraph)
    escape_exports(summary)
