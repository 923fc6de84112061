"""Columns that decide how a table is read, or that contradict its reading."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats
from support import caveats, has, refused

import bff_adapters as bfa

B, SE = np.array([0.733064, -0.519681]), np.array([0.142513, 0.241133])
Z = B / SE
P, P17 = 2 * stats.norm.sf(abs(Z)), 2 * stats.t.sf(abs(Z), 17)


def opened(columns, **options):
    return bfa.from_frame(pd.DataFrame(columns), **options)


@pytest.mark.parametrize("names", [("BETA", "SE"), ("estimate", "se")])
@pytest.mark.parametrize(
    ("name", "form"),
    [
        ("CHISQ", np.square),
        ("LOG10P", lambda z: -np.log10(2 * stats.norm.sf(abs(z)))),
        ("P_BOLT_LMM", lambda z: 2 * stats.norm.sf(abs(z))),
        ("zscore", np.positive),
    ],
)
def test_every_form_of_the_test_is_checked(names, name, form):
    table = dict(zip(names, (B, SE), strict=True)) | {"P": P}
    rounded = [float(f"{value:.2g}") for value in form(Z)]
    assert opened(table | {name: rounded}).statistic == approx(Z)
    with pytest.warns(bfa.BFFWarning, match=rf"column '{name}'\).*Row: 1"):
        opened(table | {name: form(Z * [1, 1.4])})


@pytest.mark.parametrize(("n", "blamed"), [(19, True), (50_000, False)])
def test_missing_df_are_blamed_only_in_a_small_sample(n, blamed):
    with caveats() as texts:
        opened({"BETA": B, "SE": SE, "P": P17, "N": n})
    assert has(texts, "contradict")
    assert has(texts, "may be a t") == blamed


def test_intervals_beside_adjusted_pvalues():
    table = {"estimate": B, "conf.low": B - 2.5 * SE, "conf.high": B + 2.5 * SE}
    with pytest.warns(bfa.BFFWarning, match="family-wise"):
        opened(table | {"adj.p.value": 3 * P})
    assert opened(table | {"adj.p.value": 3 * P, "se": SE, "p": P}).statistic == approx(Z)


def test_a_ratios_standard_error_that_nothing_checks():
    with pytest.warns(bfa.BFFWarning, match="rename its column 'log_se'"):
        opened({"OR": np.exp(B), "SE": SE})
    for rest in ({"log_se": SE}, {"LOG(OR)_SE": SE}, {"SE": SE, "CHISQ": Z**2}):
        assert opened({"OR": np.exp(B)} | rest).statistic == approx(Z)


@pytest.mark.parametrize(
    ("columns", "pvalue"),
    [
        # SPSS's linear and logistic tables.
        ({"B": B, "Std. Error": SE, "Beta": B / 3, "t": Z, "Sig.": P.round(3)}, P),
        ({"B": B, "S.E.": SE, "Wald": Z**2, "df": 1, "Sig.": P, "Exp(B)": np.exp(B)}, P),
        # easystats.
        ({"Coefficient": B, "SE": SE, "CI": 0.95, "t": Z, "df_error": 17, "p": P17}, P17),
        ({"Coefficient": B, "SE": SE, "z": Z, "df_error": np.inf, "p": P}, P),
        # coxph, without and with a robust variance.
        ({"coef": B, "exp(coef)": np.exp(B), "se(coef)": SE, "z": Z, "Pr(>|z|)": P}, P),
        ({"coef": B, "se(coef)": SE / 2, "robust se": SE, "z": Z, "p": P}, P),
        # metadat, and a GWAS whose B is an allele.
        ({"or": np.exp(B).round(2), "yi": B, "vi": SE**2}, P),
        ({"A": "C", "B": "T", "BETA": B, "SE": SE}, P),
    ],
)
def test_coefficient_tables(columns, pvalue):
    table = opened(columns)
    assert table.estimate == approx(B)
    assert table.pvalue == approx(pvalue)


def test_limma_is_told_the_way_in():
    frame = pd.DataFrame({"logFC": B, "AveExpr": 6.1, "t": Z, "P.Value": P17, "B": 0.3})
    with refused(r"assign\(se=frame\['logFC'\] / frame\['t'\], df=...\).*limma"):
        bfa.from_frame(frame)
    table = bfa.from_frame(frame.assign(se=frame["logFC"] / frame["t"], df=17))
    assert table.pvalue == approx(P17)
    assert table.observed_effect == approx(2**B)


def test_a_ratio_with_only_its_statistic():
    frame = pd.DataFrame({"OR": np.exp(B), "STAT": Z, "P": P})
    with refused(r"log_se=np.log\(frame\['OR'\]\) / frame\['STAT'\]"):
        bfa.from_frame(frame)
    assert bfa.from_frame(frame.assign(log_se=np.log(frame.OR) / frame.STAT)).se == approx(
        SE
    )
