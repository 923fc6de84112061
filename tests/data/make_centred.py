"""Write centred.json: mpmath values for the normal and Cauchy priors.

Run ``python tests/data/make_centred.py`` (a few minutes). It does not import the library.
Each value is computed at two precisions, which must agree to 1e-12.
"""

import json
import random
from pathlib import Path

import mpmath as mp


def log_tail(u, df):
    """log P(T < u), for a normal if df is None."""
    if df is None:
        return mp.log(mp.ncdf(u))
    if u > 0:
        return mp.log(1 - mp.exp(log_tail(-u, df)))
    x = df / (df + u * u)
    if x > 0.9 and u * u < 30:
        area = mp.hyp2f1(0.5, (df + 1) / 2, 1.5, -u * u / df) / mp.beta(0.5, df / 2)
        return mp.log(0.5 + u * area / mp.sqrt(df))
    series = mp.hyp2f1((df + 1) / 2, 1, df / 2 + 1, x, maxterms=10**6)
    return df / 2 * mp.log(x) + mp.log(mp.sqrt(1 - x) * series / df / mp.beta(df / 2, 0.5))


def normal(case, scale):
    value, k, m, side = mp.mpf(case["statistic"]), case["k"], case["m"], case["side"]
    h = {"z": value**2, "t": value**2, "chi2": value, "F": k * value}[case["family"]]
    a = scale / (1 + scale)
    if m is None:
        growth, u, df = a * h / 2, mp.sqrt(a), None
    else:
        share, df = a / (m + h / (1 + scale)), mp.mpf(m + 1)
        growth, u = (k + mp.mpf(m)) / 2 * mp.log1p(share * h), mp.sqrt(share * df)
    both = growth - mp.mpf(k) / 2 * mp.log1p(scale)
    return both + mp.log(2) + log_tail(side * value * u, df) if side else both


def cauchy(case, scale):
    """By Gauss-Legendre quadrature in log g, over the pieces that matter."""

    def log_f(s):
        return normal(case, scale * mp.exp(s)) - s / 2 - mp.exp(-s) / 2

    step = 1 / mp.sqrt(max(1, case["k"] / 8))
    edges = mp.arange(-22, 95 if case["k"] < 8 else 50, step)
    heights = list(map(log_f, edges))
    top = max(heights)
    kept = [i for i in range(len(edges) - 1) if max(heights[i : i + 2]) > top - 36]
    pieces = ([edges[i], edges[i + 1]] for i in kept)
    options = {"method": "gauss-legendre", "maxdegree": 3}
    area = sum(mp.quad(lambda s: mp.exp(log_f(s) - top), p, **options) for p in pieces)
    return top + mp.log(area / mp.sqrt(2 * mp.pi))


def draw(rng, family):
    signed = family in "zt"
    k = 1 if signed else rng.choice([1, 2, 3, 7, 20, 63, 64, 500, 20_000])
    m = rng.choice([1, 3, 12, 80, 2000]) if family in "tF" else None
    statistic = rng.choice([0.3, 1.1, 2.5, 6, 30, 1e3, 1e7])
    side = rng.choice([0, 1, -1, -1]) if signed else 0
    return {
        "family": family,
        "statistic": statistic * (k if family == "chi2" else 1),
        "k": k,
        "m": m,
        "side": side,
        "n": k + (m or 50),
        "omega": rng.choice([1e-5, 0.01, 0.2, 0.707, 5, 1e3]),
    }


def solved(case, prior):
    values = []
    for digits in (40, 50):
        mp.mp.dps = digits
        values.append(prior(case, case["n"] * mp.mpf(case["omega"]) ** 2))
    assert abs(values[0] - values[1]) <= 1e-12 * max(1, abs(values[1]))
    return float(values[1])


if __name__ == "__main__":
    rng = random.Random(0)
    cases = [draw(rng, family) for family in ("z", "t", "chi2", "F") * 40]
    for case in cases:
        case |= {"normal": solved(case, normal), "cauchy": solved(case, cauchy)}
    lines = ",\n".join(map(json.dumps, cases))
    Path(__file__).with_name("centred.json").write_text(f"[\n{lines}\n]\n")
