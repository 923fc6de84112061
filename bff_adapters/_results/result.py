"""The BFF of one test."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from .._columns import Array
from .._construction import assemble
from .._curves.curves import Curves, Intervals
from .._curves.effect_posterior import EffectPosterior
from .._record.inputs import one_number
from .._record.pvalues import pvalues
from .._record.record import FAMILY_NAMES, SIDE_NAMES, FamilyName, SideName
from .._reporting import summaries
from .._reporting.document import Summary
from .._types import Scalar
from .base import CurveResult
from .posterior import Posterior

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _count(value: float) -> float:
    """An int if whole."""
    return int(value) if float(value).is_integer() else float(value)


def _df(value: float) -> float | None:
    return None if math.isnan(value) else _count(value)


class BFFResult(CurveResult[float, float, Intervals]):
    """The Bayes factor function of one test. Get one from `bff` or a ``from_*``.

    Attributes
    ----------
    family, statistic, df, df_denom, n, group_sizes, alternative, pvalue
        The test; None where a member does not apply.
    notes : tuple of str
        Caveats, which the summary prints.
    peak_omega, peak_log_bf, peak_bf, breakeven_omega : float
        The curve's landmarks.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> result = bfa.from_t(2.5, n=40)
    >>> result.family, result.df, round(result.peak_bf, 2), round(result.peak_omega, 2)
    ('t', 39, 6.72, 0.31)
    """

    _curve: Curves
    _example_call = "from_t(2.5, n=40) or bff(fit)"

    @property
    def family(self) -> FamilyName:
        """One of "z", "t", "chi2" and "F"."""
        return FAMILY_NAMES[self._curve.record.family]

    @property
    def statistic(self) -> float:
        """The z, t, chi2 or F value."""
        return float(self._curve.record.statistic)

    @property
    def df(self) -> float | None:
        """The degrees of freedom of t or chi2, or those of F's numerator."""
        return _df(self._curve.record.df)

    @property
    def df_denom(self) -> float | None:
        """The degrees of freedom of F's denominator."""
        return _df(self._curve.record.df_denom)

    @property
    def n(self) -> float:
        """The total number of observations (pairs, when paired)."""
        return _count(self._curve.record.n)

    @property
    def group_sizes(self) -> tuple[float, ...] | None:
        """The size of each group, when known."""
        sizes = self._curve.record.group_sizes
        return None if sizes is None else tuple(map(_count, sizes))

    @property
    def alternative(self) -> SideName:
        """One of "two-sided" (always, for chi2 and F), "greater" and "less"."""
        return SIDE_NAMES[self._curve.record.side]

    @property
    def pvalue(self) -> float:
        """The source's p-value, or the statistic's if the source has none."""
        return float(pvalues(self._curve.record))

    @property
    def notes(self) -> tuple[str, ...]:
        """Caveats, which the summary prints."""
        return summaries.note_texts(self._curve.record)

    def posterior(self, omega: Scalar) -> Posterior:
        """The distribution of the effect size, given H1 with its prior at `omega`.

        Parameters
        ----------
        omega : float
            The prior's effect size, above 0.

        Returns
        -------
        Posterior
            With ``pdf(x)``, ``mean()``, ``interval(confidence_level)`` and
            ``plot()``. It is on this result's scale, and signed for z and t.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> round(bfa.from_t(2.5, n=40).posterior(0.5).mean(), 2)
        0.44
        """
        effect = EffectPosterior(self._curve, one_number("omega", omega))
        return assemble(Posterior, _effect=effect)

    def _summary(self, omega: Array | None) -> Summary:
        return summaries.result_summary(self._curve, omega)

    def _plotter(self) -> Callable[..., Axes]:
        from .._reporting.plots import plot_result

        return plot_result

    def __repr__(self) -> str:
        test = summaries.statistic_line(self._curve.record)
        return summaries.one_line("BFFResult", test, self._curve, self._curve)
