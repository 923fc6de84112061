"""The library's curves are the paper's theorems, at the τ² of its Table 1."""

import pytest
from pytest import approx
from scipy import integrate, stats

import bff_adapters as bfa
from bff_adapters._maths.theorems import theorem_1, theorem_2, theorem_3, theorem_4


@pytest.mark.parametrize("omega", [0.01, 0.3, 2])
@pytest.mark.parametrize("x", [0.2, 2.5, 9])
def test_each_row_of_table_1(x, omega):
    one, two = 40 * omega**2 / 2, 10 * 30 * omega**2 / (2 * 40)
    counts = stats.chisquare([14, 9, 10, 7])
    rows = [
        (bfa.from_z(x, n=40), theorem_1(x, one)),
        (bfa.from_z(x, group_sizes=(10, 30)), theorem_1(x, two)),
        (bfa.from_t(x, n=40), theorem_2(x, 39, one)),
        (bfa.from_t(x, group_sizes=(10, 30)), theorem_2(x, 38, two)),
        (bfa.bff(counts, n=40, df=3), theorem_3(counts.statistic, 3, 40 * omega**2)),
        (bfa.from_f(x, df=3, df_denom=36, n=40), theorem_4(x, 3, 36, one)),
        (bfa.from_chi2(x, df=3, n=40), theorem_3(x, 3, 40 * omega**2)),
    ]
    for result, printed in rows:
        assert result.bf(omega) == approx(printed, rel=1e-10)


def test_the_theorems_are_ratios_of_densities():
    def averaged(density, k):
        prior = stats.gamma(k / 2 + 1, scale=2 * 1.7)
        return integrate.quad(lambda x: density(x) * prior.pdf(x), 0, 200)[0]

    chi2 = averaged(lambda x: stats.ncx2.pdf(7, 3, x), 3) / stats.chi2.pdf(7, 3)
    f = averaged(lambda x: stats.ncf.pdf(4, 3, 20, x), 3) / stats.f.pdf(4, 3, 20)
    assert [theorem_3(7, 3, 1.7), theorem_4(4, 3, 20, 1.7)] == approx([chi2, f])
    assert theorem_1(2, 1.7) == approx(theorem_3(4, 1, 1.7))
    assert theorem_2(2, 20, 1.7) == approx(theorem_4(4, 1, 20, 1.7))
