"""Summaries, and their agreement with frames and plots."""

import html
import math
import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support.closed_form import z_giving, z_log_bf
from support.display import HOSTILE, IN_LATEX, fixed_sizes, words, zone_edges

import bff_adapters as bfa


def test_one_number_in_text_frame_and_plot():
    result = bfa.from_t(2.5, n=40)
    row = result.to_frame().iloc[0]
    assert (row.peak_bf, row.peak_log_bf) == approx((6.7223, 1.90543), rel=1e-5)
    assert "Peak (best case) +/-0.310 6.72 1.91" in words(result.summary())
    x, y = result.plot().lines[0].get_data()
    assert (x[y.argmax()], y.max()) == (approx(0.310, abs=5e-4), approx(1.90543, rel=1e-5))


def test_summary_content():
    text = words(bfa.from_chi2(12.65, df=6, n=707).summary(0.2))
    for part in ("chi2(6) = 12.65", "0.0489", "707", "Table 1", "Wagenmakers"):
        assert part in text
    assert "0.2 0.529 1:538 -6.29 extreme for H0" in text
    assert "BF01 = 538: extreme evidence for H0 over H1" in text
    assert "whatever size H1" in words(bfa.from_z(0.5, n=9).summary())


@pytest.mark.parametrize("n", [3, 40, 2e5, 1e12])
@pytest.mark.parametrize("z", [0.3, 3.1])
def test_no_verdict_and_telling_rows_without_omega(z, n):
    result = bfa.from_z(z, n=n)
    text = words(result.summary())
    assert not re.search("anecdotal|moderate|strong|extreme|odds", text)
    assert len(str(result.summary()).splitlines()) <= 24  # one screen
    values = result.bf(fixed_sizes(result))
    if z > 1:
        assert values.max() > result.peak_bf / 2
        assert f"out to +/-{result.breakeven_omega:#.3g}" in text or n < 5 or n > 1e9
    else:
        assert values.max() < 1
    assert fixed_sizes(result) == fixed_sizes(bfa.from_z(1.7, n=n))
    assert fixed_sizes(result)[-3:] == [0.2, 0.5, 0.8]


def test_a_far_break_even_is_left_out():
    result = bfa.from_t(12, n=100)
    assert result.breakeven_omega > 1e5
    assert "any plausible choice" in words(result.summary())


@pytest.mark.parametrize("r", [1, 3])
@pytest.mark.parametrize(
    "make",
    [
        lambda **options: bfa.from_f(4.05, df=3, df_denom=82, n=86, **options),
        lambda **options: bfa.from_chi2(12.65, df=6, n=707, **options),
    ],
)
def test_the_printed_conversion_gives_cohens_bf(make, r):
    result = make(prior=bfa.Moment(r))
    factor = float(re.search(r"Cohen's . = (\S+) omega", words(result.summary()))[1])
    cohen = result.with_options(effect_size="cohen")
    assert cohen.tau2(0.1 * factor) == approx(result.tau2(0.1), rel=0.01)


def test_descriptions_are_true():
    with pytest.warns(bfa.BFFWarning, match="repeated"):
        repeated = bfa.from_f(5.2, df=3, df_denom=57, n=20)
    text = words(repeated.with_options(effect_size="cohen").summary())
    assert "per subject" in text
    assert "Cohen's f" not in text
    frame = pd.DataFrame({"family": ["t", "F"], "statistic": 3, "df": [29, 2], "n": 30})
    assert "each test's own" in words(
        bfa.from_frame(frame.assign(df_denom=[None, 27])).summary()
    )
    text = words(bfa.combine(bfa.from_t([2.5, 2.1], n=40, alternative="less")).summary())
    assert "one-sided (less)" in text
    assert "Total n: 80" in text


@pytest.mark.parametrize(
    ("result", "letter", "marks"),
    [
        (bfa.from_t(2, n=50, effect_size="cohen"), "d", [0.2, 0.5, 0.8]),
        (bfa.from_chi2(7, df=3, n=30, effect_size="cohen"), "w", [0.1, 0.3, 0.5]),
        (bfa.from_r(0.3, n=50, effect_size="cohen"), "f", [0.1, 0.25, 0.4]),
    ],
)
def test_cohens_scale_reaches_every_display(result, letter, marks):
    text, ax = words(result.summary()), result.plot()
    assert fixed_sizes(result) == marks
    posterior = result.posterior(0.3)
    for shown in (text, repr(result), repr(posterior)):
        assert f"Cohen's {letter}" in shown
    assert ax.get_xlabel().startswith(f"Cohen's {letter} under")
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


@pytest.mark.parametrize("z", [1.1, 2, 2.05])
def test_a_peak_below_three_is_weak_at_best(z):
    peak = np.exp(z_log_bf(z, 50, np.linspace(0, 1, 1001)).max())
    text = words(bfa.from_z(z, n=50).summary())
    assert ("weak at best" in text) == ("data favour H1" not in text) == (peak < 3)


@pytest.mark.parametrize(
    ("bf", "shown"),
    [(9.996, "10.0"), (99.96, "100"), (9.996e7, "1.00e+08"), (9.99e7, "9.99e+07")],
)
def test_rounding_up_to_a_power_of_ten(bf, shown):
    assert f"= {shown} " in bfa.from_z(z_giving(bf, 50, 0.5), n=50).sentence(0.5)


def test_a_tables_row_of_ratios():
    ratio, se = 0.6, 0.2
    z = np.log(ratio) / se
    logs = z_log_bf(z, se**-2, np.log([2, 1.2, 1.9, 3]))
    table = bfa.from_estimate(pd.Series({"dose": ratio}), se, effect_size="ratio")

    def row(summary):
        line = next(x for x in str(summary).splitlines() if x.startswith("dose"))
        return list(map(float, re.sub(r"[][,]", "", line).split()[1:]))

    ends = ratio * np.exp([-1.96 * se, 1.96 * se])
    right = [ratio, *ends, z, math.erfc(-z / 2**0.5), np.exp(logs[0])]
    assert row(table.summary(2)) == approx(right, rel=5e-3)
    assert row(table.summary())[-3:] == approx(np.exp(logs[1:]), rel=5e-3)


def test_a_table_claims_no_n_for_a_row_that_has_none():
    table = bfa.collect([bfa.from_estimate(0.3, 0.1, n=400), bfa.from_estimate(0.2, 0.1)])
    assert "n = 400" not in str(table.summary(0.2))
