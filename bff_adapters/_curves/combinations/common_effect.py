"""The curve of one effect that all the studies share."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import special

from ..._columns import Array, Column
from ..._maths.pooled import Pool
from ..._maths.random_effects import cochrans_q
from ..._maths.roots import root_from
from ..._record.meaning import Basis
from ..._record.record import Note
from ..effect_posterior import EffectLikelihood
from .pooled import Pooled


class CommonEffect(Pooled):
    key, name = "common", "Common effect"
    h1 = "in all studies alike"
    effect_words = "one effect that all studies share, as in a fixed-effect meta-analysis"

    @cached_property
    def _units(self) -> Array:
        return self._column(self.scale.unit())

    @property
    def unit(self) -> float:
        """The pooled noncentrality, squared, at a size of 1."""
        return float(self._units.sum())

    @cached_property
    def pool(self) -> Pool:
        df = self.estimator.dfs[1]
        return Pool(self._statistics, df, np.sqrt(self._units / self.unit))

    def _log_scale(self, log_size: Array) -> Array:
        return np.log(self.kernel.scale(self.unit, 0)) + 2 * log_size

    @np.errstate(all="ignore")
    def _at(self, log_size: Array) -> Array:
        kernel, log_scale = self.kernel, self._log_scale(log_size)
        return self.pool.likelihood.log_bf(kernel, log_scale, self.side)

    @np.errstate(all="ignore")
    def without_each(self, omega: Array) -> Array:
        if self.record.size == 1:
            return np.zeros((1, omega.size))
        kernel, log_scale = (self.kernel, self._log_scale(np.log(self.scale.size(omega))))
        return np.array(
            [
                others.log_bf(kernel, log_scale + np.log(share), self.side)
                for others, share in self.pool.without_each()
            ]
        )

    @property
    def _span(self) -> tuple[float, float]:
        likelihood, root = self.pool.likelihood, np.sqrt(self.unit)
        mode = abs(likelihood.mode)
        return -np.log(3 * root * (1 + mode)), np.log(3 * (mode + likelihood.width) / root)

    @property
    def _noise(self) -> float:
        if self.pool.all_z:
            return 10 * self.kernel.noise
        return 1e-10 * self.record.size**0.5

    @property
    @np.errstate(all="ignore")
    def likelihood(self) -> EffectLikelihood:
        pool, tau2_unit = self.pool, self.kernel.scale(self.unit, 0)
        of_shift = self.estimator.likelihood(pool.t, pool.df, pool.weights, pool.likelihood)
        return EffectLikelihood(of_shift, self.unit, tau2_unit, self._sides, np.inf)

    @property
    def weights(self) -> Array:
        return 1 / self._sample_effects[1]

    def _multiplier(self, level: float) -> float:
        return special.ndtri((1 + level) / 2)

    def _scores(self, size: float) -> tuple[Array, Array]:
        """Each study's normal score against this common size, and its weight."""
        roots = np.sqrt(self._units)
        z, weights = self.estimator.scores(self._signs * size * roots)
        return self._signs * z, weights * roots

    def _pooled(self, level: float) -> tuple[float, float, float]:
        """Where the scores' weighted sum, a standard normal, is 0 and at its quantiles."""
        mean, low, high = super()._pooled(level)
        if not self.estimator.pools_by_scores:
            return mean, low, high
        targets = self._multiplier(level) * np.array([0, 1, -1])

        def size_at(x: Array) -> Array:
            return mean + np.sinh(x) * (high - low) / 2

        def excess(x: Array, which: Column) -> Array:
            sums = [w @ z / np.linalg.norm(w) for z, w in map(self._scores, size_at(x))]
            return np.arcsinh(sums) - np.arcsinh(targets[which])

        mean, low, high = size_at(root_from(excess, np.zeros(3)))
        return mean, low, high

    def _least_squared_scores(self) -> float:
        from scipy.optimize import minimize_scalar

        def total(size: float) -> float:
            return np.sum(self._scores(size)[0] ** 2)

        # An outlying t study makes a dip of its own, so the search starts from the best.
        sizes = np.quantile(self._sample_effects[0], np.linspace(0, 1, 21))
        best = int(np.argmin([total(size) for size in sizes]))
        low, high = sizes[max(best - 1, 0)], sizes[min(best + 1, sizes.size - 1)]
        found = minimize_scalar(lambda x: total(low + x * (high - low)), bounds=(0, 1))
        return min(found.fun, total(sizes[best]))

    @cached_property
    @np.errstate(all="ignore")
    def _q(self) -> float:
        if self.estimator.pools_by_scores:
            return self._least_squared_scores()
        if self.estimator.of_correlations or self.scale.basis is Basis.SE:
            return cochrans_q(*self._sample_effects)
        # A standardized effect also carries the error of its estimated SD.
        t, units = self._statistics, self._units
        return cochrans_q(t / np.sqrt(units), (1 + t * t / (2 * self.pool.df)) / units)

    def _own_notes(self) -> Iterator[Note]:
        yield from super()._own_notes()
        if not (df := self.record.size - 1):
            return
        usual = self.pooling.units.usual_sd or "..."
        call = f"combine(..., effect='random', heterogeneity={usual})"
        if special.chdtrc(df, self._q) < 0.05:
            yield Note(
                f"{self._q_words}: the studies disagree with one shared effect, so this BF "
                f"and interval may mislead. To allow for heterogeneity, use {call}.",
                caution="the studies disagree",
            )
            return
        # At I² = 75%, Q is four times a chi2.
        missed = special.chdtr(df, special.chdtri(df, 0.05) / 4)
        weak = (
            f" With {df + 1} studies, Q would miss heterogeneity as large as I² = 75% in "
            f"{missed:.0%} of cases. To allow for it, use {call}."
        )
        yield Note(f"{self._q_words}.{weak if missed > 0.05 else ''}")
