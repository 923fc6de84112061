"""Members that every result has, and omega by label."""

import numpy as np
import pandas as pd
from pytest import approx
from support import refused

import bff_adapters as bfa

TABLE = bfa.from_t(pd.Series([2.5, 0.4, -3.1], index=["a", "b", "c"]), n=40)


def test_bf01_and_probability():
    for result in (TABLE, TABLE["a"], bfa.combine(TABLE.with_options()["a"])):
        bf = result.bf([0.2, 0.5])
        assert result.bf01([0.2, 0.5]) == approx(1 / bf)
        assert result.probability([0.2, 0.5], 0.2) == approx(bf / (bf + 4))
    assert bfa.from_z(60, n=100).probability(1) == 1
    with refused("prior_probability=1 must lie between"):
        TABLE.probability(0.2, 1)


def test_with_options_changes_only_what_is_given():
    prior = bfa.InverseMoment(2)
    changed = TABLE.with_options(prior=prior).with_options(effect_size="r")
    assert (changed.prior, changed.effect_size, changed.labels) == (
        prior,
        "r",
        ("a", "b", "c"),
    )
    direct = bfa.from_t(2.5, n=40, prior=prior, effect_size="r")
    assert changed["a"].log_bf(0.3) == direct.log_bf(0.3)
    assert (TABLE.prior, TABLE.effect_size) == (bfa.Moment(), "rmses")


def test_omega_by_label():
    sizes = {"c": 0.5, "a": 0.1}
    right = [TABLE["a"].log_bf(0.1), np.nan, TABLE["c"].log_bf(0.5)]
    assert TABLE.log_bf(sizes) == approx(right, nan_ok=True)
    assert TABLE.tau2(sizes) == approx([0.2, np.nan, 5], nan_ok=True)
    frame = TABLE.to_frame(sizes)
    assert frame.omega.tolist() == approx([0.1, np.nan, 0.5], nan_ok=True)
    assert frame.log_bf.tolist() == approx(right, nan_ok=True)
    assert f"{TABLE['c'].bf(0.5):.3g}" in str(TABLE.summary(sizes))
    with refused("No row is labelled 'd'"):
        TABLE.log_bf({"d": 0.1})
    with refused("only a table takes"):
        TABLE["a"].log_bf(sizes)
