"""One contract each for priors, combinations and scales. To add one, add its row."""

import pickle
from typing import get_args

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, stats
from support import refused
from support.storage import check_stored, through_csv

import bff_adapters as bfa
from bff_adapters._curves.combinations import COMBINATION_OF
from bff_adapters._maths.priors import Prior
from bff_adapters._scales.scale import SCALE_OF
from bff_adapters._types import EffectSize

# The prior's name, whether it serves chi2 and F, and its density of λ for z and t at a
# size of `g` standard errors, up to a constant.
PRIORS = {
    bfa.Moment(2.5): (
        "moment, r = 2.5",
        True,
        lambda x, g: abs(x) ** 5 * np.exp(-2.5 * (x / g) ** 2),
    ),
    bfa.InverseMoment(3): (
        "inverse moment, ν = 3",
        False,
        lambda x, g: abs(x) ** -4 * np.exp(-2 * (g / x) ** 2),
    ),
    bfa.Normal(): ("normal", True, lambda x, g: stats.norm.pdf(x / g)),
    bfa.Cauchy(): ("Cauchy", True, lambda x, g: stats.cauchy.pdf(x / g)),
}

# The options of `combine`, the model's name, and its BF10 for the estimates Y ± SE when
# an effect has the density `prior`.
Y, SE = np.array([0.31, 0.18, 0.4]), np.array([0.12, 0.1, 0.2])


def marginal_ratio(prior, y, se):
    def ratio(x):
        return prior(x) * np.prod(stats.norm.pdf(y, x, se) / stats.norm.pdf(y, 0, se))

    return integrate.quad(ratio, -3, 3, points=[0])[0]


COMBINATIONS = {
    "independent": (
        {},
        "Independent effects",
        lambda prior: np.prod(
            [marginal_ratio(prior, *study) for study in zip(Y, SE, strict=True)]
        ),
    ),
    "common": ({}, "Common effect", lambda prior: marginal_ratio(prior, Y, SE)),
    # With almost no room to differ, the studies share one effect.
    "random": (
        {"heterogeneity": 1e-6},
        "Random effects",
        lambda prior: marginal_ratio(prior, Y, SE),
    ),
}
# An omega, and its mode in standard errors, for a t on 28 df with n = 40 and SE 0.2.
SCALES = {
    "rmses": (0.5, 0.5 * 40**0.5),
    "cohen": (0.5, 0.5 * 40**0.5),
    "raw": (0.5, 0.5 / 0.2),
    "ratio": (0.5, np.log(2) / 0.2),
    "r": (0.6, 0.6 / 0.8 * 30**0.5),
    "eta2": (0.36, 0.6 / 0.8 * 30**0.5),
}


def reopened(result):
    return bfa.from_frame(through_csv(result.to_frame(0.3)))


def test_every_kind_has_a_row():
    assert set(map(type, PRIORS)) == set(Prior.__subclasses__())
    assert set(COMBINATIONS) == set(COMBINATION_OF)
    assert set(SCALES) == set(SCALE_OF) == set(get_args(EffectSize))


@pytest.mark.parametrize("prior", PRIORS, ids=repr)
def test_priors(prior):
    name, unsigned, density = PRIORS[prior]
    result = bfa.from_z(2.2, n=100, alternative="greater", prior=prior)

    def weighted(weight):
        return integrate.quad(lambda x: density(x, 3) * weight(x), 0, np.inf)[0]

    marginal = weighted(lambda x: stats.norm.pdf(2.2 - x))
    assert result.bf(0.3) == approx(marginal / weighted(np.ones_like) / stats.norm.pdf(2.2))
    mean = weighted(lambda x: x * stats.norm.pdf(2.2 - x)) / marginal
    assert result.posterior(0.3).mean() == approx(mean / 10)

    assert name in result.summary(0.3).as_html()
    assert name in result.sentence(0.3)
    assert name in result.plot().get_xlabel()
    assert name in bfa.plan("t", omega=0.5, effect=0.5, prior=prior).summary().as_html()
    assert reopened(result).prior == pickle.loads(pickle.dumps(prior)) == prior
    if unsigned:
        assert bfa.from_chi2(2.2**2, df=1, n=100, prior=prior, effect_size="cohen").bf(
            0.3
        ) == approx(bfa.from_z(2.2, n=100, prior=prior).bf(0.3))
    else:
        with refused("z and t tests only"):
            bfa.from_chi2(5, df=1, n=100, prior=prior)


@pytest.mark.parametrize("side", [0, 1, -1])
@pytest.mark.parametrize("prior", PRIORS, ids=repr)
def test_every_prior_works_wherever_a_prior_does(prior, side):
    options = {"prior": prior, "alternative": ("two-sided", "greater", "less")[side]}
    t, n, density = np.array([2.6, 1.1]) * (side or 1), np.array([25, 49]), PRIORS[prior][2]
    table = bfa.from_t(t, n=n, **options)

    def mean(weight):
        halves = [side] if side else [-1, 1]
        area = sum(
            integrate.quad(lambda d, s=s: density(d, 0.4) * weight(s * d), 0, 3)[0]
            for s in halves
        )
        return area / len(halves) / integrate.quad(density, 0, np.inf, args=0.4)[0]

    def ratios(d):
        return stats.nct.pdf(t, n - 1, d * np.sqrt(n)) / stats.t.pdf(t, n - 1)

    each = [mean(lambda d, i=i: ratios(d)[i]) for i in range(2)]
    common, first = bfa.combine(table, effect="common"), table[0]
    assert table.bf(0.4) == approx(each)
    assert reopened(table).bf(0.4) == approx(each)
    assert bfa.monitor(table, omega=0.4).log_bf == approx(np.log(each))
    assert bfa.combine(table).bf(0.4) == approx(np.prod(each))
    assert common.bf(0.4) == approx(mean(lambda d: ratios(d).prod()))
    expected = mean(lambda d: d * ratios(d).prod()) / common.bf(0.4)
    assert common.posterior(0.4).mean() == approx(expected)
    for result in (first, common, bfa.combine(table)):
        nearby = result.log_bf(result.peak_omega * np.array([0.99, 1, 1.01]))
        assert nearby.max() == nearby[1] == approx(result.peak_log_bf)
        assert result.bf(result.breakeven_omega) == approx(1)
    study = bfa.plan("t", omega=0.4, effect=0.4 * (side or 1), **options)
    critical = study.critical_values(25).h1[25]
    assert bfa.from_t(critical, n=25, **options).bf(0.4) == approx(10)


@pytest.mark.parametrize("effect", COMBINATIONS)
def test_combinations(effect):
    options, name, expected = COMBINATIONS[effect]
    studies = bfa.from_estimate(Y, SE, prior=bfa.Moment(2))
    pooled = bfa.combine(studies, effect=effect, **options).with_options(prior=bfa.Moment())
    sd = 0.3 / 2**0.5
    assert pooled.bf(0.3) == approx(
        expected(lambda x: (x / sd) ** 2 * stats.norm.pdf(x, 0, sd))
    )
    assert pickle.loads(pickle.dumps(pooled)).bf(0.3) == pooled.bf(0.3)
    assert pooled.to_frame(0.3).combined_log_bf.tolist() == approx([pooled.log_bf(0.3)] * 3)

    assert pooled.plot().get_legend().get_texts()[0].get_text() == name
    assert pooled.forest(0.3).get_yticklabels()[-1].get_text() == name
    others = [each[1].lower() for key, each in COMBINATIONS.items() if key != effect]
    for text in (pooled.summary(0.3).as_html(), pooled.sentence(0.3), repr(pooled)):
        assert not any(other in text.lower() for other in others)


@pytest.mark.parametrize("prior", [bfa.Moment(), bfa.Cauchy()], ids=repr)
@pytest.mark.parametrize("scale", SCALES)
def test_scales(scale, prior):
    omega, mode = SCALES[scale]
    options = {"df": 28, "n": 40, "effect_size": "ratio", "prior": prior}
    ratio = bfa.from_estimate(np.exp(0.5), 0.2, **options)
    result = ratio.with_options(effect_size=scale)
    assert result.tau2(omega) == approx(mode**2 / (2 if prior == bfa.Moment() else 1))
    assert result.bf(result.peak_omega) == approx(ratio.peak_bf)
    assert reopened(result).log_bf(omega) == approx([result.log_bf(omega)])
    low, high = result.posterior(omega).interval()
    assert integrate.quad(result.posterior(omega).pdf, low, high)[0] == approx(0.95)
    assert low < result.observed_omega < high
    assert f"{omega}" in result.summary(omega).as_text()
    assert result.plot(mark=omega).get_xlabel()
    with refused(repr(scale)):
        result.with_options(effect_size="none")


@pytest.mark.parametrize("t", [-3.1, 0.4, 2.5])
@pytest.mark.parametrize("scale", SCALES)
def test_a_scales_parts_agree(scale, t):
    options = {"df": 28, "n": 40, "effect_size": "ratio"}
    result = bfa.from_estimate(np.exp(0.2 * t), 0.2, **options)
    result = result.with_options(effect_size=scale)
    own, sizes = result._curve.scale, np.array([0.01, 0.4, 1.5])
    omega = own.omega(sizes)
    assert own.omega(0.0) == own.axis.null
    assert np.all(np.diff([own.axis.null, *omega, own.axis.bound]) > 0)
    assert own.size(omega) == approx(sizes)
    size, slope = own.signed_size(omega)
    assert size == approx(sizes)
    assert slope * (own.omega(sizes + 1e-6) - own.omega(sizes - 1e-6)) == approx([2e-6] * 3)
    assert result.bf(own.default_omega if scale != "raw" else 1) > 0
    low, high = result.confidence_interval()
    assert low <= result.observed_effect < high
    assert (low <= own.axis.null <= high) == (result.pvalue > 0.05)
    check_stored(result)


@pytest.mark.parametrize("prior", PRIORS, ids=repr)
def test_a_priors_parts_agree(prior):
    """Its density of log λ is the row's, and its quantiles are that density's."""
    kernel, density = prior._kernel, PRIORS[prior][2]
    tau2 = bfa.from_z(0, n=100, prior=prior).tau2(0.3)
    area = integrate.quad(density, 0, np.inf, args=3)[0]
    shifts = kernel.quantile(np.array([0.1, 0.9]), 1.0, tau2)
    below = [integrate.quad(density, 0, end, args=3)[0] / area for end in shifts]
    assert below == approx([0.1, 0.9])
    found = np.exp(kernel.log_density(np.log(shifts), 1.0, tau2))
    assert found == approx(shifts * density(shifts, 3) / area)


@pytest.mark.parametrize("text", ["Normal(0, 1)", "cauchy(0.707)", "Cauchy"])
def test_a_users_own_prior_column_still_opens(text):
    frame = pd.DataFrame({"family": ["t"], "statistic": 2.5, "n": 40, "prior": text})
    assert bfa.from_frame(frame).prior == bfa.Moment()
