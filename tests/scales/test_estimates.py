"""The raw and ratio scales, against mpmath and quadrature."""

import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, stats
from support import caveats, has, refused, same_curve
from support.display import fixed_sizes, words
from support.fits import FAMILY, D, ols, poisson

import bff_adapters as bfa

RATIO = {"effect_size": "ratio"}


def test_reference_values():
    assert bfa.from_estimate(0.31, 0.12).log_bf(0.25) == approx(2.2706876404, 1e-9)
    assert bfa.from_estimate(0.31, 0.12, df=18).log_bf(0.25) == approx(1.8855152907, 1e-9)
    odds = bfa.from_estimate(1.36, ci=(1.08, 1.71), **RATIO)
    assert odds.log_bf([1.5, 1 / 1.5, 1]) == approx([1.9629663918, 1.9629663918, 0], 1e-9)
    assert (odds.se, odds.n, odds.observed_omega) == (approx(0.1172298), None, approx(1.36))


def test_intervals_and_nulls():
    low, high = stats.t.interval(0.9, 12, 5, 2)
    result = bfa.from_estimate(5, ci=(low, high), confidence_level=0.9, df=12, null=1)
    assert (result.se, result.statistic, result.observed_omega) == approx((2, 2, 4))
    assert bfa.from_estimate(3, 0.5, null=1.5, **RATIO).statistic == approx(2 * np.log(2))
    fit = ols("y ~ x")
    table = bfa.from_estimate(fit.params, ci=fit.conf_int(), df=fit.df_resid)
    same_curve(table["x"], bfa.coefficients(fit, effect_size="raw")["x"])


@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_a_protective_ratio(alternative):
    result = bfa.from_estimate(0.6, 0.2, alternative=alternative, **RATIO)
    raw = result.with_options(effect_size="raw")
    assert result.peak_omega == approx(np.exp(raw.peak_omega))
    assert result.omega_intervals(3)[0] == approx(np.exp(raw.omega_intervals(3)[0]))
    assert "Effect: ratio = 0.600" in words(result.summary())

    def joint(log):
        prior = log**2 * np.exp(-(log**2) / np.log(1.5) ** 2)
        return prior * stats.norm.pdf(np.log(0.6), log, 0.2)

    top = 0 if alternative == "less" else 3
    total = integrate.quad(joint, -3, top)[0]
    posterior = result.posterior(1.5)
    assert posterior.mean() == approx(
        integrate.quad(lambda x: np.exp(x) * joint(x), -3, top)[0] / total
    )
    assert posterior.pdf([-1, 0, 0.7]) == approx([0, 0, joint(np.log(0.7)) / total / 0.7])


def test_a_flat_ratio_curve_has_its_landmarks_at_one():
    result = bfa.from_estimate(1.01, 0.2, **RATIO)
    assert (result.peak_omega, result.breakeven_omega, result.curve().omega[0]) == (1, 1, 1)


def test_a_meta_analysis_is_the_pooled_estimate():
    ratios, errors = np.array([1.4, 1.1, 1.6]), np.array([0.2, 0.1, 0.3])
    pooled = np.average(np.log(ratios), weights=errors**-2)
    shared = bfa.combine(bfa.from_estimate(ratios, errors, **RATIO), effect="common")
    right = bfa.from_estimate(np.exp(pooled), np.sum(errors**-2) ** -0.5, **RATIO)
    assert (shared.bf(1.3), shared.peak_omega) == approx((right.bf(1.3), right.peak_omega))
    assert shared.posterior(1.3).interval() == approx(right.posterior(1.3).interval())
    assert has(
        shared.notes, f"Q(2) = {np.sum(((np.log(ratios) - pooled) / errors) ** 2):.3g}"
    )


@pytest.mark.parametrize("form", ["{:.2f}", "{:.1f}", "{:.3g}", "{:.2g}"])
def test_rounding_is_not_asymmetry(form):
    rng = np.random.default_rng(0)
    logs, errors = rng.normal(0.5, 0.8, 2000), rng.uniform(0.15, 0.5, 2000)
    for link, scale in ((np.exp, "ratio"), (lambda x: 30 * x, "raw")):
        values = link(logs + 1.959964 * errors * np.array([[-1], [0], [1]]))
        low, middle, high = np.vectorize(lambda x: float(form.format(x)))(values)
        kept = (low < high) & (low != 0)
        assert not bfa.from_estimate(
            middle[kept], ci=(low[kept], high[kept]), effect_size=scale
        ).notes


def test_lopsided_intervals_warn():
    with pytest.warns(bfa.BFFWarning, match="effect_size='ratio'"):
        bfa.from_estimate(2, ci=(1, 4))
    with pytest.warns(bfa.BFFWarning, match="beyond rounding"):
        bfa.from_estimate(1.36, ci=(1.08, 1.91), **RATIO)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "exactly one of se and ci"),
        ({"se": 0}, "above 0"),
        ({"ci": (0.5, 0.1)}, "below the upper"),
        ({"ci": (0.4, 0.9)}, "inside its interval"),
        ({"ci": (0.1, np.inf)}, "two-sided interval"),
        ({"ci": (-0.1, 0.7), **RATIO}, "ratio above 0"),
        ({"ci": (0.1, 0.5), "confidence_level": 95}, "pass 0.95"),
        ({"se": 0.1, "effect_size": "cohen"}, "needs the sample size"),
    ],
)
def test_refusals(options, message):
    with refused(message):
        bfa.from_estimate(0.3, **options)


def test_from_d():
    same_curve(bfa.from_d(-0.4, n=25), bfa.from_t(-2, n=25))
    assert bfa.from_d([0.3, 0.6], group_sizes=(10, 40)).observed_omega == approx([0.3, 0.6])


def test_a_sheet_of_estimates():
    sheet = pd.DataFrame(
        {"estimate": [1.36, 0.8], "ci_low": [1.08, 0.64], "ci_high": [1.71, 1]}
    )
    assert bfa.from_frame(sheet, **RATIO).log_bf(1.5)[0] == approx(1.9629663918)
    assert bfa.from_frame(sheet.assign(**RATIO)).effect_size == "ratio"
    plain = pd.DataFrame(
        {"Estimate": [0.31, 0.31], "SE": 0.12, "df": [None, 18], "effect_size": "r"}
    )
    assert bfa.from_frame(plain).log_bf(0.25) == approx([2.2706876404, 1.8855152907])
    with refused("estimate and se give another"):
        bfa.from_frame(plain.assign(family="z", statistic=7), effect_size="raw")


def stored_results():
    counts = poisson("count ~ x + z").fit()
    with caveats():
        gaps = bfa.from_estimate(
            [0.3, np.nan], 0.1, null=0.1, df=[9, np.nan], alternative="less"
        )
    return [
        bfa.coefficients(counts, **RATIO),
        bfa.terms(counts, effect_size="raw", prior=bfa.Moment(2)),
        bfa.terms(ols("y ~ x + g"), effect_size="eta2"),
        bfa.coefficients(ols("y ~ x"), n=20, effect_size="r"),
        bfa.run_test(stats.ttest_ind, D.y, D.x, effect_size="raw"),
        gaps,
    ]


@pytest.mark.parametrize("result", stored_results())
@pytest.mark.parametrize("kind", ["csv", "parquet"])
def test_frames_reopen(result, kind):
    frame, file = result.to_frame(), io.BytesIO()
    getattr(frame, f"to_{kind}")(file)
    file.seek(0)
    with caveats():
        reopened = bfa.from_frame(
            pd.read_csv(file, index_col=0) if kind == "csv" else pd.read_parquet(file)
        )
    pd.testing.assert_frame_equal(
        reopened.to_frame(), frame, check_index_type=False, rtol=1e-9
    )


def test_benchmarks_for_odds_and_for_rates():
    """Cohen's d on a logistic variable; Olivier, May and Bell (2017) for the rest."""
    odds = np.exp(np.array([0.2, 0.5, 0.8]) * np.pi / np.sqrt(3))
    logistic = poisson("event ~ x", family=FAMILY.Binomial()).fit()
    assert fixed_sizes(bfa.coefficients(logistic, **RATIO)["x"]) == approx(odds, abs=0.07)
    rates = bfa.coefficients(poisson("count ~ x").fit(), **RATIO)["x"]
    assert fixed_sizes(rates) == approx([1.22, 1.86, 3.00], abs=0.05)


def test_an_f_on_one_df_takes_its_direction_from_the_null():
    fit = ols("y ~ x")
    distance = fit.params["x"] - 1
    assert -1 < distance < 0
    result = bfa.bff(fit, hypothesis="x = 1", effect_size="raw")
    assert "The estimate is below H0's value" in words(result.summary(0.5))
    assert result.posterior(-distance).mean() == approx(distance, abs=fit.bse["x"])


def test_a_null_ratio_is_named_as_a_ratio():
    text = words(bfa.from_estimate(3, 0.5, null=1.5, **RATIO).summary())
    assert "Effect: ratio = 3.00" in text
    assert "H0: ratio = 1.5" in text
