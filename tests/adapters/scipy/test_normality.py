"""Approximations that are poor in small samples say so, and only then."""

import numpy as np
import pytest
from scipy import stats
from support import has, refused, upstream

import bff_adapters as bfa

DRAWS = np.random.default_rng(3).normal(size=2500)


@pytest.mark.parametrize(
    ("test", "few", "enough"),
    [
        (stats.jarque_bera, 200, 2500),
        (stats.normaltest, 15, 40),
        (stats.kurtosistest, 15, 40),
    ],
)
def test_small_samples(test, few, enough):
    with upstream():
        assert has(bfa.run_test(test, DRAWS[:few]).notes, "is poor")
    assert not has(bfa.run_test(test, DRAWS[:enough]).notes, "is poor")


def test_constant_data():
    with upstream(), refused("constant"):
        bfa.run_test(stats.skewtest, np.full(30, 0.1))


def test_data_too_flat_for_the_kurtosis_test():
    with upstream(), refused("wrong sign"):
        bfa.run_test(stats.kurtosistest, [0, 1] * 100)
    assert bfa.run_test(stats.kurtosistest, np.linspace(0, 1, 200)).statistic < 0
