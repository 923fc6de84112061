"""Correlations and shares of variance, against mpmath and quadrature."""

import numpy as np
import pytest
from pytest import approx
from scipy import integrate
from support import refused
from support.display import fixed_sizes

import bff_adapters as bfa


def test_reference_values():
    assert bfa.from_r(0.3, n=60, effect_size="r").log_bf(0.25) == approx(1.7389044268, 1e-9)
    assert bfa.from_r(0.3, n=60, effect_size="eta2").log_bf(0.0625) == approx(
        1.7389044268, 1e-9
    )
    anova = bfa.from_f(4.05, df=2, df_denom=82, n=85, effect_size="eta2")
    assert anova.log_bf(0.06) == approx(1.7148813138, 1e-9)
    with pytest.warns(bfa.BFFWarning, match="repeated"):
        within = bfa.from_f(5.2, df=3, df_denom=57, n=20)
    assert within.with_options(effect_size="eta2").log_bf(0.14) == approx(
        3.3983171136, 1e-9
    )
    assert anova.observed_omega == approx(8.1 / (8.1 + 82))
    assert bfa.from_r(-0.3, n=60, effect_size="r").observed_omega == approx(0.3)


@pytest.mark.slow
@pytest.mark.parametrize("scale", ["r", "eta2"])
@pytest.mark.parametrize("prior", [bfa.Moment(), bfa.Moment(2.5), bfa.InverseMoment()])
@pytest.mark.parametrize("alternative", ["two-sided", "less"])
def test_every_member_uses_the_scale(scale, prior, alternative):
    """For a plain correlation, each is Cohen's f on another axis."""
    cohen = bfa.from_r(
        -0.35, n=60, prior=prior, alternative=alternative, effect_size="cohen"
    )
    result, power = cohen.with_options(effect_size=scale), 1 if scale == "r" else 2

    def omega(f):
        return (np.array(f) / np.hypot(1, f)) ** power

    assert result.log_bf(omega(0.3)) == approx(cohen.log_bf(0.3))
    assert result.peak_omega == approx(omega(cohen.peak_omega))
    assert result.breakeven_omega == approx(omega(cohen.breakeven_omega))
    assert result.omega_intervals(3)[0] == approx(omega(cohen.omega_intervals(3)[0]))
    posterior = result.posterior(omega(0.3))
    low, high = posterior.interval(0.9)
    assert (low < 0) == (scale == "r")
    assert integrate.quad(posterior.pdf, low, high)[0] == approx(0.9)
    mean = integrate.quad(lambda x: x * posterior.pdf(x), -1, 1, points=[low, 0, high])[0]
    assert posterior.mean() == approx(mean, rel=1e-6)
    both = bfa.combine([result, bfa.from_r(-0.2, n=90, prior=prior, effect_size=scale)])
    assert both.log_bf(both.breakeven_omega) == approx(0, abs=1e-8)
    assert both.log_bf(both.peak_omega) == approx(both.peak_log_bf)


def test_refusals_name_the_scales_that_serve():
    with refused("needs a t, or an F on 1 df.*'rmses' or 'cohen' or 'eta2'"):
        bfa.from_f(4.05, df=2, df_denom=82, n=85, effect_size="r")
    with refused("needs a t or an F.*Use effect_size='rmses' or 'cohen'.$"):
        bfa.from_z(2, n=85, effect_size="eta2")
    with refused("omega=1 is not a value of r"):
        bfa.from_r(0.3, n=60, effect_size="r").bf([0.5, 1])


def test_adjusted_df_warn():
    welch = bfa.from_t(2.1, df=17.3, group_sizes=(10, 14))
    with pytest.warns(bfa.BFFWarning, match="do not count observations"):
        welch.with_options(effect_size="r")


@pytest.mark.parametrize(
    ("scale", "marks"), [("r", [0.1, 0.3, 0.5]), ("eta2", [0.01, 0.06, 0.14])]
)
def test_benchmarks_are_those_of_cohen_1988(scale, marks):
    assert fixed_sizes(bfa.from_r(0.3, n=60, effect_size=scale)) == marks


def test_a_note_about_n_is_left_out_where_n_is_not_used():
    with pytest.warns(bfa.BFFWarning, match="repeated"):
        within = bfa.from_f(5.2, df=3, df_denom=57, n=20)
    assert len(within.notes) == 1
    assert within.with_options(effect_size="eta2").notes == ()
