"""Tables that other programs wrote. data/tables/make.R makes those from R."""

import io

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from pytest import approx
from scipy import stats
from support import ROOT, caveats, fitted, has, refused, same_curve, study

import bff_adapters as bfa


def from_r(name):
    return pd.read_csv(ROOT / "tests/data/tables" / f"{name}.csv")


@pytest.mark.parametrize("case", [str, str.upper])
@pytest.mark.parametrize("name", ["escalc", "escalc_summary"])
def test_metafor(name, case):
    frame = from_r(name).assign(measure="RR", n=20).rename(columns=case)
    before, summary = frame.copy(), from_r("escalc_summary")
    table = bfa.from_frame(frame)
    assert table.pvalue == approx(summary.pval)
    assert f"{case('vi')!r} as variance" in table["Aronson"].notes[0]
    ratio = bfa.from_frame(frame, effect_size="ratio")
    assert ratio.log_bf(2) == approx(table.log_bf(np.log(2)))
    assert bfa.from_frame(ratio.to_frame()).log_bf(2) == approx(ratio.log_bf(2))
    assert frame.equals(before)


def test_metafors_exponentiated_summary():
    frame = from_r("escalc_summary").drop(columns=["vi", "sei"])
    frame = frame.assign(**np.exp(frame[["yi", "ci.lb", "ci.ub"]]))
    with refused("effect_size='ratio'"):
        bfa.from_frame(frame)
    assert bfa.from_frame(frame, effect_size="ratio").pvalue == approx(frame.pval)


def test_a_rounded_variance_is_no_contradiction():
    p = 2 * stats.norm.sf(0.1234 / np.sqrt(0.00249))
    bfa.from_frame(pd.DataFrame({"yi": [0.1234], "vi": 0.002, "pval": p}))


def test_a_blank_row_leaves_the_others_their_labels():
    with pytest.warns(bfa.BFFWarning, match="1 of 4 rows"):
        table = bfa.from_frame(from_r("escalc").reindex(range(4)))
    assert table["Aronson"].se == approx(0.5706004)


def test_broom():
    linear, logit, odds = map(from_r, ["lm", "glm", "glm_exponentiated"])
    with pytest.warns(bfa.BFFWarning, match="a t that is read as a z"):
        bfa.from_frame(linear)
    for frame in (linear.assign(df=29), logit, from_r("welch")):
        assert bfa.from_frame(frame).pvalue == approx(frame["p.value"])
    with refused("effect_size='ratio'"):
        bfa.from_frame(odds)
    table = bfa.from_frame(odds, effect_size="ratio")
    assert table.estimate == approx(logit.estimate)
    assert has(table["(Intercept)"].notes, "baseline odds")


GWAS = pd.DataFrame(
    {"SNP": ["rs1", "rs2"], "ALT": "A", "SE": [0.0213, 0.0305], "P": [2.78e-6, 0.3237]}
).assign(N=50_000)


def test_gwas():
    odds = bfa.from_frame(GWAS.assign(OR=[1.105, 0.9704]))
    logs = bfa.from_frame(GWAS.assign(BETA=np.log([1.105, 0.9704])), effect_size="ratio")
    assert odds.log_bf(1.1) == approx(logs.log_bf(1.1))
    assert odds.pvalue == approx(GWAS.P, rel=0.01)
    assert (odds["rs1"].n, odds.effect_size) == (50_000, "ratio")
    assert "odds ratio = 1.1" in odds["rs1"].sentence(1.1)
    for scale in ("raw", "rmses"):
        other = bfa.from_frame(GWAS.assign(OR=[1.105, 0.9704]), effect_size=scale)
        assert other.statistic == approx(odds.statistic)


@pytest.mark.parametrize("extra", [{}, {"Z": [4.686, -0.985]}])
def test_dasks_made_up_rows_draw_no_complaint(extra):
    dd = pytest.importorskip("dask.dataframe")
    parts = dd.from_pandas(GWAS.assign(OR=[1.105, 0.9704], **extra), 2)
    frame = parts.map_partitions(lambda part: bfa.from_frame(part).to_frame()).compute()
    assert frame.se.to_dict() == {"rs1": 0.0213, "rs2": 0.0305}


def test_ratios_in_a_column_of_logs():
    with pytest.warns(bfa.BFFWarning, match="rename the estimates 'estimate' and pass"):
        bfa.from_frame(GWAS.assign(BETA=[1.105, 0.9704]))
    renamed = GWAS.drop(columns="ALT").assign(estimate=[1.105, 0.9704])
    assert bfa.from_frame(renamed, effect_size="ratio").pvalue == approx(GWAS.P, rel=0.01)


GENES = pd.DataFrame({"log2FoldChange": [1.0, -0.62], "lfcSE": [0.25, 0.31]}).assign(
    stat=[4.0, -2.0], pvalue=2 * stats.norm.sf([4, 2]), padj=0.5
)


def test_deseq2():
    table = bfa.from_frame(GENES)
    assert "ratio = 2.00" in table[0].sentence(2)
    assert table.log_bf(2) == approx(bfa.from_frame(GENES, effect_size="raw").log_bf(1))
    shrunken = GENES.assign(log2FoldChange=[0.7, -0.3])
    with refused("shrunken"):
        bfa.from_frame(shrunken)
    with pytest.warns(bfa.BFFWarning, match="lfcShrink"):
        bfa.from_frame(shrunken.drop(columns="stat"))


@pytest.mark.parametrize("convert", [lambda f: f, pd.DataFrame.convert_dtypes])
def test_genes_that_were_not_tested(convert):
    frame = GENES.assign(pvalue=[GENES.pvalue[0], np.nan]).reindex(range(3))
    with caveats() as texts:
        table = bfa.from_frame(convert(frame))
    assert len(texts) == 1
    assert np.isnan(table.statistic).tolist() == [False, True, True]


def test_statsmodels():
    fit = smf.ols("y ~ x + z", study(20)).fit()
    printed = fit.summary().tables[1]
    for frame in (
        fit.summary2().tables[1],
        fit.summary2(alpha=0.1).tables[1],
        fit.t_test(np.eye(3)).summary_frame(),
        pd.read_csv(io.StringIO(printed.as_csv())),
    ):
        table = bfa.from_frame(frame.assign(df=fit.df_resid))
        assert table.pvalue == approx(fit.pvalues, abs=1e-3)
    exact = bfa.from_frame(fit.summary2().tables[1].assign(df=fit.df_resid))
    same_curve(exact["x"], bfa.coefficients(fit, effect_size="raw")["x"])
    with pytest.warns(bfa.BFFWarning, match="read as a z"):
        assert bfa.from_frame(pd.DataFrame(printed.data))["x"].se == approx(fit.bse.x, 0.01)
    unchecked = fit.summary2().tables[1].iloc[:, :3]
    with pytest.warns(bfa.BFFWarning, match="no df"):
        bfa.from_frame(unchecked)


def test_statsmodels_other_models():
    data = study()
    logit = fitted(smf.logit("event ~ x", data))
    table = bfa.from_frame(logit.summary2().tables[1], effect_size="ratio")
    own = bfa.coefficients(logit, effect_size="ratio")
    assert table["x"].log_bf(2) == approx(own["x"].log_bf(2))
    margins = logit.get_margeff()
    assert bfa.from_frame(margins.summary_frame()).pvalue == approx(margins.pvalues)
    cox = sm.PHReg(data.time, data[["x"]]).fit()
    assert "hazard ratio" in bfa.from_frame(cox.summary().tables[1])["x"].sentence(2)
    mixed = fitted(smf.mixedlm("y ~ x", data, groups="cluster"))
    with pytest.warns(bfa.BFFWarning, match="1 of 3 rows"):
        table = bfa.from_frame(mixed.summary().tables[1])
    assert np.isnan(table.statistic).tolist() == [False, False, True]


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"BETA": 0.1, "OR": 1.1, "SE": 0.1}, "'BETA', 'OR'"),
        ({"estimate": 1, "std.error": 0.3, "robust.se": 0.4}, "'std.error', 'robust.se'"),
        ({"yi": 1, "vi": 0.25, "sei": 0.25}, "'sei', 'vi'"),
        ({"yi": 1, "vi": -0.25}, "column 'vi'.*above 0"),
        ({"yi": "big", "vi": 1}, "column 'yi'"),
        ({"yi": 1}, "'yi', but neither"),
    ],
)
def test_refusals(columns, message):
    with refused(message):
        bfa.from_frame(pd.DataFrame([columns]))


def test_our_own_names_come_first():
    frame = pd.DataFrame({"study": ["a"], "estimate": 0.62, "se": 0.2, "OR": 9, "vi": 1})
    result = bfa.from_frame(frame)[0]
    assert (result.statistic, result.notes) == (approx(3.1), ())


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("study;yi;vi\na;0,6;0,04\n", {"sep": ";", "decimal": ","}),
        ("family\tstatistic\tn\nz\t3\t40\n", {"sep": "\t"}),
        ("Trials\n\nstudy,yi,vi\na,0.6,0.04\n", {"header": 1}),
        ("Trials,,\n,,\nstudy,yi,vi\na,0.6,0.04\n", {"header": 2}),
        ("Trials\nyi;vi\n0.6;0.04\n", {"sep": ";", "header": 1}),
    ],
)
def test_a_file_split_wrongly_is_told_the_options(text, options):
    with refused("read_csv") as error:
        bfa.from_frame(pd.read_csv(io.StringIO(text)))
    assert ", ".join(f"{k}={v!r}" for k, v in options.items()) + ")" in str(error.value)
    assert bfa.from_frame(pd.read_csv(io.StringIO(text), **options)).statistic == approx(
        [3]
    )


def test_a_pooled_row_is_not_a_study():
    frame = from_r("rma")
    with pytest.warns(bfa.BFFWarning, match=r"frame.drop\(index=\[3\]\). \(Row: overall"):
        table = bfa.from_frame(frame)
    with caveats():
        sentence = bfa.combine(table, effect="common").sentence(0.3)
    assert "caution: a pooled row is included" in sentence
    assert len(bfa.from_frame(frame.drop(index=[3]))) == 3


@pytest.mark.parametrize("label", ["Total (95% CI)", "Overall", "RE Model", "Subtotal"])
def test_other_names_of_a_pooled_row(label):
    frame = pd.DataFrame({"study": ["a", "b", label], "estimate": [0.21, 0.43, 0.32]})
    frame["se"] = [0.14, 0.14, 0.11]
    for typed in (frame, frame.set_index("study"), frame.set_axis([0, 0, 0])):
        with pytest.warns(bfa.BFFWarning, match="seems to pool"):
            bfa.from_frame(typed)
    # A sum of scores, a predictor and a study's name pool nothing.
    bfa.from_frame(frame.assign(estimate=[0.21, 0.43, 0.64]))
    bfa.from_frame(frame.assign(study=["Intercept", "b", label]))
    bfa.from_frame(frame.assign(study=["a", "b", "Overall 1962"]))


def test_an_exponentiated_yi():
    ratios = pd.DataFrame(
        {"yi": [0.41, 0.20, 0.80, 1.01, 1.56], "vi": [0.33, 0.19, 0.051, 0.004, 0.53]}
    )
    with pytest.warns(bfa.BFFWarning, match=r"yi=np.log\(frame.yi\)"):
        bfa.from_frame(ratios, effect_size="ratio")
    for frame in (
        ratios.assign(yi=np.log(ratios.yi)),
        ratios.assign(zi=ratios.yi / ratios.vi**0.5),
        # Log diagnostic odds ratios.
        pd.DataFrame({"yi": [0.6, 2.1, 2.6, 3.0, 3.3, 3.9], "vi": 0.3}),
    ):
        bfa.from_frame(frame, effect_size="ratio")
    bfa.from_frame(ratios)


def test_a_test_against_another_value_is_told_to_give_it():
    frame = from_r("one_sample")
    with refused("add the column 'null'"):
        bfa.from_frame(frame)
    assert bfa.from_frame(frame.assign(null=18)).pvalue == approx(frame["p.value"])


@pytest.mark.parametrize("row", [0, 1])
def test_logs_given_as_ratios_are_told_to_exponentiate(row):
    with refused("exponentiate it"):
        bfa.from_frame(from_r("glm").iloc[[row]], effect_size="ratio")


def test_a_standard_error_rounded_to_zero():
    frame = pd.DataFrame({"estimate": [0.0012], "std.error": 0.0004, "statistic": 3})
    with refused("rounded to 0"):
        bfa.from_frame(frame.round(3))
    with refused("rounded to 0"):
        bfa.from_report("OR 0.05 (0.00-0.90)")
