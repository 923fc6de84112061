"""The BFF of several independent studies."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NoReturn

from .._columns import Array
from .._construction import assemble
from .._curves.curves import Intervals
from .._curves.product import Product
from .._errors import BFFError, show
from .._reporting import summaries
from .._reporting.document import Summary
from .._reporting.numbers import counted
from .._types import Scalar
from .base import CurveResult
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

    def posterior(self, omega: Scalar) -> NoReturn:
        """Refuse: each study has its own effect, so there is no common posterior."""
        raise BFFError(
            "Each study has its own effect, so a posterior is for one study. Call "
            f"combined.studies[label].posterior({show(omega)})."
        )

    def _summary(self, omega: Array | None) -> Summary:
        return summaries.combined_summary(self._curve, self.notes, omega)

    def _plotter(self) -> Callable[..., Axes]:
        from .._reporting.plots import plot_combined

        return plot_combined

    def __repr__(self) -> str:
        subject = f"of {counted(len(self.studies), 'study', 'studies')}"
        return summaries.one_line("CombinedBFF", subject, self._curve.studies, self._curve)
