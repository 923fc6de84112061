"""Tables of results."""

import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support import GRID

import bff_adapters as bfa


def test_results_are_immutable_and_own_their_data():
    values = pd.Series([1.0, 3.0], index=["a", "b"])
    table = pickle.loads(pickle.dumps(bfa.from_z(values, n=50)))
    own = bfa.from_z(values, n=50)
    values.iloc[0] = 9
    assert (own.labels, own["a"].statistic, "b" in own) == (("a", "b"), 1, True)
    for array in (table.statistic, table.peak_omega, table.pvalue, table.n):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0
    frame = table.to_frame()
    frame.iloc[0, 1] = 7
    assert table.statistic[0] == 1
    with pytest.raises(AttributeError, match="immutable"):
        table["a"].n = 3


@pytest.mark.slow
def test_a_table_equals_its_rows_across_chunks():
    rng = np.random.default_rng(0)
    t, n = rng.normal(0, 3, 40_000), rng.integers(3, 999, 40_000)
    table = bfa.from_t(t, n=n, alternative="less")
    values = table.log_bf(GRID)
    assert table.pvalue == approx(stats.t.cdf(t, n - 1))
    for i in (0, 4095, 4096, 16383, 16384, 39_999):
        one = bfa.from_t(t[i], n=n[i], alternative="less")
        assert values[i] == approx(one.log_bf(GRID))
        assert table.breakeven_omega[i] == approx(one.breakeven_omega)
    assert "Of 40,000 rows, these 20" in str(table.summary())
    first_words = {line.split(" ")[0] for line in str(table.summary()).splitlines()}
    assert sum(word.isdigit() for word in first_words) == 20


def test_empty_input():
    full = bfa.from_frame(pd.DataFrame({"family": ["t"], "statistic": 2.0, "n": 9}))
    for table in (
        bfa.from_frame(pd.DataFrame(columns=["family", "statistic"])),
        bfa.from_t([], n=9, prior=bfa.Moment(1)),
        bfa.from_report([]),
    ):
        assert table.log_bf(GRID).shape == (0, 4)
        dtypes = table.to_frame().dtypes.astype(str)
        assert dtypes.equals(full.to_frame().dtypes.astype(str)[: len(dtypes)])
        assert "no rows" in str(table.summary())
        assert table.curve().empty
