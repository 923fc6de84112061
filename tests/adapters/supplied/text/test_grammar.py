"""The many ways in which papers and programs print one statistic."""

import contextlib
import random

import numpy as np
import pytest
from pytest import approx
from support import caveats, has

import bff_adapters as bfa

READ = {
    ("t", -0.52, 24, None): [
        "t(24) = -0.52",
        "T ( 24 )=−.52",
        "t(24) = – 0,52, p = 0,61",
        "(t[24] = -.52, n.s.).",
        "*t*(24) = -.52, *p* > .05, Cohen's *d* = -0.10, 95% CI [-0.50, 0.29]",
        "𝑡(24)\u00a0=\u2009-5.2e-1",
        "t = -0.52, df = 24, p-value = 0.6078",
        "$t_{24} = -0.52$",
        "t₂₄ = -0.52, g = -.1 [-0.5, 0.3]",
    ],
    ("t", 2.345, 17.5, None): ["Welch's t(17.5) = 2.345", "t(17,5) = 2,345"],
    ("t", 2.5, 1234, None): ["t(1,234) = 2.5**", "t(1 234) = 2,5"],
    ("F", 4.05, 2, 82): [
        "F(2, 82) = 4.05",
        "f(2,82)=4,05",
        "F1(2, 82) = 4.05, MSE = 1,203.5, p < .05, ηp² = .09",
        "F₂(2; 82) = 4.05; p = 2.1 × 10⁻²; partial η² = .09",
        "F₂,₈₂ = 4.05",
        "F2,82 = 4.05",
        "F_{2,82} = 4.05, R² = .09, f² = .1",
    ],
    ("F", 1234.5, 1, 1234): ["F(1, 1,234) = 1,234.5", "F(1,1,234) = 1234.5"],
    ("F", 4.05, 1.5, 30.2): ["F(1.5,30.2) = 4.05", "F(1,5; 30,2) = 4,05"],
    ("chi2", 12.65, 6, None): [
        "χ²(6, N = 5,000) = 12.65",
        "Χ2(6,n=5000)=12.65, p = .049, Cramér's V = .04",
        "χ²₆ = 12.65",
        "chi-square (6) = 12.65, N = 5 000",
        "X-squared = 12.65, df = 6, p-value = 0.04894",
        "\\chi^2(df = 6) = 12.65",
        "χ²(6, N = 5.000) = 12,65",
    ],
    ("z", 2.0, None, None): ["z = 2", "Z=+2.00, p = .046, r = .03"],
    ("t", 3.0, 16, None): ["r(16) = .60", "rs(16) = 0,600, p < .01"],
}
SPELLINGS = {
    ("chi2", 7.1, 2, None): """
        Q(2) = 7.1, p = .029, I² = 72%, τ² = 0.04
        Cochran's Q(2) = 7.1
        Cochran’s Q = 7.1, df = 2
        Qw(2) = 7.1
        Q_between(2) = 7.1
        QM(df = 2) = 7.1, p-val = 0.0287
        Ljung–Box Q(2) = 7.1
        G²(2) = 7.1
        G2(2) = 7.1
        G = 7.1, d.f. = 2, P = 0.029
        ΔG²(2) = 7.1
        Δχ²(2) = 7.1, ΔCFI = .002
        ∆χ2 (2) = 7.1
        deltaX^2(2) = 7.1
        $\\Delta\\chi^2(2) = 7.1$
        $\\chi_{2}^{2} = 7.1$
        Δχ² = 7.1, Δdf = 2
        χ²diff(2) = 7.1
        χ²_{diff}(2) = 7.1
        S-B χ²(2) = 7.1, χ²/df = 3.55, RMSEA = .02, 90% CI [.00, .04]
        Wald(2) = 7.1
        Wald = 7.1, df = 2, p = .029, Exp(B) = 1.65
        Wald chi2(2) = 7.1
        B = 0.5, SE = 0.2, Wald χ²(2) = 7.1
        LRT(2) = 7.1
        likelihood ratio χ²(2) = 7.1
        Likelihood-ratio test: χ² = 7.1, 2 df
        H(2) = 7.1, p = .029, ε² = .07
        H₂ = 7.1
        Kruskal–Wallis H = 7.1, df = 2
        Kruskal-Wallis chi-squared = 7.1, df = 2, p-value = 0.02872
        Chisq = 7.1 on 2 degrees of freedom, p= 0.03
        χ22 = 7.1
        χ2 2 = 7.1
        χ²(2 df) = 7.1
        χ² = 7.1 (df = 2), φ = .04
        χ<sup>2</sup>(2) = 7.1
        χ2 = 7,1; df = 2; p = 0,029
    """,
    ("t", 2.58, 96, None): """
        b = 0.31, SE = 0.12, t(96) = 2.58, p = .011
        β = .25, 95% CI [.06, .44], t(96) = 2.58
        B = 0.31 (0.12), t(96) = 2.58
        b = 0.31 (SE = 0.12), t = 2.58, df = 96
        estimate = 0.31 ± 0.12, t96 = 2.58, P = 0.011
        (M = 520 ms, SD = 31), t(96) = 2.58
        Mdiff = 1.2, 95% CI 0.3 to 2.1; t(96) = 2.58
        95% CI [0.07, 0.55], t(96) = 2.58
        r = .25, t(96) = 2.58
        df = 96, t = 2.58
        t 96 = 2.58
        t-value = 2.58, df = 96, 95% CI [0.1, 0.5]
        t = 2.58 with 96 d.f.
        t = 2.58, df 96, two-tailed
        paired-samples t(96) = 2.58
        <i>t</i>(96) = 2.58, <i>p</i> < .05
        \\textit{t}(96) = 2.58
        t(96) = 2.58, Cohen's d_z = 0.26, BF₁₀ = 1.2 × 10⁵
        t(96) = 2.58, d = 0.52 (95% CI: 0.11–0.93)
        t(96) = 2.58, Hedges’ g = 0.5, CI95% [0.1, 0.9]
        t(96) = 2.58, |d| = 0.5, 1 − β = .72
        t(96) = 2.58, Cohen's d: 0.5, p_adj = .3
        t(96) = 2.58, Fisher's z = 0.26, q = .04
    """,
    ("F", 4.2, 2, 97): """
        F = 4.2, df = 2, 97, p = .018
        F = 4.2; d.f. = 2, 97; P = 0.018
        F = 4.2, df = (2, 97)
        F = 4.2, df = 2/97
        F = 4.2, df1 = 2, df2 = 97
        F = 4.2, df2 = 97, df1 = 2
        F = 4.2, num df = 2, denom df = 97, p-value = 0.018
        F-statistic: 4.2 on 2 and 97 DF,  p-value: 0.0178
        F 2, 97 = 4.2
        R² = .08, F(2, 97) = 4.2
        R = .28, R2 = .08, F(2, 97) = 4.2
        ΔR² = .08, ΔF(2, 97) = 4.2
        F change(2, 97) = 4.2
        F_change = 4.2, df = 2, 97
        F(2, 97) = 4.2, Cohen's f = 0.29
        F(2, 97) = 4.2, f = 0.29
        F(2, 97) = 4.2, η²(p) = .08, 90% CI [.01, .16], ω̂² = .06
        Wilks' Λ = .92, F(2, 97) = 4.2
    """,
    ("z", -2.1, None, None): """
        OR = 0.74, 95% CI [0.56, 0.98], z = −2.1, p = .036
        HR 0.74 (95% CI 0.56-0.98), z = -2.1
        U = 310, Z = -2.1, r = .03
        Sobel z = -2.1, OR = 0.74 (0.56, 0.98)
        Wald z = -2.1
        z-score = -2.1
    """,
    ("t", 2.4, 17.4, None): "t17.4 = 2.4",
    ("t", 3.0, 16, None): "r = .6, df = 16, Q = .03",
    ("chi2", 20.5, 12, None): "χ212 = 20.5",
}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (line.strip(), k)
        for k, text in SPELLINGS.items()
        for line in text.strip().split("\n")
    ]
    + [(text, k) for k, texts in READ.items() for text in texts],
)
def test_reads(text, expected):
    with caveats() as texts:
        result = bfa.from_report(text, n=5000)
    assert (result.family, result.statistic, result.df, result.df_denom) == approx(expected)
    assert not has(texts, "contradicts")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("q(20) = 3.5", "does not start"),
        ("g(24) = 0.4", "does not start"),
        ("Q(3, 20) = 3.5", "ambiguous"),
        ("Q1 = 3.5", "does not start"),
        ("H2 = .4", "does not start"),
        ("T²(3) = 9", "does not start"),
        ("Fisher's z = 0.31", "does not start"),
        ("Dunnett's t(20) = 2.5", "does not start"),
        ("r = .30, z = 0.31", "Fisher"),
        ("d = 0.5, r = .24", "no test; use from_d"),
        ("r12 = .3", "does not start"),
        ("r₁₂ = .3", "ambiguous"),
        ("t2 = 2.4", "ambiguous"),
        ("t0.05 = 1.96", "does not start"),
        ("F297 = 4.2", "does not start"),
        ("Wald = 5.2, p = .02", "df are missing"),
        ("F_change = 9.5", "df are missing"),
        ("F = 4.2, df = 2, 95% CI [1, 2]", "df are missing"),
        ("F = 4.2, df2 = 97", "df is missing"),
        ("t = 2.1, df = 1, 24", "too many"),
        ("χ² = 20, Δdf = 2", "df are missing"),
        ("χ² = 20, Δχ² = 3, df = 2", "two statistics"),
        ("Δχ² = 7, df = 20, Δdf = 2", "twice"),
        ("χ² = 5, df = 2, 90", "ambiguous"),
        ("M = 3, n = 20, t(38) = 2.4", "one group"),
        ("U = 30, df = 48; G = .4", "more than one"),
        ("Q(5) = 12, z = 2", "more than one"),
        ("z = 2, Q(5) = 12", "more than one"),
        ("r = .3, p = .01, t(20) = 2", "more than one"),
        ("F(1, 20) = 4, Welch F = 3", "more than one"),
        ("b = 0.3, t(20) = 2, b = 0.1, t(20) = 1", "more than one"),
    ],
)
def test_lookalikes_are_refused(text, message):
    with pytest.raises(bfa.BFFError, match=message):
        bfa.from_report(text, n=500)


@pytest.mark.parametrize("ns", ["ns", "n.s.", "NS", "p = ns", "(ns)", "not significant"])
@pytest.mark.parametrize(("t", "wrong"), [("2.4", True), ("2.0", False), ("1.2", False)])
def test_ns_means_p_above_five_percent(ns, t, wrong):
    # The critical value is 1.984, and 2.0 may be a rounded 1.96.
    with caveats() as texts:
        bfa.from_report(f"t(99) = {t}, {ns}", n=100)
    assert has(texts, "contradicts") == wrong


@pytest.mark.slow
def test_fuzz_with_damaged_text_raises_nothing_else():
    rng = random.Random(12)
    seeds = [text for texts in READ.values() for text in texts]
    junk = [*"0123456789.,;()[]{}=<-+e^_ '\n\0²₁½٣%*$\\np", "e999", "N=", "df=", "inf"]
    for _ in range(6000):
        letters = list(rng.choice(seeds))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(letters))
            letters[at : at + rng.randint(0, 1)] = rng.choices(junk, k=rng.randint(0, 2))
        with caveats(), contextlib.suppress(bfa.BFFError):
            assert np.isfinite(bfa.from_report("".join(letters), n=5000).log_bf(0.2))
