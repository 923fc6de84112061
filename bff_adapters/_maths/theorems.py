"""Theorems 1 to 4 of Johnson, Pramanik and Shudde (2023): as printed, then as computed."""

import numpy as np

from .._columns import Column, anywhere, choose, compact
from .statistic import Statistic


def theorem_1(z: float, tau2: float) -> float:
    """BF10 of a z test."""
    return (
        (tau2 + 1) ** (-3 / 2)
        * (1 + tau2 * z**2 / (tau2 + 1))
        * np.exp(tau2 * z**2 / (2 * (tau2 + 1)))
    )


def theorem_2(t: float, nu: float, tau2: float) -> float:
    """BF10 of a t test on nu df."""
    r = 1 + t**2 / nu
    s = 1 + t**2 / (nu * (1 + tau2))
    q = tau2 * (nu + 1) / (nu * (1 + tau2))
    return (tau2 + 1) ** (-3 / 2) * (r / s) ** ((nu + 1) / 2) * (1 + q * t**2 / s)


def theorem_3(h: float, k: float, tau2: float) -> float:
    """BF10 of a chi2 test on k df."""
    return (
        (tau2 + 1) ** (-k / 2 - 1)
        * (1 + tau2 / (k * (tau2 + 1)) * h)
        * np.exp(tau2 * h / (2 * (tau2 + 1)))
    )


def theorem_4(f: float, k: float, m: float, tau2: float) -> float:
    """BF10 of an F test on k and m df."""
    v = m * (tau2 + 1)
    return (
        (tau2 + 1) ** (-k / 2 - 1)
        * ((1 + k * f / m) / (1 + k * f / v)) ** ((k + m) / 2)
        * (1 + (k + m) * tau2 * f / (v * (1 + k * f / v)))
    )


def log_bf(stat: Statistic, tau2: Column) -> Column:
    """The log of all four, which the library uses. A test holds it to those above.

    They overflow for a large statistic, and lose digits for a small τ². This is Theorem 4
    without the subtractions that do so. The others are its cases: k = 1, or a huge m.
    """
    h, k, m, _ = stat
    ratio = h / m
    spread = 1 + tau2
    shrunk = tau2 / (1 + ratio)
    gained = shrunk * h / (spread * k)
    value = np.log1p(tau2 * ratio / (spread + ratio)) * (0.5 * m)
    single = compact(k == 1) if isinstance(k, np.ndarray) else k == 1
    merged = apart = value
    if anywhere(k != 1):
        apart = log1p(gained) - log1p(shrunk) * (0.5 * k + 1)
    if anywhere(single):
        # For z and t those two logs are one, of (1 + gained) / (1 + shrunk)^1.5.
        root = np.sqrt(1 + shrunk)
        merged = _log_ratio(gained, shrunk * (root + 1 / (1 + root)))
    return value + choose(single, merged, apart)


def _log_ratio(x: Column, y: Column) -> Column:
    """log((1 + x) / (1 + y)), with the digits that rounding takes from a ratio near 1."""
    base = 1 + y
    ratio = (1 + x) / base
    return np.log(ratio) + ((x - y) / base - (ratio - 1)) / np.maximum(ratio, 1.0)


def log1p(x: Column) -> Column:
    """As exact as NumPy's, and quicker where that has no vector form."""
    rounded = 1 + x
    return np.log(rounded) + (x - (rounded - 1)) / rounded
