"""A planned study."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, TypeAlias, overload

import numpy as np

from .._columns import Array
from .._construction import NotMadeByHand
from .._errors import BFFError, show
from .._planning.forecast import LARGEST_N, Forecast
from .._planning.looks import require_one_growing_test
from .._record.inputs import numbers, one_number
from .._reporting.formats.document import Summary
from .._reporting.formats.escaping import as_plain
from .._reporting.pages.plan_summary import plan_summary, true_effect
from .._reporting.words.hypotheses import h1_of
from .._reporting.words.notes import issue, warning_texts
from .._types import Numbers, Points, Scalar
from .base import Immutable, plain
from .gathering import Results, collected
from .monitor import BFFMonitor, monitored

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

Truth: TypeAlias = Literal["effect", "null"]


def _power(power: object) -> float:
    value = one_number("power", power)
    if not 0 < value < 1:
        raise BFFError(f"power={show(power)} must lie between 0 and 1. For 80%, pass 0.8.")
    return value


def _if_effect(truth: object) -> bool:
    if truth not in ("effect", "null"):
        raise BFFError(f"truth={show(truth)} is not an option. Use 'effect' or 'null'.")
    return truth == "effect"


class BFFPlan(Immutable, NotMadeByHand):
    """The chances that a study will give strong evidence. Get one from `plan`.

    n is always the total sample size; with several looks, it is the size at the last. Two
    groups split it as close to the planned ratio as whole numbers allow.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> study = bfa.plan("two-sample t", omega=0.5)
    >>> study.sample_size(0.8), round(study.power(100), 2)
    (212, 0.44)
    """

    _forecast: Forecast
    _example_call = "plan('two-sample t', omega=0.5)"

    def _sizes(self, n: object, max_ndim: int = 1) -> Array:
        sizes, fewest = np.ravel(numbers("n", n, max_ndim)), self._forecast.test.fewest
        good = (sizes >= fewest) & (sizes <= LARGEST_N) & (np.floor(sizes) == sizes)
        if not sizes.size or not good.all():
            raise BFFError(
                f"n={show(sizes[~good][0] if sizes.size else n)} is not a sample size for "
                f"this test. Pass whole totals from {fewest} to {LARGEST_N:g}."
            )
        return sizes

    def _size(self, n: object) -> float:
        return float(self._sizes(one_number("n", n))[0])

    def _frame(self, sizes: Array, columns: dict[str, Array]) -> DataFrame:
        import pandas as pd

        return pd.DataFrame(columns, index=pd.Index(sizes.astype(np.int64), name="n"))

    def probabilities(self, n: Numbers) -> DataFrame:
        """The chances of strong evidence either way, with the effect and without it.

        Parameters
        ----------
        n : int or array_like
            Total sample sizes.

        Returns
        -------
        DataFrame
            Indexed by n, with columns ``h1_if_effect``, ``h0_if_effect``, ``h1_if_null``
            and ``h0_if_null``. "h1" is BF10 at or above the threshold, and "h0" is BF10 at
            or below 1 / threshold. With several looks these are the chances of stopping for
            each, and ``expected_n_if_effect`` and ``expected_n_if_null`` give the mean
            sample size.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.plan("t", omega=0.5).probabilities(50).round(3).loc[50].tolist()
        [0.758, 0.003, 0.007, 0.551]
        """
        sizes = self._sizes(n)
        return self._frame(sizes, self._forecast.columns(sizes))

    def stopping(self, n: Scalar) -> DataFrame:
        """The chances that the study has stopped by each look.

        Parameters
        ----------
        n : int
            The total sample size at the last look.

        Returns
        -------
        DataFrame
            One row a look, counted from 1. It has the look's ``n``, and the four chances of
            `probabilities`, summed over the looks so far.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> study = bfa.plan("z", omega=0.4, looks=5)
        >>> study.stopping(100).h1_if_effect.round(2).tolist()
        [0.21, 0.49, 0.7, 0.83, 0.91]
        """
        import pandas as pd

        size = self._size(n)
        columns = {"n": self._forecast.look_sizes(size).astype(np.int64)}
        columns |= self._forecast.stopping(size)._asdict()
        return pd.DataFrame(columns, pd.RangeIndex(1, len(columns["n"]) + 1, name="look"))

    @overload
    def power(self, n: Scalar) -> float: ...
    @overload
    def power(self, n: Points) -> Array: ...
    def power(self, n: Scalar | Points) -> float | Array:
        """The chance of strong evidence for H1, if the planned effect is real.

        Parameters
        ----------
        n : int or array_like
            Total sample sizes.

        Returns
        -------
        float or ndarray
            Shaped like `n`.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.plan("t", omega=0.5).power([50, 55]).round(3).tolist()
        [0.758, 0.802]
        """
        chances = self._forecast.success(self._sizes(n, 32), True)
        return plain(chances.reshape(np.asarray(n).shape))

    def sample_size(self, power: Scalar = 0.8, *, truth: Truth = "effect") -> int:
        """The smallest sample size that reaches `power`.

        Parameters
        ----------
        power : float, default 0.8
            The chance that you want of strong evidence for the true hypothesis.
        truth : {"effect", "null"}, default "effect"
            Which is true: the planned effect, or H0.

        Returns
        -------
        int
            The total n, which divides into whole groups.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.plan("two-sample z", omega=0.5, threshold=6).sample_size(0.95, truth="null")
        998
        """
        n = self._forecast.sample_size(_power(power), _if_effect(truth))
        issue(self._forecast.cautions(n))
        return n

    def critical_values(self, n: Numbers) -> DataFrame:
        """The values of the test statistic at which the evidence becomes strong.

        Parameters
        ----------
        n : int or array_like
            Total sample sizes, at the end of the study or at any look.

        Returns
        -------
        DataFrame
            Indexed by n. BF10 equals the threshold at the statistic ``h1``, and 1 /
            threshold at ``h0``. A two-sided z or t is given without its sign. A value is
            NaN if no statistic gives evidence that strong. For two proportions, they are
            those at the planned rates.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> t = bfa.plan("t", omega=0.5).critical_values(50).loc[50, "h1"]
        >>> round(bfa.from_t(t, n=50).bf(0.5), 6)
        10.0
        """
        sizes = self._sizes(n)
        high, low = self._forecast.critical_values(sizes)
        return self._frame(sizes, {"h1": high, "h0": low})

    def monitor(self, looks: Results) -> BFFMonitor:
        """Follow the study as its data arrive, with the plan's omega and threshold.

        Parameters
        ----------
        looks : BFFTable, or a sequence or mapping of results
            The planned test, on all the data so far at each look. The plan's prior and
            scale replace those of the looks.

        Returns
        -------
        BFFMonitor
            As `monitor` gives.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> study = bfa.plan("t", omega=0.5, looks=3)
        >>> study.monitor(bfa.from_t([1.2, 2.4, 3.3], n=[20, 40, 60])).stopped_at
        2
        """
        plan, given = self._forecast, collected(looks, "looks")
        require_one_growing_test(given.record)
        plan.test.require_same(given.record)
        tests = given.with_options(plan.prior, plan.effect_size)
        issue(warning_texts(tests), warning_texts(given))
        return monitored(tests, plan.omega, plan.threshold)

    def summary(
        self, n: Scalar | None = None, *, power: Scalar = 0.8, truth: Truth = "effect"
    ) -> Summary:
        """The plan as a paragraph for a preregistration.

        Parameters
        ----------
        n : int, optional
            The total sample size, if it is already fixed.
        power : float, default 0.8
            Without `n`, the power for which to find the sample size.
        truth : {"effect", "null"}, default "effect"
            Whether that power is for the planned effect, or for H0.

        Returns
        -------
        Summary
            Print it, or call ``as_text()``, ``as_html()``, ``as_latex()`` or
            ``as_markdown()``.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> "n = 55" in bfa.plan("t", omega=0.5).summary().as_text()
        True
        """
        size = None if n is None else self._size(n)
        return plan_summary(self._forecast, size, _power(power), _if_effect(truth))

    def plot(self, ax: Axes | None = None, *, n: Numbers | None = None) -> Axes:
        """Draw the chances of strong evidence against the sample size.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        n : int or array_like, optional
            The sample sizes to draw, or the two ends of a range. The default runs to where
            strong evidence is nearly certain. A plan with several looks also takes one n,
            and draws the chances look by look. That is its default, at the n for a power of
            0.8.

        Returns
        -------
        matplotlib.axes.Axes
            With a line for each of the four `probabilities`.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> ax = bfa.plan("t", omega=0.5).plot()
        """
        from .._reporting.plotting.planning import plot_plan

        return plot_plan(
            self._forecast, ax, None if n is None else np.unique(self._sizes(n))
        )

    def __repr__(self) -> str:
        plan = self._forecast
        looks = f"{plan.look_count} looks, " if plan.look_count > 1 else ""
        return as_plain(
            f"<BFFPlan: {plan.test.layout.name}, {h1_of(plan.example).clause(plan.omega)}; "
            f"threshold {plan.threshold:g}, {looks}true {true_effect(plan)}; {plan.prior}>"
        )
