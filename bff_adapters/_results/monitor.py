"""A study watched as its data arrive."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._columns import Array, exp
from .._construction import NotMadeByHand, assemble
from .._curves.per_test import TestCurves
from .._planning.looks import Looks
from .._record.inputs import confidence
from .._reporting.formats.document import Summary
from .._reporting.formats.escaping import as_plain
from .._reporting.pages.monitor_summary import monitor_notes, monitor_summary, outcome
from .._reporting.words.notes import issue
from .._types import Scalar
from .base import Immutable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame


def monitored(tests: TestCurves, omega: float, threshold: float) -> BFFMonitor:
    looks = Looks(tests, omega, threshold)
    issue([note.text for note in looks.notes])
    return assemble(BFFMonitor, _looks=looks)


class BFFMonitor(Immutable, NotMadeByHand):
    """BF10 at one effect size, look by look. Get one from `monitor`.

    Its p-values and intervals are anytime-valid: they keep their error rates however often
    you look, and whenever you stop.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> looks = bfa.from_t([1.2, 2.4, 3.3], n=[20, 40, 60])
    >>> path = bfa.monitor(looks, omega=0.5)
    >>> path.stopped_at, path.pvalue.round(3).tolist()
    (2, [1.0, 0.262, 0.028])
    """

    _looks: Looks
    _example_call = "monitor(looks, omega=0.5)"

    @property
    def log_bf(self) -> Array:
        """The natural log of BF10 at each look."""
        return np.broadcast_to(self._looks.log_bf, self._looks.log_bf.shape)

    @property
    def pvalue(self) -> Array:
        """The anytime-valid p-value at each look: 1 over the highest BF10 so far."""
        return np.broadcast_to(self._looks.pvalue, self._looks.pvalue.shape)

    @property
    def observed_effect(self) -> Array:
        """The sample's effect at each look. Stopping on strong evidence inflates it."""
        return np.broadcast_to(self._looks.tests.observed_effect, self.log_bf.shape)

    def confidence_interval(self, confidence_level: Scalar = 0.95) -> tuple[Array, Array]:
        """An anytime-valid interval for the effect at each look.

        The chance that any of the intervals misses the true effect is at most
        ``1 - confidence_level``, whenever you stop. `notes` says when that is exact.

        Parameters
        ----------
        confidence_level : float, default 0.95
            Between 0 and 1.

        Returns
        -------
        low, high : ndarray
            One entry a look. An interval leaves out H0's value exactly when BF10 is above
            ``1 / (1 - confidence_level)``.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> looks = bfa.from_estimate([0.4, 0.31], [0.17, 0.12], n=[100, 200])
        >>> low, high = bfa.monitor(looks, omega=0.25).confidence_interval()
        >>> print(f"{low[-1]:.3f} to {high[-1]:.3f}")
        -0.032 to 0.652
        """
        return self._looks.observed(confidence(confidence_level)).interval

    @property
    def stopped_at(self) -> Hashable | None:
        """The label of the first look with strong evidence for H1 or H0, or else None."""
        stop = self._looks.stop
        return None if stop is None else self._looks.tests.record.label(stop)

    @property
    def notes(self) -> tuple[str, ...]:
        """Whether the bound on the error rate is exact, then the tests' own caveats."""
        return monitor_notes(self._looks)

    def to_frame(self) -> DataFrame:
        """The looks as a DataFrame.

        Returns
        -------
        DataFrame
            One row a look, with ``n``, ``statistic``, ``log_bf``, ``bf`` and the
            anytime-valid ``pvalue``.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> looks = bfa.from_z([1.2, 2.4], n=[20, 40])
        >>> bfa.monitor(looks, omega=0.5).to_frame().shape
        (2, 5)
        """
        import pandas as pd

        from .._reporting.frames import index_of

        looks, record = self._looks, self._looks.tests.record
        columns = {"n": looks.n, "statistic": record.statistic, "log_bf": looks.log_bf}
        columns |= {"bf": exp(looks.log_bf), "pvalue": looks.pvalue}
        return pd.DataFrame(columns, index=index_of(record), copy=True)

    def summary(self) -> Summary:
        """A table of the looks, with the first strong evidence and the error rate.

        Returns
        -------
        Summary
            Print it, or call ``as_text()``, ``as_html()``, ``as_latex()`` or
            ``as_markdown()``.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> looks = bfa.from_z([1.2, 2.4], n=[20, 40])
        >>> "No look has passed" in bfa.monitor(looks, omega=0.5).summary().as_text()
        True
        """
        return monitor_summary(self._looks)

    def plot(
        self, ax: Axes | None = None, *, label: str | None = None, **line: Any
    ) -> Axes:
        """Draw BF10 against n, with the thresholds. Pass the same Axes to overlay.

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
            Its y coordinate is the natural log of BF10, labelled as odds. An open circle
            marks the first look past a threshold.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> ax = bfa.monitor(bfa.from_z([1.2, 2.4], n=[20, 40]), omega=0.5).plot()
        """
        from .._reporting.plotting.planning import plot_monitor

        return plot_monitor(self._looks, ax, label, **line)

    def __repr__(self) -> str:
        return as_plain(f"<BFFMonitor: {outcome(self._looks)}>")

    def _repr_html_(self) -> str:
        return self.summary().as_html()
