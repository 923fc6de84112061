"""Values from outside the library: mpmath, quadrature and the paper."""

import json

import mpmath
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, special, stats
from support import ROOT

import bff_adapters as bfa

TABLE = pd.read_csv(ROOT / "tests/data/log_bf.csv")
TABLE = TABLE.rename(columns={"df1": "df", "df2": "df_denom"})
EXTRA = json.loads((ROOT / "tests/data/reference.json").read_text())


def build(row, **options):
    family, value, n = row["family"], row["statistic"], row["n"]
    if family == "z":
        return bfa.from_z(value, n=n, alternative=row["alternative"], **options)
    if family == "t":
        return bfa.from_t(
            value, n=n, df=row["df"], alternative=row["alternative"], **options
        )
    if family == "chi2":
        return bfa.from_chi2(value, df=row["df"], n=n, **options)
    return bfa.from_f(value, df=row["df"], df_denom=row["df_denom"], n=n, **options)


def prior_of(row):
    return bfa.InverseMoment(row["nu"]) if "nu" in row else bfa.Moment(row["r"])


def of_kind(kind):
    return [row for row in EXTRA if row["kind"] == kind]


def test_all_400_reference_rows():
    assert len(TABLE) == 400
    for row in TABLE.to_dict("records"):
        with np.errstate(all="raise"):
            value = build(row, prior=prior_of(row)).log_bf(row["omega"])
        assert value == approx(row["log_bf"], rel=1e-12, abs=1e-12), row


def test_reference_rows_as_mixed_tables():
    for r, rows in TABLE.groupby("r"):
        values = bfa.from_frame(rows, prior=bfa.Moment(r)).log_bf(rows.omega.to_numpy())
        assert np.diag(values) == approx(rows.log_bf.to_numpy(), rel=1e-12, abs=1e-12)


def test_orders_up_to_100():
    for row in of_kind("high_order"):
        value = build(row, prior=prior_of(row)).log_bf(row["omega"])
        assert value == approx(row["values"][0], rel=1e-10, abs=1e-10), row


@pytest.mark.filterwarnings("ignore:These df suggest two groups")
def test_inverse_moment():
    for row in of_kind("inverse_moment"):
        value = build(row, prior=prior_of(row)).log_bf(row["omega"])
        assert value == approx(row["values"][0], rel=0, abs=1e-9), row
    two = bfa.from_t(2.5, group_sizes=(50, 50), prior=bfa.InverseMoment())
    assert two.log_bf(0.5) == approx(1.199265, abs=5e-7)


@pytest.mark.parametrize("row", of_kind("posterior"), ids=lambda row: row["family"])
def test_posterior(row):
    mean, below, density = row["values"]
    posterior = build(row, prior=prior_of(row), effect_size="cohen").posterior(row["omega"])
    assert posterior.mean() == approx(mean, rel=1e-9)
    assert posterior.pdf(row["x"]) == approx(density, rel=1e-9)
    assert posterior.interval(abs(2 * below - 1))[below > 0.5] == approx(row["x"], rel=1e-8)


@pytest.mark.parametrize(
    ("result", "density", "shape"),
    [
        (bfa.from_chi2(9.0, df=3, n=50), lambda nc: stats.ncx2.pdf(9.0, 3, nc), 2.5),
        (
            bfa.from_f(3.0, df=4, df_denom=20, n=25),
            lambda nc: stats.ncf.pdf(3, 4, 20, nc),
            3,
        ),
    ],
)
def test_theorems_against_scipys_noncentral_densities(result, density, shape):
    prior = stats.gamma(shape, scale=2 * result.tau2(0.3))
    marginal = integrate.quad(lambda nc: density(nc) * prior.pdf(nc), 0, 300)[0]
    assert result.bf(0.3) == approx(marginal / density(1e-12), rel=1e-7)


def printed(*values):
    """Equal to values that were printed to five significant digits."""
    return approx(values, rel=5e-5)


def landmarks(result):
    return result.peak_bf, result.peak_omega, result.breakeven_omega


def test_paper_z_example():
    result = bfa.from_z(2, n=100)
    assert landmarks(result) == printed(2.9031, 0.15340, 0.39967)
    assert result.omega_intervals(1 / 5)[0] == printed(0, 0.76815)


def test_paper_chi2_example():
    result = bfa.from_chi2(12.65, df=6, n=707)
    assert landmarks(result) == printed(3.0732, 0.034655, 0.067978)
    assert (1 / result.bf(0.2), result.log_bf(0.035)) == printed(538.07, 1.1225)
    counts = [[104, 140, 52], [116, 117, 52], [28, 39, 11], [28, 12, 8]]
    table = bfa.bff(stats.chi2_contingency(counts))
    assert (table.statistic, table.n) == (approx(12.654498), 707)
    assert landmarks(table) == printed(3.0769, 0.034666, 0.068015)


def test_paper_replication_example():
    both = bfa.combine(bfa.from_f([4.05, 1.99], df=2, df_denom=[82, 137], n=[85, 140]))
    assert landmarks(both) == printed(5.7530, 0.13944, 0.30996)
    assert both.omega_intervals(2) == [printed(0.049599, 0.26063)]


def test_cases_where_the_r_package_fails():
    assert bfa.from_t(3, n=1000, alternative="greater").log_bf(0.1) == approx(
        3.8792, abs=5e-5
    )
    assert bfa.from_z(40, n=1000).log_bf(1) == approx(796.45, abs=5e-3)
    assert np.ptp(bfa.from_t([2.5, -2.5], n=50, df=46).log_bf(0.3)) == 0


@pytest.mark.parametrize("omega", [1e-6, 1e-2])
def test_inverse_moment_with_two_far_apart_peaks(omega):
    """A tiny omega and a huge t put the mass both at the prior and at the data."""
    t, df, n = 200.0, 2, 100
    tau = n * omega**2

    def integrand(x):
        shift = np.exp(x)
        # Two-sided t is F(1, df), whose density scipy finds reliably.
        ratio = stats.ncf.pdf(t * t, 1, df, shift**2) / stats.f.pdf(t * t, 1, df)
        return ratio * 2 * np.sqrt(tau / np.pi) / shift * np.exp(-tau / shift**2)

    edges = np.arange(np.log(tau) / 2 - 3, 7.5, 0.5)
    expected = integrate.quad(integrand, edges[0], edges[-1], points=edges, limit=200)[0]
    result = bfa.from_t(t, n=n, df=df, prior=bfa.InverseMoment())
    assert result.log_bf(omega) == approx(np.log(expected), abs=1e-7)


@pytest.mark.parametrize("df", [2, 5, 19, 20, 21, 300, 10**6])
@pytest.mark.parametrize("t", [-3.1, -3.6, -8.0])
def test_far_in_the_wrong_tail(t, df):
    """Either side of where the quadrature rule changes, against the even and odd series."""
    with mpmath.workdps(60):
        m, tau2 = mpmath.mpf(df), mpmath.mpf(df + 1) * 2
        y = t * mpmath.sqrt(tau2 / (1 + tau2) / (m + mpmath.mpf(t) ** 2))
        odd = 4 * y * mpmath.gammaprod([m / 2 + 1], [(m + 1) / 2, 0.5])
        odd *= mpmath.hyp2f1(m / 2 + 1, 2, 1.5, y * y)
        even = mpmath.hyp2f1((m + 1) / 2, 1.5, 0.5, y * y)
        right = float(mpmath.log(even + odd) - 1.5 * mpmath.log(1 + tau2))
    found = bfa.from_t(t, n=df + 1, alternative="greater").log_bf(2)
    assert found == pytest.approx(right, rel=1e-13)


@pytest.mark.parametrize("r", [1, 2.5])
def test_the_low_peak_of_a_z_just_above_one(r):
    z, omega = 1.05, np.linspace(0, 0.1, 10_001)
    a = 1 - 1 / (1 + 100 * omega**2 / (2 * r))
    bf = (1 - a) ** (0.5 + r) * special.hyp1f1(0.5 + r, 0.5, a * z * z / 2)
    result = bfa.from_z(z, n=100, prior=bfa.Moment(r))
    assert result.peak_bf == approx(bf.max(), abs=1e-8)
    assert result.peak_omega == approx(omega[bf.argmax()], abs=1e-5)


@pytest.mark.parametrize(("alternative", "sides"), [("two-sided", 2), ("greater", 1)])
def test_the_prior_drawn_beside_a_posterior(alternative, sides):
    """The size of a normal-moment variable is Maxwell's distribution."""
    ax = bfa.from_z(2.5, n=50, alternative=alternative).posterior(0.3).plot()
    x, density = ax.lines[1].get_data()
    assert density == approx(stats.maxwell.pdf(abs(x), scale=0.3 / 2**0.5) / sides)
