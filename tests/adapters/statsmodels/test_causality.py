"""Granger causality."""

import numpy as np
import pytest
import statsmodels.api as sm
from statsmodels.tsa.stattools import grangercausalitytests
from support import has, same_curve, upstream

import bff_adapters as bfa

LEVELS = sm.datasets.macrodata.load_pandas().data[["realgdp", "realcons", "realinv"]]
GROWTH = np.log(LEVELS).diff().dropna().reset_index(drop=True)


def test_a_vars_f_is_read_as_its_wald_test():
    fit = sm.tsa.VAR(GROWTH).fit(2)
    f, wald = (
        bfa.run_test(fit.test_causality, "realgdp", "realinv", kind=kind)
        for kind in ("f", "wald")
    )
    assert (f.family, f.df, f.n) == ("chi2", 2, 200)
    assert f.statistic == pytest.approx(1.622442, abs=1e-6)
    assert has(f.notes, "F(2, 579)")
    same_curve(f, wald)


def test_each_lag_is_a_nested_regression():
    with upstream():
        table = bfa.run_test(grangercausalitytests, GROWTH[["realgdp", "realcons"]], 3)
    lagged = [GROWTH[name].shift(lag) for name in ("realgdp", "realcons") for lag in (1, 2)]
    columns = sm.add_constant(np.column_stack(lagged)[2:])
    full, reduced = (sm.OLS(GROWTH.realgdp[2:], x).fit() for x in (columns, columns[:, :3]))
    assert table.labels == (1, 2, 3)
    same_curve(table[2], bfa.bff(full, reduced))


@pytest.mark.parametrize("test", ["granger", "test_causality", "test_inst_causality"])
def test_units_do_not_matter(test):
    def statistic(data):
        with upstream():
            if test == "granger":
                return bfa.run_test(grangercausalitytests, data, 2).statistic
            names = data.columns[: 1 if "inst" in test else 2]
            return bfa.run_test(getattr(sm.tsa.VAR(data).fit(2), test), *names).statistic

    pair = GROWTH[["realgdp", "realcons"]]
    assert statistic(pair * [1, 1e15] + [0, 2e14]) == pytest.approx(statistic(pair))
