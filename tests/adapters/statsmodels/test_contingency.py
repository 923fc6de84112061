"""statsmodels' contingency tables."""

import numpy as np
import pytest
from statsmodels.stats import contingency_tables as ct
from statsmodels.stats.contingency_tables import StratifiedTable
from support import caveats, has, near, refused, upstream

import bff_adapters as bfa


def test_mcnemar():
    counts = [[30, 12], [3, 25]]
    with refused("exact=False"):
        bfa.run_test(ct.mcnemar, counts)
    with refused("exact=False"):
        bfa.bff(ct.mcnemar(counts), n=70, df=1)
    corrected = bfa.run_test(ct.mcnemar, counts, exact=False)
    assert corrected.statistic == near(4.267)
    assert has(corrected.notes, "continuity")
    assert bfa.run_test(ct.mcnemar, counts, exact=False, correction=False).statistic == 5.4


@pytest.mark.parametrize("dtype", [int, float])
def test_shift_zeros(dtype):
    with caveats() as texts:
        shifted = bfa.bff(ct.Table(np.array([[5, 0], [1, 4]], dtype)))
        plain = bfa.bff(ct.Table([[5, 0], [1, 4]], shift_zeros=False))
    assert (shifted.statistic, shifted.n, plain.statistic) == (near(5.377), 10, near(6.667))
    assert has(texts, "shift_zeros")
    assert not has(plain.notes, "shift_zeros")
    with caveats() as texts:
        bfa.run_test(ct.SquareTable(np.array([[5, 6], [0, 4]], dtype)).symmetry)
    assert has(texts, "shift_zeros")


@pytest.mark.parametrize("shift", [True, False])
def test_empty_row(shift):
    with refused("empty row"):
        bfa.bff(ct.Table([[10, 5], [0, 0], [3, 9]], shift_zeros=shift))


def test_ordinal_statistic_is_not_z():
    table = ct.Table([[10, 5, 1], [3, 9, 4], [2, 6, 12]])
    assert bfa.run_test(table.test_ordinal_association).statistic == near(3.987)


def test_equal_odds_when_the_pooled_ratio_is_exactly_one():
    strata = np.array([[[20.0, 10], [10, 20]], [[10, 20], [20, 10]]])
    with upstream():
        result = bfa.run_test(StratifiedTable(list(strata)).test_equal_odds)
    strata[0, 0, 0] += 1e-4
    nearby = StratifiedTable(list(strata)).test_equal_odds()
    assert result.statistic == pytest.approx(nearby.statistic, rel=1e-4)
