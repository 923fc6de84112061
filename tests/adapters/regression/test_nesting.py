"""Which fits are nested."""

import pandas as pd
import pytest
from pytest import approx
from support.fits import D, ols

import bff_adapters as bfa


def test_nested_in_either_order():
    y = [1.2, 1.9, 3.4, 3.8, 5.3, 5.7, 7.4, 7.9]
    data = pd.DataFrame({"y": y, "x": range(1, 9), "z": [1, 0, 0, 1, 1, 0, 1, 0]})
    fits = ols("y ~ x", data), ols("y ~ x + z", data)
    for result in (bfa.bff(*fits), bfa.bff(*fits[::-1])):
        assert (result.statistic, result.df, result.df_denom) == (
            approx(0.798948, abs=5e-7),
            1,
            5,
        )
    with pytest.raises(bfa.BFFError, match="only an intercept"):
        bfa.bff(ols("y ~ 1", data))


@pytest.mark.parametrize("options", [{}, {"cov_type": "HC3"}])
@pytest.mark.parametrize("unit", [1, 1e6])
def test_nesting_is_by_column_space(options, unit):
    data = D.assign(z=D.z * unit)
    full = ols("y ~ x + z", data, **options)
    result = bfa.bff(full, ols(f"y ~ I(x + z / {unit})", data))
    assert result.statistic == approx(full.f_test([0, 1, -unit]).fvalue)
    with pytest.raises(bfa.BFFError, match="not nested"):
        bfa.bff(full, ols("y ~ x", data.assign(x=D.x**2)))
