"""The BFF of several independent studies."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NoReturn, Self

from .._columns import Array
from .._construction import assemble
from .._curves.curve import Intervals
from .._curves.curves import Curves
from .._curves.product import Product
from .._errors import BFFError, show
from .._reporting import prose, summaries
from .._reporting.combining import caveats
from .._reporting.document import Summary
from .._reporting.notes import issue, warning_texts
from .._reporting.numbers import counted
from .._types import Scalar
from .base import CurveResult
from .omega import omega_list, one_omega
from .table import BFFTable

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class CombinedBFF(CurveResult[float, Array, Intervals]):
    """The product of independent studies' BFFs. Get one from `combine`.

    Attributes
    ----------
    studies : BFFTable
        The studies.
    notes : tuple of str
        Caveats on the combination, then on the studies.
    peak_omega, peak_log_bf, peak_bf, breakeven_omega : float
        The global peak, and the last crossing of BF = 1.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> both = bfa.combine(bfa.from_f([4.05, 1.99], df=2, df_denom=[82, 137], n=[85, 140]))
    >>> len(both.studies), round(both.peak_bf, 3), round(both.peak_omega, 3)
    (2, 5.753, 0.139)
    """

    _curve: Product
    _notes: tuple[str, ...]
    _example_call = "combine([first, second])"

    @property
    def studies(self) -> BFFTable:
        """The studies, as a table."""
        return assemble(BFFTable, _curve=self._curve.studies)

    @property
    def notes(self) -> tuple[str, ...]:
        """Caveats on the combination, then on the studies."""
        return self._notes + self.studies.notes

    def sentence(self, omega: Scalar) -> str:
        """One line for a paper, with the Bayes factor at `omega`.

        It gives BF01 when the data favour H0.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.combine(bfa.from_t([2.5, 2.1], n=40)).sentence(0.3)
        '2 studies combined, BF10 = 21.0 at d = 0.3'
        """
        subject = f"{counted(len(self.studies), 'study', 'studies')} combined"
        return prose.sentence(self._curve, subject, one_omega(self._curve.scale, omega))

    def posterior(self, omega: Scalar) -> NoReturn:
        """Refuse: each study has its own effect, so there is no common posterior."""
        raise BFFError(
            "Each study has its own effect, so a posterior is for one study. Call "
            f"combined.studies[label].posterior({show(omega)})."
        )

    def _with_tests(self, tests: Curves) -> Self:
        notes = tuple(caveats(tests))
        earlier = [*self._notes, *warning_texts(self._curve.scale)]
        issue([*notes, *warning_texts(tests.scale)], earlier)
        return assemble(type(self), _curve=Product(tests), _notes=notes)

    def _summary(self, omega: object) -> Summary:
        chosen = None if omega is None else omega_list(self._curve.scale, omega)
        return summaries.combined_summary(self._curve, self.notes, chosen)

    def _plotter(self) -> Callable[..., Axes]:
        from .._reporting.plots import plot_combined

        return plot_combined

    def __repr__(self) -> str:
        subject = f"of {counted(len(self.studies), 'study', 'studies')}"
        return prose.one_line("CombinedBFF", subject, self._curve.studies, self._curve)


def combination(studies: Curves) -> CombinedBFF:
    notes = tuple(caveats(studies))
    issue(notes)
    return assemble(CombinedBFF, _curve=Product(studies), _notes=notes)
