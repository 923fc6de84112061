"""The BFFs of many tests, held as columns."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NoReturn, overload

import numpy as np
from numpy.typing import NDArray

from .._columns import Array, Column, Positions
from .._construction import assemble
from .._curves.base import Curve, Intervals
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves
from .._errors import BFFError, LabelError, show
from .._record.pvalues import pvalues
from .._record.record import FAMILY_NAMES, SIDE_NAMES
from .._reporting.formats.document import Summary
from .._reporting.pages.table_summary import table_lines, table_summary
from .._reporting.ranges import leading_tests, strongest
from .._reporting.words.notes import note_texts
from .._types import ByLabel, Scalar, SizedArray
from .base import CurveResult
from .omega import is_by_label, one_omega, table_omegas
from .result import BFFResult
from .row_finder import RowFinder

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def _check_count(value: object, name: str, example: str) -> None:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 0:
        raise BFFError(
            f"{name}={show(value)} must be a whole number of rows, as in {example}."
        )


class BFFTable(CurveResult[Array, Array, list[Intervals]]):
    """The Bayes factor functions of many tests, one a row.

    Get one from `coefficients`, `terms`, `from_frame` or `collect`, or by passing arrays to
    a function such as `from_t`. Where a `BFFResult` gives one number, a table gives an
    array with one entry a test. An entry is NaN if it does not apply, or if its row has no
    usable statistic.

    ``table[label]`` and iteration give a `BFFResult`. A mask, a slice or a list of labels
    gives a smaller table, whose rows keep their labels.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> table = bfa.from_t([2.5, 0.4, -3.1], n=40)
    >>> len(table), table.log_bf([0.2, 0.5]).shape, table[2].statistic
    (3, (3, 2), -3.1)
    >>> table[table.bf(0.5) > 3].labels
    (0, 2)
    """

    _curve: TestCurves
    _example_call = "from_t([2.5, 0.4], n=40), from_frame(frame) or coefficients(fit)"

    def _column(self, values: Column) -> Column:
        return np.broadcast_to(values, len(self))

    @cached_property
    def labels(self) -> tuple[Hashable, ...]:
        """The label of each test, or its position if the input had no labels."""
        labels = self._curve.record.labels
        if isinstance(labels, np.ndarray):
            return tuple(labels.tolist())
        return tuple(range(len(self)) if labels is None else labels)

    @property
    def family(self) -> NDArray[np.str_]:
        """Each test's "z", "t", "chi2" or "F"."""
        return self._column(np.array(FAMILY_NAMES)[self._curve.record.family])

    @property
    def statistic(self) -> Array:
        """The z, t, chi2 or F values."""
        return self._column(self._curve.record.statistic)

    @property
    def df(self) -> Array:
        """The degrees of freedom of t or chi2, or those of F's numerator."""
        return self._column(self._curve.record.df)

    @property
    def df_denom(self) -> Array:
        """The degrees of freedom of F's denominator."""
        return self._column(self._curve.record.df_denom)

    @property
    def n(self) -> Array:
        """Each test's total number of observations."""
        return self._column(self._curve.record.n)

    @property
    def group_sizes(self) -> tuple[Array, ...] | None:
        """The groups' sizes, as one array a group; None if no test has groups."""
        sizes = self._curve.record.group_sizes
        return None if sizes is None else tuple(map(self._column, sizes))

    @property
    def alternative(self) -> NDArray[np.str_]:
        """Each test's "two-sided", "greater" or "less"."""
        return self._column(np.array(SIDE_NAMES)[self._curve.record.side])

    @cached_property
    def _pvalue(self) -> Array:
        return pvalues(self._curve.record)

    @property
    def pvalue(self) -> Array:
        """The tests' p-values: as reported, or else computed from the statistics."""
        return self._column(self._pvalue)

    @property
    def estimate(self) -> Array:
        """The estimates that were tested. For ratios they are logs, as `se` is."""
        return self._column(self._curve.record.estimate)

    @property
    def se(self) -> Array:
        """The standard errors of `estimate`."""
        return self._column(self._curve.record.se)

    @property
    def observed_omega(self) -> Array:
        """How far each sample's effect is from H0 on this scale, in either direction."""
        return self._column(self._curve.observed_omega)

    @property
    def observed_effect(self) -> Array:
        """The samples' effects on this scale: signed for z and t, and ratios as ratios."""
        return self._column(self._curve.observed_effect)

    @property
    def notes(self) -> tuple[str, ...]:
        """Caveats, each naming its rows unless it concerns them all."""
        return note_texts(self._curve)

    def posterior(self, omega: Scalar) -> NoReturn:
        """Not available for a table. Call ``table[label].posterior(omega)``."""
        raise BFFError(
            f"A posterior is for one test. Call table[label].posterior({show(omega)})."
        )

    def __len__(self) -> int:
        return self._curve.record.size

    def _result(self, position: int) -> BFFResult:
        return assemble(BFFResult, _curve=self._curve.at(position))

    def __iter__(self) -> Iterator[BFFResult]:
        return (self._result(i) for i in range(len(self)))

    @cached_property
    def _labels(self) -> RowFinder:
        return RowFinder(self._curve.record)

    def __contains__(self, label: Hashable) -> bool:
        return self._labels.has(label)

    def _rows(self, positions: Positions) -> BFFTable:
        return assemble(BFFTable, _curve=self._curve.take(positions))

    def top(self, k: int, omega: Scalar | ByLabel | None = None) -> BFFTable:
        """The `k` tests with the most evidence for H1.

        Parameters
        ----------
        k : int
            How many rows to keep. Rows that are NaN are never kept.
        omega : float or dict, optional
            The effect size at which to rank by BF10, or a dict from label to size. By
            default the tests are ranked by `peak_bf`.

        Returns
        -------
        BFFTable
            The strongest first.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_t([2.5, 0.4, -3.1], n=40).top(2, omega=0.5).labels
        (2, 0)
        """
        _check_count(k, "k", "top(10)")
        evidence = (
            self.peak_log_bf if omega is None else self._one_each(omega).log_bf(self._curve)
        )
        return self._rows(strongest(evidence, k))

    @overload
    def __getitem__(self, key: slice | list[Any] | SizedArray) -> BFFTable: ...
    @overload
    def __getitem__(self, key: Hashable) -> BFFResult: ...
    def __getitem__(self, key: object) -> BFFResult | BFFTable:
        if isinstance(key, slice | list) or (hasattr(key, "__array__") and np.ndim(key)):
            return self._rows(self._labels.select(key))
        positions = self._labels.find(key)
        if len(positions) > 1:
            raise LabelError(
                f"{len(positions)} rows are labelled {show(key)}. Give the input "
                f"unique labels, or take them all with table[[{show(key)}]]."
            )
        return self._result(int(positions[0]))

    def forest(
        self,
        omega: Scalar | ByLabel,
        ax: Axes | None = None,
        *,
        show: Literal["bf", "effect"] = "bf",
    ) -> Axes:
        """Draw a forest plot: one row for each test, with its BF10 at `omega`.

        It shows the first 40 rows that have a value, and says what it left out. An
        intercept is left out unless `omega` names it.

        Parameters
        ----------
        omega : float or dict
            The effect size that sets H1, or a dict from label to size.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        show : {"bf", "effect"}, default "bf"
            With "effect", draw effects and their 95% confidence intervals, and give BF10
            as a column.

        Returns
        -------
        matplotlib.axes.Axes
            Its x coordinate is the effect, or the natural log of BF10 labelled as odds.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> ax = bfa.from_t([2.5, 0.4, -3.1], n=40).forest(0.5)
        """
        from .._reporting.plotting.forest import plot_forest

        return plot_forest(self._curve, self._one_each(omega), ax, show)

    def volcano(
        self, omega: Scalar | ByLabel, ax: Axes | None = None, *, top: int = 10
    ) -> Axes:
        """Draw every test's observed effect against its BF10 at `omega`.

        Parameters
        ----------
        omega : float or dict
            The effect size that sets H1, or a dict from label to size.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        top : int, default 10
            How many tests to label, from the highest BF10 down, if there is room.

        Returns
        -------
        matplotlib.axes.Axes
            Its y coordinate is the natural log of BF10, labelled as odds.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> ax = bfa.from_t([2.5, 0.4, -3.1], n=40).volcano(0.5, top=2)
        """
        from .._reporting.plotting.volcano import plot_volcano

        _check_count(top, "top", "top=10")
        return plot_volcano(self._curve, self._one_each(omega), ax, top)

    def _shown_curves(self) -> list[Curve]:
        return [self._curve.at(i) for i in leading_tests(self._curve)]

    def _omegas(self, omega: object, name: str = "omega") -> Omegas:
        return table_omegas(self._curve, omega, name)

    def _any_omegas(self, omega: object) -> Omegas:
        if is_by_label(omega, self._labels.has):
            return self._omegas(omega)
        return super()._any_omegas(omega)

    def _one_each(self, omega: object) -> Omegas:
        if is_by_label(omega, self._labels.has):
            return self._omegas(omega)
        return Omegas(one_omega(self._curve.scale, omega))

    def _summary(self, omegas: Omegas | None) -> Summary:
        return table_summary(self._curve, omegas)

    def _plotter(self) -> Callable[..., Axes]:
        from .._reporting.plotting.curves import plot_table

        return plot_table

    def __repr__(self) -> str:
        return table_lines(self._curve)
