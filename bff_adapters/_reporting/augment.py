"""Add BFF columns to statsmodels' own summaries, and make their exports safe."""

import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from statsmodels.iolib.table import Cell

from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves
from .._errors import BFFError
from .._upstream import private
from . import escaping
from . import numbers as fmt
from .frame_summary import escape_exports

# Text that is safe as it stands in every format.
_PLAIN = re.compile(r"-?[\d.]+(e[-+]\d+)?|([A-Za-z0-9(][A-Za-z0-9 .:()\[\]/*+=-]*)?")


def augmented(
    summary: Any, skipped: int, tests: TestCurves, omegas: Omegas, footnote: Sequence[str]
) -> Any:
    """Edit a fresh `summary` in place. Its first `skipped` rows have no test."""
    columns = fmt.bf_columns(tests, omegas, "BF10({})", "omega")
    columns["peak BF10"] = fmt.odds_cells(tests.peak_log_bf)
    columns["peak omega"] = [
        tests.scale.text(omega) if height > 0 else ""
        for omega, height in zip(
            tests.peak_omega.tolist(), tests.peak_log_bf.tolist(), strict=True
        )
    ]
    columns = {name: [""] * skipped + cells for name, cells in columns.items()}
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


class _TextCell(Cell):
    """A cell that is escaped for each format; statsmodels does little of that."""

    def format(self, width: int, output_format: str = "txt", **options: Any) -> str:
        text = str(self.data)
        # as_csv renders through the text path, and marks itself only by `fmt`.
        if "csv" in (output_format, options.get("fmt")):
            return escaping.as_csv(text)
        if output_format.startswith("htm"):
            text = escaping.as_html(text)
            if "$" in text or "\\" in text:
                text = f'<span class="{escaping.NO_MATH}">{text}</span>'
        elif output_format in ("latex", "ltx"):
            text, options = escaping.as_latex(text), {**options, "replacements": {}}
        return Cell(text, self.datatype, self.row).format(width, output_format, **options)


def _extend_tables(
    summary: Any, columns: dict[str, list[str]], footnote: list[str]
) -> None:
    """The usual kind of summary, made of SimpleTables."""
    table = summary.tables[1]
    count = len(columns["peak BF10"])
    data_rows = sum(row.datatype != "header" for row in table)
    _require_layout([cell.data for cell in table[0]], data_rows, count)
    # After the confidence interval, which must not seem to belong to the peak.
    after = len(table[0])
    values = iter(zip(*columns.values(), strict=True))
    for row in table:
        # MNLogit's later equations would otherwise keep widths of their own.
        row.table = table
        if row.datatype == "header":
            row[after:after] = [Cell(name, "header", row) for name in columns]
            # Aligned unlike the names below it, it would split LaTeX's table in two.
            if row[0].data:
                row[0].datatype = "stub"
        else:
            row[after:after] = [
                Cell(text, 1, row) for text in next(values, [""] * len(columns))
            ]
    private(table, "_colwidths").clear()

    # The user's names stand in the first table and in the coefficients' first column.
    places = [(row, i) for row in summary.tables[0] for i in range(len(row))]
    for row, i in places + [(row, 0) for row in table]:
        if not _PLAIN.fullmatch(str(row[i].data).strip()):
            row[i] = _TextCell(row[i].data, row[i].datatype, row)
    private(summary.tables[0], "_colwidths").clear()

    # statsmodels prints this text as it is in every format, so it must be plain.
    text = "\n".join(textwrap.fill(paragraph, 78) for paragraph in footnote)
    text = re.sub(r"[&$\\{}^~#%_<>|]", " ", text.replace("p < ", "p below "))
    earlier = f"{summary.extra_txt}\n\n" if summary.extra_txt else ""
    summary.extra_txt = f"{earlier}Bayes factor functions:\n{text}"


def _extend_frames(
    summary: Any, columns: dict[str, list[str]], footnote: list[str]
) -> None:
    """The kind that MixedLM and PHReg give, made of DataFrames."""
    frame = summary.tables[1]
    _require_layout(frame.columns, len(frame), len(columns["peak BF10"]))
    after = len(frame.columns)
    for i, (name, texts) in enumerate(columns.items()):
        frame.insert(after + i, name, texts + [""] * (len(frame) - len(texts)))
    for paragraph in ["Bayes factor functions:", *footnote]:
        summary.add_text(paragraph)
    escape_exports(summary)
