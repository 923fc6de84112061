"""The posterior of the noncentrality under H1."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from scipy.optimize import brentq

from .._columns import Array
from .kernel import Kernel
from .likelihood import log_ratio_signed, log_ratio_unsigned
from .quadrature import PANEL_NODES, PANEL_WEIGHTS, integrate_panels
from .statistic import Statistic


class Likelihood(Protocol):
    """A likelihood ratio as a function of λ, or of √λ for a test on `k` df."""

    @property
    def k(self) -> float: ...

    @property
    def mode(self) -> float: ...

    @property
    def noise(self) -> float:
        """The rounding error of `log_ratio`, beyond what its size implies."""

    def log_ratio(self, shift: Array) -> Array: ...

    def log_support(self, kernel: Kernel, scale: float) -> tuple[float, float]: ...


class OneTest:
    """`signed` is the z or t itself, or None."""

    def __init__(self, stat: Statistic, signed: float | None) -> None:
        self.stat, self.signed = stat, signed
        self.k, self.mode = stat.k, np.sqrt(stat.h)
        # The mixture's terms are far larger than their sum.
        self.noise = 0.0 if signed is not None else 1e-14 * stat.h

    def log_ratio(self, shift: Array) -> Array:
        h, k, m, _ = self.stat
        if self.signed is None:
            return log_ratio_unsigned(shift, h, k, m)
        return log_ratio_signed(shift, self.signed, m)

    def log_support(self, kernel: Kernel, scale: float) -> tuple[float, float]:
        return kernel.log_support(self.stat, scale)


def wide_support(mode: float, scale: float) -> tuple[float, float]:
    """Bounds on log |λ| when the tails of both the likelihood and the prior are powers."""
    root = np.sqrt(scale)
    return np.log(min(root, 1.0)) - 40, np.log(1 + abs(mode) + root) + 40


class StudentEstimates:
    """Estimates in their own units, each of which is t about the true value.

    Study i is `t[i]` standard errors from H0, and its true value is ``weights[i] * λ``.
    """

    k, noise = 1.0, 0.0

    def __init__(self, t: Array, df: Array, weights: Array) -> None:
        self.studies = list(zip(t, df, weights, strict=True))
        self.mode = float(weights @ t)

    def log_ratio(self, shift: Array) -> Array:
        """Up to a constant, which a posterior does not need."""
        total = np.zeros(shift.shape)
        for t, df, weight in self.studies:
            total -= (df + 1) / 2 * np.log1p((t - weight * shift) ** 2 / df)
        return total

    def log_support(self, kernel: Kernel, scale: float) -> tuple[float, float]:
        return wide_support(self.mode, scale)


class ShiftPosterior:
    """The posterior of λ for z and t, and of √λ for chi2 and F.

    `sides` lists the signs that the prior allows, in rising order; each is integrated
    in x = log |λ|. If `folded`, the posterior is that of |λ|.
    """

    def __init__(
        self,
        kernel: Kernel,
        likelihood: Likelihood,
        scale: float,
        sides: tuple[int, ...],
        folded: bool,
    ) -> None:
        self.kernel, self.likelihood, self.scale = kernel, likelihood, scale
        self._merged = sides if folded else (1,)
        self.sides = np.array((1,) if folded else sides)
        low, high = likelihood.log_support(kernel, scale)
        ones = np.ones(self.sides.size)
        panels = integrate_panels(
            lambda owner, _, x: self._log_joint(self.sides[owner, None], x),
            low * ones,
            high * ones,
            np.log(max(abs(likelihood.mode), 1.0)) * ones,
            likelihood.noise,
        )
        self.log_bf = np.logaddexp.reduce(panels.log_integral)
        sign = self.sides[panels.owner]
        mass = panels.share * np.exp(panels.log_integral - self.log_bf)[panels.owner]
        order = np.lexsort((sign * panels.centre, sign))
        order = order[mass[order] > 0]
        self.sign, self.mass = sign[order], mass[order]
        self.centre, self.half = panels.centre[order], panels.half_width[order]

    def _log_prior(self, x: Array) -> Array:
        log_density = self.kernel.log_density(x, self.likelihood.k, self.scale)
        return log_density - np.log(self.sides.size)

    def _log_joint(self, sign: Array, x: Array) -> Array:
        each = [self.likelihood.log_ratio(side * sign * np.exp(x)) for side in self._merged]
        ratio = np.logaddexp.reduce(each) - np.log(len(each))
        return ratio + self._log_prior(x)

    def pdf(self, shift: Array, prior_only: bool = False) -> Array:
        out = np.where(np.isnan(shift), np.nan, 0.0)
        if self.kernel.centred and self.likelihood.k == 1:
            # The density at no effect is not 0, and is found as a limit.
            shift = np.where(shift == 0, 1e-100 * self.sides[-1], shift)
        inside = np.isin(np.sign(shift), self.sides) & (np.abs(shift) < 1e70)
        x = np.log(np.abs(shift[inside]))
        if prior_only:
            log_density = self._log_prior(x)
        else:
            log_density = self._log_joint(np.sign(shift[inside]), x) - self.log_bf
        out[inside] = np.exp(log_density - x)
        return out

    def mean(self, effect: Callable[[Array], Array]) -> float:
        """Of ``effect(shift)``."""
        x = self.centre[:, None] + self.half[:, None] * PANEL_NODES
        sign = self.sign[:, None]
        moments = np.exp(self._log_joint(sign, x) - self.log_bf) * effect(sign * np.exp(x))
        # Far out a ratio overflows, where its density may be 0.
        return float(self.half @ (np.where(np.isnan(moments), 0, moments) @ PANEL_WEIGHTS))

    def quantile(self, probability: float) -> float:
        below = np.cumsum(self.mass)
        i = min(int(np.searchsorted(below, probability)), below.size - 1)
        sign, wanted = self.sign[i], probability - below[i] + self.mass[i]
        start = self.centre[i] - sign * self.half[i]

        def excess(half: float) -> float:
            x = start + sign * half * (1 + PANEL_NODES)
            density = np.exp(self._log_joint(sign, x) - self.log_bf)
            return float(half * (density @ PANEL_WEIGHTS) - wanted)

        half = self.half[i]
        if excess(0.0) < 0 < excess(half):
            half = brentq(excess, 0.0, half, xtol=1e-14)
        return float(sign * np.exp(start + 2 * sign * half))
