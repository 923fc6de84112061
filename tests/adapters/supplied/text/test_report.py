"""Statistics typed from papers."""

import contextlib
import random

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import caveats, has, same_curve

import bff_adapters as bfa


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("F < 1", "inequality"),
        ("F(1, 20) ≤ 1", "inequality"),
        ("t = 2.5", "df are missing"),
        ("F(20) = 2.5", "df are missing"),
        ("t(1, 20) = 2.5", "too many"),
        ("t₂ = 2.5", "ambiguous"),
        ("t(1,38) = 2.5", "ambiguous"),
        ("t(20) = 2,345", "ambiguous"),
        ("t(20) = 2,345, p < .05", "ambiguous"),
        ("χ²(1,234) = 5.2", "ambiguous"),
        ("F(1,5,30) = 4,05", "ambiguous"),
        ("t(20) = 2.5¹", "after the statistic"),
        ("t(20) = 2½", "after the statistic"),
        ("t(20) = 2.5 x 10^3", "after the statistic"),
        ("t(20) = 2, 5", "after the statistic"),
        ("t(20) = 2.5.1", "not a number"),
        ("t(20) = 2.5, t(20) = 3", "more than one"),
        ("t(20) = 2.5, z = 3", "more than one"),
        ("t(20) = 2.5, p = .01, one-tailed", "which way"),
        ("R² = .3", "does not start"),
        ("p = .03", "does not start"),
        ("", "does not start"),
        ("r(20) = 1.2", "between"),
        ("χ²(2, N = 90) = 5", "N differs"),
        ("t(20) = 2" + " " * 1000, "1,000"),
        (2.5, "not a string"),
    ],
)
def test_refuses(text, message):
    with pytest.raises(bfa.BFFError, match=message):
        bfa.from_report(text, n=500)


def test_n_is_never_assumed_from_an_unknown_design():
    for text in ("t(24) = 2", "F(2, 82) = 4", "chi2(2) = 4", "z = 2", "r = .3"):
        with pytest.raises(bfa.BFFError, match="sample size"):
            bfa.from_report(text)
    assert bfa.from_report("r(48) = .3").n == 50
    with pytest.warns(bfa.BFFWarning, match="two groups"):
        bfa.from_report("t(108) = 2.5", n=110)
    with pytest.warns(bfa.BFFWarning, match="paired"):
        bfa.from_report("t(19) = 2.5", group_sizes=(20, 20))
    two = bfa.from_report("t(108) = 2.5", group_sizes=(10, 100))
    assert two.log_bf(0.2) == approx(0.865036, abs=5e-7)
    assert bfa.from_report("F(2, 82) = 4.05", group_sizes=(30, 30, 25)).n == 85


@pytest.mark.parametrize(
    ("tail", "wrong"),
    [
        ("2.1, p = .046", False),
        ("2.1, p = .05", False),
        ("2.1, p = .042", False),
        ("2.10, p = .042", True),
        ("2.10, p = .023", True),
        ("2.10, p < .01", True),
        ("2.10, p > .05", True),
        ("2.06, p < .05", False),
        ("9.00, p = .000", False),
    ],
)
def test_p_value_check_allows_for_rounding(tail, wrong):
    with caveats() as texts:
        bfa.from_report(f"t(24) = {tail}", n=25)
    assert has(texts, "contradicts") == wrong


def test_sequences():
    texts = pd.Series(
        ["t(24) = 2.1", None, "χ²(2, N = 90) = 6", "z = 1"], index=list("abcd")
    )
    groups = ([np.nan] * 3 + [8], [np.nan] * 3 + [9])
    with pytest.warns(bfa.BFFWarning, match="1 of 4 rows"):
        table = bfa.from_report(texts, n=[25, None, None, None], group_sizes=groups)
    same_curve(table["a"], bfa.from_t(2.1, n=25))
    same_curve(table["c"], bfa.from_chi2(6, df=2, n=90))
    same_curve(table["d"], bfa.from_z(1, group_sizes=(8, 9)))
    with pytest.raises(bfa.BFFError, match="Row 'two'"):
        bfa.from_report({"one": "z = 1", "two": "F < 1"}, n=9)


def random_report(rng):
    """Text in a random style, with the numbers that it means."""
    mark = rng.choice(".,")

    def typed(value, places):
        text = f"{value:{rng.choice(['', ','])}.{places}f}"
        text = text.translate(str.maketrans(",.", ".,")) if mark == "," and places else text
        text = text.replace(",", " ") if mark == "," and not places else text
        return text[1:] if text[:2] == f"0{mark}" and rng.random() < 0.5 else text

    def gap():
        return rng.choice(["", " ", "  ", "\u00a0"])

    family = rng.choice(["z", "t", "F", "chi2"])
    places = rng.choice([0, 1, 2, 3])
    value = round(10 ** rng.uniform(-1, 3.5), places)
    dfs = [rng.randint(1, 30), rng.randint(1, 3000)][{"z": 2, "F": 0}.get(family, 1) :]
    sign = rng.choice(["", "-", "−"]) if family in "zt" else ""
    symbol = rng.choice(["χ²", "χ2", "X2", "chi2"]) if family == "chi2" else family
    inside = (rng.choice(",;") + gap()).join(typed(df, 0) for df in dfs)
    text = rng.choice([str.upper, str.lower])(symbol) + gap() + f"({inside})" * bool(dfs)
    text += f"{gap()}={gap()}{sign}{typed(value, places)}"
    text += rng.choice(["", ".", f", p < {mark}05", f"; d = 0{mark}4", ", ns"])
    return text, (family, -value if sign else value, *dfs)


@pytest.mark.slow
def test_fuzz_gives_the_right_value_or_refuses():
    rng, read = random.Random(11), 0
    for _ in range(3000):
        text, expected = random_report(rng)
        with caveats(), contextlib.suppress(bfa.BFFError):
            result = bfa.from_report(text, n=10**5)
            dfs = [df for df in (result.df, result.df_denom) if df]
            assert (result.family, result.statistic, *dfs) == expected, text
            read += 1
    assert read > 2400
