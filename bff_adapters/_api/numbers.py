"""Entry points for statistics that the user already has."""

from __future__ import annotations

from typing import Unpack, overload

from .._adapters.supplied.bare import R, from_arguments
from .._adapters.supplied.matrix import read_matrix
from .._maths.priors import PAPER_PRIOR, Prior
from .._record.record import Family
from .._results.result import BFFResult
from .._results.table import BFFTable
from .._types import Alternatives, EffectSize, GroupSizes, Numbers, Scalar, Vector
from .build import build
from .guesses import guides
from .options import ManyChi2, ManyF, ManyR, ManyT, ManyZ, OneChi2, OneF, OneR, OneT, OneZ


# Each second overload is for one statistic with an array elsewhere, such as in n.
@overload
def from_z(z: Scalar, **options: Unpack[OneZ]) -> BFFResult: ...
@overload
def from_z(z: Scalar, **options: Unpack[ManyZ]) -> BFFTable: ...
@overload
def from_z(z: Vector, **options: Unpack[ManyZ]) -> BFFTable: ...
@guides
def from_z(
    z: Numbers,
    *,
    n: Numbers | None = None,
    group_sizes: GroupSizes | None = None,
    alternative: Alternatives = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFResult | BFFTable:
    """The Bayes factor function of a z statistic.

    Parameters
    ----------
    z : float or array_like
        The statistic, with its sign.
    n : int or array_like, optional
        The number of observations, or of pairs, in a one-sample or paired test.
    group_sizes : (n1, n2), optional
        The sizes of two independent groups. Give this or `n`. Each may be an array.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of the effect under H1.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega. Here both are Cohen's d: the mean, or the difference in means,
        over the SD.

    Returns
    -------
    BFFResult or BFFTable
        A table, with one row a test, if any number is an array. A Series' index labels the
        rows.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> result = bfa.from_z(2.0, n=100)
    >>> round(result.peak_bf, 2), round(result.peak_omega, 2)
    (2.9, 0.15)
    """
    record = from_arguments(Family.Z, z, alternative, n=n, group_sizes=group_sizes)
    return build(record, prior, effect_size)


@overload
def from_t(t: Scalar, **options: Unpack[OneT]) -> BFFResult: ...
@overload
def from_t(t: Scalar, **options: Unpack[ManyT]) -> BFFTable: ...
@overload
def from_t(t: Vector, **options: Unpack[ManyT]) -> BFFTable: ...
@guides
def from_t(
    t: Numbers,
    *,
    n: Numbers | None = None,
    group_sizes: GroupSizes | None = None,
    df: Numbers | None = None,
    alternative: Alternatives = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFResult | BFFTable:
    """The Bayes factor function of a t statistic.

    Parameters
    ----------
    t : float or array_like
        The statistic, with its sign.
    n : int or array_like, optional
        The number of observations, or of pairs, in a one-sample or paired test.
    group_sizes : (n1, n2), optional
        The sizes of two independent groups. Give this or `n`. Each may be an array.
    df : float or array_like, optional
        The degrees of freedom: by default n - 1, or n1 + n2 - 2. Give it with `group_sizes`
        for Welch's test, or with `n` for a regression coefficient.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of the effect under H1.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "r", "eta2"}, default "rmses"
        The scale of omega. The first two are both Cohen's d, or for a regression
        coefficient his partial f. "r" is a correlation, and "eta2" partial eta squared.

    Returns
    -------
    BFFResult or BFFTable
        A table, with one row a test, if any number is an array. A Series' index labels the
        rows.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_t(2.5, group_sizes=(10, 100)).log_bf(0.2), 6)
    0.865036
    """
    record = from_arguments(Family.T, t, alternative, n=n, group_sizes=group_sizes, df=df)
    return build(record, prior, effect_size)


@overload
def from_chi2(chi2: Scalar, **options: Unpack[OneChi2]) -> BFFResult: ...  # type: ignore[overload-overlap]
@overload
def from_chi2(chi2: Scalar, **options: Unpack[ManyChi2]) -> BFFTable: ...
@overload
def from_chi2(chi2: Vector, **options: Unpack[ManyChi2]) -> BFFTable: ...
@guides
def from_chi2(
    chi2: Numbers,
    *,
    df: Numbers | None = None,
    n: Numbers | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFResult | BFFTable:
    """The Bayes factor function of a chi-squared statistic.

    Parameters
    ----------
    chi2 : float or array_like
        The statistic.
    df : float or array_like
        The degrees of freedom. Required.
    n : int or array_like
        The total number of observations. Required.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen"}, default "rmses"
        The scale of omega: the paper's root mean square standardized effect, or Cohen's w.

    Returns
    -------
    BFFResult or BFFTable
        A table, with one row a test, if any number is an array. A Series' index labels the
        rows.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_chi2(12.65, df=6, n=707).breakeven_omega, 3)
    0.068
    """
    return build(
        from_arguments(Family.CHI2, chi2, "two-sided", df=df, n=n), prior, effect_size
    )


@overload
def from_f(f: Scalar, **options: Unpack[OneF]) -> BFFResult: ...  # type: ignore[overload-overlap]
@overload
def from_f(f: Scalar, **options: Unpack[ManyF]) -> BFFTable: ...
@overload
def from_f(f: Vector, **options: Unpack[ManyF]) -> BFFTable: ...
@guides
def from_f(
    f: Numbers,
    *,
    df: Numbers | None = None,
    df_denom: Numbers | None = None,
    n: Numbers | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFResult | BFFTable:
    """The Bayes factor function of an F statistic.

    Parameters
    ----------
    f : float or array_like
        The statistic.
    df, df_denom : float or array_like
        The numerator and denominator degrees of freedom. Required.
    n : int or array_like
        The total number of observations. Required.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "r", "eta2"}, default "rmses"
        The scale of omega: the paper's root mean square standardized effect, Cohen's f, a
        correlation (only if `df` is 1), or partial eta squared.

    Returns
    -------
    BFFResult or BFFTable
        A table, with one row a test, if any number is an array. A Series' index labels the
        rows.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_f(4.05, df=2, df_denom=82, n=85).pvalue, 3)
    0.021
    """
    record = from_arguments(Family.F, f, "two-sided", df=df, df_denom=df_denom, n=n)
    return build(record, prior, effect_size)


@overload
def from_r(r: Scalar, **options: Unpack[OneR]) -> BFFResult: ...  # type: ignore[overload-overlap]
@overload
def from_r(r: Scalar, **options: Unpack[ManyR]) -> BFFTable: ...
@overload
def from_r(r: Vector, **options: Unpack[ManyR]) -> BFFTable: ...
@guides
def from_r(
    r: Numbers,
    *,
    n: Numbers | None = None,
    df: Numbers | None = None,
    alternative: Alternatives = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFResult | BFFTable:
    """The Bayes factor function of a correlation, through its t test.

    Parameters
    ----------
    r : float, array_like or DataFrame
        The sample correlation. A matrix, such as ``data.corr()``, gives a table with one
        row for each pair of variables.
    n : int, array_like or DataFrame
        The number of observations. Required. If `r` is a matrix, this may be one too.
    df : float or array_like, optional
        The degrees of freedom: by default n - 2. For a partial correlation, also subtract
        the number of covariates.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of the effect under H1.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "r", "eta2"}, default "rmses"
        The scale of omega. With "r" it is the correlation rho itself, and with "eta2" its
        square. The first two are both Cohen's f, ``rho / sqrt(1 - rho**2)``.

    Returns
    -------
    BFFResult or BFFTable
        A table, with one row a test, if any number is an array. A Series' index labels the
        rows.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> result = bfa.from_r(0.6, n=18)
    >>> result.family, round(result.statistic, 6), result.df
    ('t', 3.0, 16)
    """
    if hasattr(r, "columns"):
        return build(read_matrix(r, n, df, alternative), prior, effect_size)
    return build(from_arguments(R, r, alternative, n=n, df=df), prior, effect_size)
