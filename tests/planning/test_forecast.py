"""Plans, against reference values, the analysis itself, quadrature and simulation."""

import re

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import integrate, stats
from statsmodels.stats.proportion import proportions_ztest
from support import refused
from support.closed_form import z_giving

import bff_adapters as bfa


def cohen(test, **options):
    return bfa.plan(test, effect_size="cohen", **options)


def test_reference_values():
    """The z rows agree with R's bfpwr, and the t row with BayesPower."""
    for test, right in [
        ("z", [0.7842319837, 0.0028360227, 0.0059783220, 0.5588943639]),
        ("t", [0.7578259053, 0.0028183650, 0.0068570829, 0.5514986567]),
    ]:
        assert cohen(test, omega=0.5).probabilities(50).loc[50].tolist() == approx(
            right, abs=1e-9
        )
    uncertain = cohen("two-sample z", omega=0.5, effect_sd=0.25)
    anova, counts = cohen("F", df=2, omega=0.25), cohen("chi2", df=4, omega=0.3)
    powers = uncertain.power(200), anova.power(150), counts.power(200)
    assert powers == approx([0.6517113688, 0.5434750207, 0.8037111977], abs=1e-9)
    plans = [cohen(test, omega=0.5) for test in ("t", "two-sample z", "two-sample t")]
    assert [each.sample_size() for each in (*plans, anova, counts)] == [
        55,
        208,
        212,
        246,
        199,
    ]
    assert (
        cohen("two-sample z", omega=0.5, threshold=6).sample_size(0.95, truth="null") == 998
    )


ANALYSES = {
    "z": ({}, lambda s, **k: bfa.from_z(s, n=300, **k)),
    "t": ({}, lambda s, **k: bfa.from_t(s, n=300, **k)),
    "two-sample t": (
        {"ratio": 2},
        lambda s, **k: bfa.from_t(s, group_sizes=(100, 200), **k),
    ),
    "coefficient": ({"covariates": 3}, lambda s, **k: bfa.from_t(s, n=300, df=295, **k)),
    "correlation": ({"covariates": 3}, lambda s, **k: bfa.from_t(s, n=300, df=295, **k)),
}


@pytest.mark.parametrize("test", ANALYSES)
@pytest.mark.parametrize("prior", [bfa.Moment(), bfa.Moment(2.5), bfa.InverseMoment()])
@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_a_critical_value_gives_the_threshold(test, prior, alternative):
    design, analyse = ANALYSES[test]
    options = {"prior": prior, "alternative": alternative}
    options["effect_size"] = "r" if test == "correlation" else "rmses"
    values = bfa.plan(test, omega=0.4, threshold=7, **design, **options).critical_values(
        300
    )
    assert analyse(values.loc[300], **options).bf(0.4) == approx([7, 1 / 7], rel=1e-9)


@pytest.mark.parametrize("scale", ["rmses", "cohen", "eta2"])
def test_critical_f(scale):
    values = bfa.plan(
        "F", df=3, covariates=2, omega=0.2, effect_size=scale
    ).critical_values(300)
    result = bfa.from_f(values.loc[300], df=3, df_denom=294, n=300, effect_size=scale)
    assert result.bf(0.2) == approx([10, 0.1], rel=1e-9)


def test_thresholds_out_of_reach():
    small = bfa.plan("t", omega=0.2)
    assert small.critical_values(3).isna().all(axis=None)
    assert (small.probabilities(3) == 0).all(axis=None)


@pytest.mark.parametrize("n", [3, 30, 99_000, 101_000, 10**9])
@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_t_power_against_quadrature(n, alternative):
    size = 3 / np.sqrt(n)
    study = bfa.plan("t", omega=size, threshold=3, alternative=alternative)
    t, sd = abs(study.critical_values(n).h1[n]), (2 * (n - 1)) ** -0.5

    def density(s):
        # Relative to its value at s = 1, which keeps its digits at a huge n.
        return np.exp((n - 2) * np.log(s) - (n - 1) * (s - 1) * (s + 1) / 2)

    def passes(s):
        other = stats.norm.cdf(-3 - t * s) if alternative == "two-sided" else 0
        return density(s) * (stats.norm.cdf(3 - t * s) + other)

    area, total = (
        integrate.quad(f, max(0, 1 - 14 * sd), 1 + 14 * sd, epsabs=0, epsrel=1e-10)[0]
        for f in (passes, density)
    )
    assert study.power(n) == approx(area / total, abs=1e-9)


def test_sample_sizes_are_the_smallest_with_whole_groups():
    for options, step in [({"omega": 0.3, "ratio": 1.5}, 5), ({"omega": 2.5e-4}, 2)]:
        study = bfa.plan("two-sample t", **options)
        n = study.sample_size(0.9)
        assert n % step == 0
        assert study.power(n - step) < 0.9 <= study.power(n)
    assert 1e9 < n < 2e9


def test_natural_scales_are_cohens_on_another_axis():
    right = cohen("two-sample z", omega=0.2, alternative="less").power(400)
    raw = bfa.plan("two-sample z", omega=3, sd=15, alternative="less", effect_size="raw")
    options = {"sd": 2, "alternative": "less", "effect_size": "ratio"}
    ratio = bfa.plan("two-sample z", omega=np.exp(0.4), effect=np.exp(-0.4), **options)
    assert (raw.power(400), ratio.power(400)) == approx((right, right))
    share = bfa.plan("F", df=2, omega=0.2**2 / (1 + 0.2**2), effect_size="eta2")
    assert share.power(300) == approx(cohen("F", df=2, omega=0.2).power(300))


def agrees(study, n, omega, with_effect, without):
    """Simulated shares lie within four standard errors of the plan's."""
    limit, shares = np.log(10), []
    for results in (with_effect, without):
        log_bf = np.asarray(results.log_bf(omega))
        shares += [np.mean(log_bf >= limit), np.mean(log_bf <= -limit)]
    planned = study.probabilities(n).loc[n].to_numpy()
    error = np.sqrt(planned * (1 - planned) / log_bf.size)
    assert np.all(np.abs(shares - planned) <= 4 * error + 1e-3)


RUNS = 6000


def test_simulated_t_tests():
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(40, RUNS)), rng.normal(size=(80, RUNS))
    effects = rng.normal(-0.5, 0.2, RUNS)
    study = bfa.plan("two-sample t", omega=0.5, effect_sd=0.2, ratio=2, alternative="less")
    runs = (
        bfa.run_test(stats.ttest_ind, x, b, alternative="less") for x in (a + effects, a)
    )
    agrees(study, 120, 0.5, *runs)
    runs = (bfa.run_test(stats.ttest_1samp, x, 0) for x in (a + 0.4, a))
    agrees(bfa.plan("t", omega=0.6, effect=0.4), 40, 0.6, *runs)


def test_simulated_anova_and_counts():
    rng = np.random.default_rng(1)
    groups, means = (
        rng.normal(size=(3, 50, RUNS)),
        0.25 * np.sqrt(1.5) * np.array([-1, 0, 1]),
    )
    options = {"effect_size": "cohen"}
    runs = (
        bfa.run_test(stats.f_oneway, *g, **options)
        for g in (groups + means[:, None, None], groups)
    )
    agrees(cohen("F", df=2, omega=0.25), 150, 0.25, *runs)
    tilted = 0.25 * (1 + 0.08 * np.array([1, 1, -1, -1]))
    tables = (rng.multinomial(2000, p, RUNS) for p in (tilted, [0.25] * 4))
    runs = (bfa.run_test(stats.chisquare, table, axis=1, **options) for table in tables)
    agrees(cohen("chi2", df=3, omega=0.08), 2000, 0.08, *runs)


@pytest.mark.slow
def test_simulated_z_tests():
    rng = np.random.default_rng(2)
    runs = (
        bfa.from_z(rng.normal(d, 1, (50, RUNS)).sum(0) / 50**0.5, n=50) for d in (0.5, 0)
    )
    agrees(bfa.plan("z", omega=0.5), 50, 0.5, *runs)
    options = {"effect_size": "raw"}
    runs = (
        bfa.collect(
            bfa.run_test(
                proportions_ztest, rng.binomial(20_000, p), [20_000] * 2, **options
            )
            for _ in range(600)
        )
        for p in ([0.105, 0.095], [0.1, 0.1])
    )
    agrees(bfa.plan("two-sample z", omega=0.01, sd=0.3, **options), 40_000, 0.01, *runs)


@pytest.mark.slow
def test_simulated_regressions():
    rng = np.random.default_rng(3)
    x = np.linalg.qr(sm.add_constant(rng.normal(size=(80, 3))))[0] * 80**0.5
    x[:, 0] = 1
    runs = (
        bfa.collect(
            bfa.coefficients(sm.OLS(f * x[:, 1] + rng.normal(size=80), x).fit())["x1"]
            for _ in range(500)
        )
        for f in (0.35, 0)
    )
    agrees(bfa.plan("coefficient", omega=0.35, covariates=2), 80, 0.35, *runs)


def test_targets_that_cannot_be_reached():
    with refused("true effect is none"):
        bfa.plan("t", omega=0.5, effect=0).sample_size()
    with refused("wrong side"):
        bfa.plan("t", omega=0.5, effect=0.5, alternative="less").sample_size()
    with refused("with probability 0.691"):
        bfa.plan("t", omega=0.5, effect_sd=1, alternative="greater").sample_size()
    with refused("with probability 0.691"):
        bfa.plan("t", omega=0.5, effect_sd=1, alternative="less").sample_size()


@pytest.mark.parametrize(
    ("test", "options", "message"),
    [
        ("anova", {}, "not a design"),
        ("F", {}, "df=None"),
        ("t", {"df": 9}, "follows from n"),
        ("t", {"effect_size": "raw"}, "one observation's SD"),
        ("t", {"sd": 2}, "applies only"),
        ("t", {"ratio": 2}, "two-sample"),
        ("z", {"effect_size": "r"}, "needs a t"),
        ("chi2", {"df": 2, "alternative": "less"}, "no sign"),
        ("chi2", {"df": 2, "effect_sd": 0.1}, "only to z and t"),
        ("t", {"threshold": 0.1}, "above 1"),
    ],
)
def test_bad_designs(test, options, message):
    with refused(message):
        bfa.plan(test, omega=0.5, **options)


def test_the_paragraph_and_the_plot():
    study = bfa.plan("two-sample t", omega=0.5)
    text = " ".join(str(study.summary()).split())
    assert "n = 212 (106 + 106)" in text
    assert f"{100 * study.probabilities(212).h1_if_null[212]:.3g}%" in text
    n, power = study.plot().lines[0].get_data()
    assert power == approx(study.power(n))
    assert power[-1] > 0.9


def paragraph(design, **options):
    return " ".join(str(design.summary(**options)).split())


def test_the_summary_does_not_change_its_goal():
    slipped = bfa.plan("two-sample t", omega=0.5, effect=0.5, alternative="less")
    with refused("wrong side"):
        slipped.summary()
    assert f"n = {slipped.sample_size(truth='null')} " in paragraph(slipped, truth="null")


@pytest.mark.parametrize(
    ("test", "options", "phrase"),
    [
        ("two-sample z", {"omega": 1.2, "sd": 4.6, "effect_size": "ratio"}, "log scale"),
        ("coefficient", {"omega": 2, "sd": 20, "effect_size": "raw"}, "predictor's SD"),
        ("chi2", {"omega": 0.3, "df": 4, "effect_size": "rmses"}, "(Cohen's w = 0.6)"),
        ("F", {"omega": 0.2, "df": 2, "effect_size": "rmses"}, "(Cohen's f = 0.283)"),
        ("t", {"omega": 0.5}, "for one analysis"),
    ],
)
def test_the_summary_says_what_it_assumes(test, options, phrase):
    assert phrase in paragraph(bfa.plan(test, **options))


def test_two_sizes_are_a_range():
    line = bfa.plan("t", omega=0.5).plot(n=[10, 500]).lines[0]
    assert line.get_xdata()[[0, -1]].tolist() == [10, 500]
    assert len(line.get_xdata()) > 100


@pytest.mark.parametrize("effect", [0.4, -0.4])
def test_two_sided_power_in_either_direction(effect):
    z, statistic = z_giving(10, 50, 0.5), stats.norm(effect * 50**0.5)
    power = bfa.plan("z", omega=0.5, effect=effect).power(50)
    assert power == approx(statistic.sf(z) + statistic.cdf(-z), abs=1e-9)


def test_critical_chi2():
    """On Cohen's scale, chi2 on 1 df is the square of z."""
    values = cohen("chi2", df=1, omega=0.5).critical_values(300).loc[300]
    assert values.tolist() == approx([z_giving(bf, 300, 0.5) ** 2 for bf in (10, 0.1)])


def test_the_ratio_is_the_second_group_over_the_first():
    assert "100 + 200" in paragraph(bfa.plan("two-sample t", omega=0.5, ratio=2), n=300)


def test_each_chance_is_in_its_place():
    """The z row of the reference values."""
    text = paragraph(cohen("z", omega=0.5), n=50)
    assert re.findall(r"([\d.]+)%", text) == ["78.4", "0.284", "55.9", "0.598"]
