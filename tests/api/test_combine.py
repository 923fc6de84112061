import pickle

import numpy as np
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from scipy import stats
from scipy.optimize import brentq
from support import GRID, caveats, has, same_curve, study
from support.closed_form import z_log_bf

import bff_adapters as bfa

BEM = {"t": [-0.15, 2.39, 2.42, 2.43], "n": [100, 150, 97, 99]}


def test_bem_replications():
    with pytest.warns(bfa.BFFWarning, match="signs conflict"):
        two_sided = bfa.combine(bfa.from_t(**BEM))
    greater = bfa.combine(bfa.from_t(**BEM, alternative="greater"))
    omegas = [0.1, 0.2, 0.5]
    assert two_sided.log_bf(omegas) == approx([3.76429, 3.74945, -2.50496], abs=5e-6)
    assert greater.log_bf(omegas) == approx([5.66666, 5.60999, -0.68401], abs=5e-6)


@pytest.mark.parametrize(("small", "late"), [(5.0, False), (7.0, True)])
def test_global_peak_of_a_product_with_two(small, late):
    both = bfa.combine([bfa.from_z(4.5, n=10**6), bfa.from_z(small, n=10)])
    grid = np.geomspace(1e-5, 50, 40_001)
    values = both.log_bf(grid)
    assert np.sum(np.diff(np.sign(np.diff(values))) < 0) == 2
    assert values.max() <= both.peak_log_bf <= values.max() + 1e-6
    assert (both.peak_omega > 0.1) == late
    assert both.log_bf(both.breakeven_omega) == approx(0, abs=1e-9)
    assert (values[grid > both.breakeven_omega] < 0).all()


@pytest.mark.slow
@pytest.mark.parametrize(
    "prior", [bfa.Moment(), bfa.Moment(7.5), bfa.InverseMoment()], ids=str
)
@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_random_products_against_a_fine_grid(prior, alternative):
    rng, grid = np.random.default_rng(2), np.geomspace(1e-7, 1e3, 1500)
    for _ in range(12):
        z = rng.normal(1, 3, 4) * rng.choice([0.2, 1])
        n = np.round(10 ** rng.uniform(1, 8, 4))
        with caveats():
            product = bfa.combine(bfa.from_z(z, n=n, alternative=alternative, prior=prior))
        values = product.log_bf(grid)
        assert values.max() <= product.peak_log_bf + 1e-9
        for level in (0.1, 1, 3):
            inside = np.zeros(grid.size, dtype=bool)
            for low, high in product.omega_intervals(level):
                inside |= (grid >= low) & (grid <= high)
            clear = np.abs(values - np.log(level)) > 1e-9
            assert (inside == (values > np.log(level)))[clear].all()


@pytest.mark.parametrize("z", [0.0, 0.5, 1.001, 2, 45, 300])
def test_one_study_combines_to_itself(z):
    one = bfa.from_z(z, n=50)
    alone = bfa.combine([one])
    for name in ("peak_omega", "peak_log_bf", "breakeven_omega"):
        assert getattr(alone, name) == approx(getattr(one, name), rel=1e-7)
    assert np.array(alone.omega_intervals(1e-3)) == approx(
        np.array(one.omega_intervals(1e-3))
    )


def test_leave_one_out_and_nesting():
    a, b, c = bfa.from_t([2.0, 3.0, 0.5], n=[30, 40, 50])
    whole = bfa.combine({"early": bfa.combine({"a": a, "b": b}), "c": c})
    assert whole.studies.labels == ("early: a", "early: b", "c")
    assert whole.log_bf(GRID) == approx(a.log_bf(GRID) + b.log_bf(GRID) + c.log_bf(GRID))
    same_curve(pickle.loads(pickle.dumps(whole)), whole)
    row = whole.to_frame(0.3).loc["c"]
    others = a.log_bf(0.3) + b.log_bf(0.3)
    assert [row.log_bf, row.leave_one_out_log_bf] == approx([c.log_bf(0.3), others])
    line = next(x for x in str(whole.summary(0.3)).splitlines() if x.startswith("c "))
    assert line.split()[-2:] == [f"1:{c.bf01(0.3):.3g}", f"{np.exp(others):#.3g}"]


def test_dependent_studies_warn():
    one, fit = bfa.from_t(2, n=30), smf.ols("y ~ x + z", study()).fit()
    table, output = bfa.coefficients(fit), stats.ttest_1samp([1, 2, 4, 3], 0)
    for studies in (
        [one, one],
        [one, pickle.loads(pickle.dumps(one))],
        [bfa.combine([one, bfa.from_t(1, n=9)]), one],
        table,
        [table["x"], bfa.coefficients(fit)["z"]],
        [bfa.bff(output), bfa.bff(output)],
    ):
        with caveats() as texts:
            combined = bfa.combine(studies)
        assert has(texts, "not independent")
        assert has(combined.notes, "not independent")
    assert bfa.combine([one, bfa.from_t(2, n=30)]).notes == ()


def test_different_scales_warn():
    with pytest.warns(bfa.BFFWarning, match="different scales"):
        bfa.combine([bfa.from_t(2, n=30), bfa.from_chi2(5, df=2, n=80)])
    assert bfa.combine([bfa.from_t(2, n=30), bfa.from_z(2, n=80)]).notes == ()


def test_refusals():
    one = bfa.from_t(2, n=30)
    with caveats():
        gappy = bfa.from_t([1, np.nan], n=9)
    for studies, message in [
        ([one, bfa.from_t(2, n=30, prior=bfa.Moment(2))], "mix prior"),
        ([one, bfa.from_t(2, n=30, effect_size="cohen")], "mix effect_size"),
        ({"lab": gappy}, "lab: 1"),
        ([], "empty"),
        ([stats.ttest_1samp([1, 2, 4], 0)], "TtestResult"),
    ]:
        with pytest.raises(bfa.BFFError, match=message):
            bfa.combine(studies)


def test_other_members():
    table = bfa.from_t([2.0, 3.0], n=[30, 40], alternative=["greater", "less"])
    with pytest.warns(bfa.BFFWarning, match="alternatives conflict"):
        both = bfa.combine(table)
    assert both.tau2(1.0).tolist() == [15, 20]
    assert both.curve(GRID).log_bf.to_numpy() == approx(table.log_bf(GRID).sum(axis=0))
    assert "2 studies combined" in repr(both)
    with pytest.raises(bfa.BFFError, match="one study"):
        both.posterior(0.2)


def test_the_break_even_is_the_last_of_several_crossings():
    z, n = np.array([4.5, 7.5]), np.array([10**8, 10])

    def log_bf(omega):
        return z_log_bf(z, n, omega).sum()

    brackets = (1e-4, 0.1), (0.1, 1), (1, 100)
    fall, rise, last = (brentq(log_bf, *each) for each in brackets)
    both = bfa.combine(bfa.from_z(z, n=n))
    assert both.omega_intervals(1) == [approx((0, fall)), approx((rise, last))]
    assert both.breakeven_omega == approx(last)


def test_conflicting_signs_are_counted():
    with pytest.warns(bfa.BFFWarning, match="3 positive, 1 negative"):
        bfa.combine(bfa.from_t(**BEM))
