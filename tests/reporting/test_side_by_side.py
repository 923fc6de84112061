"""Several fits in one table."""

import csv
import html
import io
import re

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.iolib.summary2 import summary_col
from support import refused, upstream
from support.display import HOSTILE, IN_LATEX
from support.fits import D, ols
from test_contract import VETTED, corrected, fit_model, state

import bff_adapters as bfa

FITS = {"short": ols("y ~ x"), "long": ols("y ~ z + x")}


def rows(summary):
    return list(csv.reader(io.StringIO(summary.as_csv())))


def under(table, name):
    return table[[row[0] for row in table].index(name) + 2]


def test_each_bayes_factor_is_under_its_coefficient():
    options = {"omega": {"x": 0.3, "z": 0.1}, "effect_size": "raw", "stars": True}
    table = rows(bfa.summary_col(FITS, regressor_order=["z"], **options))
    short, long = (bfa.coefficients(fit, effect_size="raw") for fit in FITS.values())
    assert table[0] == ["", "short", "long"]
    assert under(table, "z") == ["BF10(0.1)", "", f"1:{long['z'].bf01(0.1):#.3g}"]
    shown = list(map(float, under(table, "x")[1:]))
    assert shown == pytest.approx([short["x"].bf(0.3), long["x"].bf(0.3)], rel=0.01)
    assert not under(table, "Intercept")[0].startswith("BF10")


@pytest.mark.slow
@pytest.mark.parametrize("name", VETTED)
def test_every_model(name):
    fit = fit_model(name)
    before = state(fit)
    labels = bfa.coefficients(fit).labels
    label = next(x for x in labels[1:] if not re.search("Intercept|const", x))
    cell = under(rows(bfa.summary_col([fit], omega=0.3)), label)[1]
    assert state(fit) == before
    value = 1 / float(cell[2:]) if cell.startswith("1:") else float(cell)
    assert value == pytest.approx(bfa.coefficients(fit)[label].bf(0.3), rel=0.01)


def test_names_stay_text():
    fit = sm.OLS(D.y, D[["x"]].set_axis([HOSTILE], axis=1)).fit()
    summary = bfa.summary_col({"<i>one</i> 100%": fit})
    assert html.escape(HOSTILE) in summary.as_html()
    assert "<i>" not in summary._repr_html_()
    assert IN_LATEX in summary.as_latex()
    assert "100%" not in summary._repr_latex_()


def test_refusals():
    with refused("which no fit has"):
        bfa.summary_col(FITS, omega={"age": 0.1})
    with refused("no option star="):
        bfa.summary_col(FITS, star=True)


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(set(VETTED) - {"MNLogit"}))
@pytest.mark.filterwarnings(r"ignore:(count|inflated)\W+The response is overdispersed")
def test_the_other_rows_are_statsmodels_own(name):
    fits = [fit_model(name), FITS["long"]]
    options = {"stars": True, "float_format": "%.6g", "info_dict": {"AIC": aic}}
    ours = bfa.summary_col(fits, omega=0.3, **options).tables[0]
    with upstream():
        theirs = summary_col([corrected(name, fits[0]), fits[1]], **options).tables[0]
    if "R-squared Adj." in theirs.index:
        theirs.loc["R-squared Adj."] = theirs.loc["R-squared Adj."].replace("nan", "")
    assert ours[~ours.index.str.contains("BF10")].to_csv() == theirs.to_csv()


def aic(fit):
    return f"{fit.aic:.2f}" if hasattr(fit, "rsquared") else ""


def test_model_names_may_be_none():
    fits = list(FITS.values())
    assert rows(bfa.summary_col(fits, model_names=None)) == rows(bfa.summary_col(fits))


def test_info_dict_by_model():
    info = {"OLS": {"Mine": lambda fit: str(fit is FITS["long"])}}
    assert ["Mine", "False", "True"] in rows(bfa.summary_col(FITS, info_dict=info))


def test_no_caveat_about_a_row_that_is_not_shown():
    data = D.assign(unit=np.arange(240) // 4, first=1.0 * (np.arange(240) < 4))
    cluster = {"cov_type": "cluster", "cov_kwds": {"groups": data.unit}}
    fits = [ols("y ~ x + first", data, **cluster), fit_model("MixedLM")]
    with pytest.warns(bfa.BFFWarning, match="first"):
        assert "Variance" in str(bfa.summary_col(fits, omega=0.2))
    table = bfa.summary_col(fits, omega=0.2, regressor_order=["x"], drop_omitted=True)
    assert not re.search("first|Variance", str(table))


def test_a_column_with_only_an_intercept():
    table = rows(bfa.summary_col([ols("y ~ 1"), FITS["short"]], omega=0.2))
    assert not under(table, "Intercept")[0].startswith("BF10")
    assert under(table, "x")[:2] == ["BF10(0.2)", ""]
    assert "only if omega names it" in bfa.summary_col([ols("y ~ 1")]).as_csv()


def test_one_models_footnote_is_not_a_narrow_column():
    assert "BF10 is how many times more probable" in str(bfa.summary_col([FITS["short"]]))
