"""Entry points for effects that the user already has."""

from __future__ import annotations

from dataclasses import replace
from typing import Unpack, overload

import numpy as np

from .._adapters.supplied.bare import from_arguments
from .._adapters.supplied.estimates import read_estimates
from .._maths.priors import PAPER_PRIOR, Prior
from .._record.record import Family, effective_n
from .._results.result import BFFResult
from .._results.table import BFFTable
from .._scales.choice import scale_named
from .._types import Alternatives, EffectSize, GroupSizes, Numbers, Scalar, Vector
from .build import build
from .guesses import guides
from .options import ManyEstimates, ManyZ, OneEstimate, OneZ


@overload
def from_estimate(  # type: ignore[overload-overlap]
    estimate: Scalar, se: Scalar | None = None, **options: Unpack[OneEstimate]
) -> BFFResult: ...
@overload
def from_estimate(
    estimate: Numbers, se: Numbers | None = None, **options: Unpack[ManyEstimates]
) -> BFFTable: ...
@guides
def from_estimate(
    estimate: Numbers,
    se: Numbers | None = None,
    *,
    ci: GroupSizes | None = None,
    confidence_level: Numbers = 0.95,
    df: Numbers | None = None,
    null: Numbers | None = None,
    n: Numbers | None = None,
    group_sizes: GroupSizes | None = None,
    alternative: Alternatives = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "raw",
) -> BFFResult | BFFTable:
    """The Bayes factor function of an estimate, in its own units or as a ratio.

    Parameters
    ----------
    estimate : float or array_like
        A difference, a slope or any other estimate. For an odds, rate, risk or hazard
        ratio, pass the ratio itself, and ``effect_size="ratio"``.
    se : float or array_like, optional
        The standard error. For a ratio, that of its log.
    ci : (low, high), optional
        A confidence interval, in place of `se`. Each end may be an array.
    confidence_level : float or array_like, default 0.95
        The level of `ci`.
    df : float or array_like, optional
        The degrees of freedom of a t test. Without them it is a z test; pass ``math.inf``
        to confirm that for a small sample.
    null : float or array_like, optional
        The value under H0: by default 0, or 1 for a ratio. Omega is measured from it.
    n : int or array_like, optional
        The number of observations, or of pairs.
    group_sizes : (n1, n2), optional
        The sizes of two independent groups, in place of `n`.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of the effect under H1.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"raw", "ratio", "rmses", "cohen", "r", "eta2"}, default "raw"
        The scale of omega. "raw" is the estimate's own units. On "ratio", `estimate`, `ci`,
        `null` and omega are all ratios. The standardized "rmses" and "cohen" need `n` or
        `group_sizes`. "r" (a correlation) and "eta2" (partial eta squared) need `df`.

    Returns
    -------
    BFFResult or BFFTable
        A table, with one row a test, if any number is an array. A Series' index labels the
        rows.

    See Also
    --------
    from_report : Reads the same numbers from text.
    combine : Pools the estimates of several studies.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_estimate(0.31, 0.12).bf(0.25), 2)
    9.69
    >>> round(bfa.from_estimate(1.36, ci=(1.08, 1.71), effect_size="ratio").bf(1.5), 2)
    7.12
    """
    measure = scale_named(effect_size).given_measure
    numbers = {"estimate": estimate, "se": se, "df": df, "null": null, "n": n}
    record = read_estimates(
        measure, ci, group_sizes, alternative, level=confidence_level, **numbers
    )
    return build(record, prior, effect_size)


@overload
def from_d(d: Scalar, **options: Unpack[OneZ]) -> BFFResult: ...
@overload
def from_d(d: Scalar, **options: Unpack[ManyZ]) -> BFFTable: ...
@overload
def from_d(d: Vector, **options: Unpack[ManyZ]) -> BFFTable: ...
@guides
def from_d(
    d: Numbers,
    *,
    n: Numbers | None = None,
    group_sizes: GroupSizes | None = None,
    alternative: Alternatives = "two-sided",
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFResult | BFFTable:
    """The Bayes factor function of an observed Cohen's d, through its t test.

    Parameters
    ----------
    d : float or array_like
        A mean over its SD, or a difference in means over their pooled SD. For pairs the SD
        must be that of the differences. Do not pass Hedges' g.
    n : int or array_like, optional
        The number of observations, or of pairs, in a one-sample or paired test.
    group_sizes : (n1, n2), optional
        The sizes of two independent groups. Give this or `n`. Each may be an array.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of the effect under H1.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "r", "eta2"}, default "rmses"
        The scale of omega. The first two are both d. "r" is a correlation, and "eta2"
        partial eta squared.

    Returns
    -------
    BFFResult or BFFTable
        A table, with one row a test, if any number is an array. A Series' index labels the
        rows.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> bfa.from_d(0.5, group_sizes=(50, 50)).sentence(0.5)
    'd = 0.50, 95% CI [0.10, 0.90], t(98) = 2.50, p = .014, BF10 = 6.80
    (two-sided H1 around ±0.5)'
    """
    record = from_arguments(Family.T, d, alternative, "d", n=n, group_sizes=group_sizes)
    t = record.statistic * np.sqrt(effective_n(record))
    return build(replace(record, statistic=t), prior, effect_size)
