"""Watching one test as its data grow."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from statsmodels.stats.proportion import proportions_ztest
from statsmodels.stats.weightstats import ztest
from support import caveats, has, refused
from support.closed_form import z_giving
from support.display import words
from support.fits import D, ols

import bff_adapters as bfa

X, Y = np.random.default_rng(0).normal([[0.5], [0]], 1, (2, 200))
DAYS = {f"day {i + 1}": 20 * (i + 1) for i in range(10)}


def daily(**options):
    return {
        day: bfa.run_test(stats.ttest_ind, X[:n], Y[:n], **options)
        for day, n in DAYS.items()
    }


def test_the_path_and_its_first_crossing():
    path = bfa.monitor(daily(), omega=0.5)
    bf = pd.Series({day: look.bf(0.5) for day, look in daily().items()})
    assert path.to_frame().bf.tolist() == approx(bf.tolist())
    assert path.pvalue == approx(np.minimum(1, 1 / bf.cummax()))
    assert path.stopped_at == bf.index[bf >= 20][0]
    assert f"threshold was {path.stopped_at} " in str(path.summary())
    assert path.plot().lines[0].get_ydata() == approx(path.log_bf)
    assert bfa.monitor(daily(), omega=0.5, threshold=1e30).stopped_at is None
    assert bfa.monitor(bfa.from_z([0.5, 0.1], n=[10, 900]), omega=0.5).stopped_at == 1


def test_which_guarantee():
    def exact(looks, omega=0.5):
        return not bfa.monitor(looks, omega=omega).notes[0].startswith("For this test")

    assert exact(daily())
    assert not exact(daily(equal_var=False))
    assert not exact(daily(effect_size="eta2"))
    shares = [bfa.run_test(proportions_ztest, [k, 2 * k], [9 * k] * 2) for k in (5, 9)]
    assert not exact(shares)
    slopes = [bfa.coefficients(ols("y ~ x - 1", D[:n]))["x"] for n in (50, 100)]
    assert not exact(slopes)
    # This z test estimates its variance.
    assert not exact([bfa.run_test(ztest, X[:n]) for n in (20, 40)])
    assert has(
        bfa.monitor(bfa.from_z([1, 2], n=[5, 9]), omega=1).notes, "variance is known"
    )


def test_a_look_with_no_statistic():
    with caveats():
        looks = bfa.from_t([np.nan, 3.0, np.nan], n=[2, 30, 40])
    assert bfa.monitor(looks, omega=0.5).pvalue == approx([1, *[looks[1].bf01(0.5)] * 2])


@pytest.mark.slow
@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
def test_the_error_rate_under_h0(alternative):
    data, n = np.random.default_rng(1).normal(size=(2500, 200)), np.arange(2, 201)
    means = data.cumsum(axis=1)[:, 1:] / n
    variances = ((data**2).cumsum(axis=1)[:, 1:] - n * means**2) / (n - 1)
    t = means * np.sqrt(n / variances)
    paths = (
        bfa.monitor(bfa.from_t(run, n=n, alternative=alternative), omega=0.5) for run in t
    )
    assert 0.02 < np.mean([path.pvalue[-1] <= 0.05 for path in paths]) < 0.05
    # Ordinary p-values, looked at as often, pass 0.05 many times more.
    assert np.mean((2 * stats.t.sf(abs(t), n - 1) < 0.05).any(axis=1)) > 0.3


def test_refusals():
    with refused("chi2 or F"):
        bfa.monitor(bfa.from_chi2([1, 2], df=1, n=[5, 9]), omega=0.5)
    with refused("Row 1: the data do not grow"):
        bfa.monitor(bfa.from_z([1, 2], n=9), omega=0.5)
    with refused("do not grow"):
        bfa.monitor(bfa.from_z([1, 2], group_sizes=([10, 8], [10, 30])), omega=0.5)
    with refused("mixes z and t"):
        bfa.monitor([bfa.from_z(1, n=5), bfa.from_t(1, n=9)], omega=0.5)
    with refused("mixes alternatives"):
        bfa.monitor(
            bfa.from_z([1, 2], n=[5, 9], alternative=["less", "greater"]), omega=0.5
        )
    with refused("must be one number"):
        bfa.monitor(daily(), omega=[0.2, 0.5])


def test_a_later_reversal_is_told():
    looks = bfa.from_z([4, 2, 0], n=[200, 400, 1000])
    assert "latest look points the other way" in repr(bfa.monitor(looks, omega=0.4))


def test_a_day_with_no_new_data():
    z = pd.Series([1, 3.5, 3.5, 4], index=pd.date_range("2026-03-01", periods=4))
    path = bfa.monitor(bfa.from_z(z, n=[20, 40, 40, 60]), omega=0.3)
    assert "was 2026-03-02 (n = 40)" in repr(path)
    with refused("^looks is empty"):
        bfa.monitor([], omega=0.3)


def test_sparse_proportions_warn():
    with pytest.warns(bfa.BFFWarning, match="expected counts"):
        bfa.run_test(proportions_ztest, [2, 10], [100, 9900])


@pytest.mark.parametrize(
    ("bf", "said"), [(50, "BF10 = 50.0 for H1"), (1 / 50, "BF01 = 50.0 for H0")]
)
def test_the_summary_gives_the_side_and_villes_bound(bf, said):
    looks = bfa.from_z([1, z_giving(bf, 900, 0.5)], n=[10, 900])
    text = words(bfa.monitor(looks, omega=0.5, threshold=25).summary())
    assert said in text
    assert " 4%" in text
