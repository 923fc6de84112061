"""Helpers that test modules of every layer share."""

import contextlib
import io
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.api  # noqa: F401  (it adds warning filters when first imported)
from pytest import approx

import bff_adapters as bfa

ROOT = Path(__file__).parents[2]
GRID = np.array([0.05, 0.2, 0.5, 1.0])


@contextlib.contextmanager
def upstream():
    """Run scipy or statsmodels without their warnings and progress reports."""
    with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
        warnings.simplefilter("ignore")
        # Old statsmodels turns warnings back on while it looks for starting values.
        with np.errstate(over="ignore"):
            yield


def nominal(result):
    """How many of its notes call its effect nominal."""
    return sum("nominal" in note or "Yates" in note for note in result.notes)


def fitted(model, **options):
    with upstream():
        return model.fit(**options)


@contextlib.contextmanager
def caveats():
    """Collect the text of each BFFWarning; any other warning is still an error."""
    texts = []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", bfa.BFFWarning)
        yield texts
    texts += [str(warning.message) for warning in caught]


def has(texts, phrase):
    return any(phrase in text for text in texts)


def same_curve(a, b, tolerance=1e-8):
    np.testing.assert_allclose(a.log_bf(GRID), b.log_bf(GRID), tolerance, tolerance)


def study(size=240, seed=1):
    """Simulated data with a response for every kind of model."""
    rng = np.random.default_rng(seed)
    data = pd.DataFrame({"x": rng.normal(size=size), "z": rng.normal(size=size)})
    data["g"] = np.resize(["a", "b", "c"], size).astype(object)
    data["cluster"] = np.arange(size) // 8
    data["w"] = rng.integers(1, 4, size)
    signal = 0.4 * data.x + 0.3 * (data.g == "b")
    data["y"] = signal + rng.normal(size=size) + rng.normal(0, 0.7, size)[data.cluster]
    data["event"] = (rng.logistic(size=size) < signal).astype(int)
    data["count"] = rng.negative_binomial(3, 3 / (3 + np.exp(1 + signal)))
    data["inflated"] = data["count"] * (rng.random(size) < 0.7)
    data["grade"] = np.digitize(signal + rng.logistic(size=size), [-0.6, 0.8])
    data["time"] = rng.exponential(np.exp(-signal))
    return data


def noise(size, seed):
    """The columns of `study` and more predictors, all independent of one another."""
    rng = np.random.default_rng(seed)
    rows = np.arange(size)
    return pd.DataFrame(
        {
            **{name: rng.normal(size=size) for name in ("y", "x", "z", "u", "v")},
            "g": np.resize(["a", "b", "c"], size).astype(object),
            "cluster": rows // 8,
            "w": rng.integers(1, 4, size),
            "event": rng.integers(0, 2, size),
            "count": rng.poisson(1.5, size),
            "grade": rng.integers(0, 3, size),
            "time": rng.exponential(size=size),
        }
    )


def near(value):
    """Equal to a value printed to three or four significant digits."""
    return approx(value, rel=2e-3)


def refused(message):
    return pytest.raises(bfa.BFFError, match=message)
