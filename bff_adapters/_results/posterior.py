"""The posterior of an effect size, or of a between-study SD."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from .._columns import Array
from .._construction import NotMadeByHand
from .._curves.effect_posterior import EffectPosterior
from .._curves.spread_posterior import SpreadPosterior
from .._digits import number
from .._record.inputs import confidence, numbers
from .._reporting.formats.escaping import as_plain
from .._reporting.words.hypotheses import h1_of
from .._types import Points, Scalar
from .base import Immutable, plain

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Distribution(Immutable, NotMadeByHand):
    _effect: EffectPosterior | SpreadPosterior

    @overload
    def pdf(self, x: Scalar) -> float: ...
    @overload
    def pdf(self, x: Points) -> Array: ...
    def pdf(self, x: Scalar | Points) -> float | Array:
        """The posterior density.

        Parameters
        ----------
        x : float or array_like
            The values at which to give it.

        Returns
        -------
        float or ndarray
            Shaped like `x`.
        """
        return plain(self._effect.pdf(numbers("x", x, max_ndim=32)))

    def mean(self) -> float:
        """The posterior mean."""
        return self._effect.mean()

    def interval(self, confidence_level: float = 0.95) -> tuple[float, float]:
        """The central credible interval, which leaves equal probability in each tail.

        Parameters
        ----------
        confidence_level : float, default 0.95
            The probability inside the interval.

        Returns
        -------
        low, high : float
            Its ends.
        """
        return self._effect.interval(confidence(confidence_level))

    def plot(
        self, ax: Axes | None = None, *, label: str | None = None, **line: Any
    ) -> Axes:
        """Draw the prior and the posterior.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        label : str, optional
            The legend entry, shown as plain text.
        **line
            Passed to ``Axes.plot``.

        Returns
        -------
        matplotlib.axes.Axes
            Pass it to another call to overlay.
        """
        from .._reporting.plotting.posterior import plot_posterior

        return plot_posterior(self._effect, ax, label, line)


class Posterior(Distribution):
    """The distribution of the true effect, given the data and assuming H1.

    Get one from `BFFResult.posterior` or `CombinedBFF.posterior`. It gives no weight to H0,
    so its interval is not a test.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> posterior = bfa.from_t(2.5, n=40).posterior(0.5)
    >>> [round(end, 2) for end in posterior.interval(0.9)]
    [0.23, 0.66]
    >>> posterior.pdf(0.0)
    0.0
    >>> ax = posterior.plot()
    """

    _effect: EffectPosterior
    _example_call = "from_t(2.5, n=40).posterior(0.5)"

    def __repr__(self) -> str:
        curves = self._effect.curves
        mean, low, high = (
            curves.scale.axis.text(x) for x in (self.mean(), *self.interval())
        )
        h1 = h1_of(curves).clause(self._effect.omega)
        text = f"<Posterior given the {h1}: mean {mean}, 95% interval {low} to {high}"
        return as_plain(f"{text}; {curves.prior}, {curves.scale.words.name}>")


class BetweenStudySD(Distribution):
    """The distribution of the SD of the studies' true effects, given the data and H1.

    Get one from `CombinedBFF.between_study_sd`.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> studies = bfa.from_estimate([0.12, 0.54, 0.91], 0.11)
    >>> sd = bfa.combine(studies, effect="random", heterogeneity=0.5).between_study_sd(0.5)
    >>> [round(end, 1) for end in sd.interval()]
    [0.2, 0.9]
    >>> ax = sd.plot()
    """

    _effect: SpreadPosterior
    _example_call = "combine(studies, effect='random', ...).between_study_sd(0.5)"

    def __repr__(self) -> str:
        mean, low, high = map(number, (self.mean(), *self.interval()))
        return (
            f"<Posterior of the between-study SD, in {self._effect.units}, given H1: "
            f"mean {mean}, 95% interval {low} to {high}>"
        )
