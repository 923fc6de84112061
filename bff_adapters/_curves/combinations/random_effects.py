"""The curve of the mean of effects that differ from study to study."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import special

from ..._columns import Array, Column, chunks
from ..._digits import chosen, number, odds
from ..._errors import BFFError, show
from ..._maths.random_effects import Mixture, cochrans_q, paule_mandel
from ..._record.inputs import is_number
from ..._record.meaning import StoredModel
from ..._record.record import Note
from ..effect_posterior import EffectLikelihood
from ..spread_posterior import SpreadPosterior
from .pooled import Pooled


class RandomEffects(Pooled):
    key, name = "random", "Random effects"
    h0 = h1 = "on average"
    takes_heterogeneity = True
    effect_words = "the studies' effects are normal about a mean, which is tested"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.record.size < 2:
            raise BFFError("effect='random' needs at least two studies, but there is one.")
        given, units = self.pooling.heterogeneity, self.pooling.units
        if is_number(given):
            valid = 1e-30 < float(given) / np.sqrt(self._effects[1].min()) < 1e30
        else:
            valid = hasattr(given, "dist") and hasattr(given, "logpdf")
            valid = valid and np.ndim(given.support()[0]) == 0 and given.support()[0] >= 0
        if not valid:
            suggestion = f"heterogeneity={units.usual_sd} is a usual choice."
            if units.usual_sd is None:
                suggestion = "The omega that matters to you is a reasonable choice."
            raise BFFError(
                f"effect='random' needs heterogeneity, not {show(given)}: how much you "
                f"expect true effects to differ between studies, in {units.name}. Pass a "
                "number above 0, the scale of a half-normal prior on their SD, or a frozen "
                f"scipy distribution of that SD, with no weight below 0. {suggestion}"
            )

    @cached_property
    @np.errstate(all="ignore")
    def _mixture(self) -> Mixture:
        return Mixture(*self._effects, self.pooling.prior)

    def _in_units(self, log_size: Array) -> Array:
        """The log of a size in the pooled units. Past a double's range it is linear."""
        held = np.clip(log_size, -700, 700)
        return np.log(self.pooling.units.link.units(np.exp(held))) + (log_size - held)

    @np.errstate(all="ignore")
    def _at(self, log_size: Array) -> Array:
        nodes, out = self._mixture.nodes, self._in_units(log_size)
        for part in chunks(out.size, 20_000 // nodes.tau.size):
            out[part] = nodes.log_bf(self.kernel, out[part], self.side)
        return np.where(log_size == -np.inf, 0.0, out)

    @np.errstate(all="ignore")
    def without_each(self, omega: Array) -> Array:
        mixture, kernel = self._mixture, self.kernel
        sizes, count = self._in_units(np.log(self.scale.size(omega))), mixture.y.size
        out = np.empty((count, omega.size))
        for rows in chunks(count, 20_000 // mixture.nodes.tau.size):
            nodes, serve = mixture.without_each(rows)
            out[rows] = np.transpose([nodes.log_bf(kernel, s, self.side) for s in sizes])
            for row in rows.start + np.flatnonzero(~serve):
                rest = (
                    np.delete(mixture.y, row),
                    np.delete(mixture.v, row),
                    self.pooling.prior,
                )
                out[row] = Mixture(*rest).nodes.log_bf(kernel, sizes, self.side)
        return out

    @property
    def as_stored(self) -> StoredModel:
        given = self.pooling.heterogeneity
        prior = repr(float(given)) if is_number(given) else self.pooling.prior_words
        return StoredModel(self.key, prior, self.pooling.stated_in)

    def h1_range(self, size: Column) -> Array:
        """The prior is on the mean in the pooled units."""
        link = self.pooling.units.link
        return link.size(super().h1_range(link.units(size)))

    @property
    def _span(self) -> tuple[float, float]:
        """No pooled estimate is beyond the furthest study."""
        nodes, size = self._mixture.nodes, self.pooling.units.link.size
        onset = 3 * np.max(np.sqrt(nodes.precision) * (1 + np.abs(nodes.z)))
        return -np.log(onset), np.log(size(3 * np.abs(self._effects[0]).max()))

    @property
    def _noise(self) -> float:
        return 10 * self.kernel.noise

    @property
    def likelihood(self) -> EffectLikelihood:
        mixture = self._mixture
        tau2_unit = self.kernel.scale(mixture.unit, 0)
        return EffectLikelihood(
            mixture, mixture.unit, tau2_unit, self._sides, np.inf, self.pooling.units.link
        )

    @np.errstate(all="ignore")
    def spread(self, omega: float) -> SpreadPosterior:
        log_size = self._in_units(np.log(self.scale.size(omega)))
        return SpreadPosterior(
            self.studies, omega, self._mixture, log_size, self.side, self.pooling.units.name
        )

    # The classical answer, which does not depend on any prior.

    @cached_property
    def _sd(self) -> float:
        return paule_mandel(*self._sample_effects)

    @property
    def weights(self) -> Array:
        return 1 / (self._sample_effects[1] + self._sd**2)

    def _multiplier(self, level: float) -> float:
        """Hartung and Knapp's t. With this SD, their factor on the SE is never above 1."""
        return special.stdtrit(self.record.size - 1, (1 + level) / 2)

    @cached_property
    def _q(self) -> float:
        return cochrans_q(*self._sample_effects)

    # The words.

    @np.errstate(all="ignore")
    def _own_notes(self) -> Iterator[Note]:
        yield from super()._own_notes()
        (y, v), pooling = self._effects, self.pooling
        units = pooling.units.name
        if pooling.stated_in != units:
            yield Note(
                f"heterogeneity was stated in {pooling.stated_in}, but on this scale it is "
                f"read in {units}, which changes the model. To state it in those, call "
                "combine(combined.studies, effect='random', heterogeneity=...).",
                caution="heterogeneity is in other units",
            )
        least, high, most = self.pooling.prior.quantiles([0, 0.99, 1])
        if special.chdtrc(y.size - 1, cochrans_q(y, v + high**2)) < 0.01:
            yield Note(
                "The studies differ more than heterogeneity allows: their SD is about "
                f"{number(self._sd)} in {units}, but its prior is almost all below "
                f"{number(high)}. That overstates the evidence. Pass a larger "
                "heterogeneity.",
                caution="more heterogeneity than the prior allows",
            )
        if least > 0 and most == np.inf and "loc" not in pooling.heterogeneity.kwds:
            yield Note(
                f"{pooling.prior_words} allows no SD below {chosen(least)}, since scipy "
                "takes that argument as the location. For a scale, write "
                f"scale={chosen(least)}.",
                caution="the heterogeneity prior starts above 0",
            )

    @property
    def asides(self) -> list[str]:
        return [
            self._i2_words,
            f"prior on the between-study SD: {self.pooling.prior_words}",
        ]

    def facts(self, omega: float) -> list[tuple[str, str]]:
        sd = f"between-study SD = {number(self._sd)} in {self.pooling.units.name}"
        others = (replace(self.pooling, stretch=s) for s in (0.5, 2))
        half, twice = (odds(replace(self, pooling=p).log_bf(omega)) for p in others)
        return [
            ("Spread", f"{sd}; {self._q_words}, so {self._i2_words}"),
            ("Method", "Paule and Mandel's SD, and Hartung and Knapp's interval"),
            (
                "SD's prior",
                f"{self.pooling.prior_words}. At ω = {chosen(omega)}, BF10 is {half} with "
                f"half that scale, and {twice} with twice",
            ),
        ]
