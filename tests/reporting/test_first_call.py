"""What a user sees with no options."""

import re

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from statsmodels.stats import rates
from support import caveats, has
from support.closed_form import z_log_bf
from support.display import fixed_sizes, words

import bff_adapters as bfa

VOTERS = sm.datasets.anes96.load_pandas().data
TABLE = bfa.from_chi2(11.28, df=6, n=944)


def test_a_printed_result_gives_the_conventional_sizes():
    small, medium, large = np.exp(z_log_bf(2.9, 50, np.array([0.2, 0.5, 0.8])))
    assert repr(bfa.from_z(2.9, n=50)) == (
        f"z = 2.90, p = .004, n = 50; BF10 = {small:#.3g}, {medium:#.3g} and {large:#.3g} "
        "for a small, medium and large effect (Cohen's d = 0.2, 0.5, 0.8)"
    )


def test_the_papers_scale_gives_cohens_bayes_factors():
    ending = "1.74, 1:59.4 and 1:2148 for a small, medium and large effect (Cohen's w = 0.1"
    for result in (TABLE, TABLE.with_options(effect_size="cohen")):
        assert ending in repr(result)
        assert ending in result.sentence()


def test_cohens_size_stands_beside_the_papers():
    size = f"{0.1 * 7**0.5:.3g}"
    assert TABLE.with_options(effect_size="cohen").bf(0.1 * 7**0.5) == approx(TABLE.bf(0.1))
    table, both = bfa.collect([TABLE]), bfa.combine([TABLE, bfa.from_chi2(9, df=6, n=80)])
    for report in (
        TABLE.sentence,
        TABLE.summary,
        table.summary,
        both.sentence,
        both.summary,
    ):
        assert size in str(report(0.1))
    assert "Cohen's w = 2.65" in TABLE.plot().get_xlabel()


def test_a_large_study_adds_smaller_sizes():
    result = bfa.from_z(4, n=10**6)
    assert fixed_sizes(result) == [0.003, 0.02, 0.2, 0.5, 0.8]
    shown = f"{np.exp(z_log_bf(4, 10**6, 0.003)):.0f}"
    assert shown in repr(result)
    assert shown in repr(bfa.collect([result]))


def test_raw_sizes_follow_the_standard_error_alone():
    assert [fixed_sizes(bfa.from_estimate(b, 2.1)) for b in (0.1, 9)] == [[2, 5, 20]] * 2


def test_a_printed_result_keeps_its_h0_and_cautions():
    with caveats():
        result = bfa.bff(sm.stats.Table([[3, 1, 2], [1, 4, 2]]))
    for text in (repr(result), result.sentence(), words(bfa.collect([result]))):
        assert "H0: independence; caution: small expected counts" in text


def test_a_long_table_prints_its_ends():
    lines = repr(bfa.from_t(np.linspace(0, 3, 1000), n=40)).splitlines()
    labels = [line.split()[0] for line in lines[2:13]]
    assert labels == [*"01234", "...", "995", "996", "997", "998", "999"]
    assert lines[13].startswith("1,000 tests")


def test_a_mixed_table_states_the_h1_of_its_f_rows():
    table = bfa.collect([bfa.from_f(3.5, df=6, df_denom=937, n=944), bfa.from_t(2, n=944)])
    assert "around 0.141 for an F and 0.2 for the rest" in words(table.summary(0.2))


def test_the_overall_test_keeps_its_caveat():
    text = words(bfa.augment_summary(smf.ols("age ~ C(PID)", VOTERS).fit()))
    overall = text.partition("overall F test")[2]
    for part in ("BF01 = 1.78", "Cohen's f = 0.374", "smaller than H1", "BF10 = 38.6"):
        assert part in overall


def test_what_n_counts_is_said_only_where_n_is_used():
    result = bfa.run_test(rates.test_poisson, 30, 100, 0.2, method="score")
    assert has(result.notes, "n is the number of events")
    raw = result.with_options(effect_size="raw")
    assert not raw.notes
    assert not re.search(r"\bn = ", f"{raw} {raw.summary()}")


def test_rows_whose_labels_hold_commas_stay_apart():
    table = bfa.from_z(pd.Series({"a, b": 9.0, "a, c": 9.0, "d": 1.0}), n=100)
    assert "(Rows: a, b; a, c.)" in words(table.summary(0.1))


def test_a_sentence_says_that_its_p_is_not_the_adjusted_one():
    fit = smf.ols("age ~ C(PID)", VOTERS).fit()
    pairs = bfa.run_test(fit.t_test_pairwise, "C(PID)")
    assert "p is not adjusted" in next(iter(pairs)).sentence(0.2)


def test_latex_keeps_its_notes_with_the_table_and_fits_the_page():
    fit = smf.ols("selfLR ~ age + educ", VOTERS).fit()
    assert bfa.summary_col([fit]).as_latex().endswith(r"\end{table}")
    latex = bfa.augment_summary(fit).as_latex()
    assert re.match(r"\\begin{center}\\(footnotesize|scriptsize|small)", latex)
    assert latex.partition("functions:")[2].count(r"\newline") <= 3


def test_an_interaction_is_no_emoji():
    table = bfa.from_z(pd.Series({"age:smoking:sex": 2.0}), n=100)
    assert r"age\:smoking:sex" in table.summary(0.2).as_markdown()


class TestSeriesOfOmega:
    fit = smf.ols("selfLR ~ age + educ", VOTERS).fit()
    table, sizes = bfa.coefficients(fit), pd.Series({"educ": 0.3, "age": 0.1})

    def test_it_is_read_by_label(self):
        table, sizes, same = self.table, self.sizes, self.sizes.to_dict()
        np.testing.assert_array_equal(table.bf(sizes), table.bf(same))
        assert table.to_frame(sizes).equals(table.to_frame(same))
        assert table.top(1, sizes).labels == ("age",)
        assert str(table.summary(sizes)) == str(table.summary(same))
        assert str(bfa.summary_col(self.fit, omega=sizes)) == str(
            bfa.summary_col(self.fit, omega=same)
        )
        every = pd.Series([0.1, 0.2, 0.3], index=table.labels)
        assert table.bf(every) == approx(np.diag(table.bf([0.1, 0.2, 0.3])))

    def test_any_other_index_is_a_grid(self):
        assert self.table.bf(self.sizes.set_axis(["low", "high"])).shape == (3, 2)
        assert bfa.from_z([1, 2], n=9).bf(pd.Series([0.1, 0.2])).shape == (2, 2)
        with pytest.warns(bfa.BFFWarning, match="but also 'agee'"):
            assert self.table.bf(self.sizes.rename({"age": "agee"})).shape == (3, 2)


def test_the_effect_is_on_the_scale_of_the_fixed_sizes():
    assert bfa.from_chi2(18, df=6, n=200).sentence().startswith("w = 0.30")
    assert "w = 0.21" in str(bfa.from_chi2(9, df=1, n=200).summary())


def test_the_range_that_favours_h1_is_in_real_effects():
    options = {"null": 1.3, "alternative": "less", "effect_size": "ratio"}
    text = str(bfa.from_estimate(1.024, ci=(0.902, 1.163), **options).summary())
    assert "any choice of H1 out to 0.088" in text
