"""Estimates that are normal about a mean, with a between-study SD τ that has a prior.

Given τ, the studies pool into one z. So the mean's Bayes factor is a weighted mean of z
curves, over values of τ that do not depend on the mean's prior.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special

from .._columns import Array, Mask, chunks
from .._errors import BFFError
from . import landmarks
from .kernel import Kernel
from .posterior import wide_support
from .statistic import INFINITE_DF, Statistic

# Nodes are dropped once they are this many log units below the highest. The right has
# more, since a mean's prior that is far too wide moves τ up.
_LEFT, _RIGHT = 45.0, 200.0


class SpreadPrior(NamedTuple):
    """The prior on τ: half-normal, or else a frozen scipy distribution, times `scale`."""

    scale: float
    frozen: Any = None

    def log_density(self, tau: Array) -> Array:
        x = tau / self.scale
        if self.frozen is None:
            return np.where(x < 0, -np.inf, np.log(2 / np.pi) / 2 - x * x / 2) - np.log(
                self.scale
            )
        return self.frozen.logpdf(x) - np.log(self.scale)

    def quantiles(self, chances: list[float]) -> Array:
        if self.frozen is None:
            return self.scale * 2**0.5 * special.erfinv(chances)
        return self.scale * self.frozen.ppf(chances)


class Nodes(NamedTuple):
    """Values of τ along the last axis, and what the studies say at each."""

    tau: Array
    # Of the prior, with the rule's weight.
    log_prior: Array
    # Σw and Σwy, with w = 1/(v + τ²); and the log-likelihood when the mean is 0.
    precision: Array
    total: Array
    log_null: Array

    @property
    def z(self) -> Array:
        return self.total / np.sqrt(self.precision)

    @property
    def log_weights(self) -> Array:
        """The posterior of τ under H0."""
        joint = self.log_prior + self.log_null
        return joint - special.logsumexp(joint, axis=-1, keepdims=True)

    def extremes(self) -> Array:
        """The log integrand under H0, and with the best mean for each τ; at most 0."""
        both = self.log_prior + self.log_null + np.array([0 * self.z, self.z**2 / 2])
        return both - both.max(axis=-1, keepdims=True)

    def log_bf_each(self, kernel: Kernel, log_size: Array, side: int) -> Array:
        """Given each τ. `log_size` broadcasts with the nodes."""
        z = self.z
        stat = Statistic(z * z, 1.0, INFINITE_DF, side and side * np.where(z < 0, -1, 1))
        log_scale = np.log(kernel.scale(self.precision, 0)) + 2 * log_size
        return landmarks.log_bf_at(kernel, stat, log_scale)

    def log_bf(self, kernel: Kernel, log_size: Array, side: int) -> Array:
        each = self.log_bf_each(kernel, log_size[..., None], side)
        joint = self.log_weights + each
        top = joint.max(axis=-1)
        return top + np.log(np.exp(joint - top[..., None]).sum(axis=-1))


class Mixture:
    """The trapezoid rule over τ. It is also the mean's likelihood, for its posterior."""

    k, noise = 1.0, 0.0

    def __init__(self, y: Array, v: Array, prior: SpreadPrior) -> None:
        self.y, self.v, self.prior = y, v, prior
        self._least, tenth, far, most = prior.quantiles([0, 0.1, 1 - 1e-14, 1])
        self._room = most - self._least
        self._knee = min(np.sqrt(v.min()), tenth - self._least)
        self._rate = min(0.25, 0.75 / np.sqrt(y.size))
        reach = max(far, 20 * np.abs(y).max(), 20 * np.sqrt(v.min()))
        end = np.arcsinh(min(reach, 20 * self._room) / self._knee) / self._rate
        self._x, self.nodes = self._refined(end)
        self.step = self._x[1] - self._x[0]
        best = np.argmax(self.nodes.extremes()[1])
        # A shift is the mean in these standard errors.
        self.unit, self.mode = self.nodes.precision[best], float(self.nodes.z[best])

    def _tau(self, x: Array) -> tuple[Array, Array]:
        """τ, and the log of its slope.

        Even steps in x cross the left tail quickly, are even in τ below the knee, and
        even in log τ above it. A bounded prior's end is approached smoothly.
        """
        inner = x - np.exp(-x - 6)
        angle = self._rate * np.logaddexp(0, inner)
        tau = self._knee * np.sinh(angle)
        slope = self._knee * self._rate * np.cosh(angle) * special.expit(inner)
        slope *= 1 + np.exp(-x - 6)
        if self._room < np.inf:
            slope /= np.cosh(tau / self._room) ** 2
            tau = self._room * np.tanh(tau / self._room)
        return self._least + tau, np.log(slope)

    def nodes_at(self, tau: Array, log_slope: Array) -> Nodes:
        sums = np.zeros((3, tau.size))
        for rows in chunks(self.y.size, 50_000 // tau.size):
            sums += _terms(self.y[rows], self.v[rows], tau).sum(axis=1)
        log_prior = np.fmax(self.prior.log_density(tau) + log_slope, -np.inf)
        return Nodes(tau, np.where(log_prior < np.inf, log_prior, -np.inf), *sums)

    def _refined(self, end: float) -> tuple[Array, Nodes]:
        """Halve the step, over just the range that matters, until the sums have settled."""
        step, low = 0.4 * 2 ** np.ceil(np.log2(0.25 / self._rate)), -11.2
        while end - low < 30_000 * step:
            x = np.arange(low, end + step / 2, step)
            nodes = self.nodes_at(*self._tau(x))
            logs = nodes.extremes()
            first = max(int(np.argmax(logs.max(axis=0) > -_LEFT)) - 1, 0)
            last = x.size - max(int(np.argmax(logs.max(axis=0)[::-1] > -_RIGHT)) - 1, 0)
            values = np.exp(logs)
            error = np.abs(2 * values[:, ::2].sum(axis=1) / values.sum(axis=1) - 1).max()
            if step < 0.41 and error < 1e-6:
                return x[first:last], Nodes(*(each[first:last] for each in nodes))
            step, low, end = step / 2, x[first], x[last - 1]
        raise BFFError(
            "The between-study SD cannot be integrated over this heterogeneity prior. Pass "
            "a smooth distribution, in the units of the estimates."
        )

    def without_each(self, rows: slice) -> tuple[Nodes, Mask]:
        """The nodes with each of these studies left out, and whether they still serve."""
        tau, log_prior, *sums = self.nodes
        own = _terms(self.y[rows], self.v[rows], tau)
        nodes = Nodes(tau, log_prior, *(np.array(sums)[:, None] - own))
        inside = nodes.extremes()[..., [0, -1]].max(axis=(0, 2)) < -30
        # Taking away most of a sum would leave its rounding error.
        return nodes, inside & (own[0, :, 0] < 0.5 * self.nodes.precision[0])

    def log_ratio(self, shift: Array) -> Array:
        mean, nodes = shift[..., None] / np.sqrt(self.unit), self.nodes
        each = mean * (nodes.total - nodes.precision * mean / 2)
        return special.logsumexp(nodes.log_weights + each, axis=-1)

    def log_support(self, kernel: Kernel, scale: float) -> tuple[float, float]:
        return wide_support(self.mode, scale)

    def spread_quantile(self, log_bf: Callable[[Nodes], Array]) -> Callable[[float], float]:
        """The quantile function of τ's posterior, given the log BF at each τ."""
        from scipy import interpolate

        x = np.linspace(self._x[0], self._x[-1], 8 * self._x.size)
        nodes = self.nodes_at(*self._tau(x))
        joint = nodes.log_weights + log_bf(nodes)
        below = interpolate.CubicSpline(x, np.exp(joint - joint.max())).antiderivative()

        def quantile(chance: float) -> float:
            place = optimize.brentq(
                lambda at: below(at) - chance * below(x[-1]), x[0], x[-1]
            )
            return float(self._tau(np.array([place]))[0][0])

        return quantile


def _terms(y: Array, v: Array, tau: Array) -> Array:
    """Each study's part in the three sums of `Nodes`."""
    w = 1 / (v[:, None] + tau * tau)
    weighted = w * y[:, None]
    return np.array([w, weighted, (np.log(w) - weighted * y[:, None]) / 2])


def cochrans_q(y: Array, v: Array) -> float:
    return float(np.sum((y - np.average(y, weights=1 / v)) ** 2 / v))


def paule_mandel(y: Array, v: Array) -> float:
    """The τ at which Q equals its df; 0 if Q is already below that."""

    def excess(tau: float) -> float:
        return cochrans_q(y, v + tau * tau) - (y.size - 1)

    highest = 2 * np.std(y, ddof=1)
    return (
        optimize.brentq(excess, 0, highest, xtol=1e-13 * highest) if excess(0) > 0 else 0.0
    )
