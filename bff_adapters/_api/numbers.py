"""Entry points for statistics that the user already has."""

from typing import Any

from numpy.typing import ArrayLike

from .._adapters.typed.bare import R, from_arguments
from .._adapters.typed.frame import read_frame
from .._adapters.typed.report import read_reports
from .._maths.priors import PAPER_PRIOR, Prior
from .._record.record import Family
from .._results.table import BFFTable
from .build import build


def from_z(
    z: ArrayLike,
    *,
    n: ArrayLike | None = None,
    group_sizes: Any = None,
    alternative: str = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: str = "rmses",
) -> Any:
    """The Bayes factor function of a z statistic.

    Parameters
    ----------
    z : float or array_like
    n : int or array_like, optional
        The number of observations, or of pairs, in a one-sample or paired test.
    group_sizes : (n1, n2), optional
        The sizes of two independent groups, in place of `n`. Each may be an array.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of H1; "larger" and "smaller" work too.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

    Returns
    -------
    BFFResult or BFFTable
        A table if any argument is an array; a Series gives it its labels.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> result = bfa.from_z(2.0, n=100)
    >>> round(result.peak_bf, 2), round(result.peak_omega, 2)
    (2.9, 0.15)
    """
    record = from_arguments(Family.Z, z, alternative, n=n, group_sizes=group_sizes)
    return build(record, prior, effect_size)


def from_t(
    t: ArrayLike,
    *,
    n: ArrayLike | None = None,
    group_sizes: Any = None,
    df: ArrayLike | None = None,
    alternative: str = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: str = "rmses",
) -> Any:
    """The Bayes factor function of a t statistic.

    Parameters
    ----------
    t : float or array_like
    n : int or array_like, optional
        The number of observations, or of pairs, in a one-sample or paired test.
    group_sizes : (n1, n2), optional
        The sizes of two independent groups, in place of `n`. Each may be an array.
    df : float or array_like, optional
        By default n - 1, or n1 + n2 - 2. Give it for Welch's test, or with `n` for a
        regression coefficient.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of H1; "larger" and "smaller" work too.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

    Returns
    -------
    BFFResult or BFFTable
        A table if any argument is an array; a Series gives it its labels.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_t(2.5, group_sizes=(10, 100)).log_bf(0.2), 6)
    0.865036
    """
    record = from_arguments(Family.T, t, alternative, n=n, group_sizes=group_sizes, df=df)
    return build(record, prior, effect_size)


def from_chi2(
    chi2: ArrayLike,
    *,
    df: ArrayLike | None = None,
    n: ArrayLike | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: str = "rmses",
) -> Any:
    """The Bayes factor function of a chi-squared statistic.

    Parameters
    ----------
    chi2 : float or array_like
    df : float or array_like
        The degrees of freedom. Required.
    n : int or array_like
        The total number of observations. Required.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

    Returns
    -------
    BFFResult or BFFTable
        A table if any argument is an array; a Series gives it its labels.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_chi2(12.65, df=6, n=707).breakeven_omega, 3)
    0.068
    """
    return build(
        from_arguments(Family.CHI2, chi2, "two-sided", df=df, n=n), prior, effect_size
    )


def from_f(
    f: ArrayLike,
    *,
    df: ArrayLike | None = None,
    df_denom: ArrayLike | None = None,
    n: ArrayLike | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: str = "rmses",
) -> Any:
    """The Bayes factor function of an F statistic.

    Parameters
    ----------
    f : float or array_like
    df, df_denom : float or array_like
        The numerator and denominator degrees of freedom. Required.
    n : int or array_like
        The total number of observations. Required.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

    Returns
    -------
    BFFResult or BFFTable
        A table if any argument is an array; a Series gives it its labels.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_f(4.05, df=2, df_denom=82, n=85).pvalue, 3)
    0.021
    """
    record = from_arguments(Family.F, f, "two-sided", df=df, df_denom=df_denom, n=n)
    return build(record, prior, effect_size)


def from_r(
    r: ArrayLike,
    *,
    n: ArrayLike | None = None,
    df: ArrayLike | None = None,
    alternative: str = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: str = "rmses",
) -> Any:
    """The Bayes factor function of a correlation, through its t test.

    Omega is Cohen's f, which for a correlation rho is ``rho / sqrt(1 - rho**2)``.

    Parameters
    ----------
    r : float or array_like
    n : int or array_like
        The number of pairs. Required.
    df : float or array_like, optional
        By default n - 2. For a partial correlation, subtract the covariates too.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of H1; "larger" and "smaller" work too.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

    Returns
    -------
    BFFResult or BFFTable
        A table if any argument is an array; a Series gives it its labels.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> result = bfa.from_r(0.6, n=18)
    >>> result.family, round(result.statistic, 6), result.df
    ('t', 3.0, 16)
    """
    return build(from_arguments(R, r, alternative, n=n, df=df), prior, effect_size)


def from_report(
    text: Any,
    *,
    n: ArrayLike | None = None,
    group_sizes: Any = None,
    alternative: str | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: str = "rmses",
) -> Any:
    """The Bayes factor function of a statistic as papers print it.

    Parameters
    ----------
    text : str, or a sequence, Series or mapping of str
        One z, t, chi2, F or r statistic with its df, in at most 1,000 characters. A
        trailing p-value is checked against it; a trailing effect size is ignored.
    n : int or array_like, optional
        The total number of observations (pairs, when paired), unless the text has N.
    group_sizes : sequence, optional
        One size a group, in place of `n`. Each may be an array, with NaN for tests
        that have no such group.
    alternative : {"two-sided", "greater", "less"}, optional
        By default two-sided. Required if the text says one-tailed.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

    Returns
    -------
    BFFResult or BFFTable
        A table for a sequence; its blank entries are NaN rows.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> result = bfa.from_report("χ²(6, N = 707) = 12.65, p = .049")
    >>> result.family, result.df, result.n, round(result.peak_bf, 2)
    ('chi2', 6, 707, 3.07)
    """
    return build(read_reports(text, n, group_sizes, alternative), prior, effect_size)


def from_frame(
    frame: Any,
    *,
    prior: Prior = PAPER_PRIOR,
    effect_size: str = "rmses",
) -> BFFTable:
    """Bayes factor functions for a DataFrame with one test a row.

    Parameters
    ----------
    frame : pandas.DataFrame
        Needs ``family`` (z, t, chi2, F or r) and ``statistic``, and those of ``df``,
        ``df_denom``, ``n``, ``n1``, ``n2`` and ``alternative`` that apply. Other
        columns are ignored. The index gives the labels.
    prior : Moment or InverseMoment, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's Table 1, or Cohen's d, w or f.

    Returns
    -------
    BFFTable

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> import pandas as pd
    >>> rows = [("z", 2, None, 100), ("χ²", 12.65, 6, 707)]
    >>> frame = pd.DataFrame(rows, columns=["family", "statistic", "df", "n"])
    >>> bfa.from_frame(frame).peak_bf.round(2).tolist()
    [2.9, 3.07]
    """
    return build(read_frame(frame), prior, effect_size)
