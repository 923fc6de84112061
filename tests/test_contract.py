"""One contract for every source. To add a source, add a row to SOURCES."""

import io
import pickle
import warnings
from typing import NamedTuple

import numpy as np
import pytest
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.discrete import conditional_models, truncated_model
from statsmodels.duration.survfunc import survdiff
from statsmodels.miscmodels.ordinal_model import OrderedModel
from statsmodels.othermod.betareg import BetaModel
from statsmodels.stats import contingency_tables as ct
from statsmodels.stats import (
    diagnostic,
    multivariate,
    oneway,
    proportion,
    rates,
    stattools,
    weightstats,
)
from statsmodels.stats.anova import AnovaRM, anova_lm
from statsmodels.stats.meta_analysis import combine_effects
from statsmodels.stats.nonparametric import rank_compare_2indep
from statsmodels.tsa.stattools import grangercausalitytests
from support import GRID, ROOT, fitted, study, upstream

import bff_adapters as bfa
from bff_adapters._adapters.registry import Role, supported
from bff_adapters._adapters.statsmodels.models.base import read_fit

VETTED = sorted(
    name.rpartition(".")[2]
    for name in supported(Role.MODEL)
    if name.startswith("statsmodels")
)
D = study()
A, B, C = D.y.to_numpy()[:60], D.x.to_numpy()[:70] + 0.4, D.z.to_numpy()[:80]
P, Q = B[:60], C[:60]
SQUARE = np.array([[30, 12, 9], [18, 25, 11], [6, 20, 28]])
STRATA = [[[20, 11], [9, 25]], [[15, 14], [10, 21]], [[30, 9], [17, 16]]]
OLS, SMALL = smf.ols("y ~ x + g", D).fit(), smf.ols("y ~ x", D).fit()
TWO, THREE = {"group_sizes": (60, 70)}, {"group_sizes": (60, 70, 80)}
WITHIN = D.assign(slot=np.arange(240) % 8)
BINARY = D.event.to_numpy().reshape(80, 3)
LONG = np.random.default_rng(0).normal(size=2000)
CENSORED = stats.CensoredData(abs(A[:40]), right=abs(A[40:]))
# statsmodels' compare_lm_test and linear_reset can fail on pandas data.
ARRAYS = [sm.OLS(fit.model.endog, fit.model.exog).fit() for fit in (OLS, SMALL)]
TABLE = ct.Table2x2(SQUARE[:2, :2])
with upstream():
    LOGIT, VAR = smf.logit("event ~ x + g", D).fit(), sm.tsa.VAR(D[["y", "x"]]).fit(2)
# For a test that returns another test's result, which bff would read as that.
NOT_ITS_OWN = {"skip": True}


class Source(NamedTuple):
    """`extra` is what bff needs beside the output; None if only run_test can read it.

    `h0` is "" where H0 is plainly no effect.
    """

    test: object
    args: tuple
    h0: str
    family: str
    n: float
    extra: dict | None
    options: dict = {}  # noqa: RUF012


SOURCES = [
    Source(stats.ttest_1samp, (A, 0), "", "t", 60, {}),
    Source(stats.ttest_rel, (A, P), "", "t", 60, {}, {"alternative": "less"}),
    Source(stats.ttest_ind, (A, B), "", "t", 130, TWO),
    Source(stats.ttest_ind, (A, B), "", "t", 130, TWO, {"equal_var": False}),
    Source(stats.ttest_ind_from_stats, (1, 2, 60, 0.2, 3, 70), "", "t", 130, TWO),
    Source(stats.ttest_ind_from_stats, (1, 2, 60, 0.2, 3, 70, False), "", "t", 130, None),
    Source(stats.f_oneway, (A, B, C), "equal means", "F", 210, THREE),
    Source(stats.levene, (A, B, C), "equal variances", "F", 210, {"n": 210, "df": 2}),
    Source(stats.kruskal, (A, B, C), "equal mean ranks", "chi2", 210, THREE),
    Source(stats.bartlett, (A, B, C), "equal variances", "chi2", 210, THREE),
    Source(stats.alexandergovern, (A, B, C), "equal means", "chi2", 210, THREE),
    Source(
        stats.friedmanchisquare,
        (A, P, Q),
        "equal mean ranks",
        "chi2",
        60,
        {"n": 60, "df": 2},
    ),
    Source(
        stats.chisquare,
        ([18, 30, 22],),
        "the expected frequencies",
        "chi2",
        70,
        {"n": 70, "df": 2},
    ),
    Source(
        stats.power_divergence,
        ([18, 30, 22], None, 1),
        "the expected frequencies",
        "chi2",
        70,
        {"n": 70, "df": 1},
    ),
    Source(
        stats.chi2_contingency, (SQUARE,), "independence", "chi2", 159, {}, {"lambda_": 0}
    ),
    Source(stats.median_test, (A, B, C), "equal medians", "chi2", 210, {}),
    Source(stats.pearsonr, (A, P), "", "t", 60, {}, {"alternative": "greater"}),
    Source(stats.linregress, (A, P), "", "t", 60, {}, {"alternative": "less"}),
    Source(stats.spearmanr, (A, P), "no rank correlation", "t", 60, None),
    Source(stats.pointbiserialr, (Q > 0, A), "", "t", 60, None),
    Source(
        stats.ranksums, (A, B), "equal mean ranks", "z", 130, TWO, {"alternative": "less"}
    ),
    Source(stats.mannwhitneyu, (A, B), "equal mean ranks", "z", 130, TWO),
    Source(
        stats.mannwhitneyu,
        (A.round(), B.round(), True, "less"),
        "equal mean ranks",
        "z",
        130,
        None,
    ),
    Source(stats.wilcoxon, (A, P), "symmetry about 0", "z", 60, None),
    Source(
        stats.wilcoxon, (A, P, "pratt", True, "less"), "symmetry about 0", "z", 60, None
    ),
    Source(weightstats.ztest, (A,), "", "z", 60, None, {"alternative": "larger"}),
    Source(weightstats.ztest, (A, B), "", "z", 130, None),
    Source(weightstats.ttest_ind, (A, B, "smaller", "unequal"), "", "t", 130, None),
    Source(weightstats.DescrStatsW(A, np.full(60, 2)).ttest_mean, (), "", "t", 120, None),
    Source(weightstats.DescrStatsW(A).ztest_mean, (), "", "z", 60, None),
    Source(weightstats.CompareMeans.from_data(A, B).ttest_ind, (), "", "t", 130, None),
    Source(weightstats.CompareMeans.from_data(A, B).ztest_ind, (), "", "z", 130, None),
    Source(proportion.proportions_ztest, (30, 80, 0.5), "", "z", 80, None),
    Source(proportion.proportions_ztest, ([30, 45], [60, 70]), "", "z", 130, None),
    Source(
        proportion.proportions_chisquare,
        ([30, 45, 33], 80),
        "equal proportions",
        "chi2",
        240,
        None,
    ),
    Source(
        proportion.proportions_chisquare,
        ([30, 45], [60, 70], 0.5),
        "the stated proportions",
        "chi2",
        130,
        None,
    ),
    Source(proportion.test_proportions_2indep, (30, 60, 45, 70), "", "z", 130, TWO),
    Source(proportion.score_test_proportions_2indep, (30, 60, 45, 70), "", "z", 130, TWO),
    Source(oneway.anova_oneway, ([A, B, C],), "equal means", "F", 210, {}),
    Source(oneway.anova_oneway, (D.y, D.g, "bf"), "equal means", "F", 240, {}),
    Source(
        ct.mcnemar,
        ([[30, 12], [3, 25]], False),
        "equal proportions",
        "chi2",
        70,
        {"n": 70, "df": 1},
    ),
    Source(ct.cochrans_q, (BINARY,), "equal proportions", "chi2", 80, {"n": 80}),
    Source(
        ct.Table(SQUARE).test_nominal_association,
        (),
        "independence",
        "chi2",
        159,
        {"n": 159},
    ),
    Source(
        ct.Table(SQUARE).test_ordinal_association,
        (),
        "no linear trend",
        "z",
        159,
        {"n": 159},
    ),
    Source(ct.SquareTable(SQUARE).symmetry, (), "symmetry", "chi2", 159, {"n": 159}),
    Source(
        ct.SquareTable(SQUARE).homogeneity,
        (),
        "marginal homogeneity",
        "chi2",
        159,
        {"n": 159},
    ),
    Source(
        ct.StratifiedTable(STRATA).test_null_odds,
        (),
        "a common odds ratio of 1",
        "chi2",
        197,
        None,
    ),
    Source(
        ct.StratifiedTable(STRATA).test_equal_odds,
        (),
        "equal odds ratios in all strata",
        "chi2",
        197,
        None,
    ),
    Source(
        stats.kendalltau,
        (A.round(), P.round()),
        "no rank correlation",
        "z",
        60,
        None,
        {"alternative": "less"},
    ),
    Source(stats.somersd, (SQUARE,), "no rank correlation", "z", 159, {}),
    Source(stats.somersd, (A, P.round(), "greater"), "no rank correlation", "z", 60, {}),
    Source(stats.page_trend_test, (np.c_[A, P, Q],), "no trend", "z", 60, None),
    Source(stats.normaltest, (A,), "normality", "chi2", 60, {"n": 60}),
    Source(stats.skewtest, (A,), "no skew", "z", 60, {"n": 60}, {"alternative": "less"}),
    Source(stats.kurtosistest, (A,), "no excess kurtosis", "z", 60, {"n": 60}),
    Source(stats.jarque_bera, (LONG,), "normality", "chi2", 2000, None),
    Source(stats.logrank, (CENSORED, abs(B)), "equal hazards", "z", 110, {"n": 110}),
    Source(stats.fligner, (A, B, C), "equal variances", "chi2", 210, THREE),
    Source(stats.mood, (A, B), "equal spread", "z", 130, None, {"alternative": "greater"}),
    Source(stats.brunnermunzel, (A, B, "less"), "equal mean ranks", "t", 130, None),
    Source(
        stats.brunnermunzel, (A, B, "greater", "normal"), "equal mean ranks", "z", 130, None
    ),
    Source(stattools.jarque_bera, (LONG,), "normality", "chi2", 2000, None),
    Source(stattools.omni_normtest, (A,), "normality", "chi2", 60, {"n": 60}),
    Source(
        diagnostic.het_breuschpagan,
        (OLS.resid, OLS.model.exog),
        "constant variance",
        "chi2",
        240,
        None,
    ),
    Source(
        diagnostic.het_breuschpagan,
        (OLS.resid, OLS.model.exog, False),
        "constant variance",
        "chi2",
        240,
        None,
    ),
    Source(
        diagnostic.het_white,
        (OLS.resid, OLS.model.exog),
        "constant variance",
        "chi2",
        240,
        None,
    ),
    Source(diagnostic.het_arch, (OLS.resid, 3), "no ARCH effects", "chi2", 237, None),
    Source(
        diagnostic.het_goldfeldquandt,
        (D.y, OLS.model.exog),
        "constant variance",
        "F",
        240,
        None,
    ),
    Source(
        diagnostic.acorr_ljungbox,
        (OLS.resid, [3, 6], False, 2),
        "no autocorrelation",
        "chi2",
        240,
        None,
    ),
    Source(
        diagnostic.acorr_breusch_godfrey, (OLS,), "no autocorrelation", "chi2", 240, None
    ),
    Source(
        diagnostic.linear_reset, (ARRAYS[0],), "a linear relation", "chi2", 240, {"n": 240}
    ),
    Source(diagnostic.linear_rainbow, (OLS,), "a linear relation", "F", 240, None),
    Source(
        diagnostic.linear_harvey_collier,
        (SMALL,),
        "a linear relation",
        "t",
        240,
        NOT_ITS_OWN,
    ),
    Source(LOGIT.get_margeff, (), "", "z", 240, {}),
    Source(LOGIT.score_test, (D[["z"]],), "the smaller model", "chi2", 240, None),
    Source(ARRAYS[0].compare_lm_test, (ARRAYS[1],), "the smaller model", "chi2", 240, None),
    Source(
        grangercausalitytests, (D[["y", "x"]], [2]), "no Granger causality", "F", 238, {}
    ),
    Source(
        VAR.test_causality,
        ("y", "x", "wald"),
        "no Granger causality",
        "chi2",
        238,
        {"n": 238},
    ),
    Source(
        VAR.test_inst_causality,
        ("x",),
        "no instantaneous causality",
        "chi2",
        238,
        {"n": 238},
    ),
    Source(survdiff, (D.time, D.event, D.g), "equal hazards", "chi2", D.event.sum(), None),
    Source(TABLE.oddsratio_pvalue, (), "", "z", 85, None),
    Source(TABLE.log_oddsratio_pvalue, (0.2,), "", "z", 85, None),
    Source(TABLE.riskratio_pvalue, (1.5,), "", "z", 85, None),
    Source(TABLE.log_riskratio_pvalue, (), "", "z", 85, None),
    Source(rates.test_poisson, (30, 100, 0.2, "score", "larger"), "", "z", 30, {}),
    Source(rates.test_poisson_2indep, (30, 100, 20, 120), "", "z", 50, {"n": 50}),
    Source(rank_compare_2indep, (A, B), "equal mean ranks", "t", 130, {}),
    Source(
        multivariate.test_mvmean, (np.c_[A, P],), "the stated means", "F", 60, {"n": 60}
    ),
    Source(
        multivariate.test_mvmean_2indep,
        (np.c_[A, P], np.c_[Q, A]),
        "equal means",
        "F",
        120,
        {"n": 120},
    ),
    Source(
        sm.MANOVA.from_formula("y + x + z ~ g", D).mv_test,
        (),
        "no effect on any outcome",
        "F",
        240,
        {"n": 240},
    ),
    Source(combine_effects, (A[:6], np.ones(6)), "the studies agree", "chi2", 6, {}),
    Source(
        combine_effects(A[:6], np.ones(6)).test_homogeneity,
        (),
        "the studies agree",
        "chi2",
        6,
        {},
    ),
    Source(OLS.t_test, ("x = 0.1",), "", "t", 240, {"n": 240}),
    Source(OLS.t_test, (np.eye(4), None, False), "", "z", 240, {"n": 240}),
    Source(OLS.f_test, (np.eye(4)[1:],), "the constraints hold", "F", 240, {"n": 240}),
    Source(
        OLS.wald_test, ("x",), "", "chi2", 240, {"n": 240}, {"use_f": False, "scalar": True}
    ),
    Source(OLS.wald_test_terms, (), "", "F", 240, {"n": 240}, {"scalar": True}),
    Source(OLS.t_test_pairwise, ("g",), "", "t", 240, {"n": 240, "df": 236}),
    Source(OLS.compare_f_test, (SMALL,), "the smaller model", "F", 240, None),
    Source(OLS.compare_lr_test, (SMALL,), "the smaller model", "chi2", 240, None),
    *(
        Source(anova_lm, (OLS,), "", "F", 240, {"n": 240}, {"typ": typ})
        for typ in (1, 2, 3)
    ),
    Source(anova_lm, (SMALL, OLS), "the smaller model", "F", 240, {"n": 240}),
]


def columns(formula):
    """A formula's columns, for the models that take no formula or no constant."""
    return smf.ols("y" + formula, D).data.orig_exog.iloc[:, 1:]


SERIES = ("AutoReg", "ARDL", "ARIMA", "SARIMAX")
NO_LIKELIHOOD = ("GEE", "OrdinalGEE", "NominalGEE", "RLM", "QuantReg", *SERIES)
NO_FORMULA = ("ConditionalLogit", "ConditionalPoisson", "OrdinalGEE", *SERIES)
EQUATIONS = {"MNLogit": 2, "NominalGEE": 2, "HurdleCountModel": 2}
POSITIVE = np.sum(D["count"] > 0)
N = {"PHReg": D.event.sum(), "GLSAR": 239, "AutoReg": 239, "ARDL": 239}
N |= {"TruncatedLFPoisson": POSITIVE, "TruncatedLFNegativeBinomialP": POSITIVE}
CORRELATED = 0.3 ** np.abs(np.subtract.outer(range(240), range(240)))
MODELS = {
    "OLS": lambda f: smf.ols("y" + f, D),
    "WLS": lambda f: smf.wls("y" + f, D, weights=D.w),
    "GLS": lambda f: smf.gls("y" + f, D, sigma=CORRELATED),
    "GLM": lambda f: smf.glm(
        "time" + f, D, family=sm.families.Gamma(sm.families.links.Log())
    ),
    "Logit": lambda f: smf.logit("event" + f, D),
    "Probit": lambda f: smf.probit("event" + f, D),
    "MNLogit": lambda f: smf.mnlogit("grade" + f, D),
    "Poisson": lambda f: smf.poisson("count" + f, D, exposure=D.w),
    "NegativeBinomial": lambda f: smf.negativebinomial("count" + f, D),
    "OrderedModel": lambda f: OrderedModel.from_formula("grade" + f, D),
    **{
        name: lambda f, name=name: getattr(sm, name).from_formula("inflated" + f, D)
        for name in VETTED
        if name.startswith("ZeroInflated")
    },
    "MixedLM": lambda f: smf.mixedlm("y" + f, D, groups="cluster"),
    "GEE": lambda f: smf.gee("count" + f, D.index // 4, D, family=sm.families.Poisson()),
    "PHReg": lambda f: smf.phreg("time" + f, D, status=D.event.to_numpy()),
    "RLM": lambda f: smf.rlm("y" + f, D),
    "QuantReg": lambda f: smf.quantreg("y" + f, D),
    "GLSAR": lambda f: sm.GLSAR.from_formula("y" + f, D, rho=np.array([0.3])),
    "BetaModel": lambda f: BetaModel.from_formula("I(1 / (1 + np.exp(-y)))" + f, D),
    **{
        name: lambda f, name=name: getattr(sm, name).from_formula("count" + f, D)
        for name in ("NegativeBinomialP", "GeneralizedPoisson")
    },
    **{
        name: lambda f, name=name: getattr(truncated_model, name).from_formula(
            "count" + f, D
        )
        for name in (
            "TruncatedLFPoisson",
            "TruncatedLFNegativeBinomialP",
            "HurdleCountModel",
        )
    },
    "ConditionalLogit": lambda f: conditional_models.ConditionalLogit(
        D.event, columns(f), groups=D.cluster
    ),
    "ConditionalPoisson": lambda f: conditional_models.ConditionalPoisson(
        D["count"], columns(f), groups=D.cluster
    ),
    "OrdinalGEE": lambda f: sm.OrdinalGEE(D.grade, columns(f), D.index // 4),
    "NominalGEE": lambda f: smf.nominal_gee("grade" + f, D.index // 4, D),
    "AutoReg": lambda f: sm.tsa.AutoReg(D.y, 1, exog=columns(f)),
    "ARDL": lambda f: sm.tsa.ARDL(D.y, 1, columns(f), 0),
    "ARIMA": lambda f: sm.tsa.ARIMA(D.y, columns(f), (1, 0, 0)),
    "SARIMAX": lambda f: sm.tsa.SARIMAX(D.y, columns(f), (1, 0, 0), trend="c"),
}


def fit_model(name, formula=" ~ x + g"):
    options = {"reml": False} if name == "MixedLM" else {}
    if name.startswith(("Zero", "Negative", "Ordered", "Trunc", "General", "Hurdle")):
        options = {"method": "bfgs", "maxiter": 500}
    with upstream():
        return fitted(MODELS[name](formula), **options)


def state(source):
    """Everything that an object and its model hold, down to their caches."""
    source = getattr(source, "_results", source)
    if isinstance(source, np.ndarray):
        return source.tobytes()
    if hasattr(source, "to_csv"):
        return source.to_csv()
    if isinstance(source, dict):
        return {key: state(value) for key, value in source.items()}
    if isinstance(source, tuple | list):
        return list(map(state, source)), state(getattr(source, "__dict__", None))
    if not hasattr(source, "__dict__"):
        return repr(source)
    deep = (np.ndarray, dict, float, int, str, list)
    return {
        key: state(value) if isinstance(value, deep) or key == "model" else id(value)
        for key, value in vars(source).items()
    }


def upstream_p(output):
    if isinstance(output, float):
        return output
    if isinstance(output, dict):
        return [tests["ssr_ftest"][1] for tests, _ in output.values()]
    if hasattr(output, "margeff"):
        return 2 * stats.norm.sf(abs(output.margeff / output.margeff_se))
    if hasattr(output, "test_homogeneity"):
        return output.test_homogeneity().pvalue
    if hasattr(output, "endog_names"):
        return np.ravel([term["stat"]["Pr > F"][:3] for term in output.results.values()])
    if hasattr(output, "columns"):
        return output.filter(regex="^P[Rr]|lb_p").iloc[:, 0].dropna()
    if hasattr(output, "result_frame"):
        return output.result_frame["P>|t|"]
    for name in ("pvalue", "pvalues"):
        if hasattr(output, name):
            return getattr(output, name)
    return output[1]


def h0_of(result):
    return set(np.ravel(result._curve.record.h0).tolist())


def check(result, pvalue, draw=True):
    if pvalue is not None:
        np.testing.assert_allclose(
            result.pvalue, np.squeeze(pvalue).astype(float), rtol=1e-9
        )
    for test in result if isinstance(result, bfa.BFFTable) else [result]:
        assert (test.df is None) == (test.family == "z")
        assert (test.df_denom is None) == (test.family != "F")
        assert test.group_sizes is None or sum(test.group_sizes) == test.n
        assert all(isinstance(note, str) for note in test.notes)
        # Rule 1, by scipy's own distributions.
        name = {"z": "norm", "F": "f"}.get(test.family, test.family)
        law = getattr(stats, name)(*(df for df in (test.df, test.df_denom) if df))
        low, high = law.cdf(test.statistic), law.sf(test.statistic)
        both = high if test.family in ("chi2", "F") else 2 * min(low, high)
        expected = {"less": low, "greater": high, "two-sided": both}[test.alternative]
        assert test.pvalue == pytest.approx(expected, rel=1e-6, abs=1e-15)
        assert test.peak_bf >= max(1, *test.bf(GRID))
    twin = pickle.loads(pickle.dumps(result))
    assert twin.to_frame().equals(result.to_frame())
    assert "\n" not in repr(result)
    summary = result.summary()
    assert max(map(len, summary.as_text().splitlines())) <= 80
    assert summary.as_text().isascii()
    assert "<table" in summary.as_html()
    assert "tabular" in summary.as_latex()
    if draw:
        result.plot().figure.savefig(io.BytesIO(), format="raw", dpi=20)


@pytest.mark.slow
@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.test.__name__)
def test_outputs_and_calls(source):
    test, args, h0, family, n, extra, options = source
    with upstream():
        output = test(*args, **options)
        before = state(output), state(args)
        warnings.simplefilter("error", bfa.BFFWarning)
        result = bfa.run_test(test, *args, **options)
    assert np.all(result.family == family)
    assert np.all(result.n == n)
    assert h0_of(result) == {h0}
    check(result, upstream_p(output))
    if extra is NOT_ITS_OWN:
        return
    if extra is None:
        with pytest.raises(bfa.BFFError, match=r"run_test\(|bff\(full"):
            bfa.bff(output)
        return
    if extra:
        with pytest.raises(bfa.BFFError, match=r"run_test\("):
            bfa.bff(output)
    direct = bfa.bff(output, **extra)
    # These outputs do not show which test made them, or its estimate.
    vaguer = {"_Bunch": "the null model", "ContrastResults": "the constraint"}
    unseen = vaguer.get(type(output).__name__, h0)
    assert all(each == h0 or (unseen and each.startswith(unseen)) for each in h0_of(direct))
    check(direct, upstream_p(output), draw=False)
    np.testing.assert_allclose(direct.log_bf(GRID), result.log_bf(GRID), rtol=1e-9)
    assert state(output) == before[0]
    assert hasattr(args[0] if args else None, "model") or state(args) == before[1]


@pytest.mark.parametrize("kind", [ct.Table, ct.Table2x2, ct.SquareTable])
def test_tables(kind):
    table = kind(SQUARE[:2, :2].astype(float))
    before = state(table)
    result = bfa.bff(table)
    assert state(table) == before
    assert result.n == 85
    check(result, table.test_nominal_association().pvalue)


def test_repeated_measures():
    output = AnovaRM(WITHIN, "y", "cluster", ["slot"]).fit()
    result = bfa.bff(output)
    assert result["slot"].n == 30
    check(result, output.anova_table["Pr > F"])


def corrected(name, fit):
    """Two models' own errors are wrong. Their adapters' tests check the right ones."""
    return read_fit(fit).results if name in ("NominalGEE", "ZeroInflatedPoisson") else fit


def listed(name, values):
    """Upstream's values in the order of `coefficients`; any left over get no BFF."""
    return np.ravel(values, order="F")[2 if name == "OrdinalGEE" else 0 :]


@pytest.mark.slow
@pytest.mark.parametrize("name", VETTED)
def test_models(name):
    fit, reduced = fit_model(name), fit_model(name, " ~ x")
    before = state(fit)
    overall, table, terms = bfa.bff(fit), bfa.coefficients(fit), bfa.terms(fit)
    bfa.augment_summary(fit)
    nested = None if name in NO_LIKELIHOOD else bfa.bff(reduced, fit)
    assert state(fit) == before

    fit = corrected(name, fit)
    equations = EQUATIONS.get(name, 1)
    assert h0_of(overall) == {"every slope is 0"}
    assert h0_of(table) == h0_of(terms) == {""}
    assert overall.n == (fit.nobs if name.startswith("Conditional") else N.get(name, 240))
    assert overall.df == 3 * equations + (name in SERIES)
    own = "f_pvalue" if name in ("OLS", "WLS", "GLS", "GLSAR") else "llr_pvalue"
    with upstream():
        pvalues, pvalue = listed(name, fit.pvalues), getattr(fit, own, None)
    check(overall, pvalue)
    check(table, pvalues[: len(table)], draw=False)
    check(terms, None, draw=False)
    if name not in NO_FORMULA:
        assert terms.labels[-2:] == ("g", "x")
        assert terms["g"].df == (2 if name == "HurdleCountModel" else 2 * equations)
    if equations == 1:
        slope = "x.L0" if name == "ARDL" else "x"
        assert terms[slope].statistic == pytest.approx(table[slope].statistic ** 2)
        rows = np.eye(np.size(fit.params))[
            [str(each).startswith("g[") for each in fit.model.data.param_names]
        ]
        stated = bfa.bff(fit, hypothesis=rows)
        assert h0_of(stated) == {"the constraints hold"}
        estimates = rows @ np.asarray(fit.params)
        wald = estimates @ np.linalg.solve(
            rows @ np.asarray(fit.cov_params()) @ rows.T, estimates
        )
        assert stated.statistic == pytest.approx(wald / (2 if stated.family == "F" else 1))
        check(stated, None if name in NO_FORMULA else terms["g"].pvalue, draw=False)
    if nested is not None:
        check(nested, None, draw=False)
        assert h0_of(nested) == {"the smaller model"}
        assert nested.df == 2 * equations
        if nested.family == "chi2" and name != "GLM":
            assert nested.statistic == pytest.approx(2 * (fit.llf - reduced.llf))


# statsmodels cannot save a conditional model at all.
@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in VETTED if "Conditional" not in name])
def test_models_saved_and_loaded(name):
    fits = fit_model(name), fit_model(name, " ~ x")
    # Nor can it save these two, if they were built from a formula.
    if name == "OrderedModel":
        fits = [
            fitted(OrderedModel(D.grade, D[c]), method="bfgs") for c in (["x", "z"], ["x"])
        ]
    if name == "BetaModel":
        fits = [fitted(BetaModel(fit.model.endog, fit.model.exog)) for fit in fits]
    loaded = pickle.loads(pickle.dumps(fits))
    calls = [bfa.bff, bfa.coefficients, bfa.terms]
    for call in calls:
        assert call(loaded[0]).statistic == pytest.approx(call(fits[0]).statistic, rel=1e-8)
    if name not in NO_LIKELIHOOD:
        right = bfa.bff(*fits).statistic
        assert bfa.bff(fits[0], loaded[1]).statistic == pytest.approx(right, rel=1e-8)


def test_every_source_is_tested_and_documented():
    """The other libraries' rows are in tests/adapters/ecosystem."""
    own = [
        name for name in supported(Role.CALL) if name.startswith(("scipy", "statsmodels"))
    ]
    assert {name.rpartition(".")[2] for name in own} == {
        each.test.__name__ for each in SOURCES
    }
    page = (ROOT / "docs/sources.md").read_text(encoding="utf-8")
    names = [
        name.rpartition(".")[2] for name in supported(Role.CALL) + supported(Role.MODEL)
    ]
    assert [name for name in (*names, "AnovaRM") if f"{name}`" not in page] == []
