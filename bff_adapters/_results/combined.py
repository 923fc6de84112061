"""The BFF of several independent studies."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

from .._columns import Array
from .._construction import assemble
from .._curves.combinations import Combination
from .._curves.effect_posterior import EffectPosterior
from .._curves.omegas import Omegas
from .._errors import BFFError, show
from .._reporting.formats.document import Summary
from .._reporting.pages import summaries
from .._types import Scalar
from .omega import one_omega
from .one_curve import OneCurve
from .posterior import BetweenStudySD, Posterior
from .table import BFFTable

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class CombinedBFF(OneCurve[Array]):
    """One Bayes factor function for several independent studies.

    Get one from `combine`. ``bf(omega)`` says how many times more probable all the studies'
    data are under H1 than under H0, and ``summary(omega)`` states both hypotheses.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> both = bfa.combine(bfa.from_f([4.05, 1.99], df=2, df_denom=[82, 137], n=[85, 140]))
    >>> len(both.studies), round(both.peak_bf, 3), round(both.peak_omega, 3)
    (2, 5.753, 0.139)
    """

    _curve: Combination
    _example_call = "combine([first, second])"

    @property
    def studies(self) -> BFFTable:
        """The studies as a `BFFTable`, each with its own curve."""
        return assemble(BFFTable, _curve=self._curve.studies)

    @property
    def observed_effect(self) -> float | None:
        """The pooled effect on this scale; None if each study has its own."""
        observed = self._curve.observed()
        return None if observed is None else float(observed.effect)

    @property
    def notes(self) -> tuple[str, ...]:
        """Caveats on the combination, then on the studies."""
        own = tuple(note.text for note in self._curve.notes)
        return own + self.studies.notes

    def posterior(self, omega: Scalar) -> Posterior:
        """The distribution of the common or mean effect, given the data and assuming H1.

        It needs ``effect="common"`` or ``"random"``. It gives no weight to H0, so its
        interval is not a test.

        Parameters
        ----------
        omega : float
            The effect size that sets H1, on the result's scale.

        Returns
        -------
        Posterior
            With ``pdf(x)``, ``mean()``, ``interval(confidence_level)`` and ``plot()``, on
            this result's scale.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> shared = bfa.combine(bfa.from_t([2.5, 2.1], n=40), effect="common")
        >>> round(shared.posterior(0.3).mean(), 2)
        0.35
        """
        curve, likelihood = self._curve, self._curve.likelihood
        if likelihood is None:
            raise BFFError(
                "Each study has its own effect, so a posterior is for one study. Call "
                f"combined.studies[label].posterior({show(omega)}), or combine them with "
                "effect='common' or 'random'."
            )
        effect = EffectPosterior(curve, likelihood, one_omega(curve.scale, omega))
        return assemble(Posterior, _effect=effect)

    def between_study_sd(self, omega: Scalar) -> BetweenStudySD:
        """How much the studies' true effects differ: the posterior of their SD, given H1.

        It needs ``effect="random"``.

        Parameters
        ----------
        omega : float
            The effect size that sets H1 for the mean effect.

        Returns
        -------
        BetweenStudySD
            With ``pdf(x)``, ``mean()``, ``interval(confidence_level)`` and ``plot()``, in
            the units of ``heterogeneity``.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> studies = bfa.from_estimate([0.12, 0.54, 0.91], 0.11)
        >>> pooled = bfa.combine(studies, effect="random", heterogeneity=0.5)
        >>> round(pooled.between_study_sd(0.5).mean(), 1)
        0.4
        """
        spread = self._curve.spread(one_omega(self._curve.scale, omega))
        if spread is None:
            raise BFFError(
                f"effect={self._curve.key!r} has no between-study SD. Call "
                "combine(studies, effect='random', heterogeneity=...)."
            )
        return assemble(BetweenStudySD, _effect=spread)

    def forest(
        self, omega: Scalar, ax: Axes | None = None, *, show: Literal["bf", "effect"] = "bf"
    ) -> Axes:
        """Draw a forest plot: BF10 at `omega` for each study, and for them all.

        It shows the first 40 rows that have a value, and says what it left out.

        Parameters
        ----------
        omega : float
            The effect size that sets H1, on the result's scale.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        show : {"bf", "effect"}, default "bf"
            With "effect", draw effects and their 95% confidence intervals, and give BF10
            as a column. A pooled effect is a diamond, and the squares' areas are weights.

        Returns
        -------
        matplotlib.axes.Axes
            Its x coordinate is the effect, or the natural log of BF10 labelled as odds.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> ax = bfa.combine(bfa.from_t([2.5, 2.1], n=40)).forest(0.5)
        """
        from .._reporting.plotting.forest import plot_forest

        return plot_forest(
            self._curve, Omegas(one_omega(self._curve.scale, omega)), ax, show
        )

    def _summary(self, omegas: Omegas | None) -> Summary:
        chosen = None if omegas is None else omegas.shared
        return summaries.combined_summary(self._curve, chosen)

    def _plotter(self) -> Callable[..., Axes]:
        from .._reporting.plotting.curves import plot_combined

        return plot_combined
