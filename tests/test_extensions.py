"""One contract each for priors, combinations and scales. To add one, add its row."""

import io
import pickle

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, stats
from support import refused

import bff_adapters as bfa
from bff_adapters._maths.priors import Prior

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
}


def reopened(result):
    text = result.to_frame(0.3).to_csv()
    return bfa.from_frame(pd.read_csv(io.StringIO(text), index_col=0))


def test_every_kind_has_a_row():
    assert set(map(type, PRIORS)) == set(Prior.__subclasses__())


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
