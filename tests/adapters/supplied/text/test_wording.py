"""Phrases as medical and psychology papers print them."""

import math

import pytest
from pytest import approx
from support import refused

import bff_adapters as bfa

RATIOS = """
    hazard ratio [HR] 0·72, 95% CI 0·58–0·89
    hazard ratio (HR), 0.72; 95% CI, 0.58 to 0.89
    (hazard ratio [HR], 0.72; 95% confidence interval [CI], 0.58 to 0.89; P=0.003)
    HR 0.72 [95% confidence interval (CI) 0.58-0.89]
    adjusted hazard ratio [aHR] 0·72 [95% CI 0·58–0·89]; p=0·0026
    adjusted odds ratio (AOR) = 0.72, 95% CI: 0.58–0.89
    odds ratio [OR]: 0.72; 95% CI: 0.58, 0.89
    relative risk [RR] 0·72, 0·58–0·89
    rate ratio [RR] 0·72, 95% CI 0·58–0·89
    incidence rate ratio [IRR], 0.72 [95% CI, 0.58-0.89]
    prevalence ratio (PR) 0.72 (0.58, 0.89)
    subdistribution hazard ratio [sHR] 0.72, 95% CI 0.58-0.89
    HR 0·72, 0·58–0·89
    HR 0·72, 0·58–0·89; p=0·003
    HR 0.72; 0.58 to 0.89
    odds ratio 0.72, 0.58 to 0.89
    OR 0.72, CI 0.58-0.89
    OR = 0.72, confidence interval 0.58 to 0.89
    OR 0,72; 0,58-0,89
    hazard ratio for death, 0.72; 95% CI, 0.58 to 0.89
    hazard ratio for disease progression or death, 0.72; 95% CI, 0.58 to 0.89
    hazard ratio in the aspirin group, 0.72; 95% CI, 0.58 to 0.89
    relative risk of stroke, 0.72; 95 percent confidence interval, 0.58 to 0.89
    relative risk 0.72, 95 per cent confidence interval 0.58 to 0.89
    The hazard ratio was 0.72 (95% CI 0.58 to 0.89).
    the odds ratio for relapse was 0.72 (95% CI 0.58-0.89)
    an odds ratio of 0.72 (95% CI 0.58-0.89)
    multivariable-adjusted HR 0.72 (95% CI 0.58-0.89)
    age-adjusted RR = 0.72, 95% CI 0.58-0.89
    fully adjusted OR 0.72 (0.58 to 0.89)
    multivariate HR: 0.72; 95% CI: 0.58, 0.89
    stratified hazard ratio 0.72 (95% CI 0.58-0.89)
    summary RR 0.72 (95% CI 0.58-0.89; I² = 45%)
    adj. OR 0.72, 95% CI 0.58-0.89
    ORadj = 0.72, 95% CI 0.58-0.89
    HR<sub>adj</sub> 0.72 (0.58-0.89)
    cOR 0.72 (95%CI 0.58~0.89)
    HR 0.72 per SD (95% CI 0.58-0.89)
    OR 0.72 per 10 mm Hg increase; 95% CI 0.58-0.89
    odds-ratio 0.72, 95% C.I. 0.58-0.89
    HR (95% CI): 0.72 (0.58-0.89)
    OR [95% CI] = 0.72 [0.58, 0.89], p = .003
    hazard ratio (95% confidence interval) 0.72 (0.58 to 0.89)
    OR 0.72, 95% confidence limits 0.58, 0.89
    OR 0.72, 95% CL 0.58-0.89
    OR 0.72 (95% CI from 0.58 to 0.89)
    OR = 0.72, 95% CI = 0.58 – 0.89
    OR = 0.72, CI95 = [0.58, 0.89]
    OR = 0.72, 95 % CI 0.58‒0.89
    RR 0.72, 95% CI 0.58 to 0.89; 12 studies, 3400 participants
    RR 0.72, 95% CI 0.58 to 0.89; participants = 3400; studies = 12; I2 = 0%
    HR 0.72 (95% CI 0.58-0.89; P for trend = 0.2)
    HR, 0.72 [95% CI, 0.58-0.89]; P = .003
    coefficient (OR) 0.72 (0.58-0.89)
    beta (OR) 0.72 (0.58-0.89)
    β (aHR) = 0.72, 95% CI 0.58-0.89
    regression coefficient [IRR] 0.72 (95% CI 0.58-0.89)
    pooled estimate (RR) 0.72 (0.58-0.89)
    hazard ratio for death at 1 year, 0.72 (0.58-0.89)
    hazard ratio at 5 years: 0.72; 95% CI, 0.58 to 0.89
    relative risk of 30-day mortality was 0.72 (0.58-0.89)
    OR for type 2 diabetes 0.72 (0.58-0.89)
    OR for COVID-19 0.72 (0.58-0.89)
    OR for COVID-19 = 0.72, 95% CI 0.58-0.89
    HR per 10 mmHg 0.72 (0.58-0.89)
    HR per 0.5 mmol/L 0.72 (0.58-0.89)
    HR per 1-SD increase, 0.72; 95% CI 0.58-0.89
"""
DIFFERENCES = """
    mean difference [MD] −3·1, 95% CI −5·1 to −1·1
    mean difference (MD) -3.1, -5.1 to -1.1
    standardised mean difference [SMD] −3.1 (95% CI −5.1 to −1.1)
    weighted mean difference (WMD) = -3.1; 95% CI: -5.1, -1.1
    adjusted mean difference −3.1 mm Hg (95% CI −5.1 to −1.1)
    MD -3.1 kg, 95% CI -5.1 kg to -1.1 kg
    MD -3.1 mmol/L (-5.1 to -1.1 mmol/L)
    difference, −3.1 percentage points; 95% CI, −5.1 to −1.1
    between-group difference, −3.1 points [95% CI, −5.1 to −1.1]; P = .002
    absolute risk difference -3.1 (95% CI -5.1 to -1.1)
    estimated treatment difference −3·1 kg [95% CI −5·1 to −1·1]
    difference in means, -3.1 days; 95% CI, -5.1 to -1.1
    aMD -3.1, 95% CI -5.1 to -1.1
    regression coefficient -3.1, 95% CI -5.1 to -1.1
    β coefficient = -3.1 (95% CI: -5.1, -1.1)
    β (95% CI) = -3.1 (-5.1, -1.1)
    unstandardized b = -3.1, 95% CI [-5.1, -1.1]
    b = -3.1, LLCI = -5.1, ULCI = -1.1
    b = -3.1, 95% CI [LL = -5.1, UL = -1.1]
    b = -3.1, standard error (SE) = 1.0204
    coefficient [β] -3.1, standard error [SE] 1.0204
    Mdiff = -3.1 ms, SE = 1.0204 ms
    coeff = -3.1, SE = 1.0204, p = .002
"""
CHI_SQUARES = """
    chi_2(2) = 7.1
    Chi_2 = 7.1, df = 2
    χ_2(2, N = 100) = 7.1
    χ₂(2) = 7.1
    chi_square(2) = 7.1
    chi_sq = 7.1, df = 2, p = .029
    Pearson chi_squared(2) = 7.1
    Chi² = 7.1, df = 2 (P = 0.03)
    χ²₂ = 7·1
    χ2 [2] = 7.1
"""


def lines(text):
    return [line.strip() for line in text.strip().splitlines()]


@pytest.mark.parametrize("text", lines(RATIOS))
def test_ratios(text):
    result = bfa.from_report(text)
    expected = math.log(0.72), math.log(0.89 / 0.58) / 2 / 1.959964
    assert result.effect_size == "ratio"
    assert (result.estimate, result.se) == approx(expected)
    assert ("95" not in text) == any("taken as 95%" in note for note in result.notes)


@pytest.mark.parametrize("text", lines(DIFFERENCES))
def test_differences(text):
    result = bfa.from_report(text)
    assert result.effect_size == "raw"
    assert (result.estimate, result.se) == approx((-3.1, 2 / 1.959964), rel=1e-4)


@pytest.mark.parametrize("text", lines(CHI_SQUARES))
def test_chi_squares(text):
    result = bfa.from_report(text, n=100)
    assert (result.family, result.statistic, result.df) == ("chi2", 7.1, 2)


@pytest.mark.parametrize(
    "text",
    ["HR (90% CI) 0.72 (0.58-0.89)", "HR 0.72, 90 percent confidence limits 0.58-0.89"],
)
def test_a_level_survives_rewording(text):
    assert bfa.from_report(text).se == approx(math.log(0.89 / 0.58) / 2 / 1.644854)


def test_the_words_outrank_their_abbreviation():
    result = bfa.from_report("rate ratio [RR] 0.72, 0.58-0.89")
    assert result.sentence(0.8).startswith("rate ratio")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("log hazard ratio [HR] 0.72, 0.58-0.89", "log of a ratio"),
        ("odds ratio (log OR) 0.72, 0.58-0.89", "log of a ratio"),
        ("adjusted log OR 0.72 (95% CI 0.58-0.89)", "log of a ratio"),
        ("OR 0.72, 95% CrI 0.58-0.89", "not a confidence interval"),
        ("difference 3, IQR 1-5", "not a confidence interval"),
        ("RD = 2.1%, 95% CI 1.0% to 3.2%", "percentages"),
        ("b = 0.31 ± 0.12", "after ±"),
        ("b = 3.1 x 10^-4, SE = 1.2", "power of ten"),
        ("d = 0.5, 95% CI [0.1, 0.9]", "from_d"),
        ("OR 2, 1-3 years", "beside the estimate"),
        ("odds ratio in log units, 0.72; 95% CI, 0.5 to 0.94", "Cannot read"),
        ("difference in log odds at week 2, 0.72 (0.5-0.94)", "log of a ratio"),
        ("risk difference (RR) 1.10 (1.02-1.19)", "Cannot read"),
        ("odds ratio (β) 0.50 (0.45-0.55)", "Cannot read"),
        ("OR for stage 2 (1.1-3.6)", "Cannot read"),
        ("HR for death 0.72 vs 0.80 (0.58-0.89)", "Cannot read"),
        ("MD 1.2 kg, SE 500 g", "beside the estimate"),
        ("HR 0.72, 0.58, 0.89", "needs a standard error"),
        ("HR 0.72, p = .01, 0.58-0.89", "needs a standard error"),
        ("HR 0.72, 0.58-0.89; OR 0.5, 0.3-0.8", "more than one"),
        ("0.72 (95% CI 0.58-0.89)", "name of an estimate"),
        ("χ₂ = 7.1", "df are missing"),
        ("χ₂₁ = 7.1", "does not start"),
    ],
)
def test_refusals_name_their_cause(text, cause):
    with refused(cause):
        bfa.from_report(text, n=100)


@pytest.mark.parametrize(
    "text", ["HR, 0.79; 95.02% CI, 0.65 to 0.96", "HR (95.02% CI) 0.79 (0.65-0.96)"]
)
def test_a_level_adjusted_for_interim_looks(text):
    assert bfa.from_report(text).se == approx(math.log(0.96 / 0.65) / 2 / 1.961678)


@pytest.mark.parametrize(
    "numbers", ["1.10 (1.02-1.19)", "0.92, 95% CI 0.85 to 0.99", "2.0 (1.1-3.6)"]
)
def test_an_unnamed_estimate_may_be_a_ratio(numbers):
    with pytest.warns(bfa.BFFWarning, match='call the estimate "OR"'):
        result = bfa.from_report(f"pooled estimate {numbers}")
    assert "caution: the estimate may be a ratio" in result.sentence(0.1)
    assert bfa.from_report(f"pooled OR {numbers}").effect_size == "ratio"


def test_an_unnamed_estimate_near_one_with_only_its_error():
    with pytest.warns(bfa.BFFWarning, match="does not say what the estimate is"):
        bfa.from_report("estimate = 1.10, SE = 0.043")


@pytest.mark.parametrize(
    "text",
    [
        "difference 1.10 (1.02-1.19)",
        "SMD 1.10 (1.02-1.19)",
        "estimate 0.31 (0.07-0.55)",
        "estimate 0.31 (0.00-0.62)",
        "estimate 1.10 (-0.20 to 2.40)",
        "estimate = 1.10, 95% CI [1.02, 1.19], z = 25.4",
    ],
)
def test_a_clear_difference_does_not_warn(text):
    assert bfa.from_report(text).effect_size == "raw"


@pytest.mark.parametrize("name", ["b", "β", "estimate", "MD", "SMD", "coefficient"])
def test_an_estimate_with_no_equals_sign_before_its_statistic(name):
    result = bfa.from_report(f"{name} 0.50 (95% CI 0.10 to 0.90), z = 2.45", n=200)
    assert (result.statistic, result.estimate) == (2.45, 0.5)
