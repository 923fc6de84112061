"""One effect shared by all studies, against mpmath's values and quadrature."""

import re

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats
from statsmodels.stats.meta_analysis import combine_effects
from support import caveats, has, refused

import bff_adapters as bfa

BEM = {"t": [-0.15, 2.39, 2.42, 2.43], "n": [100, 150, 97, 99]}


def common(studies):
    with caveats():
        return bfa.combine(studies, effect="common")


def test_reference_values():
    assert common(bfa.from_z([1.5] * 10, n=50)).log_bf(0.3) == approx(
        9.1511807400, abs=1e-9
    )
    assert common(bfa.from_z([2.5, -2.5], n=50)).log_bf(0.3) == approx(
        -2.5571221384, abs=1e-9
    )
    for side, right in [
        ("two-sided", [4.817359, 4.705310, 2.704135]),
        ("greater", [5.510478, 5.398453, 3.397280]),
    ]:
        shared = common(bfa.from_t(BEM["t"], n=BEM["n"], alternative=side))
        assert shared.log_bf([0.1, 0.2, 0.5]) == approx(right, abs=1e-6)


def prior_density(prior, omega):
    """Of the standardized effect, with modes at plus and minus omega."""
    if isinstance(prior, bfa.Moment):
        r, tau2 = prior.r, omega**2 / (2 * prior.r)
        norm = (2 * tau2) ** (r + 0.5) * special.gamma(r + 0.5)
        return lambda d: abs(d) ** (2 * r) * np.exp(-d * d / (2 * tau2)) / norm
    nu, tau = prior.nu, omega**2 * (prior.nu + 1) / 2
    norm = special.gamma(nu / 2) / tau ** (nu / 2)
    return lambda d: abs(d) ** (-nu - 1) * np.exp(-tau / (d * d)) / norm


def likelihood_ratio(t, n):
    """By integrating over each study's sample SD, on a fixed Gauss-Legendre rule."""
    t, n = np.array(t)[:, None], np.array(n)[:, None]
    nodes, weights = special.roots_legendre(400)
    s = 3 * (nodes + 1)
    mass = weights * stats.chi.pdf(s * np.sqrt(n - 1), n - 1) * s

    def density(d):
        return np.sum(mass * np.exp(-0.5 * (t * s - np.sqrt(n) * d) ** 2), axis=1)

    return lambda d: np.prod(density(d) / density(0))


@pytest.mark.parametrize("prior", [bfa.Moment(), bfa.Moment(3.5), bfa.InverseMoment(2)])
@pytest.mark.parametrize("side", ["two-sided", "greater", "less"])
def test_t_studies_against_quadrature(prior, side):
    t, n = [2.9, -0.6, 4.1, 1.2], [4, 12, 30, 55]
    shared = common(bfa.from_t(t, n=n, prior=prior, alternative=side))
    ratio = likelihood_ratio(t, n)
    signs = {"two-sided": (1, -1), "greater": (1,), "less": (-1,)}[side]

    def integral(omega, power=0):
        density = prior_density(prior, omega)

        def f(d):
            return sum((s * d) ** power * ratio(s * d) for s in signs) * density(d)

        value = integrate.quad(f, 0, 3, points=[0.1, 0.4], epsabs=0, epsrel=1e-11)[0]
        return value * 2 / len(signs)

    for omega in (0.05, 0.5):
        assert shared.log_bf(omega) == approx(np.log(integral(omega)), abs=1e-8)
    assert shared.posterior(0.5).mean() == approx(
        integral(0.5, 1) / integral(0.5), rel=1e-7
    )
    if side == "less":
        assert (shared.peak_bf, shared.breakeven_omega) == (1, 0)
    else:
        assert shared.log_bf(shared.breakeven_omega) == approx(0, abs=1e-8)
        assert np.all(
            shared.log_bf(shared.peak_omega * np.array([0.999, 1.001])) < shared.peak_log_bf
        )


@pytest.mark.slow
@pytest.mark.parametrize("prior", [bfa.Moment(), bfa.Moment(1000), bfa.InverseMoment()])
@pytest.mark.parametrize("scale", ["rmses", "r", "eta2"])
@pytest.mark.parametrize(("t", "n"), [(0.3, 5), (-2.5, 40), (60, 1200), (300, 4)])
def test_one_study_is_its_own_curve(prior, scale, t, n):
    alone = bfa.from_t(t, n=n, prior=prior, effect_size=scale)
    shared, omegas = common([alone]), [0, 1e-4, 0.3, 0.99]
    assert shared.log_bf(omegas) == approx(alone.log_bf(omegas), rel=1e-9, abs=1e-9)
    assert shared.peak_omega == approx(alone.peak_omega, rel=1e-6)
    assert shared.breakeven_omega == approx(alone.breakeven_omega, rel=1e-6)
    assert shared.posterior(0.3).interval() == approx(
        alone.posterior(0.3).interval(), rel=1e-6
    )


@pytest.mark.parametrize("make", [bfa.from_z, bfa.from_t])
def test_leaving_one_out(make):
    table = make(BEM["t"], n=BEM["n"], alternative="greater")
    frame = common(table).to_frame(0.2)
    right = [common(table[np.arange(4) != i]).log_bf(0.2) for i in range(4)]
    assert frame.leave_one_out_log_bf.tolist() == approx(right, abs=1e-9)


@pytest.mark.parametrize("sign", [1, -1])
def test_opposite_alternatives_are_outcomes_coded_in_opposite_directions(sign):
    """Each study lies on its own alternative's side, so they agree."""
    t, n = np.array([2.9, -2.4, 1.2]), [30, 55, 12]
    sides = np.where(sign * t > 0, "greater", "less").tolist()
    shared = common(bfa.from_t(sign * t, n=n, alternative=sides))
    ratio, density = likelihood_ratio(abs(t), n), prior_density(bfa.Moment(), 0.3)
    right = 2 * integrate.quad(lambda d: ratio(d) * density(d), 0, 3, epsrel=1e-11)[0]
    assert shared.bf(0.3) == approx(right, rel=1e-8)


def test_z_and_t_together():
    mixed = common([bfa.from_z(2.0, n=50), bfa.from_t(1.5, n=10**12)])
    assert mixed.log_bf(1e-6) == approx(
        common(bfa.from_z([2.0, 1.5], n=[50, 10**12])).log_bf(1e-6)
    )


def test_cochrans_q():
    with pytest.warns(
        bfa.BFFWarning, match=r"Q\(1\) = 12.5, p = 0.000407: the studies disagree"
    ):
        bfa.combine(bfa.from_z([2.5, -2.5], n=50), effect="common")
    shared = bfa.combine(bfa.from_t(BEM["t"], n=BEM["n"]), effect="common")
    assert has(shared.notes, "Cochran's Q(3)")


def printed_q(studies):
    """Q, its df and its p-value, as the note gives them."""
    notes = " ".join(common(studies).notes)
    found = re.search(r"Q\((\d+)\) = ([\d.]+), p = ([-.e\d]+\d)", notes)
    return float(found[2]), int(found[1]), float(found[3])


def statsmodels_q(effects, variances):
    with np.errstate(invalid="ignore"):
        test = combine_effects(effects, variances).test_homogeneity()
    return float(f"{test.statistic:.3g}"), test.df, float(f"{test.pvalue:.3g}")


def test_cochrans_q_weights_each_study_by_its_variance():
    t, n = np.array([5.2, -0.6, 4.1, 1.2]), np.array([8, 12, 30, 155])
    d = t / np.sqrt(n)
    assert printed_q(bfa.from_z(t, n=n)) == statsmodels_q(d, 1 / n)
    # The variance of d holds that of its estimated SD; a known SE's does not.
    sd_error = d**2 / (2 * (n - 1))
    assert printed_q(bfa.from_t(t, n=n)) == statsmodels_q(d, 1 / n + sd_error)
    raw = bfa.from_estimate(d, n**-0.5)
    assert printed_q(raw) == statsmodels_q(d, 1 / n)
    two_groups = bfa.from_t(t, group_sizes=(n, 2 * n))
    d = t * np.sqrt(1.5 / n)
    assert printed_q(two_groups) == statsmodels_q(d, 1.5 / n + d**2 / (2 * (3 * n - 2)))


def test_cochrans_q_follows_each_studys_direction():
    z, n = np.array([2.9, -2.4, 0.2]), np.array([30, 55, 120])
    studies = bfa.from_z(z, n=n, alternative=["greater", "less", "greater"])
    assert printed_q(studies) == statsmodels_q(abs(z) / np.sqrt(n), 1 / n)


def test_each_summary_names_its_question():
    studies = bfa.from_z([1.5, 2.0], n=50)
    assert "effect='common'" in str(bfa.combine(studies).summary())
    assert "one effect that all studies share" in str(
        common(studies).with_options(prior=bfa.Moment(2)).summary()
    )


def test_refusals():
    with refused("needs each study's direction"):
        common(bfa.from_chi2([3, 4], df=1, n=50))
    with refused("some studies are one-sided"):
        common(bfa.from_z([1, 2], n=50, alternative=["greater", "two-sided"]))
    with refused("would be taken apart"):
        bfa.combine([common(bfa.from_z([1, 2], n=50)), bfa.from_z(3, n=50)])
    with refused("effect='fixed' is not a model"):
        bfa.combine(bfa.from_z([1, 2], n=50), effect="fixed")


def test_correlations_are_compared_by_fishers_z():
    r, n = np.array([0.75, 0.8, 0.86]), np.array([60, 100, 140])
    z = np.arctanh(r)
    q = (n - 3) @ (z - np.average(z, weights=n - 3)) ** 2
    pooled = bfa.combine(bfa.from_r(r, n=n, effect_size="r"), effect="common")
    assert has(pooled.notes, f"Q(2) = {q:.3g}")


def test_different_nulls():
    with pytest.warns(bfa.BFFWarning, match="different null values"):
        bfa.combine(bfa.from_estimate([1, 1], 1, null=[0, 0.5]), effect="common")


def test_leaving_out_the_only_study_leaves_no_evidence():
    frame = common([bfa.from_t(2.5, n=40)]).to_frame(0.3)
    assert frame.leave_one_out_log_bf.tolist() == [0]


@pytest.mark.parametrize(("p", "warns"), [(0.049, True), (0.051, False)])
def test_disagreement_warns_at_five_percent(p, warns):
    """For z and -z, Q is 2z². It is the only word on their signs."""
    z = np.sqrt(stats.chi2.isf(p, 1) / 2)
    with caveats() as texts:
        (note,) = bfa.combine(bfa.from_z([z, -z], n=50), effect="common").notes
    assert texts == [note] * warns
    assert ("disagree" in note) == warns


def test_t_studies_are_pooled_by_their_normal_scores():
    y, se, df = np.array([0.4, 1.1, 0.7]), np.array([0.1, 0.5, 0.3]), np.array([3, 4, 30])

    def scores(value):
        return stats.norm.ppf(stats.t.cdf((y - value) / se, df))

    def total(value):
        weights = 1 / np.sqrt((df * se**2 + (y - value) ** 2) / (df + 1))
        return weights @ scores(value) / np.linalg.norm(weights)

    pooled = bfa.combine(bfa.from_estimate(y, se, df=df), effect="common")
    found = [pooled.observed_effect, *pooled.confidence_interval(0.9)]
    assert list(map(total, found)) == approx(stats.norm.ppf([0.5, 0.95, 0.05]), abs=1e-9)
    least = min(np.sum(scores(value) ** 2) for value in np.linspace(0.4, 1.1, 701))
    assert f"Q(2) = {least:#.3g}" in pooled.notes[0]
    alone = bfa.combine(bfa.from_estimate([0.4], 0.1, df=3), effect="common")
    assert alone.confidence_interval() == approx(stats.t.interval(0.95, 3, 0.4, 0.1))
