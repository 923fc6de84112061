"""Entry points for reported statistics: as text, or as the rows of a frame."""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack, overload

from .._adapters.typed.frame import read_frame
from .._adapters.typed.report import read_reports
from .._maths.priors import PAPER_PRIOR, Prior
from .._results.result import BFFResult
from .._results.table import BFFTable
from .._types import Alternatives, EffectSize, GroupSizes, Numbers, Texts
from .build import build
from .options import ManyReports, OneReport

if TYPE_CHECKING:
    from pandas import DataFrame


@overload
def from_report(text: str, **options: Unpack[OneReport]) -> BFFResult: ...  # type: ignore[overload-overlap]
@overload
def from_report(text: Texts, **options: Unpack[ManyReports]) -> BFFTable: ...
def from_report(
    text: str | Texts,
    *,
    n: Numbers | None = None,
    group_sizes: GroupSizes | None = None,
    alternative: Alternatives | None = None,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
) -> BFFResult | BFFTable:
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
    frame: DataFrame,
    *,
    prior: Prior = PAPER_PRIOR,
    effect_size: EffectSize = "rmses",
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
