"""The members that every result shares."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, NoReturn, TypeVar, cast, overload

import numpy as np

from .._columns import Array, Column, exp
from .._construction import NotMadeByHand
from .._curves.curves import Curves
from .._curves.product import Product
from .._errors import BFFError, show
from .._record.inputs import effect_size_list, effect_sizes, one_number
from .._reporting.document import Summary
from .._reporting.ranges import default_grid
from .._types import Numbers, Points, Scalar

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

# What a kind of result gives: its Bayes factor and its τ² at one ω, and its intervals.
Value = TypeVar("Value", covariant=True)
Tau2 = TypeVar("Tau2", covariant=True)
Spans = TypeVar("Spans", covariant=True)


class Immutable:
    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(
            f"{type(self).__name__} is immutable; build a new one to change {name}."
        )

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} is immutable.")


def plain(value: Column) -> Column:
    """A Python float for a scalar, and an array as it is."""
    return value if isinstance(value, np.ndarray) and value.ndim else float(value)


def _stored(value: Column) -> Column:
    """Like `plain`, for a value that the result keeps: arrays are read-only."""
    if isinstance(value, np.ndarray):
        value = np.broadcast_to(value, value.shape)
    return plain(value)


class CurveResult(Immutable, NotMadeByHand, Generic[Value, Tau2, Spans]):
    """Members give one value for one curve, and one array entry a test for a table."""

    _curve: Curves | Product

    def _summary(self, omega: Array | None) -> Summary:
        raise NotImplementedError

    def _plotter(self) -> Callable[..., Axes]:
        raise NotImplementedError

    def _shown_curves(self) -> list[Curves | Product]:
        return [self._curve]

    @overload
    def log_bf(self, omega: Scalar) -> Value: ...
    @overload
    def log_bf(self, omega: Points) -> Array: ...
    def log_bf(self, omega: Scalar | Points) -> Value | Array:
        """The natural log of BF10.

        Parameters
        ----------
        omega : float or array_like
            Effect sizes, 0 or more.

        Returns
        -------
        float or ndarray
            Shaped like `omega`; a table adds a first axis of tests.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_z(2.0, n=100).log_bf([0.0, 0.2]).round(3).tolist()
        [0.0, 0.985]
        """
        return plain(self._curve.log_bf(effect_sizes(omega)))

    @overload
    def bf(self, omega: Scalar) -> Value: ...
    @overload
    def bf(self, omega: Points) -> Array: ...
    def bf(self, omega: Scalar | Points) -> Value | Array:
        """BF10, shaped as `log_bf`. It is inf or 0 past a double's range.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> round(bfa.from_z(2.0, n=100).bf(0.2), 2)
        2.68
        """
        return plain(exp(self.log_bf(omega)))

    @overload
    def tau2(self, omega: Scalar) -> Tau2: ...
    @overload
    def tau2(self, omega: Points) -> Array: ...
    def tau2(self, omega: Scalar | Points) -> Tau2 | Array:
        """The prior's scale: τ², or τ for `InverseMoment`. One row a test or study.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_z(2.0, n=100).tau2(0.5)
        12.5
        """
        return plain(self._curve.tau2(effect_sizes(omega)))

    @property
    def peak_omega(self) -> Value:
        """The effect size at the global maximum; 0 if the curve only falls."""
        return _stored(self._curve.peak_omega)

    @property
    def peak_log_bf(self) -> Value:
        """The natural log of `peak_bf`."""
        return _stored(self._curve.peak_log_bf)

    @property
    def peak_bf(self) -> Value:
        """The highest BF10: the best case for H1, never below 1."""
        return plain(exp(self._curve.peak_log_bf))

    @property
    def breakeven_omega(self) -> Value:
        """The effect size past which the data favour H0; 0 if they always do.

        For a very strong result it can be inf, being past a double's range.
        """
        return plain(exp(self._curve.log_breakeven))

    def omega_intervals(self, bf: Scalar) -> Spans:
        """The effect sizes at which BF10 is at least `bf`.

        Parameters
        ----------
        bf : float
            A Bayes factor above 0, not its log.

        Returns
        -------
        list of (low, high)
            Empty if the curve never exceeds `bf`. A table gives one list a test.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> [(low, high)] = bfa.from_z(2.0, n=100).omega_intervals(2)
        >>> round(low, 3), round(high, 3)
        (0.075, 0.269)
        """
        value = one_number("bf", bf)
        if not 0 < value < math.inf:
            raise BFFError(
                f"bf={show(bf)} is not a Bayes factor. Pass finite odds above 0, not "
                "their log: 3 for 3:1, or 1/3 for 1:3."
            )
        return cast(Spans, self._curve.intervals(math.log(value)))

    def curve(self, omega: Numbers | None = None) -> DataFrame:
        """The curve as a DataFrame with columns omega, tau2, log_bf and bf.

        A table's frame is long, with a label column. A combination's has no tau2.

        Parameters
        ----------
        omega : array_like, optional
            By default, 301 values that show the curve's shape.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_z(2.0, n=100).curve([0.1, 0.2]).round(2)
           omega  tau2  log_bf    bf
        0    0.1   0.5    0.91  2.47
        1    0.2   2.0    0.98  2.68
        """
        from .._reporting.frames import curve_frame

        if omega is None:
            return curve_frame(self._curve, default_grid(self._shown_curves()))
        return curve_frame(self._curve, effect_size_list(omega))

    def to_frame(self, omega: Numbers = 0.2) -> DataFrame:
        """One row a test, indexed by label, with columns named as the members.

        A combination has one row a study, and adds ``combined_log_bf`` and
        ``leave_one_out_log_bf``.

        Parameters
        ----------
        omega : float or array_like, default 0.2
            One number gives the columns ``omega``, ``log_bf`` and ``bf``. A sequence
            gives ``log_bf_0.2``, ``bf_0.2`` and so on.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_z([2.0, 3.0], n=100).to_frame()[["bf", "peak_bf"]].round(1)
             bf  peak_bf
        0   2.7      2.9
        1  27.1     28.4
        """
        from .._reporting.frames import tests_frame

        values = effect_size_list(omega)
        at = values if np.asarray(omega).ndim else values[0]
        if isinstance(self._curve, Product):
            return tests_frame(self._curve.studies, at, self._curve.log_bf(at))
        return tests_frame(self._curve, at)

    def summary(self, omega: Numbers | None = None) -> Summary:
        """A table to print, with ``as_text()``, ``as_html()`` and ``as_latex()``.

        Parameters
        ----------
        omega : float or array_like, optional
            The fixed effect sizes to show; by default the scale's benchmarks. The
            closing sentence quotes the first.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> "1:538" in bfa.from_chi2(12.65, df=6, n=707).summary(0.2).as_text()
        True
        """
        return self._summary(None if omega is None else effect_size_list(omega))

    def plot(
        self,
        ax: Axes | None = None,
        *,
        omega: Numbers | None = None,
        label: str | None = None,
        zones: bool = True,
        **line: Any,
    ) -> Axes:
        """Draw BF10 against effect size. Call again with the same Axes to overlay.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            By default, a new figure's.
        omega : array_like, optional
            The effect sizes to draw; by default a range that shows the shape.
        label : str, optional
            The legend entry, shown as plain text. For a table, a prefix.
        zones : bool, default True
            Whether to tint very small, small, medium and large effects.
        **line
            Passed to ``Axes.plot``.

        Returns
        -------
        matplotlib.axes.Axes
            Its y coordinate is the natural log of BF10, labelled as odds.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> ax = bfa.from_z(2.0, n=100).plot(label="first")
        >>> bfa.from_z(2.6, n=80).plot(ax, label="second", color="black") is ax
        True
        """
        grid = None if omega is None else np.unique(effect_size_list(omega))
        if grid is not None and grid.size < 3:
            raise BFFError(
                f"omega={show(omega)} is too few points for a curve. Pass a grid, such "
                "as omega=np.linspace(0, 1, 200), or leave it out."
            )
        return self._plotter()(self._curve, ax, grid, label, zones, **line)

    def _repr_html_(self) -> str:
        return self.summary().as_html()
