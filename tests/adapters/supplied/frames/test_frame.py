"""Frames of statistics."""

import io

import pandas as pd
import pytest
from pytest import approx
from support import caveats, same_curve

import bff_adapters as bfa

CSV = """\
study,Family , Statistic,df,df_denom,N,n1,n2,alternative,comment
a,T,2.5,,,40,,,Greater,x
b,χ²,"12,65",6,,707,,,,
c, X2 ,3,1,NA,"1,200",,,two.sided,
,,,,,,,,,
d,f,4.05,2,82,85,,,Two-Sided,
e,Z,−1.5,,,,20,30,smaller,
f,r,.3,,,50,,,two sided,
"""


@pytest.mark.parametrize("convert", [lambda f: f, pd.DataFrame.convert_dtypes])
@pytest.mark.parametrize("dtype", [None, str])
def test_mixed_frame(dtype, convert):
    frame = convert(pd.read_csv(io.StringIO(CSV), dtype=dtype)).set_index("study")
    before = frame.copy()
    with pytest.warns(bfa.BFFWarning, match="1 of 7 rows"):
        table = bfa.from_frame(frame)
    assert frame.equals(before)
    for label, expected in {
        "a": bfa.from_t(2.5, n=40, alternative="greater"),
        "b": bfa.from_chi2(12.65, df=6, n=707),
        "c": bfa.from_chi2(3, df=1, n=1200),
        "d": bfa.from_f(4.05, df=2, df_denom=82, n=85),
        "e": bfa.from_z(-1.5, group_sizes=(20, 30), alternative="less"),
        "f": bfa.from_r(0.3, n=50),
    }.items():
        same_curve(table[label], expected)
        for name in ("family", "df", "df_denom", "n", "group_sizes", "pvalue", "peak_bf"):
            assert getattr(table[label], name) == approx(getattr(expected, name))
    assert table.to_frame().index.equals(frame.index)
    assert max(map(len, str(table.summary()).splitlines())) <= 80
    with caveats():
        assert bfa.from_frame(table.to_frame()).to_frame().equals(table.to_frame())


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("family", "q", "column 'family'"),
        ("family", None, "column 'family'"),
        ("family", "F", "df is missing"),
        ("statistic", "high", "column 'statistic'"),
        ("statistic", "2,345", "column 'statistic'.*ambiguous"),
        ("n", None, "n is missing"),
        ("n", "1.200", "column 'n'.*ambiguous"),
        ("n1", 10, "n2"),
        ("df_denom", 5, "column 'df_denom'"),
        ("alternative", "one-sided", "column 'alternative'"),
    ],
)
def test_frame_errors_name_the_row_and_column(column, value, message):
    good = {"family": "t", "statistic": 2, "n": 30}
    frame = pd.DataFrame([good, good | {column: value}], index=["a", "b"])
    with pytest.raises(bfa.BFFError, match=f"Row 'b'.*{message}"):
        bfa.from_frame(frame)


RATIOS = pd.DataFrame({"estimate": [1.05] * 2, "ci_low": 0.99, "ci_high": 1.11})


def test_each_row_may_have_its_confidence_level():
    table = bfa.from_frame(RATIOS.assign(confidence_level=[0.9, None]), effect_size="ratio")
    assert table.se == approx(0.1144103 / 2 / pd.Series([1.644854, 1.959964]).to_numpy())


def test_ratios_that_are_read_as_differences():
    with pytest.warns(bfa.BFFWarning, match="calls this a ratio"):
        bfa.from_frame(RATIOS.assign(measure=["OR", None]))


def test_a_stored_frames_logs_are_known_by_their_measure():
    frame = bfa.from_estimate([1.5, 2], [0.1, 0.2], effect_size="ratio").to_frame()
    kept = frame[["estimate", "se", "measure", "effect_size"]]
    assert bfa.from_frame(kept).statistic == approx(frame.statistic)


@pytest.mark.parametrize("design", [{"n": 50}, {"group_sizes": (20, 30)}])
def test_a_stored_z_is_a_d_only_if_its_frame_says_so(design):
    first = bfa.from_z(2.5, **design)
    again = bfa.from_frame(first.to_frame())
    assert again[0].sentence(0.5).startswith("d = ")
    older = bfa.from_frame(first.to_frame().loc[:, :"effect_size"])
    assert older[0].sentence(0.5).startswith("standardized effect = ")
    assert again.to_frame().equals(first.to_frame())
    assert again[0].observed_omega == first.observed_omega
