"""Seeded properties over the whole supported range."""

from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate

import bff_adapters as bfa

OMEGAS = np.r_[0, np.geomspace(1e-7, 10, 120)]
MOMENTS = [bfa.Moment(r) for r in (1, 1.5, 3, 37.3, 100)]
CENTRED = [bfa.Normal(), bfa.Cauchy()]
INVERSE = [bfa.InverseMoment(), bfa.InverseMoment(4.5)]
DESIGNS = [(f, a) for f in "zt" for a in ("two-sided", "greater", "less")]
DESIGNS += [("chi2", "two-sided"), ("F", "two-sided")]
CASES = [(*d, p) for d in DESIGNS for p in MOMENTS + CENTRED + INVERSE * (d[0] in "zt")]


def draw(family, alternative, prior, size=None, seed=0, **options):
    rng = np.random.default_rng(seed)
    size = size or (8 if prior in INVERSE else 60)

    def spread(low, high):
        return np.r_[low, high, np.exp(rng.uniform(np.log(low), np.log(high), size - 2))][
            rng.permutation(size)
        ]

    t = spread(1e-2, 1e3) * rng.choice([-1, 1], size)
    k, m = np.round(spread(1, 1e4)), np.round(spread(1, 1e4))
    n = np.round(k + m + spread(1, 1e9))
    options["prior"] = prior
    if family == "z":
        return bfa.from_z(t, n=n, alternative=alternative, **options)
    if family == "t":
        return bfa.from_t(t, n=n, df=m, alternative=alternative, **options)
    if family == "chi2":
        return bfa.from_chi2(k * np.abs(t), df=k, n=n, **options)
    return bfa.from_f(t * t, df=k, df_denom=m, n=n, **options)


@pytest.mark.slow
@pytest.mark.parametrize(("family", "alternative", "prior"), CASES, ids=str)
def test_curve_peak_and_breakeven(family, alternative, prior):
    with np.errstate(all="raise"):
        table = draw(family, alternative, prior)
        values, peak, even = table.log_bf(OMEGAS), table.peak_log_bf, table.breakeven_omega
    assert np.isfinite(values).all()
    assert (values[:, 0] == 0).all()
    slack = 1e-10 * np.maximum(1, peak)
    assert (values.max(axis=1) <= peak + slack).all()
    assert ((even > table.peak_omega) | (even == 0) & (peak == 0)).all()
    nearby = np.diag(table.log_bf(table.peak_omega * 1.0001))
    assert (nearby <= peak + slack).all()
    assert_allclose(np.diag(table.log_bf(table.peak_omega)), peak, 1e-10, 1e-10)
    finite = np.isfinite(even)
    at_even = np.diag(table.log_bf(np.where(finite, even, 0)))
    assert (np.abs(at_even) <= 10 * slack).all()
    assert (peak[~finite] > 500).all()


@pytest.mark.parametrize("prior", MOMENTS + CENTRED + INVERSE, ids=str)
@pytest.mark.parametrize("family", "zt")
def test_one_sided_average_to_two_sided(family, prior):
    two, up, down = (
        draw(family, side, prior).log_bf(OMEGAS[::4])
        for side in ("two-sided", "greater", "less")
    )
    assert_allclose(np.logaddexp(up, down) - np.log(2), two, 1e-10, 1e-10)


@pytest.mark.parametrize("prior", MOMENTS + CENTRED, ids=str)
def test_squared_statistics_agree_on_cohens_scale(prior):
    z, t = (draw(family, "two-sided", prior, effect_size="cohen") for family in "zt")
    options = {"df": 1, "prior": prior, "effect_size": "cohen"}
    chi2 = bfa.from_chi2(z.statistic**2, n=z.n, **options)
    f = bfa.from_f(t.statistic**2, df_denom=t.df, n=t.n, **options)
    assert_allclose(chi2.log_bf(OMEGAS), z.log_bf(OMEGAS), 1e-12, 1e-12)
    assert_allclose(f.log_bf(OMEGAS), t.log_bf(OMEGAS), 1e-12, 1e-12)


@pytest.mark.parametrize(("family", "alternative"), DESIGNS)
@pytest.mark.parametrize("r", [1, 4])
def test_quadrature_meets_the_closed_forms(family, alternative, r):
    whole, near = (draw(family, alternative, bfa.Moment(r + e)) for e in (0, 1e-13))
    assert_allclose(near.log_bf(OMEGAS), whole.log_bf(OMEGAS), 1e-10, 1e-10)
    assert_allclose(near.peak_omega, whole.peak_omega, 1e-7)
    assert_allclose(near.breakeven_omega, whole.breakeven_omega, 1e-7)


@pytest.mark.slow
@pytest.mark.parametrize(("family", "alternative", "prior"), CASES[::2], ids=str)
def test_posteriors_integrate_to_one(family, alternative, prior):
    table = draw(family, alternative, prior, size=4, seed=3)
    for result, omega in zip(table, (0.002, 0.2, 1.0, 10.0), strict=True):
        posterior = result.posterior(omega)
        # The library normalises by quadrature; the closed form is a separate route.
        own = posterior._effect.shift.log_bf
        assert own == pytest.approx(result.log_bf(omega), rel=1e-8, abs=1e-7)
        levels = (0.5, 0.95, 0.9999, 1 - 1e-8)
        edges = sorted(end for level in levels for end in posterior.interval(level))
        masses = [
            integrate.fixed_quad(posterior.pdf, a, b, n=300)[0] for a, b in pairwise(edges)
        ]
        assert sum(masses) == pytest.approx(1, abs=1e-5)
        assert sum(masses[2:5]) == pytest.approx(0.95, abs=1e-5)
        assert edges[0] < posterior.mean() < edges[-1]


@pytest.mark.parametrize("prior", [bfa.Moment(), bfa.Moment(2.5)], ids=str)
def test_mean_bf_under_the_null_is_one(prior):
    rng, size = np.random.default_rng(5), 40_000
    for table in (
        bfa.from_z(rng.normal(size=size), n=30, prior=prior),
        bfa.from_t(rng.standard_t(29, size), n=30, alternative="greater", prior=prior),
        bfa.from_chi2(rng.chisquare(3, size), df=3, n=15, prior=prior),
        bfa.from_f(rng.f(3, 26, size), df=3, df_denom=26, n=30, prior=prior),
    ):
        # The variance is finite for τ² < 1.
        assert table.tau2(0.12)[0] < 0.25
        values = table.bf(0.12)
        assert values.std() > 0.1
        assert abs(values.mean() - 1) < 4 * values.std() / size**0.5


@pytest.mark.parametrize(
    "prior", [bfa.Moment(), bfa.Moment(2.5), bfa.InverseMoment(), *CENTRED], ids=str
)
def test_intervals_end_on_their_level(prior):
    for result in bfa.from_t([0, 0.5, 2.5, -6], n=40, prior=prior):
        for level in (0.01, 0.5, 1, 2, 50):
            spans = result.omega_intervals(level)
            assert len(spans) == (result.peak_bf > level)
            for low, high in spans:
                assert result.bf(high) == pytest.approx(level, rel=1e-9)
                assert low == 0 if level <= 1 else result.bf(low) == pytest.approx(level)


@pytest.mark.slow
@pytest.mark.parametrize(
    "prior", [bfa.Moment(), bfa.Moment(999.5), bfa.InverseMoment(), *CENTRED], ids=str
)
@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
@pytest.mark.parametrize("t", [0, 1e-200, 1, 1 + 1e-12, -1e6, 1e6, 1e30])
def test_the_edges_of_the_range(t, alternative, prior):
    with np.errstate(all="raise"):
        for build, n in ((bfa.from_t, 2), (bfa.from_z, 10**18)):
            result = build(t, n=n, alternative=alternative, prior=prior)
            assert np.isfinite(result.log_bf([0, 1e-200, 1e-20, 1, 1e40, 1e200])).all()
            assert result.peak_log_bf >= 0
            assert result.breakeven_omega >= result.peak_omega
            assert "nan" not in result.summary().as_text()
