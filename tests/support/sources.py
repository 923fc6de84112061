"""A row for each test in scipy and statsmodels, as a function of its sample.

The contract reads the rows on `example()`, and the calibration on `no_effect(seed)`.
"""

from typing import NamedTuple

import numpy as np
import statsmodels.api as sm
import statsmodels.formula.api as smf
from scipy import signal, special, stats
from statsmodels.duration.survfunc import survdiff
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

from support import noise, study, upstream

TWO, THREE = {"group_sizes": (60, 70)}, {"group_sizes": (60, 70, 80)}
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


class Sample(NamedTuple):
    """What the rows are called on. The comments say what holds under H0."""

    data: object
    # 60, 70 and 80 values from one normal distribution with mean 0.
    groups: tuple
    moments: tuple
    # Values and their frequencies.
    counted: tuple
    second_group: np.ndarray
    long: np.ndarray
    censored: object
    ar2_residuals: object
    # A response whose slope on x is 0.1.
    tilted: object
    # Three equally likely cells; then three and their means, with one parameter fitted.
    cells: list
    fitted_cells: tuple
    # Successes at a chance of a half.
    of_60_and_70: tuple
    of_80: list
    # Counts at a rate of 0.2, in exposures of 100 and 120.
    events: tuple
    # Independent and symmetric.
    square: np.ndarray
    pairs: list
    strata: list
    # A log odds ratio of 0.2, and a risk ratio of 1.5.
    odds_table: np.ndarray
    risk_table: np.ndarray


def example():
    """A fixed sample with effects."""
    data = study()
    a, b, c = data.y.to_numpy()[:60], data.x.to_numpy()[:70] + 0.4, data.z.to_numpy()[:80]
    square = np.array([[30, 12, 9], [18, 25, 11], [6, 20, 28]])
    return Sample(
        data=data,
        groups=(a, b, c),
        moments=(1, 2, 60, 0.2, 3, 70),
        counted=(a, np.full(60, 2)),
        second_group=np.c_[c[:60], a],
        long=np.random.default_rng(0).normal(size=2000),
        censored=stats.CensoredData(abs(a[:40]), right=abs(a[40:])),
        ar2_residuals=smf.ols("y ~ x + g", data).fit().resid,
        tilted=data.y,
        cells=[18, 30, 22],
        fitted_cells=([18, 30, 22], None),
        of_60_and_70=(30, 45),
        of_80=[30, 45, 33],
        events=(30, 20),
        square=square,
        pairs=[[30, 12], [3, 25]],
        strata=[[[20, 11], [9, 25]], [[15, 14], [10, 21]], [[30, 9], [17, 16]]],
        odds_table=square[:2, :2],
        risk_table=square[:2, :2],
    )


def no_effect(seed):
    """A sample in which every row's H0 and assumptions hold."""
    data, rng = noise(240, seed), np.random.default_rng([seed, 1])
    a, b, c = (rng.normal(size=size) for size in (60, 70, 80))

    def table(*chances):
        return np.array([rng.multinomial(42, [p, 1 - p]) for p in chances])

    def square(total, margin):
        cells = rng.multinomial(total, np.outer(margin, margin).ravel())
        return cells.reshape(len(margin), -1)

    genotypes = rng.multinomial(70, [0.25, 0.5, 0.25])
    allele = genotypes @ [0, 1, 2] / 140
    lives, ends = abs(rng.normal(size=60)), rng.exponential(2, 60)
    series = signal.lfilter([1], [1, -0.3, -0.1], rng.normal(size=242))
    return Sample(
        data=data,
        groups=(a, b, c),
        moments=(a.mean(), a.std(ddof=1), 60, b.mean(), b.std(ddof=1), 70),
        counted=np.unique(rng.normal(size=120).round(1), return_counts=True),
        second_group=rng.normal(size=(60, 2)),
        long=rng.normal(size=2000),
        censored=stats.CensoredData.right_censored(np.minimum(lives, ends), ends < lives),
        ar2_residuals=sm.tsa.AutoReg(series, 2).fit().resid,
        tilted=data.y + 0.1 * data.x,
        cells=rng.multinomial(70, [1 / 3] * 3),
        fitted_cells=(genotypes, 70 * stats.binom.pmf([0, 1, 2], 2, allele)),
        of_60_and_70=rng.binomial([60, 70], 0.5),
        of_80=rng.binomial(80, 0.5, 3),
        events=rng.poisson([20, 24]),
        square=square(159, [0.36, 0.34, 0.3]),
        pairs=square(70, [0.6, 0.4]),
        strata=[table(p, p) for p in (0.4, 0.5, 0.6)],
        odds_table=table(special.expit(0.2), 0.5),
        risk_table=table(0.6, 0.4),
    )


def repeated_measures(data):
    return AnovaRM(data.assign(slot=np.arange(240) % 8), "y", "cluster", ["slot"]).fit()


TABLES = [ct.Table, ct.Table2x2, ct.SquareTable]


def sources(s):
    D, SQUARE, (A, B, C), (of_60, of_70) = s.data, s.square, s.groups, s.of_60_and_70
    P, Q = B[:60], C[:60]
    BINARY, TABLE = D.event.to_numpy().reshape(80, 3), ct.Table2x2(SQUARE[:2, :2])
    OLS, SMALL = smf.ols("y ~ x + g", D).fit(), smf.ols("y ~ x", D).fit()
    tilted = sm.OLS(s.tilted, OLS.model.data.orig_exog).fit()
    # statsmodels' compare_lm_test and linear_reset can fail on pandas data.
    ARRAYS = [sm.OLS(fit.model.endog, fit.model.exog).fit() for fit in (OLS, SMALL)]
    with upstream():
        LOGIT, VAR = smf.logit("event ~ x + g", D).fit(), sm.tsa.VAR(D[["y", "x"]]).fit(2)
    return [
        Source(stats.ttest_1samp, (A, 0), "", "t", 60, {}),
        Source(stats.ttest_rel, (A, P), "", "t", 60, {}, {"alternative": "less"}),
        Source(stats.ttest_ind, (A, B), "", "t", 130, TWO),
        Source(stats.ttest_ind, (A, B), "", "t", 130, TWO, {"equal_var": False}),
        Source(stats.ttest_ind_from_stats, s.moments, "", "t", 130, TWO),
        Source(stats.ttest_ind_from_stats, (*s.moments, False), "", "t", 130, None),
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
            (s.cells,),
            "the expected frequencies",
            "chi2",
            70,
            {"n": 70, "df": 2},
        ),
        Source(
            stats.power_divergence,
            (*s.fitted_cells, 1),
            "the expected frequencies",
            "chi2",
            70,
            {"n": 70, "df": 1},
        ),
        Source(
            stats.chi2_contingency,
            (SQUARE,),
            "independence",
            "chi2",
            159,
            {},
            {"lambda_": 0},
        ),
        Source(stats.median_test, (A, B, C), "equal medians", "chi2", 210, {}),
        Source(stats.pearsonr, (A, P), "", "t", 60, {}, {"alternative": "greater"}),
        Source(stats.linregress, (A, P), "", "t", 60, {}, {"alternative": "less"}),
        Source(stats.spearmanr, (A, P), "no rank correlation", "t", 60, None),
        *(
            [Source(stats.spearmanrho, (A, P), "no rank correlation", "t", 60, None)]
            if hasattr(stats, "spearmanrho")
            else []
        ),
        Source(stats.pointbiserialr, (Q > 0, A), "", "t", 60, None),
        Source(
            stats.ranksums,
            (A, B),
            "equal mean ranks",
            "z",
            130,
            TWO,
            {"alternative": "less"},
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
        Source(weightstats.DescrStatsW(*s.counted).ttest_mean, (), "", "t", 120, None),
        Source(weightstats.DescrStatsW(A).ztest_mean, (), "", "z", 60, None),
        Source(weightstats.CompareMeans.from_data(A, B).ttest_ind, (), "", "t", 130, None),
        Source(weightstats.CompareMeans.from_data(A, B).ztest_ind, (), "", "z", 130, None),
        Source(proportion.proportions_ztest, (s.of_80[0], 80, 0.5), "", "z", 80, None),
        Source(
            proportion.proportions_ztest, ([of_60, of_70], [60, 70]), "", "z", 130, None
        ),
        Source(
            proportion.proportions_chisquare,
            (s.of_80, 80),
            "equal proportions",
            "chi2",
            240,
            None,
        ),
        Source(
            proportion.proportions_chisquare,
            ([of_60, of_70], [60, 70], 0.5),
            "the stated proportions",
            "chi2",
            130,
            None,
        ),
        Source(
            proportion.test_proportions_2indep, (of_60, 60, of_70, 70), "", "z", 130, TWO
        ),
        Source(
            proportion.score_test_proportions_2indep,
            (of_60, 60, of_70, 70),
            "",
            "z",
            130,
            TWO,
        ),
        Source(oneway.anova_oneway, ([A, B, C],), "equal means", "F", 210, {}),
        Source(oneway.anova_oneway, (D.y, D.g, "bf"), "equal means", "F", 240, {}),
        Source(
            ct.mcnemar,
            (s.pairs, False),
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
            ct.StratifiedTable(s.strata).test_null_odds,
            (),
            "a common odds ratio of 1",
            "chi2",
            197,
            None,
        ),
        Source(
            ct.StratifiedTable(s.strata).test_equal_odds,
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
        Source(
            stats.somersd, (A, P.round(), "greater"), "no rank correlation", "z", 60, {}
        ),
        Source(stats.page_trend_test, (np.c_[A, P, Q],), "no trend", "z", 60, None),
        Source(stats.normaltest, (A,), "normality", "chi2", 60, {"n": 60}),
        Source(
            stats.skewtest, (A,), "no skew", "z", 60, {"n": 60}, {"alternative": "less"}
        ),
        Source(stats.kurtosistest, (A,), "no excess kurtosis", "z", 60, {"n": 60}),
        Source(stats.jarque_bera, (s.long,), "normality", "chi2", 2000, None),
        Source(stats.logrank, (s.censored, abs(B)), "equal hazards", "z", 110, {"n": 110}),
        Source(stats.fligner, (A, B, C), "equal variances", "chi2", 210, THREE),
        Source(
            stats.mood, (A, B), "equal spread", "z", 130, None, {"alternative": "greater"}
        ),
        Source(stats.brunnermunzel, (A, B, "less"), "equal mean ranks", "t", 130, None),
        Source(
            stats.brunnermunzel,
            (A, B, "greater", "normal"),
            "equal mean ranks",
            "z",
            130,
            None,
        ),
        Source(stattools.jarque_bera, (s.long,), "normality", "chi2", 2000, None),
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
            (s.ar2_residuals, [3, 6], False, 2),
            "no autocorrelation",
            "chi2",
            240,
            None,
        ),
        Source(
            diagnostic.acorr_breusch_godfrey,
            (OLS,),
            "no autocorrelation",
            "chi2",
            240,
            None,
        ),
        Source(
            diagnostic.linear_reset,
            (ARRAYS[0],),
            "a linear relation",
            "chi2",
            240,
            {"n": 240},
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
        Source(
            ARRAYS[0].compare_lm_test, (ARRAYS[1],), "the smaller model", "chi2", 240, None
        ),
        Source(
            grangercausalitytests,
            (D[["y", "x"]], [2]),
            "no Granger causality",
            "F",
            238,
            {},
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
        Source(
            survdiff, (D.time, D.event, D.g), "equal hazards", "chi2", D.event.sum(), None
        ),
        Source(TABLE.oddsratio_pvalue, (), "", "z", 85, None),
        Source(ct.Table2x2(s.odds_table).log_oddsratio_pvalue, (0.2,), "", "z", 85, None),
        Source(ct.Table2x2(s.risk_table).riskratio_pvalue, (1.5,), "", "z", 85, None),
        Source(TABLE.log_riskratio_pvalue, (), "", "z", 85, None),
        Source(
            rates.test_poisson, (s.events[0], 100, 0.2, "score", "larger"), "", "z", 30, {}
        ),
        Source(
            rates.test_poisson_2indep,
            (s.events[0], 100, s.events[1], 120),
            "",
            "z",
            50,
            {"n": 50},
        ),
        Source(rank_compare_2indep, (A, B), "equal mean ranks", "t", 130, {}),
        Source(
            multivariate.test_mvmean, (np.c_[A, P],), "the stated means", "F", 60, {"n": 60}
        ),
        Source(
            multivariate.test_mvmean_2indep,
            (np.c_[A, P], s.second_group),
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
        Source(tilted.t_test, ("x = 0.1",), "", "t", 240, {"n": 240}),
        Source(OLS.t_test, (np.eye(4), None, False), "", "z", 240, {"n": 240}),
        Source(OLS.f_test, (np.eye(4)[1:],), "the constraints hold", "F", 240, {"n": 240}),
        Source(
            OLS.wald_test,
            ("x",),
            "",
            "chi2",
            240,
            {"n": 240},
            {"use_f": False, "scalar": True},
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
