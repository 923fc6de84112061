"""Main effects that are only simple effects."""

import re

import numpy as np
import pytest
import statsmodels.formula.api as smf
from statsmodels.stats.anova import anova_lm
from support import study, upstream
from support.fits import simple_effects
from test_contract import fit_model

import bff_adapters as bfa

D = study().assign(
    a=np.tile(["p", "q"], 120),
    b=np.repeat(["r", "s", "t"], 80),
    age=lambda d: d.z + 40,
    half=np.where(np.arange(240) % 5, 0.5, -0.5),
)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("a * b + x", {"a", "b"}),
        ("C(a, Sum) * b", {"C(a, Sum)"}),
        ("C(a, Sum) * C(g, Helmert)", set()),
        ("C(a, Poly) * C(g, Diff)", set()),
        ("a * age", {"a", "age"}),
        ("a * center(age)", {"center(age)"}),
        ("C(a, Sum) * half", set()),
        ("C(a, Sum) * event", {"C(a, Sum)"}),
        ("a + a:age", {"a"}),
        ("a + a:center(age)", set()),
        ("C(a, Sum) * half * age", {"C(a, Sum)", "half", "C(a, Sum):half"}),
        ("x + a:age", set()),
    ],
)
def test_which_rows_warn(formula, expected):
    assert simple_effects(smf.ols(f"y ~ {formula}", D).fit()) == expected


@pytest.mark.parametrize("name", ["WLS", "Logit", "MNLogit", "PHReg", "HurdleCountModel"])
def test_other_models(name):
    found = simple_effects(fit_model(name, " ~ center(x) * w"))
    assert {term.removeprefix("zm_") for term in found} == {"center(x)"}


def test_the_advice_gives_the_anovas_test():
    fit = smf.ols("y ~ a * b + x", D).fit()
    with pytest.warns(bfa.BFFWarning, match="Rows: a, b") as caught:
        bfa.terms(fit)
    b, a = sorted(re.findall(r"C\(\w, Sum\)", str(caught[0].message)), reverse=True)
    table = bfa.terms(smf.ols(f"y ~ {a} * {b}", D).fit())
    # In a balanced design every type of ANOVA agrees.
    anova = anova_lm(smf.ols("y ~ a * b", D).fit())
    assert table.statistic == pytest.approx(anova["F"][:3].to_numpy())
    assert [bool(row.notes) for row in table] == [True, True, False]


def test_statsmodels_own_type_three_tables_warn():
    fit = smf.ols("y ~ a * b", D).fit()
    with upstream():
        tables = bfa.run_test(anova_lm, fit, typ=3), bfa.run_test(fit.wald_test_terms)
    assert all("(Rows: a, b.)" in table.notes[-1] for table in tables)
    assert not bfa.run_test(anova_lm, fit, typ=2).notes


def test_pairwise_contrasts_inside_an_interaction():
    with pytest.warns(bfa.BFFWarning, match=r"write C\(a, Sum\) throughout"):
        simple = bfa.run_test(smf.ols("y ~ a * b", D).fit().t_test_pairwise, "b")
    average = bfa.run_test(smf.ols("y ~ C(a, Sum) * b", D).fit().t_test_pairwise, "b")
    means = D.groupby(["a", "b"]).y.mean().unstack()
    assert simple["s-r"].estimate == pytest.approx((means.s - means.r)["p"])
    assert average["s-r"].estimate == pytest.approx((means.s - means.r).mean())


def test_a_term_that_loses_levels_to_an_empty_cell_warns():
    data = study().query("g != 'b' or z > 0").assign(h=lambda rows: rows.z > 0)
    with upstream():
        fit = smf.ols("y ~ C(g, Sum) * C(h, Sum)", data).fit()
    with pytest.warns(bfa.BFFWarning) as caught:
        terms = bfa.terms(fit)
    assert any("An empty cell" in str(each.message) for each in caught)
    assert "some levels are not tested" in terms["C(g, Sum)"].sentence(0.2)
    assert "some levels" not in terms["C(g, Sum):C(h, Sum)"].sentence(0.2)
