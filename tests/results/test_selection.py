"""Masks, slices, label lists and `top`."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import caveats, has, refused

import bff_adapters as bfa

T = pd.Series([2.5, np.nan, -3.1, 0.4, 0.2], index=list("abcde"))
with caveats():
    TABLE = bfa.from_t(
        T, group_sizes=([10, 20, 30, 40, 50], 20), prior=bfa.Moment(2), effect_size="r"
    )


@pytest.mark.parametrize(
    "key",
    [
        T.abs() > 2,
        (T.abs() > 2)[::-1],
        (T.abs() > 2).astype("boolean").where(T.notna()),
        [True, False, True, False, False],
        np.abs(TABLE.statistic) > 2,
        slice(0, 3, 2),
        slice("a", "c", 2),
        ["a", "c"],
        T.index[[0, 2]],
    ],
)
def test_every_way_to_choose_rows(key):
    part = TABLE[key]
    assert (part.labels, part.prior, part.effect_size) == (("a", "c"), bfa.Moment(2), "r")
    assert part.to_frame().equals(TABLE.to_frame().loc[["a", "c"]])
    assert not part.notes


def test_notes_follow_their_rows():
    assert has(TABLE[["c", "b"]].notes, "(Row: b.)")


def test_positions_become_labels():
    table = bfa.from_z(np.arange(300.0) / 100, n=50)
    part = table[100:][::-1]
    assert (part.labels[:2], part[150].statistic) == ((299, 298), 1.5)
    assert part[list(range(100, 250))].statistic == approx(table.statistic[100:250])
    assert len(table[[]]) == len(table[table.statistic > 9].to_frame()) == 0
    with pytest.warns(bfa.BFFWarning, match="not independent"):
        bfa.combine([part[:1], table[299]])


def test_top():
    assert TABLE.top(9).labels == ("c", "a", "d", "e")
    assert TABLE.top(3).labels == ("c", "a", "d")
    order = np.argsort(-np.nan_to_num(TABLE.log_bf(0.8), nan=-np.inf))
    assert TABLE.top(2, 0.8).labels == tuple(T.index[order[:2]])
    assert TABLE.top(5, {"e": 0.1, "a": 0.3}).labels == ("a", "e")


def test_bad_choices():
    with refused("mask has 2 entries for 5 rows"):
        TABLE[[True, False]]
    with refused("index is not the table's labels"):
        TABLE[pd.Series(True, index=list("vwxyz"))]
    with refused("No row is labelled 'z'"):
        TABLE[["a", "z"]]
    with refused("k=0.5"):
        TABLE.top(0.5)
