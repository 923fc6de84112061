"""From an effect size to the prior's scale."""

import pytest
from pytest import approx

import bff_adapters as bfa


@pytest.mark.parametrize("r", [1, 2.5])
def test_effect_size_mappings(r):
    def tau2(build, *args, **kwargs):
        return [
            build(*args, **kwargs, prior=bfa.Moment(r), effect_size=scale).tau2(1.0)
            for scale in ("rmses", "cohen")
        ]

    for signed in (bfa.from_z, bfa.from_t):
        assert tau2(signed, 1, n=60) == approx([30 / r] * 2)
        assert tau2(signed, 1, group_sizes=(20, 30)) == approx([6 / r] * 2)
    assert tau2(bfa.from_r, 0.1, n=60) == approx([30 / r] * 2)
    cohen = 60 / (2 + 2 * r)
    assert tau2(bfa.from_chi2, 1, df=3, n=60) == approx([180 / (1 + 2 * r), cohen])
    assert tau2(bfa.from_f, 1, df=3, df_denom=56, n=60) == approx([90 / (1 + 2 * r), cohen])
