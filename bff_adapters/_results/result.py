"""The BFF of one test."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from .._construction import assemble
from .._curves.effect_posterior import EffectPosterior, likelihood_of
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves
from .._record.pvalues import pvalues
from .._record.record import FAMILY_NAMES, SIDE_NAMES, FamilyName, SideName
from .._reporting.formats.document import Summary
from .._reporting.pages import summaries
from .._reporting.words.notes import note_texts
from .._types import Scalar
from .omega import one_omega
from .one_curve import OneCurve
from .posterior import Posterior

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _count(value: float) -> float:
    """An int if whole."""
    return int(value) if float(value).is_integer() else float(value)


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)


def _optional_count(value: float) -> float | None:
    return None if math.isnan(value) else _count(value)


class BFFResult(OneCurve[float]):
    """The Bayes factor function of one test.

    Get one from `run_test`, `bff`, or a function such as `from_t`. Choose the effect size
    omega that matters to you. Then ``bf(omega)`` says how many times more probable the data
    are under H1 than under H0, and ``summary(omega)`` explains that number.

    An attribute that is unknown, or does not apply to the test, is None.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> result = bfa.from_t(2.5, n=40)
    >>> result.family, result.df, round(result.peak_bf, 2), round(result.peak_omega, 2)
    ('t', 39, 6.72, 0.31)
    """

    _curve: TestCurves
    _example_call = "from_t(2.5, n=40) or bff(fit)"

    @property
    def family(self) -> FamilyName:
        """The kind of statistic: "z", "t", "chi2" or "F"."""
        return FAMILY_NAMES[self._curve.record.family]

    @property
    def statistic(self) -> float:
        """The z, t, chi2 or F value."""
        return float(self._curve.record.statistic)

    @property
    def df(self) -> float | None:
        """The degrees of freedom of t or chi2, or those of F's numerator."""
        return _optional_count(self._curve.record.df)

    @property
    def df_denom(self) -> float | None:
        """The degrees of freedom of F's denominator."""
        return _optional_count(self._curve.record.df_denom)

    @property
    def n(self) -> float | None:
        """The total number of observations (pairs, when paired), when known."""
        return _optional_count(self._curve.record.n)

    @property
    def group_sizes(self) -> tuple[float, ...] | None:
        """The size of each group, when known."""
        sizes = self._curve.record.group_sizes
        return None if sizes is None else tuple(map(_count, sizes))

    @property
    def alternative(self) -> SideName:
        """H1's direction: "two-sided" (always, for chi2 and F), "greater" or "less"."""
        return SIDE_NAMES[self._curve.record.side]

    @property
    def pvalue(self) -> float:
        """The test's p-value: as reported, or else computed from the statistic."""
        return float(pvalues(self._curve.record))

    @property
    def estimate(self) -> float | None:
        """The estimate that was tested. For a ratio it is the log, as `se` is."""
        return _known(self._curve.record.estimate)

    @property
    def se(self) -> float | None:
        """The standard error of `estimate`."""
        return _known(self._curve.record.se)

    @property
    def observed_omega(self) -> float | None:
        """How far the sample's effect is from H0 on this scale, in either direction."""
        return _known(self._curve.observed_omega)

    @property
    def observed_effect(self) -> float | None:
        """The sample's effect on this scale: signed for z and t, and a ratio as a ratio."""
        return _known(self._curve.observed_effect)

    @property
    def notes(self) -> tuple[str, ...]:
        """Caveats, which the summary prints."""
        return note_texts(self._curve)

    def posterior(self, omega: Scalar) -> Posterior:
        """The distribution of the true effect, given the data and assuming H1.

        It gives no weight to H0, so its interval is not a test.

        Parameters
        ----------
        omega : float
            The effect size that sets H1, on the result's scale.

        Returns
        -------
        Posterior
            With ``pdf(x)``, ``mean()``, ``interval(confidence_level)`` and ``plot()``. It
            is on this result's scale, and keeps the effect's direction if the scale has
            one.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> round(bfa.from_t(2.5, n=40).posterior(0.5).mean(), 2)
        0.44
        """
        test = self._curve
        effect = EffectPosterior(test, likelihood_of(test), one_omega(test.scale, omega))
        return assemble(Posterior, _effect=effect)

    def _summary(self, omegas: Omegas | None) -> Summary:
        chosen = None if omegas is None else omegas.shared
        return summaries.result_summary(self._curve, chosen)

    def _plotter(self) -> Callable[..., Axes]:
        from .._reporting.plotting.curves import plot_result

        return plot_result
