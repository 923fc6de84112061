"""Effects that a text states beside its statistic."""

import pytest
from support import has

import bff_adapters as bfa

GROUPS = {"group_sizes": (25, 25)}


@pytest.mark.parametrize(
    "text",
    [
        "t(48) = 2.50, p = .016, d = -0.71",
        "t(48) = 2.50, Hedges' g = −0.70, 95% CI [-1.3, -0.1]",
        "t(48) = 2.50, r = -.34",
        "t(48) = 2.50, MD = -4.2",
        "t(48) = 2.50, 95% CI [-7.6, -0.8]",
        "b = -0.31, t(48) = 2.50",
        "β = -.34, t(48) = 2.50",
        "adjusted OR = 0.6, t(48) = 2.50",
    ],
)
def test_a_stated_decrease_gives_the_statistic_its_sign(text):
    result = bfa.from_report(text, alternative="less", **GROUPS)
    assert result.bf(0.5) == bfa.from_t(-2.5, alternative="less", **GROUPS).bf(0.5)
    assert has(result.notes, "states a decrease")


@pytest.mark.parametrize(
    "text",
    [
        "t(48) = 2.50, d = 0.71",
        "t(48) = 2.50, g = 0.70",
        "M = -3.1, SD = 2.0, t(48) = 2.50",
        "t(48) = 2.50, pr = .34",
        "t(48) = 2.50, log OR = 0.3",
        "t(48) = 2.50, 95% CI [0.2, 0.9]",
    ],
)
def test_other_text_keeps_its_sign(text):
    result = bfa.from_report(text, alternative="greater", **GROUPS)
    assert (result.statistic, result.notes) == (2.5, ())


def test_a_written_sign_is_kept():
    assert (
        bfa.from_report("t(48) = -2.5, d = 0.71", alternative="less", **GROUPS).notes == ()
    )
    for text in ("b = 0.31, t(48) = -2.5", "t(48) = +2.5, d = -0.71"):
        with pytest.warns(bfa.BFFWarning, match="opposite signs"):
            bfa.from_report(text, alternative="less", **GROUPS)


@pytest.mark.parametrize(
    ("text", "scale", "same", "other"),
    [
        ("t(19) = 4.80, d = {}", "cohen", "1.07", "0.20"),
        ("t(19) = 4.80, r = {}", "r", ".74", ".30"),
        ("F(1, 19) = 23.04, ηp² = {}", "eta2", ".55", ".05"),
    ],
)
def test_an_effect_that_is_replaced(text, scale, same, other):
    assert bfa.from_report(text.format(same), n=20, effect_size=scale).notes == ()
    result = bfa.from_report(text.format(other), n=20, effect_size=scale)
    assert has(result.notes, "is not the text's")
    assert "the text gives another effect" in result.sentence(0.3)


def test_an_estimate_that_is_left_out():
    result = bfa.from_report("b = 0.31, SE = 0.12, t(48) = 5.0", **GROUPS)
    assert has(result.notes, "left out")


def test_standardized_and_raw_differences_are_not_pooled_silently():
    texts = ["SMD 0.52 (95% CI 0.11 to 0.93)", "MD 0.81 (95% CI 0.05 to 1.57)"]
    with pytest.warns(bfa.BFFWarning, match="different scales.*standardized mean"):
        bfa.combine(bfa.from_report(texts), effect="common")
