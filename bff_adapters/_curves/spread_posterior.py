"""The posterior of the between-study SD under H1."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import logsumexp

from .._columns import Array, Column
from .._maths.random_effects import Mixture, Nodes
from .per_test import TestCurves


@dataclass(frozen=True, eq=False)
class SpreadPosterior:
    curves: TestCurves
    omega: float
    mixture: Mixture
    # Omega's size, in the units that are pooled.
    log_size: Array
    side: int
    units: str

    def _log_bf(self, nodes: Nodes) -> Array:
        return nodes.log_bf_each(self.curves.kernel, self.log_size, self.side)

    def _log_joint(self, nodes: Nodes) -> Array:
        return nodes.log_prior + nodes.log_null + self._log_bf(nodes)

    @cached_property
    def _log_shares(self) -> Array:
        return self._log_joint(self.mixture.nodes)

    @np.errstate(all="ignore")
    def pdf(self, sd: Column, prior_only: bool = False) -> Column:
        if prior_only or not np.size(sd):
            return np.exp(self.mixture.prior.log_density(sd))
        values = np.ravel(sd)
        nodes = self.mixture.nodes_at(values, np.zeros(1))
        log_total = logsumexp(self._log_shares) + np.log(self.mixture.step)
        density = np.where(
            np.isinf(values), 0.0, np.exp(self._log_joint(nodes) - log_total)
        )
        return density.reshape(np.shape(sd))[()]

    @np.errstate(all="ignore")
    def mean(self) -> float:
        weights = np.exp(self._log_shares - self._log_shares.max())
        return float(np.average(self.mixture.nodes.tau, weights=weights))

    @np.errstate(all="ignore")
    def interval(self, level: float) -> tuple[float, float]:
        quantile = self.mixture.spread_quantile(self._log_bf)
        return quantile((1 - level) / 2), quantile((1 + level) / 2)
