"""Noncentral over central densities, in logs, where SciPy's under- or overflow."""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev
from scipy.special import gammaln, logsumexp

from .._columns import Array, Column, chunks
from .gamma import log_rising_excess, stirling_error
from .quadrature import BUMP_BATCH, BUMP_NODES, BUMP_WEIGHTS

# From this many df in chi, 30 × 13 Chebyshev nodes give its correction to 1e-13.
_TABLED = 8


def log_ratio_signed(shift: Array, t: Column, m: Column) -> Array:
    """For a t statistic on `m` df (or a z) with noncentrality `shift`.

    It is exp(-shift²/2) E[exp(gY)] with Y ~ chi(m + 1): Laplace's approximation in
    log Y, and a correction. It is quickest if `m` is not broadcast to all the shifts.
    """
    if np.all(m >= 1e17):
        return shift * (t - shift / 2)
    d = m + 1
    half = shift * (t / (2 * np.sqrt(m + t * t) * np.sqrt(d)))
    stretch, root = np.arcsinh(half), np.sqrt(1 + half * half)
    # Each side has its own form, in which nothing cancels.
    lost = shift * shift * np.where(half > 0, 0.5 * m / (m + t * t), 0.5)
    height = d * (stretch + half / (root + np.abs(half))) - lost
    correction = _correction(half / root, d) - stirling_error(d / 2)
    return height - 0.5 * (stretch + np.log(root)) + correction


def _correction(tilt: Array, d: Column) -> Array:
    """The log of the integral over Laplace's value. `tilt` lies between -1 and 1."""
    basis = chebyshev.chebvander(2 * _TABLED / np.maximum(d, _TABLED) - 1, 12)
    series = np.moveaxis(basis @ _correction_table(), -1, 0) / d
    out = np.zeros(tilt.shape)
    for coefficient in series[::-1]:
        out *= tilt
        out += coefficient
    if np.any(d < _TABLED):
        few = np.broadcast_to(d < _TABLED, out.shape)
        out[few] = _exact_correction(tilt[few], np.broadcast_to(d, out.shape)[few])
    return out


def _exact_correction(tilt: Array, d: Array) -> Array:
    out = np.empty(tilt.size)
    for rows in chunks(out.size, BUMP_BATCH):
        flat = np.maximum(1 - tilt[rows], 1e-200) / 2
        offset = np.sqrt(flat / d[rows]) * BUMP_NODES
        change = np.expm1(offset)
        values = np.exp(d[rows] * (offset - change - (1 - flat) / flat * change**2 / 2))
        out[rows] = np.log(BUMP_WEIGHTS @ values / np.sqrt(2 * np.pi))
    return out


@cache
def _correction_table() -> Array:
    """Of d times the correction: Chebyshev terms in 1/d by powers of the tilt."""
    inverse, tilt = chebyshev.chebpts1(13), chebyshev.chebpts1(30)
    d = 2 * _TABLED / (1 + inverse)
    values = np.array([each * _exact_correction(tilt, np.full(30, each)) for each in d])
    series = chebyshev.chebfit(inverse, chebyshev.chebfit(tilt, values.T, 29).T, 12)
    return np.array([chebyshev.cheb2poly(row) for row in series])


def log_ratio_unsigned(shift: Array, h: float, k: float, m: float) -> Array:
    """For h = kF on (k, m) df (or a chi2) with noncentrality ``shift**2``.

    The Poisson mixture is summed around its largest term. Where the terms vary
    slowly, every few of them stand for their neighbours, with no loss of accuracy.
    """
    c, b = k / 2, (k + m) / 2
    out = -0.5 * np.ravel(shift) ** 2
    for rows in chunks(out.size, BUMP_BATCH):
        w = np.maximum(-out[rows] * (b * (h / (m + h))), 1e-300)
        linear = c - w / b
        root = np.sqrt(linear**2 + 4 * w)
        top = np.where(linear > 0, 2 * w / (linear + root), (root - linear) / 2)
        stride = np.maximum(np.floor(np.sqrt(top) / 4), 1)
        j = np.floor(top) + stride * np.arange(-100, 101)[:, None]
        exists, j = j >= 0, np.maximum(j, 0)
        terms = j * np.log(w / c) - gammaln(j + 1)
        terms += log_rising_excess(b, j) - log_rising_excess(c, j)
        out[rows] += logsumexp(np.where(exists, terms, -np.inf), 0) + np.log(stride)
    return out.reshape(np.shape(shift))
