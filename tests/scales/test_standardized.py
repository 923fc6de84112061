"""Effects per observation."""

from support.fits import poisson

import bff_adapters as bfa


def test_only_a_test_of_counts_has_cohens_w():
    counts = bfa.from_chi2(12.65, df=6, n=707, effect_size="cohen")
    likelihood_ratio = bfa.bff(poisson("count ~ x + z").fit(), effect_size="cohen")
    assert "Cohen's w" in repr(counts)
    assert "Cohen's" not in repr(likelihood_ratio)
