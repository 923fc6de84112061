"""scipy's one-way tests."""

import pytest
from scipy import stats
from statsmodels.stats.oneway import anova_oneway
from support import same_curve
from support.samples import Z, takes, x, y

import bff_adapters as bfa


def test_welch_anova():
    groups = x, 3 * y[:20], Z[:12, 0]
    welch = bfa.bff(anova_oneway(groups))
    assert "Welch" in str(welch.summary())
    if takes(stats.f_oneway, "equal_var"):
        same_curve(bfa.run_test(stats.f_oneway, *groups, equal_var=False), welch)
        with pytest.raises(bfa.BFFError, match="Welch"):
            bfa.bff(stats.f_oneway(*groups, equal_var=False), group_sizes=(30, 20, 12))
    assert bfa.run_test(anova_oneway, groups, trim_frac=0.2).n == 62
