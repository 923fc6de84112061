"""Entry points for reported statistics: as text, or as the rows of a frame."""

from __future__ import annotations

from typing import Unpack, overload

from .._adapters.supplied.faults import coerces
from .._adapters.supplied.frame import require_frame
from .._adapters.supplied.report import read_reports
from .._errors import BFFError
from .._maths.priors import PAPER_PRIOR, Prior
from .._record.inputs import from_polars
from .._results.result import BFFResult
from .._results.table import BFFTable
from .._scales.choice import scale_named
from .._storage.stored import Stored
from .._types import Alternatives, EffectSize, Errors, Frame, GroupSizes, Numbers, Texts
from .build import build
from .guesses import guides
from .options import ManyReports, OneReport


@overload
def from_report(text: str, **options: Unpack[OneReport]) -> BFFResult: ...  # type: ignore[overload-overlap]
@overload
def from_report(text: Texts, **options: Unpack[ManyReports]) -> BFFTable: ...
@guides
def from_report(
    text: str | Texts,
    *,
    n: Numbers | None = None,
    group_sizes: GroupSizes | None = None,
    alternative: Alternatives | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize | None = None,
    errors: Errors = "raise",
) -> BFFResult | BFFTable:
    """The Bayes factor function of a statistic as papers print it.

    Parameters
    ----------
    text : str, or a sequence, Series or mapping of str
        One z, t, chi2, F or r statistic with its df, or one estimate with its standard
        error or confidence interval, in at most 1,000 characters. A p-value or "ns" is
        checked against it.
    n : int or array_like, optional
        The total number of observations (pairs, when paired), unless the text has N.
    group_sizes : sequence, optional
        One size a group, in place of `n`. Each may be an array, with NaN for tests
        that have no such group.
    alternative : {"two-sided", "greater", "less"}, optional
        By default two-sided. Required if the text says one-tailed.
    prior : Moment, InverseMoment, Normal or Cauchy, default Moment()
        The prior on the effect under H1.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, optional
        The scale of omega. By default "rmses" for a statistic; for an estimate alone,
        "ratio" if it is one and "raw" if not.
    errors : {"raise", "coerce"}, default "raise"
        Whether a sequence's unreadable entries are listed in one error, or become NaN
        rows, counted in one warning. One unreadable string is always an error.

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
    >>> bfa.from_report("OR = 1.36, 95% CI [1.08, 1.71]").sentence(1.5)
    'odds ratio = 1.36, 95% CI [1.08, 1.71], z = 2.62, p = .009, BF10 = 7.12
    (two-sided H1 around 0.667 or 1.5)'
    """
    needs_se = effect_size is not None and scale_named(effect_size).uses_se
    record, usual = read_reports(
        text, n, group_sizes, alternative, coerces(errors), needs_se
    )
    scale = effect_size or usual
    if scale is None:
        raise BFFError(
            "text mixes ratios with other estimates, so no one scale suits. Read each kind "
            "on its own, or pass effect_size='raw' to take the ratios as their logs."
        )
    return build(record, prior, scale)


@guides
def from_frame(
    frame: Frame,
    *,
    prior: Prior | None = None,
    effect_size: EffectSize | None = None,
    errors: Errors = "raise",
) -> BFFTable:
    """Bayes factor functions for a DataFrame with one test a row.

    Parameters
    ----------
    frame : pandas or polars DataFrame
        Needs ``family`` (z, t, chi2, F or r) and ``statistic``, and those of ``df``,
        ``df_denom``, ``n``, ``n1``, ``n2`` and ``alternative`` that apply. The index
        gives the labels. A frame from ``to_frame()`` reopens with the same numbers.
        ``estimate`` with ``se``, or with the 95% ``ci_low`` and ``ci_high``, can stand in
        for the statistic, as in `from_estimate`. A ``pvalue`` column is checked: numbers
        that contradict each other beyond rounding give a warning. Tables from metafor,
        broom, statsmodels and DESeq2, and GWAS summary statistics, open under their own
        column names; a note says which were read.
    prior : Moment, InverseMoment, Normal or Cauchy, optional
        The prior on the effect under H1. By default the one that the ``prior`` column
        spells, or else ``Moment()``.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, optional
        The scale of omega: the paper's Table 1; Cohen's d, w or f; the estimate's own
        units; an odds, rate or hazard ratio; a correlation; or partial eta squared.
        By default the one that the ``effect_size`` column names; or else "rmses", or
        "raw" for estimates with no ``statistic`` or no ``family``, or "ratio" for a
        column such as ``OR`` or ``log2FoldChange``.
    errors : {"raise", "coerce"}, default "raise"
        Whether unreadable rows are listed in one error, or become NaN rows, counted in
        one warning.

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
    table = from_polars(frame)
    require_frame(table)
    stored = Stored(table)
    record = stored.read(coerces(errors), effect_size)
    return build(
        record,
        stored.prior(record) if prior is None else prior,
        stored.effect_size(record) if effect_size is None else effect_size,
    )
