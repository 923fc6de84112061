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
        With ``effect_size="ratio"``, a ratio, as are `ci` and `null`.
    se : float or array_like, optional
        Its standard error; for a ratio, that of the log.
    ci : (low, high), optional
        A confidence interval, in place of `se`. Each end may be an array.
    confidence_level : float, default 0.95
        That of `ci`.
    df : float or array_like, optional
        Makes it a t test, not a z test. ``math.inf`` says that it is a z.
    null : float or array_like, optional
        The value under H0: by default 0, or 1 for a ratio. Omega is measured from it.
    n, group_sizes : optional
        As for `from_t`. Only the standardized scales need one.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of H1.
    prior : Moment, InverseMoment, Normal or Cauchy, default Moment()
        The prior on the effect under H1.
    effect_size : {"raw", "ratio", "rmses", "cohen", "r", "eta2"}, default "raw"
        The scale of omega.

    Returns
    -------
    BFFResult or BFFTable
        A table if any argument is an array; a Series gives it its labels.

    Warns
    -----
    BFFWarning
        If `ci` is not symmetric about the estimate, beyond rounding; if the numbers have
        too few digits to fix the statistic; or if a sample of under 30 has no `df`.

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
        A mean over its SD, or a difference in means over their pooled SD. For pairs the
        SD must be that of the differences. It is not Hedges' g.
    n : int or array_like, optional
        The number of observations or pairs, for one sample.
    group_sizes : (n1, n2), optional
        For two independent groups, in place of `n`.
    alternative : {"two-sided", "greater", "less"}, default "two-sided"
        The direction of H1.
    prior : Moment, InverseMoment, Normal or Cauchy, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen", "r", "eta2"}, default "rmses"
        The scale of omega. The first two are both d.

    Returns
    -------
    BFFResult or BFFTable
        A table if any argument is an array; a Series gives it its labels.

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
