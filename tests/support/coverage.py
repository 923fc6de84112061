"""Rule 11: how often each kind of interval holds a true effect. See docs/calibration.md.

A row is a function of a generator and a number of samples. It gives the true effect, and
a table or a list of results with one entry a sample.
"""

import warnings
from functools import partial

import numpy as np
import statsmodels.api as sm
from scipy import stats
from statsmodels.stats import proportion, rates

import bff_adapters as bfa

LEAST, MOST = 0.93, 0.98
GROUPS = {"small": (15, 15), "small, unequal": (8, 40), "large, unequal": (150, 2850)}
ARMS = {"equal": (100, 100), "small, unequal": (60, 540), "large, unequal": (500, 9500)}


def means(sizes, scale, rng, count):
    x, y = rng.normal(1.2, 2, (sizes[0], count)), rng.normal(0, 2, (sizes[1], count))
    truth = 1.2 if scale == "raw" else 0.6
    return truth, bfa.run_test(stats.ttest_ind, x, y, effect_size=scale)


def anova(sizes, scale, rng, count):
    centres, sizes = np.array([0, 0.9, 1.8]), np.array([sizes[0], *sizes])
    groups = [rng.normal(c, 1, (n, count)) for c, n in zip(centres, sizes, strict=True)]
    f2 = np.cov(centres, fweights=sizes, ddof=0)
    truth = np.sqrt(f2) if scale == "cohen" else f2 / (1 + f2)
    return truth, bfa.run_test(stats.f_oneway, *groups, effect_size=scale)


def counts(n, rng, count):
    chances = np.array([0.37, 0.25, 0.25, 0.13])
    cells = rng.multinomial(n, chances, count).T
    truth = np.sqrt(np.sum((chances - 0.25) ** 2 / 0.25))
    return truth, bfa.run_test(stats.chisquare, cells, effect_size="cohen")


def sample_r(n, rng, count):
    x = rng.normal(size=(count, n))
    y = 0.8 * x + 0.6 * rng.normal(size=x.shape)
    return np.mean(stats.zscore(x, axis=1) * stats.zscore(y, axis=1), axis=1)


def correlation(n, scale, rng, count):
    truth = {"r": 0.8, "eta2": 0.64, "cohen": 0.8 / 0.6}[scale]
    return truth, bfa.from_r(sample_r(n, rng, count), n=n, effect_size=scale)


def logistic(sizes, rng, count):
    group = np.repeat([1.0, 0.0], sizes)
    events = rng.random((count, group.size)) < np.where(group, 0.5, 0.25)
    fits = (sm.Logit(y, sm.add_constant(group)).fit(disp=0) for y in events)
    return 3.0, [bfa.coefficients(fit, effect_size="ratio")["x1"] for fit in fits]


def one_proportion(n, variance, rng, count):
    test = partial(bfa.run_test, proportion.proportions_ztest, effect_size="raw")
    events = rng.binomial(n, 0.1, count)
    return 0.1, [test(k, n, 0.3, prop_var=variance) for k in events if k]


def two_proportions(sizes, method, scale, rng, count):
    first, second = rng.binomial(sizes, [0.15, 0.05], (count, 2)).T
    pooled = np.average([0.15, 0.05], weights=sizes)
    truth = 0.1 if scale == "raw" else 0.1 / np.sqrt(pooled * (1 - pooled))
    test, options = (
        proportion.test_proportions_2indep,
        {"method": method, "effect_size": scale},
    )
    return truth, bfa.run_test(test, first, sizes[0], second, sizes[1], **options)


def one_rate(exposure, method, rng, count):
    events = rng.poisson(0.12 * exposure, count)
    options = {"method": method, "effect_size": "raw"}
    return 0.12, bfa.run_test(rates.test_poisson, events, exposure, 0.6, **options)


def two_rates(sizes, method, scale, rng, count):
    first, second = rng.poisson(np.multiply(sizes, [0.3, 0.1]), (count, 2)).T
    share, even = 3 * sizes[0] / (3 * sizes[0] + sizes[1]), sizes[0] / sum(sizes)
    truth = {"raw": 0.2, "ratio": 3, "cohen": (share - even) / np.sqrt(even * (1 - even))}
    options = {"method": method, "compare": "diff" if scale == "raw" else "ratio"}
    test = partial(bfa.run_test, rates.test_poisson_2indep, effect_size=scale, **options)
    return truth[scale], test(first, sizes[0], second, sizes[1])


def pooled(row, effect, rng, count):
    """Ten of another row's samples at a time."""
    truth, table = row(rng, 10 * count)
    spread = {"effect": effect, "heterogeneity": 0.3 if effect == "random" else None}
    return truth, [bfa.combine(table[i::count], **spread) for i in range(count)]


def varying(se, rng, count):
    return 0.3, bfa.from_estimate(rng.normal(0.3, np.hypot(0.2, se), count), se)


def rows():
    for name, sizes in GROUPS.items():
        for scale in ("raw", "cohen"):
            yield f"two means, {name}, {scale}", partial(means, sizes, scale)
        for scale in ("cohen", "eta2"):
            yield f"ANOVA, {name}, {scale}", partial(anova, sizes, scale)
    for n in (20, 1000):
        yield f"counts, {8 * n}", partial(counts, 8 * n)
        for scale in ("r", "eta2", "cohen"):
            yield f"correlation, {n}, {scale}", partial(correlation, n, scale)
    for n in (80, 2000):
        for method, variance in (("score", 0.3), ("wald", False)):
            yield f"one proportion, {n}, {method}", partial(one_proportion, n, variance)
            yield f"one rate, {n}, {method}", partial(one_rate, n, method)
    for name, sizes in ARMS.items():
        yield f"logistic slope, {name}", partial(logistic, sizes)
        for case in ("score raw", "score cohen", "agresti-caffo raw", "wald raw"):
            yield (
                f"two proportions, {name}, {case}",
                partial(two_proportions, sizes, *case.split()),
            )
        for case in ("score raw", "score cohen", "score-log ratio", "wald raw"):
            yield f"two rates, {name}, {case}", partial(two_rates, sizes, *case.split())
    studies = {
        "t of 2 + 3, raw": partial(means, (2, 3), "raw"),
        "t of 40 + 80, cohen": partial(means, (40, 80), "cohen"),
        "correlations": partial(correlation, 200, "r"),
        "score tests, raw": partial(two_proportions, (60, 540), "score", "raw"),
        "score tests, cohen": partial(two_proportions, (500, 9500), "score", "cohen"),
    }
    for name, row in studies.items():
        yield f"common effect, {name}", partial(pooled, row, "common")
    yield "random effects", partial(pooled, partial(varying, 0.15), "random")
    scores = partial(two_proportions, (500, 9500), "score", "raw")
    yield "random effects, score tests", partial(pooled, scores, "random")


ROWS = dict(rows())


def coverage(row, count):
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        truth, results = row(np.random.default_rng(0), count)
    if isinstance(results, list):
        low, high = np.transpose([result.confidence_interval() for result in results])
    else:
        low, high = results.confidence_interval()
    return np.mean(((low <= truth) & (truth <= high))[~np.isnan(low)])


def is_in_range(share, count):
    """Allowing for two standard errors of the simulation."""
    low, high = (2 * np.sqrt(bound * (1 - bound) / count) for bound in (LEAST, MOST))
    return LEAST - low <= share <= MOST + high
