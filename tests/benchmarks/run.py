"""Print the library's speed as ratios to upstream work done in the same run.

Run ``python tests/benchmarks/run.py``. Each time is the best of several interleaved
repeats, and ours includes construction and validation.
"""

import time
import tracemalloc
import warnings
from functools import partial

import numpy as np
import statsmodels.api as sm
from scipy import stats

import bff_adapters as bfa

RNG = np.random.default_rng(0)


def compare(title, ours, baseline, limit, repeats=5, calls=1):
    best = [np.inf, np.inf]
    for _ in range(repeats):
        for i, work in enumerate((ours, baseline)):
            start = time.perf_counter()
            for _ in range(calls):
                work()
            best[i] = min(best[i], (time.perf_counter() - start) / calls)
    times = f"{best[0] * 1e3:.3g} ms / {best[1] * 1e3:.3g} ms"
    print(f"{title:<50}{best[0] / best[1]:>7.2f}  (limit {limit}; {times})")


def t_tests(size, spread=1.5):
    n = RNG.integers(10, 1000, size)
    return RNG.normal(0, spread, size), n


def against_pvalues(title, work, limit, size=10**6, spread=1.5):
    t, n = t_tests(size, spread)
    df = n - 1
    compare(title, lambda: work(t, n), lambda: 2 * stats.t.sf(abs(t), df), limit)


def landmarks(t, n, **options):
    table = bfa.from_t(t, n=n, **options)
    return table.peak_omega, table.peak_log_bf, table.breakeven_omega


def one_test():
    values, grid = RNG.normal(0.4, 1, 50), np.linspace(0, 1, 300)
    output = stats.ttest_1samp(values, 0)

    def ours():
        result = bfa.bff(output)
        return result.peak_bf, result.breakeven_omega, result.log_bf(grid)

    title = "one test, all landmarks / ttest_1samp"
    compare(title, ours, lambda: stats.ttest_1samp(values, 0), 1, calls=300)


def many_tests():
    def at_one_omega(**options):
        return lambda t, n: bfa.from_t(t, n=n, **options).log_bf(0.2)

    against_pvalues("1e6 log BFs / p-values", at_one_omega(), 0.2)
    against_pvalues("1e6 peaks and break-evens / p-values", landmarks, 0.7)
    against_pvalues("  nearly all of them rising", landmarks, 0.7, spread=10)
    one_sided = at_one_omega(alternative="greater")
    against_pvalues("1e6 one-sided log BFs / p-values", one_sided, 4)
    against_pvalues("  a third far in the wrong tail", one_sided, 4, spread=10)
    higher = at_one_omega(prior=bfa.Moment(2.5))
    against_pvalues("5e4 log BFs with r = 2.5 / p-values", higher, 50, size=50_000)

    t, n = t_tests(10**6)
    se = 1 / np.sqrt(n)
    estimates = {"raw": t * se, "ratio": np.exp(t * se)}

    def on(scale):
        if scale in estimates:
            return bfa.from_estimate(estimates[scale], se, effect_size=scale).log_bf(1.2)
        return bfa.from_t(t, n=n, effect_size=scale).log_bf(0.2)

    for scale in ("raw", "ratio", "r", "eta2"):
        title = f"1e6 log BFs on {scale!r} / on the default scale"
        compare(title, lambda scale=scale: on(scale), lambda: on("rmses"), 1.5)


def intervals():
    t, n = t_tests(10**5)
    chi2 = RNG.noncentral_chisquare(3, 4, n.size)
    for name, table, pvalues in [
        ("t", bfa.from_t(t, n=n), lambda: 2 * stats.t.sf(abs(t), n - 1)),
        ("chi2", bfa.from_chi2(chi2, df=3, n=n), lambda: stats.chi2.sf(chi2, 3)),
        (
            "F",
            bfa.from_f(chi2 / 3, df=3, df_denom=n - 4, n=n),
            lambda: stats.f.sf(chi2 / 3, 3, n - 4),
        ),
    ]:
        title = f"1e5 confidence intervals of {name} / p-values"
        compare(title, table.confidence_interval, pvalues, 25, repeats=3)


def priors():
    def under(prior, **options):
        return lambda t, n: bfa.from_t(t, n=n, prior=prior, **options).log_bf(0.2)

    against_pvalues("1e5 Cauchy log BFs / p-values", under(bfa.Cauchy()), 8, size=10**5)
    normal = bfa.Normal()
    against_pvalues("1e6 normal-prior log BFs / p-values", under(normal), 0.2)
    against_pvalues("  one-sided", under(normal, alternative="greater"), 4)
    against_pvalues("  peaks and break-evens", partial(landmarks, prior=normal), 0.7)
    title = "2,000 inverse-moment log BFs / p-values"
    against_pvalues(title, under(bfa.InverseMoment()), 300, size=2000)

    t, n = t_tests(10**5)
    studies, df = bfa.from_t(0.2 * np.sqrt(n[:1000]) + t[:1000] / 2, n=n[:1000]), n - 1
    compare(
        "common effect of 1,000 t, its peak / 1e5 p-values",
        lambda: bfa.combine(studies, effect="common").peak_bf,
        lambda: 2 * stats.t.sf(abs(t), df),
        15,
    )


def models():
    x = sm.add_constant(RNG.normal(size=(2000, 199)))
    fit = sm.OLS(RNG.normal(size=2000), x).fit()
    title = "augment_summary, 200 coefficients / summary()"
    compare(title, lambda: bfa.augment_summary(fit), fit.summary, 2, 10, 10)

    x = sm.add_constant(RNG.normal(size=(10**6, 5)))
    y = RNG.normal(size=10**6)
    designs = {
        "nested check, 1e6 rows / the two fits": x[:, :3].copy(),
        "  when no column is shared": x[:, :3] @ RNG.normal(size=(3, 3)),
    }
    for title, inner in designs.items():

        def fits(inner=inner):
            return sm.OLS(y, x).fit(), sm.OLS(y, inner).fit()

        pair = fits()
        compare(title, lambda pair=pair: bfa.bff(*pair), fits, 1, repeats=3)


def checks():
    x = sm.add_constant(RNG.normal(size=(200_000, 19)))
    predictor = x @ np.linspace(0, 0.2, 20)
    events = (RNG.logistic(size=len(x)) < predictor).astype(float)
    counts, y = RNG.poisson(np.exp(predictor)), RNG.normal(predictor)
    fits = {
        "OLS": lambda: sm.OLS(y, x).fit(),
        "GLM": lambda: sm.GLM(events, x, sm.families.Binomial()).fit(),
        "Logit": lambda: sm.Logit(events, x).fit(disp=0),
        "Poisson": lambda: sm.Poisson(counts, x).fit(disp=0),
    }
    for name, make in fits.items():
        fit, title = make(), f"coefficients, 200,000 x 20 {name} / the fit"
        compare(title, lambda fit=fit: bfa.coefficients(fit), make, 0.5, repeats=3)


def random_effects():
    values, se = RNG.normal(0.4, 1, 50), RNG.uniform(0.05, 0.4, 10_000)
    estimates = RNG.normal(0.3, np.hypot(0.2, se))

    def pooled(size):
        studies = bfa.from_estimate(estimates[:size], se[:size])
        result = bfa.combine(studies, effect="random", heterogeneity=0.5)
        return result.peak_bf, result.breakeven_omega, result.curve()

    title = "random effects, 13 studies / ttest_1samp"
    compare(title, lambda: pooled(13), lambda: stats.ttest_1samp(values, 0), 100, calls=10)
    title = "random effects, 10,000 studies / 1,000"
    compare(title, lambda: pooled(10_000), lambda: pooled(1000), "~10", 3)
    peaks = []
    for size in (10_000, 1000):
        tracemalloc.start()
        pooled(size)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    print(f"{'  their peak memory':<50}{peaks[0] / peaks[1]:>7.2f}  (limit ~10)")


def planning():
    values = RNG.normal(0.4, 1, 50)
    compare(
        "one sample size / ttest_1samp",
        lambda: bfa.plan("two-sample t", omega=0.5).sample_size(),
        lambda: stats.ttest_1samp(values, 0),
        25,
        calls=30,
    )
    study = bfa.plan("two-sample t", omega=0.5, threshold=20, looks=8)
    for title, work, limit in [
        ("eight t looks at one n / ttest_1samp", lambda: study.probabilities(240), 150),
        ("  their sample size", study.sample_size, 3000),
    ]:
        compare(title, work, lambda: stats.ttest_1samp(values, 0), limit, calls=5)


def growth():
    def everything(t, n):
        table = bfa.from_t(t, n=n)
        return table.log_bf(0.2), table.peak_omega, table.peak_log_bf, table.breakeven_omega

    large, small = t_tests(10**7), t_tests(10**6)
    title = "1e7 tests / 1e6 tests"
    compare(title, lambda: everything(*large), lambda: everything(*small), "~10", 3)
    for title, work in {
        "peak memory, 1e7 log BFs / inputs and outputs": lambda t, n: [
            bfa.from_t(t, n=n).log_bf(0.2)
        ],
        "  with peaks and break-evens": everything,
    }.items():
        tracemalloc.start()
        outputs = work(*large)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        data = sum(array.nbytes for array in (*large, *outputs))
        print(f"{title:<50}{peak / data:>7.2f}  (limit 3)")

    def combined(studies):
        result = bfa.combine(studies)
        return result.peak_bf, result.breakeven_omega

    t, n = t_tests(10_000)
    studies = list(bfa.from_t(np.abs(t), n=n))
    title = "combine 10,000 studies / 1,000"
    compare(title, lambda: combined(studies), lambda: combined(studies[:1000]), "~10", 3)

    def shared(size):
        result = bfa.combine(equal[:size], effect="common")
        return result.peak_bf, result.breakeven_omega, result.curve()

    equal = bfa.from_t(0.2 * np.sqrt(n) + t / 2, n=n)
    title = "common effect, 1,000 t studies / 100"
    compare(title, lambda: shared(1000), lambda: shared(100), "~10", 3)


if __name__ == "__main__":
    warnings.simplefilter("error", bfa.BFFWarning)
    one_test()
    many_tests()
    intervals()
    priors()
    models()
    checks()
    random_effects()
    planning()
    growth()
