"""What a journal's figure editor would check, at one-column width."""

import re
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.path import Path
from pytest import approx
from support import fitted, refused
from support.display import HOSTILE
from support.fits import D, ols, poisson

import bff_adapters as bfa

pytestmark = pytest.mark.slow

T = bfa.from_t(2.5, group_sizes=(50, 50))
ODDS = bfa.from_estimate(1.36, ci=(1.08, 1.71), effect_size="ratio")
STUDIES = bfa.from_t([-0.15, 2.39, 2.42, 2.43], n=[100, 150, 97, 99])
SHARED = bfa.combine(STUDIES, effect="common")
RATES = bfa.coefficients(fitted(poisson("count ~ x + z + g")), effect_size="ratio")
GENES = bfa.from_t(
    pd.Series(np.linspace(-6, 6, 99), [f"gene {i}" for i in range(99)]), n=30
)
ONE_SIDED = bfa.from_z(3, n=2e5, alternative="greater", prior=bfa.InverseMoment())

LESS = bfa.from_estimate(0.7, ci=(0.56, 0.875), effect_size="ratio", alternative="less")
TERMS = bfa.from_t(
    pd.Series([1.0, 30], ["age_at_baseline:C(treatment_group)[T.placebo]", "dose in mg"]),
    n=200,
)


def watched(last, omega=0.3):
    return bfa.monitor(
        bfa.from_z(np.linspace(0, last, 5), n=np.arange(1, 6) * 40), omega=omega
    )


DRAWINGS = {
    "marked": lambda ax: T.plot(ax, mark=[0.2, 0.5], thresholds=[1 / 3, 3]),
    "ratio": lambda ax: ODDS.plot(ax, mark=1.5),
    "lift": lambda ax: bfa.from_estimate(0.000301, 0.000101).plot(ax, mark=0.0002),
    "eta2": lambda ax: T.with_options(effect_size="eta2").plot(ax, mark=0.06),
    "one-sided": lambda ax: ONE_SIDED.plot(ax),
    "overlay": lambda ax: STUDIES[0].plot(T.plot(ax, label="first"), label="second"),
    "coefficients": lambda ax: RATES.plot(ax),
    "many": lambda ax: GENES[:12].plot(ax),
    "combined": lambda ax: SHARED.plot(ax, mark=0.2),
    "posterior": lambda ax: ODDS.posterior(1.5).plot(ax),
    "forest": lambda ax: SHARED.forest(0.2, ax),
    "plan": lambda ax: bfa.plan("t", omega=0.1).plot(ax),
    "r": lambda ax: T.with_options(effect_size="r").plot(ax, mark=0.3, thresholds=10),
    "cohen": lambda ax: T.with_options(effect_size="cohen").plot(ax, mark=0.8),
    "plunge": lambda ax: bfa.from_chi2(60, df=40, n=1000).plot(ax, mark=0.5),
    "effects": lambda ax: SHARED.forest(0.2, ax, show="effect"),
    "long rows": lambda ax: TERMS.forest(0.2, ax, show="effect"),
    "long legend": lambda ax: TERMS.plot(ax),
    "volcano": lambda ax: GENES.volcano(0.5, ax),
    "ratio volcano": lambda ax: RATES.volcano(1.5, ax),
    "less": lambda ax: LESS.plot(ax, mark=0.75),
    "monitors": lambda ax: watched(4).plot(
        watched(0.5, 0.5).plot(ax, label="A"), label="B"
    ),
    "tiny posterior": lambda ax: (
        bfa.from_estimate(3.01e-7, 1.01e-7).posterior(2e-7).plot(ax)
    ),
    "twenty": lambda ax: GENES.plot(ax),
}


def shown_ticks(axis):
    low, high = sorted(axis.get_view_interval())
    pairs = zip(axis.get_majorticklocs(), axis.get_majorticklabels(), strict=False)
    return [label for place, label in pairs if low <= place <= high]


def check_layout(ax):
    ax.figure.canvas.draw()
    legend = [ax.get_legend()] if ax.get_legend() else []
    notes = [*(text for text in ax.texts if text.get_text()), *legend]
    titles = [label for label in (ax.xaxis.label, ax.yaxis.label) if label.get_text()]
    artists = [*notes, *titles, *shown_ticks(ax.xaxis), *shown_ticks(ax.yaxis)]
    boxes = {artist: artist.get_window_extent().padded(-1) for artist in artists}
    for artist, box in boxes.items():
        assert ax.figure.bbox.contains(*box.min) and ax.figure.bbox.contains(*box.max), (
            artist
        )
    for text in (each.get_text() for each in artists if each not in legend):
        assert not re.search(r"\de[-+]\d|…", text), text
    for a, b in combinations(artists, 2):
        assert not boxes[a].overlaps(boxes[b]), (a, b)
    curves = [line for line in ax.lines if len(line.get_xdata()) > 20]
    for line in curves:
        path = Path(ax.transData.transform(np.c_[line.get_data()]))
        assert ax.bbox.y0 - 1e-6 <= path.vertices[:, 1].min(), "cut off below"
        assert path.vertices[:, 1].max() <= ax.bbox.y1, "cut off above"
        for note in notes:
            if line.get_linestyle() == "None":
                assert not boxes[note].count_contains(path.vertices), note
            elif boxes[note].overlaps(ax.bbox):
                assert not path.intersects_bbox(boxes[note], filled=False), note


@pytest.mark.parametrize("layout", ["constrained", None])
@pytest.mark.parametrize("name", DRAWINGS)
def test_one_column(name, layout):
    check_layout(DRAWINGS[name](plt.subplots(figsize=(3.4, 2.6), layout=layout)[1]))


def test_margins_move_only_to_save_a_label():
    roomy = plt.subplots(figsize=(8, 6))[1]
    placed = plt.figure(figsize=(3.4, 2.6)).add_axes((0.05, 0.05, 0.9, 0.9))
    for ax in (roomy, placed):
        before = ax.get_position().bounds
        assert T.plot(ax).get_position().bounds == approx(before)


def test_posteriors_in_facets():
    axes = plt.subplots(1, 3, figsize=(7, 2.6), sharey=True, layout="constrained")[1]
    for ax, study in zip(axes, STUDIES[:3], strict=True):
        study.posterior(0.3).plot(ax)
    for ax in axes:
        check_layout(ax)
        assert ax.get_legend().get_window_extent().width < ax.bbox.width


def test_every_facet_says_that_its_axis_is_compressed():
    first, second = plt.subplots(1, 2, sharex=True)[1]
    T.plot(first)
    bfa.from_z(3, n=10**8).plot(second)
    assert first.get_xlabel() == second.get_xlabel()
    assert first.get_xlabel().endswith("\n(compressed axis)")


def test_shared_axes_keep_every_curve():
    axes = plt.subplots(
        1, 3, figsize=(7, 2.6), sharex=True, sharey=True, layout="constrained"
    )[1]
    results = bfa.from_t(5, n=60), bfa.from_t(0.2, n=5000), bfa.from_t(2, n=900)
    for ax, result in zip(axes, results, strict=True):
        result.plot(ax)
    for ax, result in zip(axes, results, strict=True):
        assert result.peak_omega < ax.get_xlim()[1] == approx(ax.lines[0].get_xdata().max())
        assert result.peak_log_bf < ax.get_ylim()[1]
        check_layout(ax)


def points(ax):
    return [
        np.c_[line.get_data()][0].tolist()
        for line in ax.lines
        if line.get_marker() != "None"
    ]


def test_marks_peaks_and_thresholds():
    ax = T.plot(mark=3, peak=False, thresholds=100)
    assert points(ax) == [approx([3, T.log_bf(3)])]
    assert ax.get_xlim()[1] > 3
    assert ax.lines[-1].get_ydata()[0] == approx(np.log(100))
    assert ax.get_ylim()[1] > np.log(100)
    falling = bfa.from_t(0.3, n=40).plot()
    assert not points(falling)
    assert not any("peak" in text.get_text() for text in falling.texts)
    assert points(RATES.plot(mark={"x": 1.2}, peak=False)) == [
        approx([1.2, RATES["x"].log_bf(1.2)])
    ]
    with refused("not their logs"):
        T.plot(thresholds=[-2])


def test_points_lie_on_the_drawn_curve():
    assert not points(T.plot(omega=[0, 0.3]))
    x = T.plot(omega=np.linspace(0.3, 0.6, 200), mark=1).lines[0].get_xdata()
    assert (x[0], x[-1]) == (0.3, 1)


def test_a_marked_row_is_always_drawn():
    for table, label in ((RATES, "Intercept"), (GENES, "gene 98")):
        ax = table.plot(mark={label: 1.5}, peak=False)
        assert points(ax) == [approx([1.5, table[label].log_bf(1.5)])]
        assert label in [text.get_text() for text in ax.get_legend().get_texts()]


def test_a_ratio_below_one_is_drawn_at_its_inverse():
    ax = ODDS.plot(mark=0.5, peak=False)
    assert (ax.get_xlim()[0], points(ax)) == (1, [approx([2, ODDS.log_bf(2)])])
    assert any("at 0.5 or 2" in text.get_text() for text in ax.texts)
    assert ODDS.plot(omega=[0.5, 0.8]).get_xlim() == approx((1.25, 2))
    assert ODDS.plot(omega=[0.5, 2]).get_xlim() == approx((1, 2))


def test_ranges_and_zones():
    assert (ODDS.plot().get_xscale(), ODDS.plot().get_xlim()[0]) == ("log", 1)
    assert bfa.from_t(0.3, n=3).plot().get_xlim()[1] < 2
    assert T.plot().get_xlim()[1] <= 2 * 0.65
    for result in (ONE_SIDED, ODDS.with_options(effect_size="raw")):
        assert not result.plot().patches


def test_a_short_list_is_not_drawn_as_chords():
    x, y = T.plot(omega=[0.1, 0.5, 1]).lines[0].get_data()
    assert (x[0], x[-1], x.size > 100) == (0.1, 1, True)
    assert y == approx(T.log_bf(x))


def test_the_intercept_is_left_out():
    legend = bfa.coefficients(ols("I(y + 50) ~ x + z", D)).plot().get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["x", "z"]
    assert legend.get_title().get_text() == "Intercept left out"


def test_forest():
    ax = GENES.forest(0.5, plt.subplots(figsize=(3.4, 7), layout="constrained")[1])
    assert ax.lines[0].get_xdata() == approx(GENES.log_bf(0.5)[:40])
    assert "first 40 of 99" in ax.get_xlabel()
    check_layout(ax)
    ax = RATES.forest({"x": 1.5})
    assert [label.get_text() for label in ax.get_yticklabels()] == ["x (0.667 or 1.5)"]
    assert "4 not shown: no BF" in ax.get_xlabel()
    ax = SHARED.forest(0.2)
    assert ax.lines[1].get_xdata() == approx([SHARED.log_bf(0.2)])
    ax = bfa.collect({HOSTILE: T}).forest(0.2)
    assert ax.get_yticklabels()[0].get_text() == HOSTILE.replace("$", r"\$")


def forest_rows(ax, named):
    """Each point's log BF10, under the name that a reader sees beside it."""
    labels = [flat(label.get_text()) for label in named.get_yticklabels()]
    names = dict(zip(named.get_yticks(), labels, strict=True))
    dots = [line for line in ax.lines if line.get_marker() != "None"]
    return {names[y]: x for line in dots for x, y in line.get_xydata()}


def test_forests_that_share_rows_keep_their_labels():
    left, right = plt.subplots(1, 2, sharey=True, layout="constrained")[1]
    tables = GENES[["gene 1", "gene 2", "gene 3"]], GENES[["gene 9", "gene 1"]]
    for ax, table in zip((left, right), tables, strict=True):
        table.forest(0.5, ax)
    for ax, table in zip((left, right), tables, strict=True):
        assert forest_rows(ax, left) == approx(
            {k: table[k].log_bf(0.5) for k in table.labels}
        )
        check_layout(ax)
    assert len(left.get_yticks()) == 4
    with refused("already holds a forest"):
        GENES.forest(0.2, left)


def test_a_forest_names_its_model_and_prior():
    left, right = plt.subplots(1, 2, sharey=True)[1]
    common, product = (
        bfa.combine(STUDIES[1:], effect=e) for e in ("common", "independent")
    )
    common.forest(0.2, left)
    product.forest(0.2, right)
    assert forest_rows(left, left)["Common effect"] == approx(common.log_bf(0.2))
    assert forest_rows(right, left)["Independent effects"] == approx(product.log_bf(0.2))
    assert "combines all 45" in bfa.combine(GENES[:45]).forest(0.5).get_xlabel()
    assert "inverse moment" in bfa.collect([ONE_SIDED]).forest(0.1).get_xlabel()


def test_forest_rows_stay_apart():
    alike = [f"{'a' * 30}{middle}{'z' * 30}" for middle in "12"]
    ax = bfa.from_t(pd.Series([1.0, 2, 3], [*alike, alike[0]]), n=30).forest(0.5)
    first, second, third = (label.get_text() for label in ax.get_yticklabels())
    assert first == third != second


def flat(text):
    return " ".join(text.split())


def notes_of(ax):
    return [text.get_text() for text in ax.texts if text.get_text()]


def test_long_names_wrap_and_stay_whole():
    legend = TERMS.plot(plt.subplots(figsize=(3.4, 2.6))[1]).get_legend()
    for texts in (TERMS.forest(0.2).get_yticklabels(), legend.get_texts()):
        assert "\n" in texts[0].get_text()
        assert texts[0].get_text().replace("\n", "") == TERMS.labels[0]


def test_powers_of_ten():
    ax = bfa.from_estimate(3.001e-7, 1.001e-8).plot(mark=2e-7)
    assert any(text.endswith(r"at ±$2{\times}10^{-7}$") for text in notes_of(ax))
    assert ax.yaxis.get_major_formatter()(np.log(10) * 2e4) == "$10^{20000}$:1"


def test_a_decrease_is_named_below_no_effect():
    ax = LESS.plot(mark=0.75)
    assert points(ax)[-1] == approx([1 / 0.75, LESS.log_bf(0.75)])
    labels = [float(tick.get_text()) for tick in ax.get_xticklabels()]
    assert labels == approx(1 / ax.get_xticks()) and len(labels) > 2
    assert any(text.endswith("at 0.75") for text in notes_of(ax))
    assert any(re.match(r"peak .* at 0\.7", text) for text in notes_of(LESS.plot()))
    ax = bfa.from_t(-2.8, n=40, alternative="less").plot(mark=0.5)
    assert ax.xaxis.get_major_formatter()(0.5) == "−0.5"
    assert "direction" not in ax.get_xlabel()
    # Beside a two-sided curve, the axis can only hold sizes.
    bfa.from_t(2, n=40).plot(ax)
    assert ax.xaxis.get_major_formatter()(0.5) == "0.5"
    assert "size, in its own direction" in flat(ax.get_xlabel())


def test_only_an_effect_with_a_sign_has_either_direction():
    assert "either direction" in T.plot().get_xlabel()
    assert "direction" not in bfa.from_chi2(9, df=2, n=100).plot().get_xlabel()


def test_a_forest_of_effects():
    logs, se = np.array([0.4, -0.1, 0.3]), np.array([0.2, 0.1, 0.4])
    ends = np.exp([logs - 1.959964 * se, logs + 1.959964 * se])
    studies = bfa.from_estimate(np.exp(logs), ci=tuple(ends), effect_size="ratio")
    pooled = bfa.combine(studies, effect="common")
    ax = pooled.forest(1.5, show="effect")
    bars, squares = ax.collections
    assert (ax.get_xscale(), ax.lines[1].get_xdata()[0]) == ("log", 1)
    assert ax.lines[0].get_xdata() == approx(np.exp(logs))
    assert np.array(bars.get_segments())[:, :, 0] == approx(ends.T)
    assert squares.get_sizes() / squares.get_sizes()[1] == approx([1 / 4, 1, 1 / 16])
    mean, half = np.average(logs, weights=se**-2), 1.959964 / np.sqrt(np.sum(se**-2))
    diamond = np.log(ax.patches[0].get_xy()[:3, 0])
    assert diamond == approx([mean - half, mean, mean + half])
    assert {"Effect [95% CI]", "1.49 [1.01, 2.21]", "BF$_{10}$"} <= set(notes_of(ax))
    assert not bfa.combine(studies[[0, 2]]).forest(1.5, show="effect").patches
    with refused("show='effects'"):
        pooled.forest(1.5, show="effects")


def test_forests_of_correlations_and_of_other_nulls():
    r, n = np.array([0.3, 0.45]), np.array([50, 80])
    ax = bfa.combine(bfa.from_r(r, n=n), effect="common").forest(0.2, show="effect")
    assert ax.lines[0].get_xdata() == approx(r)
    pooled = np.tanh(np.average(np.arctanh(r), weights=n - 3))
    assert ax.patches[0].get_xy()[1, 0] == approx(pooled)
    ax = bfa.from_estimate([5.5, 6.0], 0.2, null=5).forest(0.5, show="effect")
    assert [*ax.lines[0].get_xdata(), ax.lines[1].get_xdata()[0]] == approx([5.5, 6, 5])
    ax = bfa.from_estimate([5.5, 6.0], 0.2, null=[5, 7]).forest(0.5, show="effect")
    assert [*ax.lines[0].get_xdata(), ax.lines[1].get_xdata()[0]] == approx([0.5, -1, 0])
    assert "Difference from H0's value" in flat(ax.get_xlabel())


def test_a_vague_row_does_not_squeeze_the_rest():
    ax = bfa.from_estimate([0.2, 0.3, 0.1], [0.1, 0.1, 900]).forest(0.2, show="effect")
    assert np.ptp(ax.get_xlim()) < 5
    assert [line.get_xdata()[0] for line in ax.lines[-2:]] == approx(ax.get_xlim())


def test_a_forest_has_an_intercept_only_if_it_is_named():
    ax = RATES.forest(1.5)
    assert (
        "Intercept" not in forest_rows(ax, ax) and "intercept left out" in ax.get_xlabel()
    )
    assert RATES.forest({"Intercept": 2}).get_yticklabels()[0].get_text()[:9] == "Intercept"


def test_volcano():
    t = np.r_[np.nan, np.random.default_rng(0).standard_t(5, 20_000)]
    with pytest.warns(bfa.BFFWarning):
        table = bfa.from_t(t, n=36)
    ax = table.volcano(0.5, top=4)
    assert ax.lines[0].get_xdata() == approx(t[1:] / 6)
    assert ax.lines[0].get_ydata() == approx(table.log_bf(0.5)[1:])
    assert ax.lines[0].get_rasterized() and "1 not shown" in ax.get_xlabel()
    assert notes_of(ax) == [str(i + 1) for i in np.argsort(-np.abs(t[1:]))[:4]]
    assert not notes_of(GENES.volcano(0.5, top=0))
    check_layout(GENES.volcano(0.5, top=99))
    with refused("top=-1"):
        GENES.volcano(0.5, top=-1)


def test_overlaid_monitors():
    ax = watched(1).plot(watched(4).plot(label="won"), label="lost", lw=3)
    won, lost = (line for line in ax.lines if len(line.get_xdata()) == 5)
    assert won.get_color() != lost.get_color() and lost.get_linewidth() == 3
    assert won.get_ydata() == approx(watched(4).log_bf)
    assert sorted(notes_of(ax)) == ["threshold 1:20", "threshold 20:1"]
    assert "±0.3" in ax.get_ylabel()
    # Under different hypotheses, no one title is true of them all.
    watched(2, omega=0.5).plot(ax)
    assert "±" not in ax.get_ylabel()
    sizes = [text.get_text()[-4:] for text in ax.get_legend().get_texts()]
    assert sizes == ["±0.3", "±0.3", "±0.5"]
    with refused("colour"):
        watched(1).plot(colour="red")
