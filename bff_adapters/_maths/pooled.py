"""The likelihood of one effect that several z and t tests share, and its Bayes factor.

Study i has noncentrality wᵢλ, where the weights' squares add up to 1.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import chain

import numpy as np
from numpy.polynomial import chebyshev

from .._columns import Array, Column, chunks
from . import landmarks
from .kernel import Kernel
from .likelihood import log_ratio_signed
from .quadrature import integrate_panels
from .statistic import INFINITE_DF, LOG_LARGEST_SCALE, Statistic

# In asinh λ a t's log-likelihood is analytic within about π/4 of the real axis, so
# polynomials of this degree on pieces of this width hold it to rounding error.
_DEGREE, _PIECE = 18, 0.5
_NODES = chebyshev.chebpts1(_DEGREE + 1)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T


class PooledZ:
    """Studies with known variances pool into a single z."""

    k, noise = 1.0, 0.0

    def __init__(self, z: float) -> None:
        self.mode, self.width = z, 1.0

    def log_ratio(self, shift: Array) -> Array:
        return shift * (self.mode - shift / 2)

    def _statistic(self, side: int) -> Statistic:
        return Statistic(
            np.float64(self.mode) ** 2,
            1.0,
            INFINITE_DF,
            side * (-1 if self.mode < 0 else 1),
        )

    def log_support(self, kernel: Kernel, scale: Column) -> tuple[Column, Column]:
        """Bounds on log |λ| that are wide enough for any prior."""
        low = np.minimum(np.log(scale) / 2 - 4, -np.log1p(abs(self.mode)))
        low -= 34 if kernel.centred else 14
        return low, np.log(2 * abs(self.mode) + self.width * (120 + 3 * scale**0.25))

    def log_bf(self, kernel: Kernel, log_scale: Array, side: int) -> Array:
        return landmarks.log_bf_at(kernel, self._statistic(side), log_scale)


class PooledT(PooledZ):
    """Interpolates the summed log-likelihood, so that studies are visited only once."""

    def __init__(self, shifts: Array, values: Array) -> None:
        self.mode = float(shifts.flat[np.argmax(values)])
        # It is nearly quadratic far out, so this is nearly constant there.
        flattened = values / (1 + shifts**2)
        self.width = float(
            max(-2 * max(flattened.flat[0], flattened.flat[-1]), 1e-24) ** -0.5
        )
        self._series = np.ascontiguousarray((flattened @ _TO_SERIES).T)

    def log_ratio(self, shift: Array) -> Array:
        pieces = self._series.shape[1]
        place = np.clip(np.arcsinh(shift) / _PIECE + pieces / 2, 0, pieces)
        piece = np.minimum(place.astype(int), pieces - 1)
        inside = chebyshev.chebval(
            2 * (place - piece) - 1, self._series[:, piece], tensor=False
        )
        return inside * (1 + shift**2)

    def log_bf(self, kernel: Kernel, log_scale: Array, side: int) -> Array:
        held, out = np.minimum(log_scale, LOG_LARGEST_SCALE), np.zeros(log_scale.size)
        todo = np.flatnonzero(held > -LOG_LARGEST_SCALE)
        for part in chunks(todo.size, 512):
            out[todo[part]] = self._integrate(kernel, np.exp(held[todo[part]]), side)
        out[np.isnan(log_scale)] = np.nan
        beyond = np.maximum(log_scale - LOG_LARGEST_SCALE, 0.0)
        return kernel.extrapolate(self._statistic(side), out, beyond)

    def _integrate(self, kernel: Kernel, scale: Array, side: int) -> Array:
        def log_f(owner: Column, centre: Array, x: Array) -> Array:
            # Every scale meets the same panels, so the likelihood is reused.
            _, first, repeat = np.unique(centre, return_index=True, return_inverse=True)
            shift = np.exp(x[first])
            ratio = self.log_ratio((side or 1) * shift)
            if not side:
                ratio = np.logaddexp(ratio, self.log_ratio(-shift)) - np.log(2)
            return ratio[repeat] + kernel.log_density(x, 1.0, scale[owner, None])

        anchor = np.full(scale.size, np.log(max(abs(self.mode), 1.0)))
        noise = 1e-14 * self.mode**2
        return integrate_panels(
            log_f, *self.log_support(kernel, scale), anchor, noise
        ).log_integral


class Pool:
    """Studies with statistics `t` on `df` degrees of freedom, which are huge for a z."""

    def __init__(self, t: Array, df: Array, weights: Array) -> None:
        self.t, self.df, self.weights = t, df, weights
        self.all_z = bool(np.all(df >= INFINITE_DF))

    @cached_property
    def _shifts(self) -> Array:
        """One row of nodes a piece, out to where the log-likelihood is a parabola."""
        reach = np.arcsinh(1e6 * (1 + self.weights @ np.abs(self.t)))
        half = int(np.ceil(reach / _PIECE))
        return np.sinh(_PIECE * (np.arange(-half, half)[:, None] + (1 + _NODES) / 2))

    def _in_batches(self) -> Iterator[Array]:
        """Each study's log-likelihood at the nodes, a few studies at a time."""
        for part in chunks(self.t.size, 12):
            rows = part, None, None
            shifts = self.weights[rows] * self._shifts
            yield log_ratio_signed(shifts, self.t[rows], self.df[rows])

    @cached_property
    def _total(self) -> Array:
        return np.sum([batch.sum(axis=0) for batch in self._in_batches()], axis=0)

    @cached_property
    def likelihood(self) -> PooledZ:
        if self.all_z:
            return PooledZ(float(self.weights @ self.t))
        return PooledT(self._shifts, self._total)

    def without_each(self) -> Iterator[tuple[PooledZ, float]]:
        """The likelihood of all studies but one, and the share of λ² that it keeps."""
        if not self.all_z:
            for values in chain.from_iterable(self._in_batches()):
                yield PooledT(self._shifts, self._total - values), 1.0
            return
        squares, terms = self.weights**2, self.weights * self.t
        for kept, total in zip(_all_but_one(squares), _all_but_one(terms), strict=True):
            yield PooledZ(total / np.sqrt(kept)), kept


def _all_but_one(values: Array) -> Array:
    """Sums that do not subtract, since one study may outweigh all the rest."""
    before = np.r_[0.0, np.cumsum(values[:-1])]
    return before + np.r_[np.cumsum(values[:0:-1])[::-1], 0.0]
