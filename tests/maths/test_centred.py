"""The normal and Cauchy priors, against mpmath and R."""

import json

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats
from support import ROOT, refused
from support.display import words, zone_edges

import bff_adapters as bfa

CASES = json.loads((ROOT / "tests/data/centred.json").read_text())
CAUCHY, SIDES = bfa.Cauchy(), ("two-sided", "greater", "less")
PRIORS = {"normal": bfa.Normal(), "cauchy": CAUCHY}


def build(case, prior):
    value, options = case["statistic"], {"n": case["n"], "prior": prior}
    if case["family"] in "zt":
        make = bfa.from_z if case["m"] is None else bfa.from_t
        return make(value, alternative=SIDES[case["side"]], **options)
    if case["m"] is None:
        return bfa.from_chi2(value, df=case["k"], **options)
    return bfa.from_f(value, df=case["k"], df_denom=case["m"], **options)


@pytest.mark.parametrize("name", PRIORS)
def test_against_mpmath(name):
    for case in CASES:
        with np.errstate(all="raise"):
            value = build(case, PRIORS[name]).log_bf(case["omega"])
        assert value == approx(case[name], rel=1e-10, abs=1e-10), case


@pytest.mark.slow
@pytest.mark.parametrize("name", PRIORS)
def test_landmarks_against_a_grid(name):
    for case in CASES[:80]:
        result = build(case, PRIORS[name])
        highest = result.log_bf(np.geomspace(1e-4, 1e7, 60)).max()
        assert result.peak_log_bf >= highest - 1e-9 * max(1, highest), case
        if 1e-6 < result.peak_log_bf < 100:
            assert result.log_bf(result.breakeven_omega) == approx(0, abs=1e-8), case


def test_against_bayesfactor():
    """R's BayesFactor 0.9.12-4.4, which is good to about 1e-7."""
    sided = {"alternative": SIDES, "prior": CAUCHY}
    one = bfa.from_t([2.5] * 3, n=40, **sided).log_bf(0.5**0.5)
    assert one == approx([0.96872944, 1.65175301, -2.93606588], abs=1e-6)
    two = bfa.from_t([-1.7] * 3, group_sizes=(20, 25), **sided).log_bf(0.5**0.5)
    assert two == approx([-0.06735076, -2.08071030, 0.55669320], abs=1e-6)
    for r2, k, n, expected in [(0.09, 2, 85, 0.73170209), (0.02, 20, 1000, -20.58300137)]:
        m = n - k - 1
        result = bfa.from_f(r2 / (1 - r2) * m / k, df=k, df_denom=m, n=n, prior=CAUCHY)
        assert result.log_bf(2**0.5 / 4) == approx(expected, abs=1e-6)
    anova = bfa.from_f(4.05, df=2, df_denom=81, n=84, prior=CAUCHY, effect_size="cohen")
    assert anova.log_bf(0.5 * (2 / 3) ** 0.5) == approx(0.88045158, abs=1e-6)


@pytest.mark.parametrize("name", PRIORS)
@pytest.mark.parametrize("df", [1, 3])
def test_the_posterior_of_a_chi2(name, df):
    scale = 100 * 0.2**2 / df
    prior = (
        stats.chi2(df, scale=scale)
        if name == "normal"
        else stats.f(df, 1, scale=df * scale)
    )

    def moment(power):
        def joint(w):
            return (
                w ** (power + 1)
                * prior.pdf(100 * w * w)
                * stats.ncx2.pdf(7, df, 100 * w * w)
            )

        return integrate.quad(joint, 0, 2, epsabs=0)[0]

    result = bfa.from_chi2(7, df=df, n=100, prior=PRIORS[name], effect_size="cohen")
    assert result.posterior(0.2).mean() == approx(moment(1) / moment(0))
    row = result.compare_priors(0.2, [PRIORS[name]]).iloc[0]
    assert [row.low, row.high] == approx(np.sqrt(prior.ppf([0.1, 0.9]) / 100))


def test_the_density_at_no_effect_gives_the_savage_dickey_ratio():
    result = bfa.from_t(2.5, n=40, prior=CAUCHY)
    assert stats.cauchy.pdf(0, scale=0.7) / result.posterior(0.7).pdf(0) == approx(
        result.bf(0.7)
    )


def test_omega_is_called_a_scale():
    result = bfa.from_t(2.5, n=40, prior=CAUCHY, alternative="less")
    study = bfa.plan("t", omega=0.707, effect=0.5, prior=CAUCHY)
    texts = [result.sentence(0.707), words(result.summary(0.707)), words(study.summary())]
    for text in texts:
        assert "with scale 0.707" in text
        assert "around" not in text
    assert "spread below 0" in texts[0]
    ax = result.plot()
    assert "scale" in ax.get_xlabel()
    assert not len(zone_edges(ax))
    with refused("effect="):
        bfa.plan("t", omega=0.707, prior=CAUCHY)


def test_comparing_priors():
    result = bfa.from_t(2.5, n=40, prior=bfa.Moment(2))
    frame = result.compare_priors(0.5)
    assert list(frame.index) == [
        "Moment(r=2)",
        "InverseMoment(nu=1)",
        "Normal()",
        "Cauchy()",
    ]
    assert frame.bf["Cauchy()"] == approx(result.with_options(prior=CAUCHY).bf(0.5))
    both = bfa.combine(bfa.from_f([4, 2], df=2, df_denom=80, n=83))
    assert len(both.compare_priors(0.2)) == 3
    ax = both.plot(priors=[bfa.Moment(), CAUCHY])
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert labels == ["moment, r = 1 (mode)", "Cauchy (scale)"]
    for priors in ([], [bfa.Cauchy], "cauchy"):
        with refused("priors="):
            result.compare_priors(0.5, priors)
    with refused("for one test"):
        both.studies.plot(priors=[CAUCHY])


def test_a_scale_is_never_shown_as_an_effect():
    looks = bfa.from_t([2.5, 1], n=[40, 50], prior=CAUCHY, alternative="less")
    study = bfa.plan("t", omega=0.707, effect=0.5, prior=CAUCHY)
    for text in (repr(bfa.monitor(looks, omega=0.707)), repr(study)):
        assert "d = 0.707" not in text
    ax = looks[0].plot(priors=[bfa.Normal(), CAUCHY])
    ax.figure.canvas.draw()
    assert "one-sided (less)" in ax.get_xlabel()
    assert not any("−" in tick.get_text() for tick in ax.get_xticklabels())
    for call in (lambda: bfa.Cauchy(0.707), lambda: bfa.Normal(scale=0.707)):
        with refused(r"result.bf\(0.707\)"):
            call()


def test_the_compared_range_is_on_h1s_side_of_h0():
    trial = bfa.from_estimate(
        1.0243, 0.0648, null=1.3, alternative="less", effect_size="ratio"
    )
    row = trial.compare_priors(1.3, [bfa.Normal()]).iloc[0]
    assert [row.low, row.high] == approx(1.3 ** (1 - stats.halfnorm.ppf([0.9, 0.1])))


@pytest.mark.parametrize("k", [1, 2, 7])
def test_the_cauchy_density_is_that_of_an_f(k):
    """The squared shift, over k τ², is an F on k and 1 df."""
    shift = np.array([0.3, 2.0, 40.0])
    f = shift**2 / (k * 2.5)
    density = CAUCHY._kernel.log_density(np.log(shift), k, 2.5)
    assert density == approx(stats.f.logpdf(f, k, 1) + np.log(2 * f))
