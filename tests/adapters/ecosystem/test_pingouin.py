"""pingouin's tests, through run_test."""

import inspect

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.anova import AnovaRM
from support import refused, same_curve, upstream
from support.advice import check_examples
from support.ecosystem import library
from support.fits import D, ols
from support.libraries import pingouin_rows
from test_contract import check

import bff_adapters as bfa

pg = library("pingouin")
X, Y = D.x.to_numpy()[:30], D.y.to_numpy()[:30]
with upstream():
    MIXED, WIDE, ANOVA, PARTIAL = map(
        pg.read_dataset, ("mixed_anova", "rm_anova_wide", "anova", "partial_corr")
    )
WITHIN = {"data": MIXED, "dv": "Scores", "within": "Time", "subject": "Subject"}


def run(test, *args, **options):
    with upstream():
        return bfa.run_test(test, *args, **options), test(*args, **options)


@pytest.mark.parametrize(
    ("name", "args", "options", "n"), pingouin_rows(D, MIXED, ANOVA, PARTIAL)
)
def test_contract(name, args, options, n):
    result, output = run(getattr(pg, name), *args, **options)
    assert np.all(result.n == n)
    check(result, output.filter(regex="^p.(val|unc)").iloc[:, 0].dropna())
    with refused("run_test"):
        bfa.bff(output)


def test_the_same_curves_as_scipy_and_statsmodels():
    raw = {"effect_size": "raw"}
    same_curve(
        bfa.run_test(pg.ttest, X, Y, **raw), bfa.run_test(stats.ttest_ind, X, Y, **raw)
    )
    own = bfa.bff(AnovaRM(MIXED, "Scores", "Subject", ["Time"]).fit())
    same_curve(run(pg.rm_anova, **WITHIN)[0], own)
    partial = run(pg.partial_corr, PARTIAL, "x", "y", ["cv1", "cv2", "cv3"])[0]
    same_curve(partial, bfa.coefficients(ols("y ~ x + cv1 + cv2 + cv3", PARTIAL))["x"])


def test_sphericity():
    [test] = run(pg.rm_anova, WIDE, correction=True)[0]
    assert (test.df, test.df_denom, test.n) == approx((2.08299, 16.6639, 9), rel=1e-5)
    assert test.pvalue == approx(1.669931e-02)
    assert run(pg.rm_anova, WIDE, correction=False)[0].df == 3
    table, output = run(pg.mixed_anova, **WITHIN, between="Group", correction=True)
    assert table.pvalue == approx(output.p_GG_corr.fillna(output.p_unc))


def test_outliers_are_not_counted():
    result, output = run(pg.corr, np.r_[X, 9], np.r_[Y, -9], method="shepherd")
    assert result.n == 31 - output.outliers.item() < 31


def test_pairs_of_unequal_groups():
    table = run(pg.pairwise_tests, ANOVA, "Pain threshold", "Hair color")[0]
    sizes = ANOVA["Hair color"].value_counts()
    pair = table["Hair color: Dark Blond - Light Brunette"]
    assert pair.group_sizes == (sizes["Dark Blond"], sizes["Light Brunette"])
    gappy = {**WITHIN, "data": MIXED.iloc[1:], "between": "Group"}
    table = run(pg.pairwise_tests, **gappy)[0]
    for label in ("Group: Control - Meditation", "Time June: Control - Meditation"):
        assert table[label].group_sizes == (29, 30)


def test_refusals(monkeypatch):
    with refused("bf01"):
        bfa.run_test(pg.tost, X, Y)
    with refused("no z"):
        run(pg.pairwise_tests, **WITHIN, parametric=False)
    monkeypatch.setitem(pg.options, "round", 3)
    with refused("Set it to None"):
        run(pg.ttest, X, Y)


def test_its_own_examples_work_or_are_refused():
    names = [name for name, each in vars(pg).items() if inspect.isfunction(each)]
    slow = ("plot", "qq", "mediation", "compute_bootci", "set_", "distance_corr")
    assert check_examples(pg, [name for name in names if not name.startswith(slow)]) > 30


def test_its_tables_and_rank_tests_are_pointed_to_calls_that_work():
    with refused(r"run_test\(pingouin.anova"):
        bfa.bff(pg.anova(D, dv="y", between="g"))
    with refused(r"run_test\(stats.kruskal"):
        bfa.run_test(pg.kruskal, D, dv="y", between="g")
