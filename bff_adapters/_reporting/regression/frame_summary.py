"""Safe exports for the statsmodels summaries that are made of DataFrames."""

import copy
import textwrap
from functools import partial
from typing import Any

import numpy as np

from ..formats import escaping
from ..formats.document import Grid, html_grid, latex_grid, markdown_page


def escape_exports(summary: Any) -> None:
    """This class has no hook for escaping and no CSV, so this one object gets its own."""
    summary.as_html = partial(_frames_as_html, summary)
    summary.as_latex = partial(_frames_as_latex, summary)
    summary.as_csv = partial(_frames_as_csv, summary)
    summary.as_markdown = partial(_frames_as_markdown, summary)


def with_wide_footnote(summary: Any) -> str:
    """statsmodels wraps it to the table, which for one model is a few words wide."""
    bare = copy.copy(summary)
    bare.extra_txt = []
    table = type(summary).as_text(bare)
    width = max(60, *map(len, table.splitlines()))
    return table + "\n".join(textwrap.fill(text, width) for text in summary.extra_txt)


def _grids(summary: Any) -> list[Grid]:
    grids = []
    digits = summary.settings[0]["float_format"]
    for frame, settings in zip(summary.tables, summary.settings, strict=True):
        rows = [
            [
                (digits % v if isinstance(v, float | np.floating) else str(v)).strip()
                for v in row
            ]
            for row in frame.itertuples(index=settings["index"], name=None)
        ]
        header = list(map(str, frame.columns))
        if settings["index"]:
            header.insert(0, "")
        align = "l" + settings["align"] * (len(header) - 1)
        grids.append(Grid(header if settings["header"] else [], rows, align))
    return grids


def _frames_as_html(summary: Any) -> str:
    notes = "<br/>\n".join(map(escaping.as_html, summary.extra_txt))
    parts = [*map(html_grid, _grids(summary)), notes]
    return "\n".join([f'<div class="{escaping.NO_MATH}">', *parts, "</div>"])


def _frames_as_latex(summary: Any, label: str = "") -> str:
    caption = rf"\caption{{{escaping.as_latex(summary.title or '')}}}\label{{{label}}}"
    # The notes stay inside the float, so that they move with their table.
    notes = "\n\n".join(map(escaping.as_latex, summary.extra_txt))
    grids = "\n".join(map(latex_grid, _grids(summary)))
    return f"\\begin{{table}}\n{caption}\n{grids}\n\\footnotesize\n{notes}\n\\end{{table}}"


def _frames_as_markdown(summary: Any) -> str:
    return markdown_page(summary.title or "", _grids(summary), summary.extra_txt)


def _frames_as_csv(summary: Any) -> str:
    rows = [row for grid in _grids(summary) for row in (grid.header, *grid.rows) if row]
    rows += [[text] for text in summary.extra_txt]
    return "\n".join(",".join(map(escaping.as_csv, row)) for row in rows)
