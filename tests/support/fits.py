"""Data and shorthands for regression models."""

import json

import numpy as np
import pandas as pd
import statsmodels.api as sm
import statsmodels.formula.api as smf

import bff_adapters as bfa
from support import ROOT, fitted, study, upstream

D = study()
# The data that R saw, and its answers (tests/data/make_models.R).
SEEN = pd.read_csv(ROOT / "tests/data/models.csv", dtype={"g": object})
SEEN = SEEN.assign(stop=np.ceil(SEEN.time * 2), failures=SEEN.trials - SEEN.successes)
R = json.loads((ROOT / "tests/data/models.json").read_text())
FAMILY, LINK = sm.families, sm.families.links
EXOG = sm.add_constant(D[["x", "z"]].to_numpy())
TINY = pd.DataFrame(
    {
        "y": [1, 3, 2, 5, 4, 7, 9, 6, 12, 8, 15, 11],
        "x": np.arange(12),
        "z": [1, 0, 2, 1, 0, 3, 1, 2, 5, 0, 1, 2],
        "g": list("aabbccaabbcc"),
        "h": list("uuuvuvuuuvvv"),
    }
)
CLUSTER = {"cov_type": "cluster", "cov_kwds": {"groups": np.arange(12) // 3}}
BINOMIAL, POISSON = sm.families.Binomial, sm.families.Poisson


def simple_effects(fit):
    """The terms that warn of their coding."""
    with upstream():
        table = bfa.terms(fit)
    return {k for k in table.labels if "only a simple effect" in " ".join(table[k].notes)}


def ols(formula, data=D, **options):
    return fitted(smf.ols(formula, data), **options)


def poisson(formula, **options):
    with upstream():
        return smf.glm(formula, D, **{"family": FAMILY.Poisson(), **options})


def tiny_ols(formula, data=TINY, **options):
    return fitted(smf.ols(formula, data), **options)
