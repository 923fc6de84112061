"""Estimates and correlation matrices as papers print them."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import caveats, refused
from support.fits import D

import bff_adapters as bfa


@pytest.mark.parametrize(
    "text",
    [
        "b = 0.31, SE = 0.12",
        "B = .31 (SE = .12), p = .010",
        "β=0.31; s.e.=0.12",
        "b = 0,31, SE = 0,12",
        "b = 0.31, SE = 0.12, 95% CI [0.07, 0.55], N = 200",
        "estimate: 0.31, standard error 0.12",
        "MD = −0.31, SE = 0.12, d = 0.4",
    ],
)
def test_an_estimate_and_its_error(text):
    result = bfa.from_report(text)
    assert (result.effect_size, result.log_bf(0.25)) == ("raw", approx(2.2706876404))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("OR = 1.36, 95% CI [1.08, 1.71]", "odds ratio"),
        ("aOR 1.36 (95% CI 1.08–1.71; p = .009)", "odds ratio"),
        ("HR, 1.36; 95% CI, 1.08 to 1.71; P=0.009", "hazard ratio"),
        ("adjusted hazard ratio 1·36, 95% CI: 1·08-1·71", "hazard ratio"),
        ("RR = 1.36 [1.08, 1.71]", "risk ratio"),
        ("IRR = 1,36; CI95% [1,08; 1,71]", "rate ratio"),
        ("OR = 1.36, SE = 0.16, 95% CI [1.08, 1.71]", "odds ratio"),
    ],
)
def test_a_ratio_and_its_interval(text, name):
    result = bfa.from_report(text)
    assert result.log_bf(1.5) == approx(1.9629663918)
    assert result.sentence(1.5).startswith(f"{name} = ")


def test_levels_signs_and_exponentials():
    result = bfa.from_report("b = -0.5, 90% CI -0.8--0.2")
    assert (result.estimate, result.se) == approx((-0.5, 0.3 / stats.norm.ppf(0.95)))
    both = bfa.from_report("b = 0.31, SE = 0.12, OR = 1.36, 95% CI [1.08, 1.73]")
    assert (both.effect_size, both.estimate, both.se) == ("ratio", approx(0.31), 0.12)


def test_an_estimate_beside_its_statistic():
    result = bfa.from_report("b = 0.31, SE = 0.12, t(18) = 2.58", effect_size="raw")
    assert (result.statistic, result.df, result.se) == (2.58, 18, 0.12)
    assert bfa.from_report("b = 0.31, SE = 0.12, t(18) = 2.58", n=22).effect_size == "rmses"
    # A standardized beta beside another coefficient's SE does not give this t.
    assert bfa.from_report("β = .20, SE = 0.12, t(18) = 2.58", n=22).se is None


def test_the_p_value_and_the_interval_are_checked():
    with pytest.warns(bfa.BFFWarning, match="contradicts"):
        bfa.from_report("OR = 1.36, 95% CI [1.08, 1.71], p = .04")
    with pytest.warns(bfa.BFFWarning, match="not symmetric"):
        bfa.from_report("OR = 1.36, 95% CI [1.18, 1.91]")


@pytest.mark.parametrize(
    "text",
    [
        "OR = 1.36",
        "OR = 1.36, SE = 0.16",
        "log OR = 0.31, SE = 0.12",
        "b = 0.31, d = 0.4, 95% CI [0.1, 0.7]",
        "B = 0.31, β = .2, SE = 0.12",
        "b = 0.31, 95% CrI [0.07, 0.55]",
        "b = 1,234, SE = 500",
        "RD = 2.1%, 95% CI 1.0% to 3.2%",
        "b = 0.31, SE = 0.12; b = 0.5, SE = 0.2",
        "b = 3.1 x 10^-4, SE = 1.2",
        "T2(3) = 9",
        "f2(1, 96) = .15",
    ],
)
def test_what_could_be_misread_is_refused(text):
    with refused("Cannot read"):
        bfa.from_report(text, n=100)


def test_a_column_of_ratios():
    texts = {"A": "OR = 1.36, 95% CI [1.08, 1.71]", "B": "OR = 2, 95% CI [3, 4]", "C": None}
    with caveats():
        table = bfa.from_report(texts, errors="coerce")
    assert table.log_bf(1.5) == approx([1.9629663918, np.nan, np.nan], nan_ok=True)


def test_a_correlation_matrix():
    data = D[["x", "y", "z"]].assign(z=D.z.where(D.index > 40))
    counts = data.notna().astype(int).T @ data.notna()
    lower = data.corr().where(np.tri(3, dtype=bool))
    table = bfa.from_r(lower, n=counts.iloc[::-1, ::-1], effect_size="r")
    assert table.labels == ("x, y", "x, z", "y, z")
    assert table["y, z"].pvalue == approx(stats.pearsonr(D.y[41:], D.z[41:]).pvalue)
    with refused("diagonal"):
        bfa.from_r(data.cov(), n=240)
    with refused("not a matrix of pairs"):
        bfa.from_r(data, n=240)
    assert "x, y " in str(bfa.run_test(stats.spearmanr, D[["x", "y", "z"]]).summary())


ODDS = "OR = 1.36, 95% CI [1.08, 1.71]"


def test_ratios_among_differences():
    texts = [ODDS, "MD = 3.1, 95% CI [1.1, 5.1]"]
    with refused("mixes ratios"):
        bfa.from_report(texts)
    assert bfa.from_report(texts, effect_size="raw").estimate == approx([np.log(1.36), 3.1])


@pytest.mark.parametrize("text", ["OR 1.00 (95% CI 1.00-1.01)", "b = 0.01, SE = 0.01"])
def test_too_few_digits(text):
    with pytest.warns(bfa.BFFWarning, match="too few digits"):
        bfa.from_report(text)


def test_a_ratio_with_its_z():
    assert bfa.from_report(f"{ODDS}, z = 2.62").effect_size == "ratio"
    assert "effect_size='ratio'" in bfa.from_report(f"{ODDS}, z = 2.62", n=500).notes[0]
    unsigned = "OR = 0.70, 95% CI [0.55, 0.89], z = 2.90"
    assert bfa.from_report(unsigned, effect_size="ratio").statistic == -2.9
    with refused("in size or in sign"):
        bfa.from_report(unsigned.replace("2.90", "+2.90"), effect_size="ratio")


@pytest.mark.parametrize("name", ["SMR", "SIR", "Exp(B)"])
def test_other_names_of_ratios(name):
    assert bfa.from_report(ODDS.replace("OR", name)).bf(1.5) == bfa.from_report(ODDS).bf(
        1.5
    )


def test_a_decrease_is_worded_as_one():
    result = bfa.from_report("HR 0.70 (95% CI 0.55 to 0.89)", alternative="less")
    assert "omega out to 0." in " ".join(str(result.summary()).split())
