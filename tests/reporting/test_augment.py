"""statsmodels summaries with Bayes factor columns."""

import csv
import html
import io
import pickle
import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from pytest import approx
from support import fitted, study, upstream
from support.display import HOSTILE, IN_LATEX
from test_contract import VETTED, fit_model

import bff_adapters as bfa
from bff_adapters._maths import noncentral
from bff_adapters._reporting.words import misfit


def as_odds(text):
    return 1 / float(text[2:]) if text.startswith("1:") else float(text)


@pytest.mark.slow
@pytest.mark.parametrize("name", VETTED)
def test_augmented_rows_line_up(name):
    fit = fit_model(name)
    summary, table = bfa.augment_summary(fit, omega=[0.2, 0.5]), bfa.coefficients(fit)
    with upstream():
        assert type(summary) is type(fit.summary())
    rows = [
        [cell.strip() for cell in row] for row in csv.reader(io.StringIO(summary.as_csv()))
    ]
    header = next(row for row in rows if "BF10(0.2)" in row)
    first = header.index("BF10(0.2)")
    assert header[first - 1].endswith("]")
    p = next(i for i, name in enumerate(header) if name.startswith("P>|"))
    body = [row for row in rows if len(row) == len(header) and "BF10(0.2)" not in row]
    body = [row for row in body if row[first]]
    slopes = [table[x] for x in table.labels if not re.search("(?i)intercept|const", x)]
    for row, test in zip(body, slopes, strict=True):
        assert float(row[p]) == approx(test.pvalue, abs=6e-4)
        expected = [*test.bf([0.2, 0.5]), test.peak_bf, test.peak_omega]
        assert list(map(as_odds, [c or "0" for c in row[first : first + 4]])) == approx(
            expected, rel=0.05
        )
    lines = [
        x
        for x in summary.as_text().split("Bayes factor functions")[0].splitlines()
        if x.lstrip().startswith(("x ", "x1 ", "g["))
    ]
    assert len({len(line) for line in lines}) == 1
    latex = summary.as_latex()
    one_table = latex[latex.index("BF10(0.2)") :].split(r"\end{tabular}")[0]
    assert all(row[first] in one_table for row in body)
    for text in (summary.as_text(), summary.as_html(), summary.as_latex()):
        assert "overall" in text
        assert all(row[first] in text for row in body)


@pytest.mark.parametrize("kind", ["OLS", "MNLogit", "MixedLM", "PHReg"])
def test_augmented_names_stay_text(kind):
    data = study()
    x = data[["x", "z", "w"]].set_axis([HOSTILE, 'a,"b"', "=SUM(1)"], axis=1)
    y = data[{"MNLogit": "grade", "PHReg": "time"}.get(kind, "y")].rename("<i>y</i>, 100%")
    model = getattr(sm, kind)(y, x, *[data.cluster] * (kind == "MixedLM"))
    summary = bfa.augment_summary(fitted(model))
    assert HOSTILE in summary.as_text()
    assert html.escape(HOSTILE) in summary._repr_html_()
    assert not re.search("<[bi]>", summary.as_html())
    assert IN_LATEX in summary._repr_latex_()
    assert "100%" not in summary.as_latex()
    cells = {
        cell.strip() for row in csv.reader(io.StringIO(summary.as_csv())) for cell in row
    }
    assert {HOSTILE, 'a,"b"', "'=SUM(1)", y.name} <= cells
    assert pickle.loads(pickle.dumps(summary)).as_html() == summary.as_html()


def test_augmented_summary_without_an_overall_test():
    fit = sm.OLS(study().y, np.ones(240)).fit()
    assert "No overall test" in bfa.augment_summary(fit).as_text()


def test_a_default_omega_that_hides_an_effect():
    rng = np.random.default_rng(0)
    x = rng.normal(size=50_000)
    fit = sm.OLS(0.015 * x + rng.normal(size=x.size), sm.add_constant(x)).fit()
    slope = bfa.coefficients(fit)["x1"]
    assert slope.bf(0.2) < 1 < 10 < slope.peak_bf
    assert re.search(r"hides evidence.*x1", " ".join(str(bfa.augment_summary(fit)).split()))
    assert "hides" not in str(bfa.augment_summary(fit, omega=0.2))


def test_n_alternative_and_alpha():
    fit, options = fit_model("OLS"), {"n": 100, "alternative": "less"}
    text = str(bfa.augment_summary(fit, omega=0.3, alpha=0.1, **options))
    row = next(line.split() for line in text.splitlines() if line.startswith("x "))
    assert float(row[5]) == approx(fit.conf_int(0.1).loc["x", 0], abs=1e-3)
    assert as_odds(row[7]) == approx(
        bfa.coefficients(fit, **options)["x"].bf(0.3), rel=0.01
    )
    assert "unlike the table's p-values" in " ".join(text.split())


def test_a_name_in_latex_brackets_is_not_typeset():
    data = study()
    fit = sm.OLS(data.y, data[["x"]].rename(columns={"x": r"\(x\)"})).fit()
    assert 'mathjax_ignore">\\(x\\)' in bfa.augment_summary(fit).as_html()


@pytest.mark.parametrize("name", ["OLS", "MixedLM"])
def test_without_the_peak(name):
    text = bfa.augment_summary(fit_model(name), omega=0.2, peak=False).as_text()
    assert "BF10(0.2)" in text
    assert "peak" not in text


def flat(summary):
    return " ".join(str(summary).split())


def test_an_intercept_is_tested_only_by_name():
    fit = fit_model("OLS")
    rows = bfa.augment_summary(fit, omega=0.2).tables[1].data
    assert rows[1][0] == "Intercept"
    assert rows[1][7:] == [""] * 3
    named = bfa.augment_summary(fit, omega={"Intercept": 0.2}).tables[1].data
    assert as_odds(named[1][8]) == approx(
        bfa.coefficients(fit)["Intercept"].bf(0.2), rel=0.01
    )
    assert "baseline" not in flat(
        bfa.augment_summary(fit_model("Logit"), effect_size="ratio")
    )


@pytest.mark.parametrize("omega", [0.2, {"x": 0.2}])
def test_the_footnote_claims_only_what_bf10_shows(omega):
    text = flat(bfa.augment_summary(fit_model("OLS"), omega=omega))
    assert text.count("more probable") == 1
    assert "of that size" not in text
    assert "either direction" in text
    assert "H0 (every slope is 0)" in text


def test_rows_that_h1_does_not_expect_are_named():
    # Their intervals are about 0.1 wide, and 80% of H1 lies from 0.27 to 0.88.
    rng = np.random.default_rng(0)
    x = pd.DataFrame(rng.normal(size=(2000, 3)), columns=["x_1", "x_2", "x_3"])
    fit = sm.OLS(x @ [0.1, 0.5, -2] + rng.normal(size=2000), sm.add_constant(x)).fit()
    for make in (bfa.augment_summary, bfa.summary_col):
        for scale in ("raw", "cohen"):
            summary = make(fit, omega=0.5, effect_size=scale)
            assert "smaller than H1 expects. (Row: x_1.)" in flat(summary)
            assert "larger than H1 expects. (Row: x_3.)" in flat(summary)
            assert r"x\_3.)" in summary.as_latex()


@pytest.mark.parametrize("df", [1, 2, 5, 30, 2000])
def test_the_quick_range_check_agrees_with_the_exact_interval(df):
    t = np.sinh(np.linspace(-7, 7, 401))
    m = np.full(t.size, float(df))
    with np.errstate(all="ignore"):
        low, high = noncentral.noncentral_interval(t, np.ones(t.size), m, m > 0, 0.95)
    centre, half, error = noncentral.rough_noncentral_interval(t, m)
    assert np.all(abs(centre - half - low) < error)
    assert np.all(abs(centre + half - high) < error)
    for side in ("two-sided", "less"):
        tests = bfa.from_t(t, n=df + 1, alternative=side)._curve
        exact = misfit.misfit_of(tests.observed(), tests, 1.0)
        assert misfit._misfits_of_rows(tests, np.float64(1)).tolist() == exact.tolist()
