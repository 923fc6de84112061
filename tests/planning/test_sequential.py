"""Plans with several looks, against reference values and simulated studies."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats
from support import caveats, refused
from support.display import words

import bff_adapters as bfa

CHANCES = ["h1_if_effect", "h0_if_effect", "h1_if_null", "h0_if_null"]
EIGHT = bfa.plan("two-sample t", omega=0.5, threshold=20, looks=8)


def test_reference_values():
    """From an independent recursion, which 200,000 simulated studies confirm."""
    t, z = EIGHT.probabilities(240), bfa.plan("z", omega=0.4, looks=5).probabilities(100)
    assert t.iloc[0, :4].tolist() == approx([0.84063, 0.00039, 0.01559, 0.35372], abs=1e-5)
    assert z.iloc[0, :4].tolist() == approx([0.90759, 0.00663, 0.02456, 0.74841], abs=1e-5)
    assert [*t.iloc[0, 4:], *z.iloc[0, 4:]] == approx(
        [147.87, 233.84, 55.35, 77.79], abs=0.01
    )


@pytest.mark.parametrize("test", ["z", "t", "two-sample t", "correlation"])
@pytest.mark.parametrize("alternative", ["two-sided", "less"])
@pytest.mark.parametrize("n", [20, 2000, 10**9])
def test_the_first_look_is_a_single_analysis(test, alternative, n):
    options = {"omega": 4 / n**0.5, "effect_sd": 1 / n**0.5, "alternative": alternative}
    first = bfa.plan(test, looks=[0.2, 1], threshold=3, **options).stopping(n).iloc[0]
    once = bfa.plan(test, threshold=3, **options).probabilities(first.n).iloc[0]
    assert first[CHANCES].tolist() == approx(once.tolist(), abs=2e-5)


@pytest.mark.parametrize(
    ("test", "n", "looks"), [("t", 24, 6), ("t", 80, 20), ("z", 100, 100)]
)
def test_no_chance_is_lost_when_nothing_can_stop(test, n, looks):
    options = {"omega": 0.5, "threshold": 1e200, "alternative": "greater"}
    assert bfa.plan(test, looks=looks, **options).stopping(n)[CHANCES].max().max() < 1e-4


def simulated(study, sizes, effects, rng, groups=1, known=False, **options):
    """By look, the shares of studies stopped for H1 and for H0, and the mean n."""
    per = np.array(sizes) // groups
    data = rng.normal(size=(groups, effects.size, per[-1]))
    data[0] += effects[:, None]
    h1, h0 = np.zeros((2, per.size))
    used = 0
    if groups == 2:
        statistics = [stats.ttest_ind(*data[..., :n], axis=1).statistic for n in per]
    elif known:
        statistics = [data[0, :, :n].mean(axis=1) * np.sqrt(n) for n in per]
    else:
        statistics = [stats.ttest_1samp(data[0, :, :n], 0, axis=1).statistic for n in per]
    design = {"group_sizes": (per, per)} if groups == 2 else {"n": per}
    for path in np.transpose(statistics):
        looks = (bfa.from_z if known else bfa.from_t)(path, **design, **options)
        watched = bfa.monitor(looks, **study)
        stop = watched.stopped_at
        used += sizes[-1 if stop is None else stop]
        if stop is not None:
            (h1 if watched.log_bf[stop] > 0 else h0)[stop:] += 1
    return h1 / effects.size, h0 / effects.size, used / effects.size


@pytest.mark.slow
@pytest.mark.parametrize(
    ("test", "n", "looks", "truth", "options"),
    [
        ("two-sample t", 120, 4, (0.6, 0), {}),
        ("t", 18, [0.15, 0.4, 0.7, 1], (-0.7, 0.4), {"alternative": "less"}),
        ("z", 90, 6, (0.3, 0.2), {"prior": bfa.Cauchy()}),
    ],
)
def test_against_raw_data_run_through_monitor(test, n, looks, truth, options):
    rng, study, runs = np.random.default_rng(0), {"omega": 0.7, "threshold": 4}, 3000
    effect = dict(zip(("effect", "effect_sd"), truth, strict=True))
    design = bfa.plan(test, looks=looks, **study, **effect, **options)
    by_look, overall = design.stopping(n), design.probabilities(n).iloc[0]
    kind = {"groups": 2 if "two" in test else 1, "known": test == "z"}
    for name, effects in (("effect", rng.normal(*truth, runs)), ("null", np.zeros(runs))):
        with caveats():
            *shares, used = simulated(
                study, list(by_look.n), effects, rng, **kind, **options
            )
        for side, share in zip(("h1", "h0"), shares, strict=True):
            chance = by_look[f"{side}_if_{name}"].to_numpy()
            assert np.all(
                abs(share - chance) <= 4 * np.sqrt(chance * (1 - chance) / runs) + 1e-4
            )
        assert used == approx(overall[f"expected_n_if_{name}"], rel=0.03)


@pytest.mark.parametrize(
    ("scale", "omega"), [("raw", 1.0), ("ratio", np.e), ("cohen", 0.5)]
)
def test_scales_that_say_the_same_thing(scale, omega):
    sd = {} if scale == "cohen" else {"sd": 2}
    study = bfa.plan(
        "two-sample t", omega=omega, threshold=20, looks=8, effect_size=scale, **sd
    )
    assert study.power(240) == approx(0.84063, abs=1e-5)


@pytest.mark.parametrize("truth", ["effect", "null"])
def test_the_sample_size_is_the_smallest(truth):
    n = EIGHT.sample_size(0.8, truth=truth)
    column = "h1_if_effect" if truth == "effect" else "h0_if_null"
    chances = EIGHT.probabilities(n - np.array([6, 4, 2, 0]))[column]
    assert (chances >= 0.8).tolist() == [False, False, False, True]


def test_one_look_changes_nothing():
    once, same = bfa.plan("t", omega=0.5), bfa.plan("t", omega=0.5, looks=[1])
    assert same.probabilities(50).equals(once.probabilities(50))
    assert list(once.probabilities(50)) == CHANCES
    assert once.stopping(50).iloc[0].tolist() == [50, *once.probabilities(50).iloc[0]]


def test_the_summary_and_plot():
    text = words(EIGHT.summary(240))
    for part in (
        "maximum sample will be n = 240",
        "30, 60, 90",
        "84.1%",
        "1.56%",
        "148",
        "234",
    ):
        assert part in text
    assert "one analysis" not in text
    x, y = EIGHT.plot(n=240).lines[0].get_data()
    assert list(x) == list(range(30, 241, 30))
    assert y[-1] == approx(0.84063, abs=1e-5)


def test_refusals():
    with refused("needs a z or t test"):
        bfa.plan("F", df=2, omega=0.2, looks=3)
    with refused("limit of 100"):
        bfa.plan("z", omega=0.2, looks=101)
    for looks in ([], [0.5], [50, 100], [0.6, 0.4, 1], [0, 1], [np.nan, 1], 2.5, 0):
        with refused("looks="):
            bfa.plan("z", omega=0.2, looks=looks)
    with refused("too close together.*maximum of 32"):
        EIGHT.power(24)
    with refused("so small an n"):
        bfa.plan("t", omega=2, looks=20).sample_size()


def test_an_awkward_ratio_keeps_the_looks_in_place():
    study = bfa.plan("two-sample t", omega=0.5, looks=4, ratio=1.1)
    assert study.stopping(200).n.tolist() == [50, 100, 150, 200]
    assert study.power(study.sample_size() - 1) < 0.8


def test_evidence_for_h0_misleads_only_if_h1_is_true():
    for effect in (0.5, 0, -0.5):
        study = bfa.plan("t", omega=0.5, effect=effect, looks=4, alternative="greater")
        assert ("misleading evidence for H0" in words(study.summary(100))) == (effect > 0)


@pytest.mark.parametrize(("r", "sizes"), [(0.8, [12]), (0.3, [90]), (0.7, [8, 16, 24])])
def test_a_correlation_samples_both_variables(r, sizes):
    x, noise = np.random.default_rng(0).normal(size=(2, 40_000, sizes[-1]))
    y, found, going = r * x + np.sqrt(1 - r * r) * noise, False, True
    for n in sizes:
        observed = np.mean(stats.zscore(x[:, :n], 1) * stats.zscore(y[:, :n], 1), axis=1)
        bf = bfa.from_r(observed, n=n, effect_size="r").bf(r)
        found, going = found | (going & (bf >= 10)), going & (bf < 10) & (bf > 0.1)
    study = bfa.plan("correlation", omega=r, looks=len(sizes), effect_size="r")
    assert study.power(sizes[-1]) == approx(found.mean(), abs=0.01)


def test_each_expected_size_follows_from_its_own_chances():
    by_look, whole = EIGHT.stopping(240), EIGHT.probabilities(240).iloc[0]
    text = words(EIGHT.summary(240))
    for truth in ("effect", "null"):
        stopped = (by_look[f"h1_if_{truth}"] + by_look[f"h0_if_{truth}"]).to_numpy()
        expected = 30 * (1 + np.sum(1 - stopped[:-1]))
        assert whole[f"expected_n_if_{truth}"] == approx(expected)
    assert "The expected n is 148 with that effect, and 234 with none." in text
