"""Supplied numbers that contradict each other, or that are too few."""

import math

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support import caveats, refused

import bff_adapters as bfa

RNG = np.random.default_rng(0)
SE = RNG.uniform(0.1, 0.5, 300)
Z = RNG.normal(0, 3, 300)


def table(df=math.inf):
    law = stats.norm if df == math.inf else stats.t(df)
    reach = law.ppf(0.975) * SE
    columns = {"estimate": Z * SE, "se": SE, "pvalue": 2 * law.sf(abs(Z))}
    return pd.DataFrame(columns | {"ci_low": Z * SE - reach, "ci_high": Z * SE + reach})


def exponentiated():
    frame = table()
    return frame.assign(**np.exp(frame[["estimate", "ci_low", "ci_high"]]))


def said(frame, **options):
    with caveats() as texts:
        bfa.from_frame(frame, **options)
    return " ".join(texts)


@pytest.mark.parametrize("dtype", [float, "float32", str])
@pytest.mark.parametrize("places", [2, 3, 15])
@pytest.mark.parametrize("extra", [{}, {"statistic": Z}])
def test_rounding_is_no_contradiction(extra, places, dtype):
    for frame in (table(), table(7).assign(df=7)):
        assert not said(frame.assign(**extra).round(places).astype(dtype))
    ratios = exponentiated().assign(**extra).query("ci_low > 0.05")
    assert not said(ratios.round(places).astype(dtype), effect_size="ratio")


@pytest.mark.parametrize(
    "p", ["<.001", "p < 0.05", "≤0,01", 0, 0.001, "0.000***", "see text", None, 12, 3.2e-5]
)
def test_bounds_one_tail_and_other_entries_pass(p):
    assert not said(pd.DataFrame({"estimate": [0.492], "se": 0.123, "P": [p]}))


@pytest.mark.parametrize("p", ["<.001", "> .5", 0, 0.93, "0,02"])
def test_a_wrong_pvalue_warns_and_changes_nothing(p):
    frame = pd.DataFrame({"estimate": [0.185], "se": 0.123, "p value": [p]})
    with pytest.warns(bfa.BFFWarning, match="contradict its p-value"):
        assert bfa.from_frame(frame).statistic == approx([0.185 / 0.123])


def test_a_stated_side_has_its_own_tail():
    assert not said(table().assign(alternative="less", pvalue=stats.norm.cdf(Z)))
    assert "p-value" in said(table().assign(alternative="less", pvalue=stats.norm.sf(Z)))


@pytest.mark.parametrize("drop", [[], ["pvalue"], ["ci_low", "ci_high"]])
def test_the_likely_cause_is_named_and_its_fix_works(drop):
    ratios = exponentiated().drop(columns=drop)
    assert "exponentiated table" in said(ratios)
    assert not said(ratios, effect_size="ratio")
    own = ratios.assign(se=ratios.se * ratios.estimate)
    assert "the ratio's own" in said(own, effect_size="ratio")
    assert "a t that is read as a z" in said(table(6).drop(columns=drop))
    logs = table().query("ci_low > 0").drop(columns=drop)
    assert "a log already" in said(logs, effect_size="ratio")


def test_an_interval_of_another_level():
    frame = table().assign(ci_low=(Z - 1.645) * SE, ci_high=(Z + 1.645) * SE)
    assert "'confidence_level'" in said(frame)
    assert not said(frame.assign(confidence_level=0.9))


def test_the_pvalues_of_bare_statistics():
    rows = [("t", 2.1, 24, None), ("chi2", 7.1, 2, None), ("F", 4.05, 2, 82)]
    frame = pd.DataFrame(
        [*rows, ("r", 0.3, None, None)], columns=["family", "statistic", "df", "df_denom"]
    ).assign(n=[25, 90, 85, 50], p=[0.046, 0.029, 0.021, 0.034])
    assert not said(frame)
    for i in range(4):
        assert "contradict its p-value" in said(frame.iloc[[i]].assign(p=0.25))


def test_estimates_with_their_statistics():
    frame = pd.DataFrame(
        {"estimate": [0.6, 0.03], "se": [0.2, 0.01], "statistic": [3, 2.4]}
    )
    opened = bfa.from_frame(frame)
    assert (opened.effect_size, opened.statistic.tolist()) == ("raw", [3, 2.4])
    assert bfa.from_frame(frame.assign(df=9))[0].pvalue == approx(2 * stats.t.sf(3, 9))
    assert "contradict its statistic" in said(table().assign(statistic=1.05 * Z))
    with refused("effect_size='ratio'"):
        bfa.from_frame(exponentiated().assign(statistic=Z))


def test_too_few_digits():
    for call in (
        lambda: bfa.from_estimate(1.02, ci=(1.01, 1.03), effect_size="ratio"),
        lambda: bfa.from_estimate(0.01, 0.01),
        lambda: bfa.from_frame(pd.DataFrame({"estimate": [0.002], "se": 0.001})),
    ):
        with pytest.warns(bfa.BFFWarning, match="too few digits"):
            call()
    with caveats():
        both = bfa.from_estimate([0.314, 0.02], 0.01)
    assert [len(result.notes) for result in both] == [0, 1]


@pytest.mark.parametrize(
    "pair", [(0.31, 0.12), (5, 2), (0.3, 0.1), (0, 1), (1, 0.1), (0.2, 0.05), (0.021, 0.01)]
)
def test_round_numbers_are_not_too_few_digits(pair):
    assert not bfa.from_estimate(*pair).notes


def test_a_small_sample_needs_its_df():
    frame = pd.DataFrame({"estimate": [6.1], "se": 2.2, "n": 10})
    for call in (
        lambda: bfa.from_estimate(6.1, 2.2, group_sizes=(5, 5)),
        lambda: bfa.from_report("b = 6.1, SE = 2.2, N = 10"),
        lambda: bfa.from_frame(frame),
    ):
        with pytest.warns(bfa.BFFWarning, match="With no df"):
            call()
    for options in ({"df": 9}, {"df": math.inf}, {"n": 30}, {"effect_size": "ratio"}):
        bfa.from_estimate(6.1, 2.2, **{"n": 10} | options)
    for ending in ("df = 9", "z = 2.77"):
        bfa.from_report(f"b = 6.1, SE = 2.2, {ending}, N = 10")
    assert not said(frame.assign(df=9)) + said(frame.assign(family="z"))


def test_rounding_that_cannot_change_bf10_threefold_does_not_warn():
    # The z is within 1 of 0, so the likelihood ratio is at most exp(1 / 2).
    assert not bfa.from_estimate(0.0, 0.01).notes
    assert not bfa.from_report("b = 0.00, SE = 0.01").notes
    with pytest.warns(bfa.BFFWarning, match="too few digits"):
        bfa.from_estimate(0.05, 0.02)
    least, most = bfa.from_estimate([0.045, 0.055], [0.025, 0.015]).bf(0.05)
    assert most > 3 * least


def test_the_checked_column_is_named():
    assert "(column 'P')" in said(pd.DataFrame({"estimate": [0.6], "se": 0.2, "P": 0.45}))


def test_a_recomputed_interval_is_noted():
    for result in (
        bfa.from_report("OR 3.1 (95% CI 1.0 to 9.9)"),
        bfa.from_estimate(3.1, ci=(1.0, 9.9), effect_size="ratio"),
    ):
        assert "[0.985, 9.75]" in result.sentence(2)
        assert ["recomputed" in note for note in result.notes] == [True]
    for text in ("HR 0.72 (95% CI 0.58 to 0.89)", "OR 3.1 (90% CI 1.0 to 9.9)"):
        assert not bfa.from_report(text).notes


def test_a_statistic_beside_an_interval_of_another_level():
    frame = table().drop(columns="se").assign(statistic=Z)[abs(Z) > 2]
    frame = frame.assign(**{"ci_low": frame.estimate * (1 - 1.645 / frame.statistic)})
    frame["ci_high"] = 2 * frame.estimate - frame.ci_low
    with refused("confidence_level=0.9") as error:
        bfa.from_frame(frame)
    assert "ratio" not in str(error.value)
    assert not said(frame.assign(confidence_level=0.9))


def test_an_estimate_is_checked_though_the_scale_ignores_it():
    frame = pd.DataFrame({"family": ["z"], "estimate": 0.52, "se": 0.212, "n": 100})
    with pytest.warns(bfa.BFFWarning, match="not the estimate divided by its se"):
        assert bfa.from_frame(frame.assign(statistic=9.45)).statistic == [9.45]
    for columns in (
        {"statistic": 2.45},
        {"statistic": -2.45},
        {"statistic": math.log(0.52) / 0.212},
        {"statistic": 9.45, "null": -1.483},
        {"statistic": 9.45, "estimate": "large"},
        {"statistic": 9.45, "family": "chi2", "df": 3},
    ):
        assert not said(frame.assign(**columns))


@pytest.mark.parametrize("p", ["ns", "N.S.", "not significant"])
def test_not_significant_is_above_five_percent(p):
    frame = pd.DataFrame({"estimate": [1.01], "se": 0.11, "p": p})
    assert "contradict its p-value" in said(frame)
    assert not said(frame.assign(se=0.71))
