"""The members that every result shares."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Generic, NoReturn, Self, TypeVar, cast, overload

import numpy as np
from scipy.special import expit

from .._columns import Array, Column, exp
from .._construction import NotMadeByHand, assemble
from .._curves.base import Curve
from .._curves.omegas import Omegas
from .._curves.per_test import tests_of
from .._errors import BFFError, show
from .._maths.priors import AnyPrior, Prior
from .._record.inputs import confidence, numbers, one_number
from .._reporting.formats.document import Summary
from .._reporting.ranges import default_grid, own_grid
from .._reporting.words.notes import issue, warning_texts
from .._storage.write import tests_frame
from .._types import DEFAULT_OMEGA, ByLabel, EffectSize, Numbers, Points, Scalar
from .omega import any_omega, listed_omegas

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

# The types that a subclass returns: from `bf` and `tau2` at one ω, and `omega_intervals`.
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


def _levels(thresholds: object) -> tuple[float, ...]:
    values = np.atleast_1d(numbers("thresholds", [] if thresholds is None else thresholds))
    if not np.all((values > 0) & (values < np.inf)):
        raise BFFError(
            f"thresholds={show(thresholds)} must be Bayes factors above 0, not their logs: "
            "10 for 10:1, or 1/10 for 1:10."
        )
    return tuple(np.log(values).tolist())


class CurveResult(Immutable, NotMadeByHand, Generic[Value, Tau2, Spans]):
    """Members give one value for one curve, and one array entry a test for a table."""

    _curve: Curve

    def _summary(self, omegas: Omegas | None) -> Summary:
        raise NotImplementedError

    def _plotter(self) -> Callable[..., Axes]:
        raise NotImplementedError

    def _shown_curves(self) -> list[Curve]:
        return [self._curve]

    def _omegas(self, omega: object, name: str = "omega") -> Omegas:
        """A number or a sequence; a table also takes them by label."""
        return listed_omegas(self._curve.scale, omega, name)

    def _any_omegas(self, omega: object) -> Omegas:
        """Like `_omegas`, but an array may have any shape."""
        return Omegas(any_omega(self._curve.scale, omega))

    def _under(self, priors: object) -> list[Curve]:
        """The curve under each of these priors."""
        raise BFFError(
            f"priors={show(priors)} compares priors for one test. Call "
            "table[label].plot(priors=...), or table.with_options(prior=...).plot()."
        )

    @property
    def prior(self) -> AnyPrior:
        """The prior: the effects that H1 expects at each omega."""
        return cast(AnyPrior, self._curve.prior)

    @property
    def effect_size(self) -> EffectSize:
        """The name of the scale on which every omega is stated."""
        return self._curve.effect_size

    def with_options(
        self, *, prior: Prior | None = None, effect_size: EffectSize | None = None
    ) -> Self:
        """The same tests under another prior, or on another scale.

        Parameters
        ----------
        prior : prior, optional
            The new prior, such as ``Cauchy()``.
        effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, optional
            The scale of omega, as in `bff`.

        Returns
        -------
        BFFResult, BFFTable or CombinedBFF
            A new result of the same class. An option that you leave out stays as it was.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> result = bfa.from_r(0.3, n=60).with_options(effect_size="r")
        >>> round(result.bf(0.25), 2)
        5.69
        """
        curve = self._curve.with_options(
            self.prior if prior is None else prior,
            self.effect_size if effect_size is None else effect_size,
        )
        issue(warning_texts(curve), warning_texts(self._curve))
        return assemble(type(self), _curve=curve)

    @overload
    def log_bf(self, omega: Scalar) -> Value: ...
    @overload
    def log_bf(self, omega: Points | ByLabel) -> Array: ...
    def log_bf(self, omega: Scalar | Points | ByLabel) -> Value | Array:
        """The natural log of BF10: above 0 it favours H1, and below 0, H0.

        Parameters
        ----------
        omega : float, array_like or dict
            The effect sizes that set H1, as in `bf`.

        Returns
        -------
        float or ndarray
            Shaped like `omega`. A table adds a first axis, with one row a test.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_z(2.0, n=100).log_bf([0.0, 0.2]).round(3).tolist()
        [0.0, 0.985]
        """
        return plain(self._any_omegas(omega).log_bf(self._curve))

    @overload
    def bf(self, omega: Scalar) -> Value: ...
    @overload
    def bf(self, omega: Points | ByLabel) -> Array: ...
    def bf(self, omega: Scalar | Points | ByLabel) -> Value | Array:
        """BF10: how many times more probable the data are under H1 than under H0.

        By default H1 expects an effect around `omega`. With `Normal` or `Cauchy`, omega is
        the scale of a prior centred on no effect. BF10 compares the two hypotheses; it does
        not estimate the effect.

        Parameters
        ----------
        omega : float, array_like or dict
            The effect sizes that set H1, on the result's scale. A table also takes a dict
            or Series from label to size: one value a test, and NaN for those left out.

        Returns
        -------
        float or ndarray
            Shaped like `omega`. A table adds a first axis, with one row a test.

        See Also
        --------
        bf01 : The same evidence, stated for H0.
        log_bf : Stays finite where BF10 is so extreme that it becomes inf or 0.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> round(bfa.from_z(2.0, n=100).bf(0.2), 2)
        2.68
        """
        return plain(exp(self.log_bf(omega)))

    @overload
    def bf01(self, omega: Scalar) -> Value: ...
    @overload
    def bf01(self, omega: Points | ByLabel) -> Array: ...
    def bf01(self, omega: Scalar | Points | ByLabel) -> Value | Array:
        """1 / BF10: how many times more probable the data are under H0 than under H1.

        Parameters
        ----------
        omega : float, array_like or dict
            The effect sizes that set H1, as in `bf`.

        Returns
        -------
        float or ndarray
            Shaped like `omega`. A table adds a first axis, with one row a test.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> round(bfa.from_z(0.5, n=100).bf01(0.5), 1)
        35.9
        """
        log_bf: Column = self.log_bf(omega)
        return plain(exp(-log_bf))

    @overload
    def probability(self, omega: Scalar, prior_probability: Scalar = ...) -> Value: ...
    @overload
    def probability(
        self, omega: Points | ByLabel, prior_probability: Scalar = ...
    ) -> Array: ...
    def probability(
        self, omega: Scalar | Points | ByLabel, prior_probability: Scalar = 0.5
    ) -> Value | Array:
        """The probability of H1 given the data, if H1 and H0 are the only possibilities.

        Parameters
        ----------
        omega : float, array_like or dict
            The effect sizes that set H1, as in `bf`.
        prior_probability : float, default 0.5
            The probability of H1 before the data, between 0 and 1.

        Returns
        -------
        float or ndarray
            Shaped like `omega`. A table adds a first axis, with one row a test.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> round(bfa.from_z(2.0, n=100).probability(0.2, prior_probability=0.1), 3)
        0.229
        """
        before = one_number("prior_probability", prior_probability)
        if not 0 < before < 1:
            raise BFFError(
                f"prior_probability={show(prior_probability)} must lie between 0 and 1. "
                "For even odds, pass 0.5."
            )
        log_bf: Column = self.log_bf(omega)
        with np.errstate(all="ignore"):
            return plain(expit(log_bf + math.log(before) - math.log1p(-before)))

    @overload
    def tau2(self, omega: Scalar) -> Tau2: ...
    @overload
    def tau2(self, omega: Points | ByLabel) -> Array: ...
    def tau2(self, omega: Scalar | Points | ByLabel) -> Tau2 | Array:
        """The prior's parameter τ² (τ for `InverseMoment`), as the formulas use it.

        You need it only to check a result against a paper or another program.

        Parameters
        ----------
        omega : float, array_like or dict
            The effect sizes that set H1, as in `bf`.

        Returns
        -------
        float or ndarray
            Shaped like `omega`. A table or a combination adds a first axis, with one row a
            test.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_z(2.0, n=100).tau2(0.5)
        12.5
        """
        return plain(self._any_omegas(omega).tau2(tests_of(self._curve)))

    @property
    def peak_omega(self) -> Value:
        """The omega with the highest BF10. It is not an estimate of the effect.

        It is 0 (1 for a ratio) if the data favour H0 at every omega.
        """
        return _stored(self._curve.peak_omega)

    @property
    def peak_log_bf(self) -> Value:
        """The natural log of `peak_bf`."""
        return _stored(self._curve.peak_log_bf)

    @property
    def peak_bf(self) -> Value:
        """The highest BF10 at any omega, which is never below 1.

        It is the best case for H1. Since the data chose its omega, it overstates the
        evidence; report `bf` at an omega that you chose.
        """
        return plain(exp(self._curve.peak_log_bf))

    @property
    def breakeven_omega(self) -> Value:
        """The omega beyond which the data always favour H0 over H1.

        It is not a limit on the effect; for that, use `confidence_interval`. It is 0 (1 for
        a ratio) if the data favour H0 at every omega, and can be inf after a very strong
        result.
        """
        return plain(self._curve.breakeven_omega)

    def confidence_interval(self, confidence_level: Scalar = 0.95) -> tuple[Value, Value]:
        """A two-sided confidence interval for the effect.

        It is the usual frequentist interval, and does not depend on the prior. A
        combination has one only with ``effect="common"`` or ``"random"``.

        Parameters
        ----------
        confidence_level : float, default 0.95
            Between 0 and 1.

        Returns
        -------
        low, high : float or ndarray
            On the result's scale, as `observed_effect` is. For chi2 and F, a small
            statistic can put one or both ends at 0.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> low, high = bfa.from_t(2.5, group_sizes=(20, 25)).confidence_interval()
        >>> round(low, 3), round(high, 3)
        (0.137, 1.355)
        """
        observed = self._curve.observed(confidence(confidence_level))
        if observed is None:
            raise BFFError(
                "Each study has its own effect, so an interval is for one study. Call "
                "combined.studies.confidence_interval(), or pool them with "
                "effect='common' or 'random'."
            )
        low, high = observed.interval
        return plain(low), plain(high)

    def omega_intervals(self, bf: Scalar) -> Spans:
        """The ranges of omega over which BF10 is at least `bf`.

        They say which choices of H1 the data favour that strongly. They do not estimate the
        effect.

        Parameters
        ----------
        bf : float
            A Bayes factor above 0, not its log.

        Returns
        -------
        list of (low, high)
            Empty if BF10 never exceeds `bf`. A table gives one list a test.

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
        """BF10 over a range of effect sizes, for a plot or a table of your own.

        Parameters
        ----------
        omega : array_like, optional
            The effect sizes. By default, 301 values that show the curve's shape.

        Returns
        -------
        DataFrame
            One row an omega, with columns ``omega``, ``tau2``, ``log_bf`` and ``bf``. A
            table stacks its tests' curves, and adds ``label``. A combination has no
            ``tau2``.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_z(2.0, n=100).curve([0.1, 0.2]).round(2)
           omega  tau2  log_bf    bf
        0    0.1   0.5    0.91  2.47
        1    0.2   2.0    0.98  2.68
        """
        from .._reporting.frames import curve_frame

        scale = self._curve.scale
        if omega is None:
            return curve_frame(self._curve, default_grid(self._shown_curves(), scale))
        return curve_frame(self._curve, listed_omegas(scale, omega).shared)

    def to_frame(self, omega: Numbers | ByLabel = DEFAULT_OMEGA) -> DataFrame:
        """The tests and their Bayes factors as a DataFrame, to use or to store.

        Parameters
        ----------
        omega : float, array_like or dict, default 0.2
            The effect sizes at which to give BF10. One number, or for a table a dict from
            label to size, gives the columns ``omega``, ``log_bf`` and ``bf``. A sequence
            gives ``log_bf_0.2``, ``bf_0.2`` and so on. The default is 1.5 on "ratio", 0.1
            on "r" and 0.01 on "eta2"; "raw" has none, so its columns are NaN.

        Returns
        -------
        DataFrame
            One row a test, indexed by label. A combination has one row a study, and adds
            ``combined_log_bf`` for all of them and ``leave_one_out_log_bf`` for all the
            others.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_z([2.0, 3.0], n=100).to_frame()[["bf", "peak_bf"]].round(1)
             bf  peak_bf
        0   2.7      2.9
        1  27.1     28.4
        """
        if omega is DEFAULT_OMEGA:
            return tests_frame(self._curve, Omegas(self._curve.scale.default_omega))
        return tests_frame(self._curve, self._omegas(omega))

    def summary(self, omega: Numbers | ByLabel | None = None) -> Summary:
        """A table of the test and its Bayes factors, explained in words.

        Parameters
        ----------
        omega : float, array_like or dict, optional
            The effect sizes to show; a table also takes a dict from label to size. For
            one test or a combination, the summary gives a verdict at the first size.
            Without `omega` it shows a small, medium and large effect, and gives no verdict.

        Returns
        -------
        Summary
            Print it, or call ``as_text()``, ``as_html()``, ``as_latex()`` or
            ``as_markdown()``.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> "1:538" in bfa.from_chi2(12.65, df=6, n=707).summary(0.2).as_text()
        True
        """
        return self._summary(None if omega is None else self._omegas(omega))

    def plot(
        self,
        ax: Axes | None = None,
        *,
        omega: Numbers | None = None,
        label: str | None = None,
        zones: bool = True,
        mark: Numbers | ByLabel | None = None,
        peak: bool = True,
        thresholds: Numbers | None = None,
        priors: Iterable[Prior] | None = None,
        **line: Any,
    ) -> Axes:
        """Draw BF10 against effect size. Call again with the same Axes to overlay.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        omega : array_like, optional
            The effect sizes to draw, or the two ends of a range. The default shows the
            curve's shape.
        label : str, optional
            The legend entry, shown as plain text. For a table it starts each entry.
        zones : bool, default True
            Whether to shade the conventional ranges of effect, from very small to large.
        mark : float, array_like or dict, optional
            Effect sizes that you chose, to point out on the curve.
        peak : bool, default True
            Whether to point out the highest BF10.
        thresholds : float or array_like, optional
            Bayes factors at which to draw a line, such as ``[1/10, 10]``.
        priors : sequence of priors, optional
            Draws one curve for each prior, in place of the result's own. Not for a table.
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
        from .._reporting.plotting.axes import line_style
        from .._reporting.plotting.canvas import PlotOptions
        from .._reporting.plotting.curves import plot_priors

        scale = self._curve.scale
        grid = (
            None if omega is None else own_grid(scale, listed_omegas(scale, omega).shared)
        )
        if grid is not None and grid.size < 2:
            raise BFFError(
                f"omega={show(omega)} is one point, not a range. To point it out, pass "
                f"mark={show(omega)}; for a range, omega=[low, high]."
            )
        marks = Omegas(np.empty(0)) if mark is None else self._omegas(mark, "mark")
        options = PlotOptions(
            grid, label, bool(zones), bool(peak), _levels(thresholds), line_style(line)
        )
        if priors is not None:
            return plot_priors(self._under(priors), ax, marks, options)
        return self._plotter()(self._curve, ax, marks, options)

    def _repr_html_(self) -> str:
        return self.summary().as_html()
