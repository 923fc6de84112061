"""Gathering results without multiplying them."""

from pytest import approx
from scipy import stats
from support import refused
from support.fits import D, ols

import bff_adapters as bfa


def test_a_groupby_of_tests():
    groups = D.groupby(["g", "event"])[["y"]]
    table = bfa.collect(
        groups.apply(lambda part: bfa.run_test(stats.ttest_1samp, part.y, 0))
    )
    assert table.labels[:2] == ("a, 0", "a, 1")
    assert table.statistic == approx(
        [stats.ttest_1samp(p.y, 0).statistic for _, p in groups]
    )


def test_a_groupby_of_tables():
    groups = D.groupby("g")[["y", "x"]]
    table = bfa.collect(groups.apply(lambda part: bfa.coefficients(ols("y ~ x", part))))
    assert table["b: x"].statistic == approx(ols("y ~ x", D[D.g == "b"]).tvalues["x"])
    assert table.with_options(effect_size="raw").se.min() > 0


def test_refusals():
    one = bfa.from_z(2, n=9)
    with refused("with_options"):
        bfa.collect([one, one.with_options(effect_size="cohen")])
    with refused("studies"):
        bfa.collect([bfa.combine([one])])
    with refused("holds a float"):
        bfa.collect([2.0])
