"""Entry points for other libraries' tests and fits."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Unpack, overload

from .._adapters.given import Given
from .._adapters.reading import read_call, read_source
from .._errors import UnsupportedSourceError
from .._maths.priors import PAPER_PRIOR, Prior
from .._record.inputs import crossed_groups_note
from .._record.meaning import Basis
from .._results.base import CurveResult
from .._results.either import ResultOrTable
from .._results.result import BFFResult
from .._results.table import BFFTable
from .._scales.choice import scale_named
from .._types import Alternative, EffectSize, GroupSizes, Numbers
from .build import build
from .guesses import guides, omega_error
from .options import SourceOptions


@overload
def bff(source: object, **options: Unpack[SourceOptions]) -> ResultOrTable: ...
@overload
def bff(source: object, reduced: object, **options: Unpack[SourceOptions]) -> BFFResult: ...
@overload
def bff(
    source: object,
    reduced: object = None,
    *,
    hypothesis: object,
    **options: Unpack[SourceOptions],
) -> BFFResult: ...
@guides
def bff(
    source: object,
    reduced: object = None,
    *,
    hypothesis: object = None,
    n: Numbers | None = None,
    group_sizes: GroupSizes | None = None,
    df: Numbers | None = None,
    df_denom: Numbers | None = None,
    alternative: Alternative | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFResult | BFFTable:
    """The Bayes factor function of a fitted model or a test's output.

    The result gives the Bayes factor BF10 at any effect size omega: how many times more
    probable the data are under H1, by default an effect around omega, than under H0, the
    test's null hypothesis [1]_.

    Parameters
    ----------
    source : object
        The output of a scipy.stats or statsmodels test, or a model fitted by statsmodels,
        linearmodels, pyfixest or lifelines. A model alone gives its overall test.
    reduced : fitted model, optional
        A second fit, to compare two nested models. Either may come first.
    hypothesis : str, array or tuple, optional
        H0 for a fit's coefficients, such as ``"x1 = x2"``, in a form that statsmodels'
        ``wald_test`` takes.
    n : int or array_like, optional
        The total number of observations, or of pairs, for an output that lacks it. For a
        fit, it replaces the fit's own.
    group_sizes : sequence, optional
        The size of each group, for an output that lacks them.
    df, df_denom : float or array_like, optional
        The degrees of freedom, and those of F's denominator, for an output that lacks them.
    alternative : {"two-sided", "greater", "less"}, optional
        The direction of the effect under H1: by default, the source's own. A two-sided z or
        t test may be made one-sided.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of omega. "rmses" (the root mean square standardized effect) and "cohen"
        (d, f or w) need n. "raw" (the estimate's units) and "ratio" (an odds, rate, risk or
        hazard ratio) need one estimate with its standard error. "r" (a correlation) needs a
        t, or an F on 1 df, and "eta2" (partial eta squared) a t or an F.

    Returns
    -------
    BFFResult or BFFTable
        A table if the source holds several tests.

    Raises
    ------
    BFFError
        If the source lacks something (the message shows the call to make), or if the
        statistic and df do not reproduce its p-value.
    UnsupportedSourceError
        If the source's class is unknown, or does not say which test made it.

    See Also
    --------
    run_test : Runs the test for you, so you need not give its sizes.
    coefficients, terms : Test each part of a fitted model.

    References
    ----------
    .. [1] V. E. Johnson, S. Pramanik and R. Shudde, "Bayes factor functions for reporting
       outcomes of hypothesis tests", PNAS, 2023.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> from scipy import stats
    >>> result = bfa.bff(stats.ttest_1samp([1.2, 0.4, 2.1, 1.7, -0.3, 0.9], 0))
    >>> result.n, round(result.pvalue, 3), round(result.bf(0.5), 2)
    (6, 0.038, 3.37)
    """
    given = Given.parse(n, group_sizes, df, df_denom, alternative)
    if scale_named(effect_size).basis is Basis.SE:
        given = replace(given, needs_n=False)
    if isinstance(source, CurveResult):
        raise UnsupportedSourceError(
            f"source is already a {type(source).__name__}: call its summary() or plot(). "
            "To pool studies, call combine([first, second])."
        )
    if isinstance(source, list | tuple) and source and isinstance(source[0], CurveResult):
        raise UnsupportedSourceError(
            "source is a sequence of results. collect(results) gathers them into a table, "
            "and combine(results) pools independent studies."
        )
    record = read_source(source, reduced, hypothesis, given)
    return build(record.noted(*crossed_groups_note(group_sizes)), prior, effect_size)


def run_test(
    test: Callable[..., object],
    /,
    *args: object,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
    **kwargs: object,
) -> ResultOrTable:
    """Run a test, and give its Bayes factor function.

    The sample sizes and the test's options are read from the call. The result gives the
    Bayes factor BF10 at any effect size omega: how many times more probable the data are
    under H1, by default an effect around omega, than under H0, the test's null hypothesis.

    Parameters
    ----------
    test : callable
        A supported test from scipy.stats, statsmodels, pingouin or lifelines: the function
        itself, or a method such as ``fit.t_test``.
    *args, **kwargs
        Passed to `test`.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, default "rmses"
        The scale of omega, as in `bff`.

    Returns
    -------
    BFFResult or BFFTable
        A table if the call makes several tests.

    See Also
    --------
    bff : For a test that you have already run, or a fitted model.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> from scipy import stats
    >>> a, b = [1, 2, 3, 4, 5, 9], [2, 4, 6, 8, 11, 20, 7, 5]
    >>> result = bfa.run_test(stats.ttest_ind, a, b, equal_var=False)
    >>> result.group_sizes, round(result.df, 2)
    ((6, 8), 10.83)
    """
    # Some tests take any keyword, and would silently ignore omega.
    if "omega" in kwargs:
        raise omega_error("run_test", kwargs["omega"])
    return build(read_call(test, args, kwargs), prior, effect_size)
