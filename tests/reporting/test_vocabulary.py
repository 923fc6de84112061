"""The words for evidence, against Lee and Wagenmakers (2013), Table 7.1."""

import re

import pytest
from support.closed_form import z_giving

import bff_adapters as bfa


@pytest.mark.parametrize(
    ("low", "high", "word"),
    [
        (1, 3, "anecdotal"),
        (3, 10, "moderate"),
        (10, 30, "strong"),
        (30, 100, "very strong"),
        (100, 1000, "extreme"),
    ],
)
def test_each_word_holds_from_one_cut_point_to_the_next(low, high, word):
    for odds in (low * 1.001, high / 1.001):
        for bf, favoured in ((odds, "H1"), (1 / odds, "H0")):
            result = bfa.from_z(z_giving(bf, 10_000, 0.5), n=10_000)
            text = " ".join(str(result.summary(0.5)).split())
            said = re.findall("anecdotal|moderate|(?:very )?strong|extreme", text)
            assert set(said) == {word}
            assert f"{word} for {favoured}" in text
            assert ("for H0 over H1" in text) == (favoured == "H0")
