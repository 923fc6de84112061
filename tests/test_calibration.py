"""Rules 9 and 11, quickly. The full run is tests/benchmarks/calibration.py."""

import numpy as np
import pytest
from support import coverage
from support.calibration import check_quickly
from support.null_rows import OWN, Row

import bff_adapters as bfa

# Slow variants of rows that are here, left to the full run.
SLOW = ("BinomialP exog_infl", "GeneralizedPoisson exog_infl", "SARIMAX cov_type=robust")
QUICK = [row for row in OWN if not row.name.endswith(SLOW)]


@pytest.mark.slow
@pytest.mark.parametrize("row", QUICK, ids=lambda row: row.name)
def test_no_effect(row):
    check_quickly(row)


def z_tests(sd, first_seed=0, gaps=0):
    def read(seed):
        rng = np.random.default_rng(first_seed + seed)
        z = rng.normal(0, sd, 3)
        return {"test": list(bfa.from_z(np.where(rng.random(3) < gaps, np.nan, z), n=100))}

    return Row("", "from_z", "", int, read)


@pytest.mark.parametrize("first_seed", range(0, 1000, 200))
def test_the_bounds_find_faults(first_seed):
    check_quickly(z_tests(1, first_seed))
    with pytest.raises(AssertionError, match="spread"):
        check_quickly(z_tests(1.5, first_seed))
    with pytest.raises(AssertionError, match="NaN"):
        check_quickly(z_tests(1, first_seed, gaps=0.3))


@pytest.mark.slow
@pytest.mark.parametrize("name", coverage.ROWS)
def test_intervals_cover(name):
    one_by_one = name.startswith(("logistic", "one proportion", "common", "random"))
    count = 150 if one_by_one else 2000
    assert coverage.is_in_range(coverage.coverage(coverage.ROWS[name], count), count)
