"""The contract's rows on healthy data with no effect: what the calibration runs."""

import importlib
import re
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
import pandas as pd
import statsmodels.api as sm

import bff_adapters as bfa
from support import libraries, noise
from support.models import MODELS, fit_model, fit_options, healthy
from support.sources import TABLES, no_effect, repeated_measures, sources

SLOPES = " ~ x + z + u + v + g"
# It takes more rows to tell two kinds of zero apart.
SIZES = {name: 600 for name in MODELS if name.startswith("ZeroInflated")}
SIZES["ZeroInflatedPoisson"] = 2000
CLUSTERED = {"cov_type": "cluster", "cov_kwds": {"groups": np.arange(480) // 8}}
HC0 = {"cov_type": "HC0"}
COVARIANCES = {
    "OLS": [
        *({"cov_type": f"HC{kind}"} for kind in range(4)),
        {"cov_type": "HAC", "cov_kwds": {"maxlags": 3}},
        CLUSTERED,
    ],
    **{name: [HC0, CLUSTERED] for name in ("GLM", "Logit", "Poisson")},
    "GEE": [{"cov_type": "naive"}, {"cov_type": "bias_reduced"}],
    "SARIMAX": [{"cov_type": "robust"}],
}


class Row(NamedTuple):
    """`draw(seed)` does upstream's part, and `read` gives its tests by kind."""

    library: str
    source: str
    detail: str
    draw: Callable
    read: Callable

    @property
    def name(self):
        return f"{self.library} {self.source} {self.detail}".strip()


def each(result):
    return list(result) if isinstance(result, bfa.BFFTable) else [result]


def read_call(call):
    test, args, options = call
    return {"test": each(bfa.run_test(test, *args, **options))}


def read_output(output):
    return {"test": each(bfa.bff(output))}


def read_fit(fit):
    table = bfa.coefficients(fit)
    slopes = [table[k] for k in table.labels if not re.search("const|[iI]ntercept", k)]
    return {"slopes": slopes, "overall": [bfa.bff(fit)]}


def words(*options):
    pairs = (pair for given in options for pair in given.items())
    return " ".join(f"{k}={v}" for k, v in pairs if isinstance(v, str | int))


# The rows of one seed share their fits.
@lru_cache(maxsize=200)
def null_sources(seed):
    return sources(no_effect(seed))


def own_tests():
    def call(place, seed):
        source = null_sources(seed)[place]
        return source.test, source.args, source.options

    def table(kind, seed):
        return kind(np.random.default_rng(seed).poisson(21, (2, 2)))

    def within(seed):
        return repeated_measures(noise(240, seed))

    for place, (test, *_, options) in enumerate(null_sources(0)):
        library, detail = test.__module__.partition(".")[0], f"#{place} {words(options)}"
        yield Row(library, test.__name__, detail, partial(call, place), read_call)
    for kind in TABLES:
        yield Row("statsmodels", kind.__name__, "", partial(table, kind), read_output)
    yield Row("statsmodels", "AnovaRM", "", within, read_output)


def own_models():
    def fit(name, options, seed):
        data = healthy(name, seed, 480 if options == CLUSTERED else SIZES.get(name, 240))
        return fit_model(name, SLOPES, data, **options)

    def both_parts(name, seed):
        data = healthy(name, seed, SIZES[name])
        exog = sm.add_constant(data[["x", "z"]])
        model = getattr(sm, name)(data.inflated, exog, exog_infl=exog)
        return model.fit(**fit_options(name))

    for name in MODELS:
        for options in ({}, *COVARIANCES.get(name, ())):
            draw = partial(fit, name, options)
            yield Row("statsmodels", name, words(options), draw, read_fit)
        if name.startswith("ZeroInflated"):
            yield Row("statsmodels", name, "exog_infl", partial(both_parts, name), read_fit)


def lifelines():
    def fit(kind, seed):
        data, rng = noise(480, seed), np.random.default_rng([seed, 3])
        law = {"LogNormalAFTFitter": rng.normal, "LogLogisticAFTFitter": rng.logistic}
        lives = np.exp(law[kind](size=480)) if kind in law else data.time
        ends = rng.exponential(3, 480)
        data = data.assign(time=np.minimum(lives, ends), event=lives < ends)
        fitter = getattr(importlib.import_module("lifelines"), kind)()
        return fitter.fit(data, "time", "event", formula=SLOPES.lstrip(" ~"))

    def call(name, seed):
        data = noise(240, seed)
        args = data.time, data.g, data.event
        if name == "logrank_test":
            args = data.time[:100], data.time[100:], data.event[:100], data.event[100:]
        return getattr(importlib.import_module("lifelines.statistics"), name), args, {}

    for kind in libraries.SURVIVAL:
        yield Row("lifelines", kind, "", partial(fit, kind), read_fit)
    for name in ("logrank_test", "multivariate_logrank_test", "pairwise_logrank_test"):
        yield Row("lifelines", name, "", partial(call, name), read_call)


def linearmodels():
    def fit(kind, formula, options, seed):
        data = libraries.in_units(noise(480, seed)).set_index(["unit", "period"])
        if kind == "FirstDifferenceOLS":
            data["y"] = data.y.groupby("unit").cumsum()
        if kind == "RandomEffects":
            data["y"] += np.repeat(data.u.to_numpy()[:120], 4)
        model = getattr(importlib.import_module("linearmodels"), kind)
        return model.from_formula(formula, data).fit(**options)

    def absorbing(seed):
        data = noise(480, seed)
        model = importlib.import_module("linearmodels.iv").AbsorbingLS(
            data.y, data[["x", "z"]], absorb=data[["cluster"]].astype("category")
        )
        return model.fit(cov_type="unadjusted", debiased=True)

    clustered = {"cov_type": "clustered", "cluster_entity": True}
    for kind, formula, _ in libraries.PANELS:
        for options in libraries.PANEL_OPTIONS + [clustered] * (kind == "PanelOLS"):
            draw = partial(fit, kind, formula, options)
            yield Row("linearmodels", kind, words(options), draw, read_fit)
    yield Row("linearmodels", "AbsorbingLS", "", absorbing, read_fit)


def pyfixest():
    def fit(function, formula, options, seed):
        data = libraries.in_units(noise(480, seed))
        if "weights" in options:
            data["y"] /= np.sqrt(data.w)
        estimate = getattr(importlib.import_module("pyfixest"), function)
        return estimate(formula, data, **options)

    for function, formula, options in libraries.FIXEST:
        kind = "iv" if formula.count("~") == 2 else options.get("family", function[2:])
        for vcov in libraries.FIXEST_VCOV:
            draw = partial(fit, function, formula, {**options, "vcov": vcov})
            detail = f"{formula} {vcov if isinstance(vcov, str) else next(iter(vcov))}"
            yield Row("pyfixest", f"Fe{kind}", detail, draw, read_fit)


def pingouin():
    @lru_cache(maxsize=200)
    def rows(seed):
        data, subject = noise(240, seed), np.arange(180) // 3
        mixed = {
            "Scores": data.y[:180] + data.u.to_numpy()[subject],
            "Time": data.g[:180],
            "Subject": subject,
            "Group": np.where(subject < 30, "control", "treated"),
        }
        groups = {"Pain threshold": data.y[:60], "Hair color": data.g[:60]}
        partial_data = data[:30].rename(columns={"z": "cv1", "u": "cv2", "v": "cv3"})
        return libraries.pingouin_rows(
            data, pd.DataFrame(mixed), pd.DataFrame(groups), partial_data, shift=0.1
        )

    def call(place, seed):
        name, args, options, _ = rows(seed)[place]
        return getattr(importlib.import_module("pingouin"), name), args, options

    for place, (name, _, options, _) in enumerate(rows(0)):
        detail = f"#{place} {options.get('method', '')}"
        yield Row("pingouin", name, detail, partial(call, place), read_call)


OWN = [*own_tests(), *own_models()]
ECOSYSTEM = [*lifelines(), *linearmodels(), *pyfixest(), *pingouin()]
