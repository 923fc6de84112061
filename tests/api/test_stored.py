"""Frames from ``to_frame()`` reopen with the same numbers."""

import warnings

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from pytest import approx
from scipy import stats
from statsmodels.stats.anova import AnovaRM
from statsmodels.stats.weightstats import CompareMeans, DescrStatsW
from support import caveats, refused, study
from support.storage import check_stored, through_csv, through_parquet

import bff_adapters as bfa

D = study()
OLS = smf.ols("y ~ x + g", D).fit()
A, B = D.y.to_numpy()[:7], D.x.to_numpy()[:8] + 1
WEIGHTED = [DescrStatsW(D[name], D.w / k) for name, k in (("y", 3), ("x", 7))]
WITHIN = AnovaRM(D.assign(slot=np.arange(240) % 8), "y", "cluster", ["slot"]).fit()
COHEN = {"effect_size": "cohen", "prior": bfa.Moment(4 / 3)}
RESULTS = {
    "chi2": lambda: bfa.from_chi2([12.65, 20.0], df=6, n=707, **COHEN),
    "inverse": lambda: bfa.from_t(
        -2.5, group_sizes=(9, 30), df=11.3, alternative="less", prior=bfa.InverseMoment(0.7)
    ),
    "correlation": lambda: bfa.from_r(0.3, n=50),
    "slope": lambda: bfa.coefficients(smf.ols("y ~ x", D).fit(), alternative="greater"),
    "n below df": lambda: bfa.coefficients(OLS, n=30),
    "n of 1": lambda: bfa.terms(OLS, n=1, **COHEN),
    "F with n": lambda: bfa.bff(OLS, n=100),
    "weights": lambda: bfa.run_test(WEIGHTED[0].ttest_mean),
    "weighted groups": lambda: bfa.run_test(CompareMeans(*WEIGHTED).ttest_ind),
    "F of two groups": lambda: bfa.run_test(stats.f_oneway, A, B),
    "three groups": lambda: bfa.run_test(stats.kruskal, A, B, B + 1),
    "exact p": lambda: bfa.run_test(stats.mannwhitneyu, A, B, prior=bfa.InverseMoment()),
    "repeated measures": lambda: bfa.bff(WITHIN),
    "NaN rows": lambda: bfa.from_report(["z = 2", None, "?"], n=9, errors="coerce"),
    "combination": lambda: bfa.combine(
        {
            "a": bfa.bff(OLS, n=20, **COHEN),
            "b": bfa.run_test(stats.mannwhitneyu, A, B, **COHEN),
            "c": bfa.run_test(stats.kruskal, A, B, **COHEN),
        }
    ),
}


def through_arrow(frame):
    return through_csv(frame).convert_dtypes(dtype_backend="pyarrow").set_axis(frame.index)


@pytest.mark.parametrize("omega", [0.2, [0.1, 0.5]])
@pytest.mark.parametrize("store", [through_csv, through_parquet, through_arrow])
@pytest.mark.parametrize("name", RESULTS)
def test_reopens(name, store, omega):
    with caveats():
        frame = RESULTS[name]().to_frame(omega)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*no usable statistic")
        again = bfa.from_frame(store(frame)).to_frame(omega)
    pd.testing.assert_frame_equal(
        again, frame[again.columns], rtol=1e-6, atol=0, check_index_type=False
    )


def test_tuple_labels_and_a_row_without_data():
    x = np.random.default_rng(0).normal(size=(2, 2, 20))
    x[0, 0] = np.nan
    with caveats():
        table = bfa.run_test(stats.ttest_1samp, x, 0, axis=2)
        again = bfa.from_frame(through_parquet(table.to_frame()))
    assert again.labels == table.labels
    assert again.to_frame().equals(table.to_frame())


def test_a_reopened_prior_is_the_same_prior():
    first = bfa.from_z(2, n=30, **COHEN)
    again = bfa.from_frame(through_csv(first.to_frame()))
    assert bfa.combine([first, again]).log_bf(0.2) == approx(2 * first.log_bf(0.2))


def test_arguments_win_over_columns():
    frame = RESULTS["chi2"]().to_frame()
    table = bfa.from_frame(frame, prior=bfa.Moment(), effect_size="rmses")
    assert table.bf(0.1) == approx(bfa.from_chi2([12.65, 20], df=6, n=707).bf(0.1))


@pytest.mark.parametrize("option", COHEN)
def test_mixed_options_are_refused(option):
    parts = [bfa.from_chi2(9, df=3, n=99, **each) for each in ({}, {option: COHEN[option]})]
    frame = pd.concat([part.to_frame() for part in parts])
    with pytest.raises(bfa.BFFError, match=f"'{option}' mixes"):
        bfa.from_frame(frame)
    table = bfa.from_frame(frame, **{option: COHEN[option]})
    assert table.bf(0.2) == approx([parts[1].bf(0.2)] * 2)


def test_scales_that_agree_may_be_mixed():
    parts = [bfa.from_z(2, n=30), bfa.from_chi2(9, df=3, n=99, effect_size="cohen")]
    frame = pd.concat([part.to_frame() for part in parts])
    assert bfa.from_frame(frame).bf(0.2) == approx(frame.bf.to_numpy())


def test_the_users_own_columns():
    frame = pd.DataFrame({"family": ["z"], "statistic": 2, "n": 30})
    own = frame.assign(prior="pilot", effect_size=0.4, pvalue=0.5)
    with pytest.warns(bfa.BFFWarning, match="contradict its p-value"):
        opened = bfa.from_frame(own)
    numbers = [t.to_frame().loc[:, :"effect_size"] for t in (opened, bfa.from_frame(frame))]
    assert numbers[0].equals(numbers[1])
    typed = bfa.from_frame(frame.assign(Prior=" moment(3)"))
    assert typed.bf(0.2) == approx([bfa.from_z(2, n=30, prior=bfa.Moment(3)).bf(0.2)])
    with pytest.raises(bfa.BFFError, match="column 'prior': r=0"):
        bfa.from_frame(frame.assign(prior="Moment(r=0)"))


def test_an_overwritten_scale_warns():
    frame = RESULTS["chi2"]().to_frame().assign(effect_size="w")
    with pytest.warns(bfa.BFFWarning, match="now holds 'w', so 'rmses'"):
        bfa.from_frame(frame)
    assert bfa.from_frame(frame, effect_size="cohen").bf(0.2) == approx(frame.bf.to_numpy())


@pytest.mark.parametrize("errors", ["raise", "coerce"])
@pytest.mark.parametrize("store", [through_csv, through_parquet])
def test_dask_reopens(store, errors):
    import dask.dataframe as dd

    frame = RESULTS["chi2"]().to_frame()
    parts = dd.from_pandas(store(frame), npartitions=2)
    again = parts.map_partitions(
        lambda part: bfa.from_frame(part, errors=errors).to_frame()
    )
    pd.testing.assert_frame_equal(again.compute(scheduler="sync"), frame)


def test_an_edited_row_drops_its_stale_p_value():
    frame = bfa.from_z(2, n=30).to_frame()
    assert bfa.from_frame(frame.assign(statistic=1)).pvalue == approx(2 * stats.norm.sf(1))
    one_sided = bfa.from_frame(frame.assign(alternative="greater"))
    assert one_sided.pvalue == approx(stats.norm.sf(2))


def test_typed_rows_beside_stored_ones_are_still_checked():
    stored = RESULTS["n below df"]().to_frame()
    typed = pd.DataFrame(
        {"family": "t", "statistic": 2.0, "df": 38, "n": 40}, index=["new"]
    )
    with pytest.warns(bfa.BFFWarning, match="two groups.*Row: new"):
        bfa.from_frame(pd.concat([stored, typed]))
    with pytest.raises(bfa.BFFError, match="Row 'new': df is 38"):
        bfa.from_frame(pd.concat([stored, typed.assign(n=20)]))


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [
        ({"n": 20.5}, "n is 20.5"),
        ({"n1": 9.5, "n2": 11}, "n1 is 9.5"),
        ({"n": 21, "n1": 9, "n2": 11}, "n is 21"),
    ],
)
def test_only_stored_sizes_may_be_fractions(sizes, cause):
    stored = [RESULTS[name]().to_frame() for name in ("weights", "weighted groups")]
    typed = pd.DataFrame({"family": "t", "statistic": 2.0, **sizes}, index=["new"])
    with pytest.raises(bfa.BFFError, match=f"(?s)^1 of 3 rows.*Row 'new': {cause}"):
        bfa.from_frame(pd.concat([*stored, typed]))


def test_only_typed_rows_are_warned_of():
    with caveats():
        stored = bfa.from_t(2, group_sizes=(10, 20), df=8).to_frame()
    typed = stored[["family", "statistic", "df", "n1", "n2"]].set_axis(["new"])
    assert "too low" in " ".join(bfa.from_frame(stored)[0].notes)
    with pytest.warns(bfa.BFFWarning, match="too low.*Row: new") as caught:
        bfa.from_frame(pd.concat([stored, typed]))
    assert len(caught) == 1


ESTIMATES = bfa.from_estimate([0.5, 0.1, 0.9, 0.45], [0.1, 0.12, 0.15, 0.1])
STUDIES = {
    "estimates": ESTIMATES,
    "correlations": bfa.from_r([0.55, 0.7, 0.62, 0.35], n=[40, 60, 25, 50]),
    "means": bfa.from_d([0.9, 0.2, 0.5], group_sizes=([4, 15, 26], [4, 15, 30])),
    "ratios": bfa.from_estimate([1.5, 2], [0.1, 0.2], df=30, n=40, effect_size="ratio"),
    "one fit": bfa.coefficients(OLS)[1:],
}


@pytest.mark.slow
@pytest.mark.parametrize("name", STUDIES)
@pytest.mark.parametrize("effect", ["independent", "common", "random"])
def test_a_combination_reopens_as_the_same_model(name, effect):
    with caveats():
        spread = 0.3 if effect == "random" else None
        check_stored(bfa.combine(STUDIES[name], effect=effect, heterogeneity=spread))


def test_a_model_that_is_passed_wins():
    frame = bfa.combine(ESTIMATES, effect="random", heterogeneity=0.3).to_frame(0.3)
    again = bfa.from_frame(frame)
    product = bfa.combine(again, effect="independent")
    assert product.log_bf(0.3) == approx(frame.log_bf.sum())
    wider = bfa.combine(ESTIMATES, effect="random", heterogeneity=1)
    assert bfa.combine(again, heterogeneity=1).bf(0.3) == approx(wider.bf(0.3))


def test_a_distribution_is_asked_for():
    spread = stats.invgamma(1, scale=0.15)
    pooled = bfa.combine(ESTIMATES, effect="random", heterogeneity=spread)
    again = bfa.from_frame(through_csv(pooled.to_frame(0.3)))
    with refused(r"heterogeneity=stats.invgamma\(1, scale=0.15\)"):
        bfa.combine(again)
    assert bfa.combine(again, heterogeneity=spread).bf(0.3) == approx(pooled.bf(0.3))


def test_an_older_frame_of_another_model_warns():
    def older(**model):
        frame = bfa.combine(ESTIMATES, **model).to_frame(0.3)
        return bfa.from_frame(frame.loc[:, :"effect_size"])

    assert bfa.combine(older()).bf(0.3) == approx(bfa.combine(ESTIMATES).bf(0.3))
    with pytest.warns(bfa.BFFWarning, match="Pass effect="):
        bfa.combine(older(effect="random", heterogeneity=0.3))


def test_a_caution_is_kept_but_not_issued_again():
    with caveats():
        sparse = bfa.bff(stats.chi2_contingency([[3, 1, 2], [1, 4, 2]]))
    again = bfa.from_frame(through_csv(sparse.to_frame()))[0]
    assert "caution: small expected counts" in again.sentence(0.2)


def test_a_plain_row_needs_no_more_columns():
    assert bfa.from_t(2.5, n=40).to_frame().columns[-1] == "effect_size"


def test_the_users_columns_may_have_the_new_names():
    plain = bfa.from_t(2.5, n=40)
    frame = plain.to_frame().assign(design="two_sample", caution="pilot", h0="none")
    assert bfa.from_frame(frame)[0].sentence(0.5) == plain.sentence(0.5)


@pytest.mark.parametrize("model", [{}, {"effect": "random", "heterogeneity": 0.3}])
def test_a_study_can_be_added_to_a_stored_combination(model):
    new = bfa.from_estimate(0.3, 0.1)
    parts = [bfa.combine(ESTIMATES, **model).to_frame(0.3), new.to_frame(0.3)]
    again = bfa.combine(bfa.from_frame(pd.concat(parts, ignore_index=True)))
    assert again.bf(0.3) == approx(bfa.combine([*ESTIMATES, new], **model).bf(0.3))


def test_a_lost_column_warns():
    frame = bfa.from_r(0.8, n=50).to_frame().drop(columns="effect_kind")
    with pytest.warns(bfa.BFFWarning, match="lost the columns .'effect_kind'"):
        bfa.from_frame(frame)
