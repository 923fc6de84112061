"""Which footnotes stand under a regression table."""

import pytest
from support import caveats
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
        others = bfa.coefficients(fit).notes
        (one_sided,) = set(bfa.coefficients(fit, alternative=alternative).notes) - set(
            others
        )
        shown = letters(TABLES[table](fit, omega=0.3, alternative=alternative))
    assert letters(one_sided) not in shown
    assert others
    assert all(letters(note) in shown for note in others)
