"""Random effects, against R, quadrature and simulation.

bcg.csv holds the 13 vaccine trials of Colditz and others (1994), with metafor's log risk
ratios and their variances.
"""

import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, special, stats
from support import ROOT, caveats, has, refused
from support.display import words

import bff_adapters as bfa

BCG = pd.read_csv(ROOT / "tests/data/bcg.csv", index_col="study")
TRIALS = bfa.from_estimate(np.exp(BCG.yi), np.sqrt(BCG.vi), effect_size="ratio")


def random(studies, heterogeneity=0.5, **options):
    with caveats():
        pooled = bfa.combine(studies, effect="random", heterogeneity=heterogeneity)
    return pooled.with_options(**options)


def estimates(y, se, **options):
    with caveats():
        return bfa.from_estimate(y, se, **options)


def test_reference_values():
    # Nested quadrature.
    values = [random(TRIALS, scale).log_bf(0.75) for scale in (0.25, 0.5, 1)]
    assert values == approx([5.44273973, 3.77822236, 3.14763090], abs=1e-8)
    values = [random(estimates([0.5, 0.5], 0.05), s).log_bf(0.5) for s in (0.1, 0.5)]
    assert values == approx([7.14032520, 2.19192352], abs=1e-8)
    # bayesmeta 3.4, and metaBMA 0.6.9 with JASP's default priors.
    normal = random(TRIALS, prior=bfa.Normal())
    assert normal.log_bf(np.exp(0.5)) == approx(4.18585520, abs=1e-6)
    jasp = random(TRIALS, stats.invgamma(1, scale=0.15), prior=bfa.Cauchy())
    assert jasp.log_bf(np.exp(0.707)) == approx(3.7794, abs=2e-4)


def test_the_classical_answer_is_metafors():
    """method="PM", test="adhoc", in metafor 3.8.1, which finds the SD to about 1e-5."""
    pooled = random(TRIALS)
    found = [pooled.observed_effect, *pooled.confidence_interval()]
    assert found == approx([0.489208, 0.329856, 0.725541], abs=1e-5)
    text = words(pooled.summary(0.75))
    for part in ("SD = 0.564", "I^2 = 92%", "H0: no effect on average", "Q(12) = 152"):
        assert part in text
    assert (
        f"{np.exp(5.44273973):.0f} with half that scale, and {np.exp(3.1476309):.1f}"
        in text
    )
    assert "H0: no effect on average" in pooled.sentence(0.75)
    assert "half-normal with scale 0.5" in pooled.sentence(0.75)


def brute_force(y, v, spread, g, side):
    """The joint density of the mean and SD under the moment prior, and BF10."""
    low, high = spread.support()[0], min(spread.support()[1], 8)
    x, w = np.polynomial.legendre.leggauss(400)
    tau, weights = low + (high - low) * (x + 1) / 2, w * (high - low) / 2
    mu = np.linspace(-3 * (side < 1), 3 * (side > -1), 1201)

    def likelihood(mean):
        sd = np.sqrt(v[:, None] + tau**2)
        return (
            stats.norm.pdf(y[:, None], mean, sd).prod(axis=-2) * spread.pdf(tau) * weights
        )

    prior = (1 + abs(side)) * 2 * (mu / g) ** 2 * stats.norm.pdf(mu, 0, g / 2**0.5)
    joint = likelihood(mu[:, None, None]) * prior[:, None] * (mu[1] - mu[0])
    return mu, tau, joint / joint.sum(), joint.sum() / likelihood(0).sum()


@pytest.mark.parametrize(
    ("spread", "side"),
    [
        (stats.halfnorm(scale=0.3), 0),
        (stats.expon(scale=0.2), -1),
        (stats.uniform(0.05, 0.3), 1),
        (stats.lognorm(0.05, scale=0.2), 0),
    ],
)
def test_correlations_against_a_grid(spread, side):
    r, n = np.array([0.45, 0.1, 0.3, 0.62]), np.array([40, 120, 25, 60])
    options = {"alternative": ("two-sided", "greater", "less")[side], "effect_size": "r"}
    pooled = random(bfa.from_r(r, n=n, **options), spread)
    mu, tau, joint, bf = brute_force(
        np.arctanh(r), 1 / (n - 3), spread, np.arctanh(0.3), side
    )
    assert pooled.bf(0.3) == approx(bf, rel=1e-5)
    effect, sd = pooled.posterior(0.3), pooled.between_study_sd(0.3)
    assert effect.mean() == approx(np.tanh(mu) @ joint.sum(axis=1), rel=1e-5)
    assert sd.mean() == approx(tau @ joint.sum(axis=0), rel=1e-5)
    for posterior in (effect, sd):
        assert integrate.quad(posterior.pdf, *posterior.interval(0.5))[0] == approx(0.5)


def test_standardized_means_are_pooled_as_hedges_g():
    d, n = np.array([0.9, 0.1, 0.5]), np.array([8, 30, 15])
    g = d * special.gamma(n - 1) / np.sqrt(n - 1) / special.gamma(n - 1.5)
    by_hand = random(estimates(g, np.sqrt(2 / n + g**2 / (4 * n))))
    assert random(bfa.from_d(d, group_sizes=(n, n))).bf(0.5) == approx(by_hand.bf(0.5))


@pytest.mark.parametrize(
    "prior", [bfa.Moment(), bfa.InverseMoment(), bfa.Cauchy()], ids=repr
)
def test_landmarks_and_leaving_out_an_outlier(prior):
    y, se = (
        np.array([0.30, 0.32, 0.29, 0.31, 2.5]),
        np.array([0.01, 0.01, 1e-6, 0.01, 0.01]),
    )
    studies = estimates(y, se, prior=prior)
    pooled = pickle.loads(pickle.dumps(random(studies)))
    assert pooled.log_bf(0) == 0
    assert pooled.log_bf(np.linspace(0.1, 2, 30)).max() <= pooled.peak_log_bf
    assert pooled.bf(pooled.breakeven_omega) == approx(1)
    others = [random(studies[np.arange(5) != i]).log_bf(0.3) for i in range(5)]
    assert pooled.to_frame(0.3).leave_one_out_log_bf.tolist() == approx(others)


def test_many_studies_approach_one_t_test():
    y = np.random.default_rng(0).normal(0.01, np.hypot(0.2, 0.1), 10_000)
    z = bfa.from_estimate(y.mean(), y.std(ddof=1) / 100, df=9999)
    assert random(bfa.from_estimate(y, 0.1 + 1e-9)).log_bf(0.01) == approx(
        z.log_bf(0.01), abs=0.01
    )


def test_a_mean_of_zero_rarely_gives_strong_evidence():
    rng = np.random.default_rng(0)
    runs = [estimates(rng.normal(0, np.hypot(0.2, 0.1), 10), 0.1) for _ in range(200)]
    with caveats():
        common = np.mean([bfa.combine(s, effect="common").bf(0.2) > 10 for s in runs])
    assert np.mean([random(studies).bf(0.2) > 10 for studies in runs]) < common / 4


def test_the_other_models_point_to_it():
    with caveats() as texts:
        product, common = bfa.combine(TRIALS), bfa.combine(TRIALS, effect="common")
        few = bfa.combine(bfa.from_estimate([0.05, 0.22, 0.39], 0.1), effect="common")
    assert has(texts, "effect='random', heterogeneity=0.5")
    assert "not a meta-analysis of the mean" in words(product.summary())
    assert "not a test of the mean" in product.sentence(0.75)
    assert "ratio = 0.650, 95% CI [0.601, 0.704] Spread: I^2 = 92%" in words(
        common.summary()
    )
    # With I² = 75% and three studies, Q has a power of 47%.
    assert has(few.notes, "in 53% of cases")
    with refused("effect='random'"):
        common.between_study_sd(0.75)


def test_refusals():
    for bad in (
        None,
        0,
        -1,
        np.nan,
        "0.5",
        [0.5],
        stats.norm(),
        stats.halfnorm,
        stats.poisson(1),
    ):
        with refused("in log units.*heterogeneity=0.5 is a usual"):
            random(TRIALS, bad)
    with refused("estimates' units.*omega"):
        random(estimates([1, 2], 0.5), None)
    with refused("two studies"):
        random(TRIALS[:1])
    with refused("direction"):
        random(bfa.from_chi2([4, 5], df=1, n=50))
    with refused("does not apply"):
        bfa.combine(TRIALS, heterogeneity=0.5)


def test_a_prior_that_cannot_be_meant_warns():
    days = estimates(
        [-20.1, -2.1, -55.1, -71.1, 1.1, 11.1], [6.41, 1.41, 3.91, 12.1, 1.11, 9.71]
    )
    assert "heterogeneity than the prior allows" in random(days, 0.5).sentence(10)
    assert "caution" not in random(days, 20).sentence(10)
    assert has(random(TRIALS, stats.halfnorm(0.5)).notes, "write scale=0.5")
    for meant in (0.25, stats.halfnorm(scale=0.5), stats.uniform(0.1, 1)):
        assert not random(TRIALS, meant).notes


def test_the_interval_has_the_level_that_is_asked_for():
    pooled = random(TRIALS)
    narrow, wide = (np.ptp(np.log(pooled.confidence_interval(c))) for c in (0.8, 0.99))
    assert wide / narrow == approx(stats.t.ppf(0.995, 12) / stats.t.ppf(0.9, 12))


@pytest.mark.parametrize(("p", "warns"), [(0.0095, True), (0.0105, False)])
def test_the_warning_starts_where_the_priors_largest_sd_is_rejected(p, warns):
    variance = 0.1**2 + stats.halfnorm.ppf(0.99, scale=0.2) ** 2
    apart = np.sqrt(stats.chi2.isf(p, 2) * variance / 2)
    pooled = random(estimates([-apart, 0, apart], 0.1), 0.2)
    assert has(pooled.notes, "differ more than heterogeneity allows") == warns
