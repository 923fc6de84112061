"""Summaries, and their agreement with frames and plots."""

import html
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support.display import HOSTILE, IN_LATEX, zone_edges

import bff_adapters as bfa


def words(summary):
    return " ".join(str(summary).split())


def test_one_number_in_text_frame_and_plot():
    result = bfa.from_t(2.5, n=40)
    row = result.to_frame().iloc[0]
    assert (row.peak_bf, row.peak_log_bf) == approx((6.7223, 1.90543), rel=1e-5)
    assert "Peak (best case) 0.310 6.72 1.905 Break-even" in words(result.summary())
    x, y = result.plot().lines[0].get_data()
    assert (x[y.argmax()], y.max()) == (approx(0.310, abs=5e-4), approx(1.90543, rel=1e-5))


def test_summary_content():
    text = words(bfa.from_chi2(12.65, df=6, n=707).summary())
    for part in ("chi2(6) = 12.65", "0.0489", "707", "multinomial", "Jeffreys", "0.0680"):
        assert part in text
    assert "0.2 1:538 -6.288 extreme for H0" in text
    assert re.findall(r"Fixed effect size (\S+)", text) == ["0.1", "0.2", "0.5", "0.8"]
    assert "at every effect size" in words(bfa.from_z(0.5, n=9).summary([0.3]))


@pytest.mark.parametrize(
    ("result", "letter", "marks"),
    [
        (bfa.from_t(2, n=50, effect_size="cohen"), "d", [0.2, 0.5, 0.8]),
        (bfa.from_chi2(2, df=3, n=20, effect_size="cohen"), "w", [0.1, 0.3, 0.5]),
        (bfa.from_r(0.3, n=50, effect_size="cohen"), "f", [0.1, 0.25, 0.4]),
    ],
)
def test_cohens_scale_reaches_every_display(result, letter, marks):
    text, ax = words(result.summary()), result.plot()
    assert list(map(float, re.findall(r"Fixed effect size (\S+)", text))) == marks
    posterior = result.posterior(0.3)
    for shown in (text, repr(result), ax.get_xlabel(), repr(posterior)):
        assert f"Cohen's {letter}" in shown
        assert "moment" in shown.lower()
    assert f"Cohen's {letter}" in posterior.plot().get_xlabel()
    assert zone_edges(ax) == approx([0, *marks])


def test_labels_stay_text():
    labels = [HOSTILE, "[ω] " + "long " * 30, "_hidden"]
    table = bfa.from_t(pd.Series([2.0, 1.0, 3.0], index=labels), n=30)
    for result in (table, bfa.combine(table), table[HOSTILE]):
        summary = result.summary(np.linspace(0.1, 1, 10))
        assert HOSTILE in summary.as_text()
        assert max(map(len, summary.as_text().splitlines())) <= 80
        assert html.escape(HOSTILE) in summary.as_html()
        assert "<b>" not in result._repr_html_()
        assert IN_LATEX in summary.as_latex()
    ax = table.plot()
    ax.figure.canvas.draw()
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert (legend[0], legend[2].strip()) == (r"<b>x_1 & \$y\$</b>", "_hidden")
