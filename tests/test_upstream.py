"""Private attributes of scipy and statsmodels."""

import pytest
from scipy import stats
from support.samples import x

import bff_adapters as bfa
from bff_adapters import _upstream


def test_a_missing_private_attribute_is_named():
    output = stats.ttest_1samp(x, 0)
    del vars(output)["_alternative"]
    with pytest.raises(bfa.BFFError, match="has no _alternative"):
        bfa.bff(output)
    for name in _upstream.PRIVATE:
        with pytest.raises(bfa.BFFError, match=name):
            _upstream.private(object(), name)
