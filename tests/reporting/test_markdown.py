"""Summaries as Markdown, and our symbols in each format."""

import html
import re
import shutil
import subprocess

import pandas as pd
import pytest
import statsmodels.api as sm
from support import fitted, study

import bff_adapters as bfa
from bff_adapters._reporting.formats import escaping

NAME = "a|b *c* _d_ [e](f) <g> $h$ `i` \\| @j\n^k^ ~l~ &amp; 'm' -- {#n}"
ESCAPED = (
    r"a\|b \*c\* \_d\_ \[e\](f) \<g\> \$h\$ \`i\` \\\| \@j \^k\^ \~l\~ \&amp; \'m\' -\- "
    r"\{\#n\}"
)
KINDS = ["ours", "OLS", "MNLogit", "MixedLM", "side by side"]
needs_pandoc = pytest.mark.skipif(not shutil.which("pandoc"), reason="needs pandoc")


def summary_of(kind):
    if kind == "ours":
        return bfa.from_z(pd.Series([2.0, 1.0], [NAME, "z"]), n=50).summary(0.2)
    data = study()
    x = data[["x", "z"]].set_axis([NAME, "z"], axis=1)
    if kind == "side by side":
        return bfa.summary_col([sm.OLS(data.y, x).fit()], stars=True)
    y = data.grade if kind == "MNLogit" else data.y
    groups = [data.cluster] * (kind == "MixedLM")
    return bfa.augment_summary(fitted(getattr(sm, kind)(y, x, *groups)))


def pandoc(text, reader):
    command = ["pandoc", "-f", reader, "-t", "html", "--wrap=none"]
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8")
    return done.stdout


@pytest.mark.parametrize("kind", KINDS)
def test_names_are_escaped(kind):
    assert f"| {ESCAPED} " in summary_of(kind).as_markdown()


@needs_pandoc
@pytest.mark.parametrize("kind", KINDS)
def test_pandoc_reads_names_as_text(kind):
    for reader in ("markdown", "gfm"):
        page = pandoc(summary_of(kind).as_markdown(), reader)
        cells = map(html.unescape, re.findall("<td[^>]*>(.*?)</td>", page))
        assert NAME.replace("\n", " ") in cells
        assert not re.search("<(em|a|ul|ol|code|span|sup|sub|caption)[ >]", page)


@needs_pandoc
def test_a_note_stays_a_paragraph():
    notes = ["1. a", "(2) b", "iv) c", "- d", "+ e", ": f", "Table: g", "# h", "[1]: i"]
    text = "\n\n".join(["| a |\n|---|\n| b |", *map(escaping.as_markdown_paragraph, notes)])
    assert re.findall("<p>(.*)</p>", pandoc(text, "markdown")) == notes


def test_a_wide_table_is_not_split():
    omegas = [0.1 * i for i in range(1, 13)]
    text = bfa.from_z([2.0, 1.0], n=50).summary(omegas).as_markdown()
    assert len(re.findall(r"^\|:-", text, re.MULTILINE)) == 2


def test_symbols():
    assert escaping.as_plain("±0.5, √2, √(n/2).") == "+/-0.5, sqrt(2), sqrt(n/2)."
    assert escaping.as_latex("±√2") == r"\ensuremath{\pm}\ensuremath{\surd}2"
