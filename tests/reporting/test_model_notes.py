"""Which footnotes stand under a regression table."""

import numpy as np
import pytest
import statsmodels.api as sm
from support import caveats
from support.closed_form import z_log_bf
from support.fits import CLUSTER, tiny_ols

import bff_adapters as bfa

TABLES = {
    "augment_summary": bfa.augment_summary,
    "summary_col": lambda fit, **options: bfa.summary_col([fit], **options),
}


def letters(text):
    """Tables wrap their footnotes and drop some symbols."""
    return "".join(filter(str.isalnum, str(text)))


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("alternative", ["greater", "less"])
def test_a_tables_p_values_are_not_called_one_sided(table, alternative):
    """Only the Bayes factors are one-sided there. The other notes still hold."""
    fit = tiny_ols("y ~ x", **CLUSTER)
    with caveats():
        others = bfa.coefficients(fit)["x"].notes
        slope = bfa.coefficients(fit, alternative=alternative)["x"]
        (one_sided,) = set(slope.notes) - set(others)
        shown = letters(TABLES[table](fit, omega=0.3, alternative=alternative))
    assert letters(one_sided) not in shown
    assert others
    assert all(letters(note) in shown for note in others)


def test_a_note_names_its_model_unless_it_holds_for_all():
    clustered, plain = tiny_ols("y ~ x", **CLUSTER), tiny_ols("y ~ x")
    with caveats():
        note = letters(bfa.coefficients(clustered).notes[0])
        one = letters(bfa.summary_col({"first": plain, "second": clustered}))
        both = letters(bfa.summary_col({"first": clustered, "second": clustered}))
    assert f"second{note}" in one
    assert f"firstsecond{note}" not in one
    assert both.count(note) == 1
    assert f"second{note}" not in both


@pytest.mark.parametrize(
    ("z", "n", "hidden"),
    [
        (1.9, 9000, False),
        (2.1, 9000, True),
        (2.8, 1000, False),
        (2.8, 1500, True),
        (3.2, 1500, False),
    ],
)
def test_when_the_default_omega_is_said_to_hide_an_effect(z, n, hidden):
    """Odds for none against a peak of 3, or odds under 3 against a peak of 10."""
    shown = np.exp(z_log_bf(z, n, 0.2))
    peak = np.exp(z_log_bf(z, n, np.linspace(0, 0.2, 201)).max())
    assert hidden == ((shown < 1 and peak > 3) or (shown < 3 and peak > 10))
    x, noise = np.resize([1.0, -1], n), np.resize([1.0, 1, -1, -1], n)
    fit = sm.OLS(z / np.sqrt(n) * x + noise, x).fit()
    assert ("hides" in str(bfa.augment_summary(fit))) == hidden
