"""Rows without a usable statistic."""

import numpy as np
import pandas as pd
import pytest
from support import caveats, has, same_curve

import bff_adapters as bfa


@pytest.mark.parametrize(
    "prior", [bfa.Moment(), bfa.Moment(2.5), bfa.InverseMoment()], ids=str
)
@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_unusable_rows_are_nan_in_place(prior, alternative):
    values = pd.Series([2.5, None, np.inf, -1], dtype="Float64")
    options = {"prior": prior, "alternative": alternative}
    with caveats() as texts:
        table = bfa.from_t(values, n=[40, None, 9, 12], **options)
    assert len(texts) == 1
    assert has(texts, "2 of 4 rows")
    frame = table.to_frame()[
        ["pvalue", "log_bf", "peak_omega", "peak_bf", "breakeven_omega"]
    ]
    assert frame.isna().sum(axis=1).tolist() == [0, 5, 5, 0]
    same_curve(table[3], bfa.from_t(-1, n=12, **options))
    assert table.omega_intervals(2)[1] == []
    assert "no usable statistic" in str(table[1].summary())
    assert "2 left out" in table.plot().get_legend().get_title().get_text()
