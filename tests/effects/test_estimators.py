"""Observed effects and their confidence intervals."""

import numpy as np
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from scipy import integrate, stats
from support import caveats, refused, study, upstream

import bff_adapters as bfa

ANOVA = {"f": 4.05, "df": 2, "df_denom": 82, "n": 85}


def reported(result):
    return [result.observed_effect, *result.confidence_interval()]


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        # R's effectsize 0.8.3, on the sleep data.
        (bfa.from_t(-4.062127683, n=10), [-1.284558, -2.118017, -0.414628]),
        # The rest are from scipy's noncentral distributions, or Fisher's z.
        (bfa.from_t(2.5, group_sizes=(20, 25)), [0.75, 0.137075, 1.354793]),
        (bfa.from_z(-2, n=100, alternative="less"), [-0.2, -0.395996, -0.004004]),
        (bfa.from_r(0.3, n=60, effect_size="r"), [0.3, 0.049875, 0.514715]),
        (bfa.from_f(**ANOVA, effect_size="cohen"), [0.308697, 0.034383, 0.510887]),
        (bfa.from_f(**ANOVA, effect_size="eta2"), [0.0899, 0.001181, 0.206982]),
        (bfa.from_f(**ANOVA), np.array([0.308697, 0.034383, 0.510887]) / 2**0.5),
        (bfa.from_chi2(0.01, df=4, n=100, effect_size="cohen"), [0.01, 0, 0]),
        (bfa.from_estimate(5.2, 0.1, null=5), [5.2, 5.004004, 5.395996]),
    ],
)
def test_reference_values(result, expected):
    assert reported(result) == approx(expected, abs=1e-6)


def test_own_units_match_the_fits_intervals():
    data = study()
    with upstream():
        ols, logit = (
            smf.ols("y ~ x + z", data).fit(),
            smf.logit("event ~ x + z", data).fit(),
        )
    for fit, scale, shown in ((ols, "raw", np.array), (logit, "ratio", np.exp)):
        for table in (bfa.coefficients, bfa.terms):
            rows = table(fit, effect_size=scale)[["x", "z"]]
            assert rows.observed_effect == approx(shown(fit.params[1:].to_numpy()))
            expected = shown(fit.conf_int(0.2).to_numpy()[1:].T)
            assert np.array(rows.confidence_interval(0.8)) == approx(expected)


def test_a_t_and_its_square_share_eta2():
    as_t = bfa.from_t(-3, n=30, effect_size="eta2")
    as_f = bfa.from_f(9, df=1, df_denom=29, n=30, effect_size="eta2")
    assert reported(as_t) == approx(reported(as_f))
    assert as_t.observed_effect == approx(9 / 38)


def chance_of_a_larger_t(t, df, shift):
    def given(quantile):
        return stats.norm.cdf(shift - t * np.sqrt(stats.chi2.ppf(quantile, df) / df))

    edge = stats.chi2.cdf(df * (shift / t) ** 2, df)
    return integrate.quad(given, 0, 1, points=[edge], limit=200)[0]


@pytest.mark.parametrize("df", [1, 30, 2e5, 1e9])
@pytest.mark.parametrize("t", [0.3, -45, 330, 2000])
def test_far_t_intervals_against_quadrature(t, df):
    ends = np.array(bfa.from_t(t, n=df + 1).confidence_interval()) * np.sqrt(df + 1)
    chances = [chance_of_a_larger_t(t, df, end) for end in ends]
    assert chances == approx([0.025, 0.975], abs=2e-4 if abs(t) > 20 * df**0.5 else 1e-6)


@pytest.mark.parametrize(("chi2", "df"), [(30, 6), (9e4, 3), (2e5, 3), (2.1e5, 2e5)])
def test_chi2_intervals(chi2, df):
    ends = bfa.from_chi2(chi2, df=df, n=1e6, effect_size="cohen").confidence_interval()
    assert stats.ncx2.sf(chi2, df, 1e6 * np.square(ends)) == approx(
        [0.025, 0.975], abs=2e-4
    )


def test_the_edges_of_the_range():
    results = [bfa.from_t(t, n=n) for t in (0, 1e8, -1e30) for n in (2, 1e18)]
    results += [bfa.from_chi2(h, df=k, n=1e18) for h in (0, 1e18, 1e60) for k in (1, 1e17)]
    results += [bfa.from_f(1e50, df=3, df_denom=1, n=5)]
    for result in results:
        effect, low, high = reported(result)
        assert -np.inf < low <= min(effect, high) <= high < np.inf


def test_a_table_equals_its_rows():
    rows = [
        bfa.from_t(2, n=9),
        bfa.from_z(-1, n=9),
        bfa.from_f(**ANOVA),
        bfa.from_chi2(9, df=3, n=50),
    ]
    with caveats():
        table = bfa.collect([*rows, bfa.from_t([np.nan], n=9)])
    expected = np.array([*map(reported, rows), [np.nan] * 3])
    assert approx(expected, nan_ok=True) == np.array(reported(table)).T
    assert [end.size for end in table[:0].confidence_interval()] == [0, 0]
    with refused("For 95%, pass 0.95"):
        table.confidence_interval(95)


def test_pooled_effects_match_metafor():
    """escalc("SMD") and escalc("ZCOR"), then rma(method="FE"), in metafor 3.8.1."""
    d = bfa.from_d([0.5, 0.2, 0.8], group_sizes=([10, 30, 12], [12, 25, 12]))
    assert reported(bfa.combine(d, effect="common")) == approx(
        [0.39001, -0.00631, 0.786329], abs=1e-6
    )
    r = bfa.from_r([0.3, 0.1, 0.45], n=[40, 60, 25], effect_size="r")
    assert reported(bfa.combine(r, effect="common")) == approx(
        [0.235453, 0.057912, 0.398557], abs=1e-6
    )
    assert bfa.combine(r).observed_effect is None
    with refused("effect='common'"):
        bfa.combine(r).confidence_interval()


@pytest.mark.parametrize("scale", ["cohen", "raw"])
def test_a_monitors_interval_rarely_ever_misses(scale):
    rng, n, misses = np.random.default_rng(0), np.arange(5, 205, 5), 0
    for values in rng.normal(0.3, 1, (150, 200)):
        mean = np.cumsum(values)[n - 1] / n
        sd = np.sqrt((np.cumsum(values**2)[n - 1] - n * mean**2) / (n - 1))
        looks = bfa.from_estimate(mean, sd / np.sqrt(n), df=n - 1, n=n, effect_size=scale)
        path = bfa.monitor(looks, omega=0.3)
        low, high = path.confidence_interval(0.8)
        assert np.array_equal((low > 0) | (high < 0), path.log_bf > np.log(5))
        misses += np.any((low > 0.3) | (high < 0.3))
    assert 0.03 < misses / 150 < 0.2


def test_a_simple_regressions_r_has_its_sign():
    data = study().assign(y=lambda d: -d.y)
    result = bfa.bff(smf.ols("y ~ x", data).fit(), effect_size="r")
    pearson = stats.pearsonr(data.x, data.y)
    assert reported(result) == approx([pearson.statistic, *pearson.confidence_interval()])
    unsigned = bfa.from_f(9, df=1, df_denom=40, n=42, effect_size="r")
    assert unsigned.sentence(0.3).startswith("|r| = 0.4")


def test_a_correlations_interval_is_fishers_on_every_scale():
    r = np.tanh(np.arctanh(0.8) + stats.norm.ppf([0.025, 0.975]) / np.sqrt(27))
    f = r / np.sqrt(1 - r * r)
    for scale, expected in {"r": r, "eta2": r * r, "cohen": f, "rmses": f}.items():
        assert bfa.from_r(0.8, n=30, effect_size=scale).confidence_interval() == approx(
            expected
        )
