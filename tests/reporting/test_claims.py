"""A report claims only what its numbers show."""

import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from support import caveats
from support.display import words
from support.fits import ols

import bff_adapters as bfa

HARM = "HR 1.45 (95% CI 1.15 to 1.83)"
MISFITS = ("smaller than H1", "larger than H1", "opposite direction")


def misfits(result, omega):
    """Those that the verdict names, which the sentence must name too."""
    summary, sentence = words(result.summary(omega)), result.sentence(omega)
    found = [each.split()[0] for each in MISFITS if each in summary]
    assert found == [each.split()[0] for each in MISFITS if each in sentence]
    return found


def test_a_harmful_treatment():
    result = bfa.from_report(HARM)
    assert result.sentence(0.75) == (
        "hazard ratio = 1.45, 95% CI [1.15, 1.83], z = 3.14, p = .002, BF10 = 41.7 "
        "(two-sided H1 around 0.75 or 1.33)"
    )
    text = words(result.summary(0.75))
    assert "very strong evidence for H1 over H0. The estimate is an increase" in text
    assert "that size" not in text


def test_a_one_sided_h1_is_named_on_its_own_side():
    protective = bfa.from_report(HARM, alternative="less")
    assert "one-sided H1 around 0.5;" in protective.sentence(2)
    assert misfits(protective, 2) == ["opposite"]
    assert "does not show it to be true" in words(protective.summary(2))
    assert "H1 around -0.5" in bfa.from_t(-2, n=30, alternative="less").sentence(0.5)
    share = bfa.from_t(-4, n=30, alternative="greater", effect_size="eta2")
    assert misfits(share, 0.06) == ["opposite"]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("prior", "ends"),
    [
        (bfa.Moment(), stats.chi(3, scale=0.5**0.5).ppf([0.1, 0.9])),
        (bfa.InverseMoment(), stats.invgamma(0.5).ppf([0.1, 0.9]) ** 0.5),
    ],
)
def test_the_edges_of_h1s_range(prior, ends, sign):
    def at(end, inside):
        estimate = sign * (end - inside * 0.0196)
        return misfits(bfa.from_estimate(estimate, 0.01, prior=prior), 1)

    assert [at(ends[0], 1.01), at(ends[0], 0.99)] == [["smaller"], []]
    assert [at(ends[1], -1.01), at(ends[1], -0.99)] == [["larger"], []]


def test_a_misfit_is_told_whichever_hypothesis_wins():
    precise = bfa.from_estimate(1.10, ci=(1.065, 1.136), effect_size="ratio")
    assert precise.bf(2) > 100
    assert misfits(precise, 2) == ["smaller"]
    assert misfits(bfa.from_t(0.2, n=900), 0.5) == ["smaller"]
    assert misfits(bfa.from_f(90, df=2, df_denom=297, n=300), 0.1) == ["larger"]


def test_an_f_tests_h1_is_stated_as_a_true_effect():
    """Table 1 halves the noncentrality, so its omega is √2 times the RMSES."""
    result = bfa.from_f(0.2**2 * 1e6 / 2, df=20, df_denom=1e6 - 21, n=1e6)
    assert "H1 around 0.141, from ω = 0.2" in result.sentence(0.2)
    assert misfits(result, 0.2) == []


def test_chance_is_not_passed_off_as_an_effect():
    assert "chance alone gives w of about 0.447" in words(
        bfa.from_chi2(22, df=20, n=100, effect_size="cohen").summary()
    )
    sentence = bfa.from_chi2(0.3, df=6, n=707).sentence(0.2)
    assert "inflated by chance" in sentence
    assert "CI" not in sentence


def test_table_1_is_cited_only_for_its_own_rows():
    def cites(result):
        return "Table 1" in words(result.summary())

    assert cites(bfa.from_t(2, n=30))
    assert not cites(bfa.from_t(2, n=30, prior=bfa.Moment(2)))
    assert not cites(bfa.from_r(0.3, n=30))
    assert not cites(bfa.coefficients(ols("y ~ x"))["x"])
    assert "tau" not in words(bfa.from_t([2, 3], n=30).summary())


def test_a_warning_reaches_the_sentence():
    with caveats():
        pooled = bfa.combine(bfa.from_estimate([0.1, 0.9], 0.1), effect="common")
    assert "caution: the studies disagree" in pooled.sentence(0.5)
    other = bfa.from_z(4, n=50, alternative="greater", prior=bfa.Moment(2)).sentence(0.5)
    assert other.endswith("(one-sided H1 around 0.5; prior: moment, r = 2)")


def line_of(summary, label):
    return next(x for x in str(summary).splitlines() if x.startswith(label)).split()


def test_a_table_of_correlations_shows_them():
    table = bfa.from_r(pd.Series({"pair": -0.578}), n=333)
    assert line_of(table.summary(0.3), "pair")[1:4] == ["-0.578", "[-0.645,", "-0.502]"]


def test_an_intercept_gets_a_bayes_factor_only_by_label():
    table = bfa.coefficients(ols("y ~ x"), effect_size="raw")
    shared, named = table.summary(0.3), table.summary({"Intercept": 0.3})
    assert len(line_of(shared, "Intercept")) == len(line_of(shared, "x")) - 1
    assert len(line_of(named, "Intercept")) == len(line_of(named, "x")) + 2


@pytest.mark.parametrize("omega", [None, 0.5])
def test_a_long_table_shows_its_strongest_rows_and_only_their_notes(omega):
    t = pd.Series(np.r_[np.nan, np.linspace(0, 4, 99)]).add_prefix("gene")
    with caveats():
        text = str(bfa.from_t(t, n=40).summary(omega))
    assert [x.split()[0] for x in text.splitlines() if x.startswith("gene")] == [
        f"gene{i}" for i in range(99, 79, -1)
    ]
    assert "usable" not in text


def test_a_monitor_tells_a_loss_from_a_win():
    def verdict(sign):
        looks = bfa.from_t(sign * np.array([1.2, 2.4, 3.3]), n=[20, 40, 60])
        return words(bfa.monitor(looks, omega=0.5).summary())

    assert "The estimate is positive" in verdict(1)
    assert "d = -0.43, anytime-valid 95% CI" in verdict(-1)
    assert "The estimate is negative" in verdict(-1)


@pytest.mark.parametrize("n", [20, 20_000])
def test_a_statistic_below_chance_says_no_more_than_its_z(n):
    as_z = misfits(bfa.from_z(0.01, n=n), 0.1)
    assert as_z == ([] if n == 20 else ["smaller"])
    assert misfits(bfa.from_chi2(1e-4, df=1, n=n, effect_size="cohen"), 0.1) == as_z
    assert misfits(bfa.from_t(-0.01, n=n, effect_size="eta2"), 0.01) == as_z


def test_a_one_sided_monitor_does_not_hide_harm():
    looks = bfa.from_z([-2.5, -7], n=[40, 400], alternative="greater")
    text = words(bfa.monitor(looks, omega=0.5).summary())
    assert "opposite direction" in text
    assert "includes 0" not in text


def test_a_product_does_not_deny_each_studys_effect():
    studies = bfa.combine(bfa.from_z([6] + [0] * 7, n=200))
    assert "one may still have an effect" in words(studies.summary(0.5))


def test_sizes_beside_another_null_are_values_of_the_effect():
    options = {"null": 1.3, "effect_size": "ratio", "alternative": "less"}
    result = bfa.from_estimate(1.0213, 0.0641, **options)
    assert line_of(result.summary(1.3), "Fixed size")[2] == "1.00"
    assert "(H0: 1.3; one-sided H1 around 1.00" in result.sentence(1.3)


def test_an_effect_that_is_not_the_usual_one_is_called_nominal():
    def welch(n):
        groups = 2, 1, n, 0, 3, 60
        return bfa.run_test(stats.ttest_ind_from_stats, *groups, equal_var=False)

    assert welch(10).sentence(0.5).startswith("nominal d = ")
    assert welch(60).sentence(0.5).startswith(f"d = {2 / 5**0.5:.2f}")
    yates = bfa.run_test(stats.chi2_contingency, [[12, 5], [6, 14]], effect_size="cohen")
    assert yates.sentence(0.3).startswith("nominal w = ")


def test_pooling_opposite_alternatives_says_that_signs_are_reversed():
    with caveats():
        studies = bfa.from_z([-2.5, 2.5], n=50, alternative=["less", "greater"])
        assert "reversed" in words(bfa.combine(studies, effect="common").summary())


def test_a_centred_prior_is_shown_at_conventional_scales():
    # Scales tuned to d = 0.05 would all give about 10, where JASP gives 1.6.
    text = str(bfa.from_t(3, n=4000, prior=bfa.Cauchy()).summary())
    assert re.findall(r"Fixed scale +(\S+)", text) == ["0.2", "0.5", "0.8"]


TWO_TAILS, METHODS = "only if p < .025", "use different methods"


@pytest.mark.parametrize(
    ("result", "remark"),
    [
        (bfa.from_chi2(4.5, df=1, n=200), TWO_TAILS),
        (bfa.from_t(2.1, n=60, effect_size="eta2"), TWO_TAILS),
        (bfa.from_t(1.8, n=60, alternative="greater"), TWO_TAILS),
        (bfa.from_r(0.881, n=5), METHODS),
        (bfa.from_chi2(5.1, df=1, n=200), ""),
        (bfa.from_t(2.1, n=60), ""),
        (bfa.from_t(-3, n=60, alternative="greater"), ""),
    ],
)
def test_an_interval_that_seems_to_contradict_p_says_why(result, remark):
    for text in (result.sentence(0.3), result.summary(), bfa.collect([result]).summary()):
        text = " ".join(str(text).split())
        assert [each for each in (TWO_TAILS, METHODS) if each in text] == [remark] * bool(
            remark
        )


def test_a_table_says_why_an_effect_is_above_its_interval():
    table = bfa.from_f([1.38, 9], df=[149, 2], df_denom=449, n=600)
    assert "above its interval. (Row: 0.)" in " ".join(str(table.summary()).split())


def test_words_and_digits_against_a_margin():
    margin = {"null": 1.3, "alternative": "less", "effect_size": "ratio"}
    safer = bfa.from_estimate(0.7, ci=(0.6, 0.817), **margin)
    assert "further from H0 than H1 expects" in safer.sentence(1.3)
    worse = bfa.from_estimate(1.6, ci=(1.35, 1.896), **margin)
    assert "ratio 0.818 to 1.13." in " ".join(str(worse.summary(1.3)).split())
