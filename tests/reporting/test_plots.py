"""Plots of curves."""

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
import pytest
from pytest import approx
from support.display import zone_edges

import bff_adapters as bfa


@pytest.mark.slow
@pytest.mark.parametrize(
    "result",
    [
        bfa.from_z(3, n=2 * 10**6),
        bfa.from_t(11, n=9),
        bfa.from_z(1.02, n=50),
        bfa.from_z(0, n=50),
        bfa.from_z(-30, n=50, alternative="greater"),
        bfa.from_z(447, n=10**6),
        bfa.from_z(1e30, n=10),
        bfa.from_t(1e20, n=3),
        bfa.from_chi2(10_400, df=10**4, n=10**6),
        bfa.from_z(2, n=50, prior=bfa.InverseMoment()),
    ],
    ids=repr,
)
def test_plot_shows_the_shape(result):
    settings = dict(mpl.rcParams), np.geterr()
    ax = result.plot()
    ax.figure.canvas.draw()
    assert (dict(mpl.rcParams), np.geterr()) == settings
    to_axes = ax.transData + ax.transAxes.inverted()
    x, y = to_axes.transform(np.c_[ax.lines[0].get_data()]).T
    assert (x.min(), x.max()) == approx((0, 1), abs=1e-6)
    assert 0.5 < y.max() < 0.96
    assert np.ptp(y.clip(0, 1)) > 0.5
    # The climb or the fall takes up a visible part of the width.
    assert np.ptp(x[(y > 0.2) & (y < y.max() - 0.05)]) > 0.01
    labels = [tick.get_text() for tick in ax.get_yticklabels()]
    assert "1:1" in labels
    assert 3 <= len(set(labels)) == len(labels) <= 14


def test_overlay():
    ax = plt.subplots()[1]
    assert bfa.from_z(3, n=4000).plot(ax, label="big", c="red", ls=":") is ax
    bfa.from_z(3, n=10).plot(ax, label="small")
    assert zone_edges(ax) == approx([0, 0.1, 0.35, 0.65])
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["big", "small"]
    assert (ax.lines[0].get_color(), ax.lines[0].get_linestyle()) == ("red", ":")
    assert ax.lines[0].get_xdata().max() == approx(ax.get_xlim()[1])
    with pytest.warns(bfa.BFFWarning, match="Cohen's d.*Correlation r"):
        bfa.from_t(3, n=10, effect_size="r").plot(ax)
    own = bfa.from_z(3, n=10).plot(zones=False, omega=np.linspace(0.1, 0.5, 9))
    assert (len(own.patches), own.get_xlim()) == (0, (0.1, 0.5))
    for bad in ({"ax": 0.5}, {"omega": 0.5}, {"colour": "red"}):
        with pytest.raises(bfa.BFFError, match=next(iter(bad))):
            bfa.from_z(3, n=10).plot(**bad)


def test_many_curves_stay_readable():
    table = bfa.from_t(np.linspace(0.1, 4, 60), n=50)
    ax = table.plot()
    curves = [line for line in ax.lines if len(line.get_xdata()) > 2]
    assert len({(line.get_color(), line.get_linestyle()) for line in curves}) == 20
    assert "40 left out of 60" in ax.get_legend().get_title().get_text()
    ax = bfa.combine(table).plot()
    product, *studies = (line for line in ax.lines if len(line.get_xdata()) > 2)
    assert len(studies) == 60
    assert all(line.get_zorder() < product.get_zorder() for line in studies)
    assert len(ax.get_legend().get_texts()) == 2


@pytest.mark.parametrize("largest", [0.005, 0.05, 0.3])
def test_odds_ticks_on_a_narrow_range(largest):
    ax = bfa.from_z(2, n=100).plot(omega=np.linspace(0, largest, 20))
    ax.figure.canvas.draw()
    odds = [tick.get_text().split(":") for tick in ax.get_yticklabels()]
    assert len(odds) >= 3
    values = [np.log(float(a) / float(b)) for a, b in odds]
    assert values == approx(ax.get_yticks(), abs=1e-9)


@pytest.mark.parametrize("mark", [float("nan"), -1, "large", {"absent": 0.2}])
def test_a_bad_mark_is_called_mark(mark):
    with pytest.raises(bfa.BFFError, match=r"^mark"):
        bfa.from_t([2, 3], n=30).plot(mark=mark)


def ticks(axis):
    axis.axes.figure.canvas.draw()
    return {
        label.get_text(): at
        for label, at in zip(axis.get_ticklabels(), axis.get_ticklocs(), strict=True)
    }


def test_a_margin_is_drawn_in_real_effects():
    options = {"null": 1.3, "alternative": "less", "effect_size": "ratio"}
    trial = bfa.from_estimate(1.024, ci=(0.902, 1.163), **options)
    ax = trial.plot(mark=1.3)
    assert ticks(ax.xaxis)["1"] == approx(1.3)
    assert {"peak 479 at 1.08", "393 at 1.00"} <= {text.get_text() for text in ax.texts}
    assert ticks(trial.posterior(1.3).plot().xaxis)["1"] == approx(1 / 1.3)
    shifted = bfa.from_estimate(-1, 1.2, null=-5, alternative="greater").plot()
    assert ticks(shifted.xaxis)["0"] == approx(5)


def test_a_forest_gives_each_effect_with_its_sign():
    ax = bfa.from_estimate([-0.52, 0.25], 0.1).forest(0.3)
    assert {"Effect", "−0.520", "0.250"} <= {text.get_text() for text in ax.texts}


@pytest.mark.parametrize("strongest", [3, 7.81, 30])
def test_a_curve_that_favours_h0_has_a_tick_there(strongest):
    ax = bfa.from_t([strongest, -0.17, 0.48], n=442).plot()
    assert min(ticks(ax.yaxis).values()) < 0
    assert ax.transLimits.transform(ax.transScale.transform((0, 0)))[1] > 0.15


def test_labels_keep_the_order_of_their_points():
    priors = [bfa.Moment(), bfa.InverseMoment(), bfa.Normal(), bfa.Cauchy()]
    ax = bfa.from_t(4.0621, n=10).plot(priors=priors, mark=0.5)
    ax.figure.canvas.draw()
    labels = sorted((t for t in ax.texts if t.get_text()), key=lambda t: t.get_text())
    heights = [mpl.text.Text.get_window_extent(label).y0 for label in labels]
    assert len(heights) == 4
    assert heights == sorted(heights)


@pytest.mark.parametrize(("scale", "source"), [("rmses", "Johnson"), ("cohen", "Cohen")])
def test_size_bands_name_their_source(scale, source):
    ax = bfa.from_t(2.5, group_sizes=(40, 40), effect_size=scale).plot()
    assert any(text.get_text().startswith(f"({source}") for text in ax.texts)
