"""Unreadable rows: all in one error, or NaN with one warning."""

import numpy as np
import pandas as pd
import pytest
from support import same_curve

import bff_adapters as bfa

TEXTS = {
    "good": "t(24) = 2.1",
    "inequality": "F < 1",
    "number": 2.5,
    "df": "t(90) = 2",
    "other N": "χ²(2, N = 90) = 5",
    "tails": "z = 2, one-tailed",
    "blank": None,
    "last": "z = 1.5",
}
GOOD = {"family": "t", "statistic": 2.1, "n": 25}
ROWS = {
    "good": GOOD,
    "family": GOOD | {"family": "U"},
    "word": GOOD | {"statistic": "high"},
    "same word": GOOD | {"statistic": "high"},
    "df": GOOD | {"df": 90},
    "fraction": GOOD | {"n": 2.5},
    "no n": GOOD | {"n": None},
    "groups": GOOD | {"n1": 3, "n2": 4},
    "side": GOOD | {"family": "chi2", "df": 1, "alternative": "less"},
    "blank": GOOD | {"statistic": None},
    "last": GOOD | {"family": "z", "statistic": 1.5},
}
FRAME = pd.DataFrame(ROWS.values(), index=list(ROWS))
CALLS = [
    (lambda **options: bfa.from_report(TEXTS, n=25, **options), list(TEXTS)),
    (lambda **options: bfa.from_frame(FRAME, **options), list(ROWS)),
]


@pytest.mark.parametrize(("call", "labels"), CALLS)
def test_one_error_names_every_row(call, labels):
    with pytest.raises(bfa.BFFError, match=f"{len(labels) - 3} of .*coerce") as caught:
        call()
    assert [name for name in labels if repr(name) in str(caught.value)] == labels[1:-2]


@pytest.mark.parametrize(("call", "labels"), CALLS)
def test_coerce_gives_nan_and_one_warning(call, labels):
    with pytest.warns(bfa.BFFWarning, match=f"{len(labels) - 3} of .*as are 1") as caught:
        table = call(errors="coerce")
    assert len(caught) == 1
    assert np.isnan(table.log_bf(0.2)).tolist() == [False, *[True] * len(labels[2:]), False]
    same_curve(table["good"], bfa.from_t(2.1, n=25))
    same_curve(table["last"], bfa.from_z(1.5, n=25))
    assert "cannot be read" in " ".join(table.summary().as_text().split())


@pytest.mark.parametrize(("call", "labels"), CALLS)
def test_errors_is_checked(call, labels):
    with pytest.raises(bfa.BFFError, match="errors='ignore'"):
        call(errors="ignore")


def test_coerce_does_not_hide_a_fault_of_the_whole_call():
    with pytest.raises(bfa.BFFError, match="inequality"):
        bfa.from_report("F < 1", n=9, errors="coerce")
    with pytest.raises(bfa.BFFError, match="no column 'family'"):
        bfa.from_frame(FRAME[["statistic"]], errors="coerce")


def test_many_faults_make_a_short_message():
    frame = pd.DataFrame(
        {"family": "z", "statistic": [f"x{i}" for i in range(999)], "n": 9}
    )
    with pytest.raises(bfa.BFFError, match=r"(?s)999 of 999.*899 more") as caught:
        bfa.from_frame(frame)
    assert len(str(caught.value)) < 4000


def test_a_readers_faults_do_not_offer_coerce():
    class Output:
        pass

    bfa.register_adapter(Output, lambda output: FRAME)
    with pytest.raises(bfa.BFFError, match=r"be used\. Row 'family'") as caught:
        bfa.bff(Output())
    assert "Row 'df': df is 90" in str(caught.value)
    assert "coerce" not in str(caught.value)
