"""Entry points for reported statistics: as text, or as the rows of a frame."""

from __future__ import annotations

from typing import Unpack, overload

from .._adapters.supplied.faults import coerces
from .._adapters.supplied.frames.frame import require_frame
from .._adapters.supplied.text.report import read_reports
from .._errors import BFFError
from .._maths.priors import PAPER_PRIOR, Prior
from .._record.inputs import from_polars
from .._record.meaning import Basis
from .._results.result import BFFResult
from .._results.table import BFFTable
from .._scales.choice import scale_named
from .._storage.read import Stored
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
    """The Bayes factor function of a result as a paper prints it.

    Parameters
    ----------
    text : str, or a sequence, Series or mapping of str
        One z, t, chi2, F or r statistic with its df, or one estimate with its standard
        error or confidence interval, in at most 1,000 characters. Any p-value or "ns" in
        the text is checked against those numbers.
    n : int or array_like, optional
        The total number of observations, or of pairs, if the text does not give N.
    group_sizes : sequence, optional
        The size of each group, in place of `n`. Each may be an array, with NaN for tests
        that have no such group.
    alternative : {"two-sided", "greater", "less"}, optional
        The direction of the effect under H1: by default two-sided. Required if the text
        says one-tailed.
    prior : prior, default Moment()
        The effects that H1 expects at each omega. `Moment` lists the other priors.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, optional
        The scale of omega, as in `bff`. The default is "rmses" for a statistic, "ratio"
        for a ratio alone, and "raw" for any other estimate.
    errors : {"raise", "coerce"}, default "raise"
        What to do with a sequence's unreadable entries: list them in one error, or make
        them NaN rows and warn. A single unreadable string is always an error.

    Returns
    -------
    BFFResult or BFFTable
        A table for several texts, in which a blank text is a NaN row.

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
    needs_se = effect_size is not None and scale_named(effect_size).basis is Basis.SE
    record, usual = read_reports(
        text, n, group_sizes, alternative, coerces(errors), needs_se
    )
    scale = effect_size or usual
    if scale is None:
        raise BFFError(
            "text mixes ratios with other estimates, so no scale suits all. Read each kind "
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
    """One Bayes factor function for each row of a DataFrame.

    It also reopens a frame from ``to_frame()``. Tables from metafor, broom, statsmodels and
    DESeq2, and GWAS summary statistics, are read under their own column names; a note says
    which columns were used.

    Parameters
    ----------
    frame : pandas or polars DataFrame
        One test a row, labelled by the index. Give ``family`` (z, t, chi2, F or r) and
        ``statistic``, with those of ``df``, ``df_denom``, ``n``, ``n1``, ``n2`` and
        ``alternative`` that apply. In place of a statistic, give ``estimate`` with ``se``,
        or with the 95% limits ``ci_low`` and ``ci_high``.
    prior : prior, optional
        The effects that H1 expects: by default the prior in the ``prior`` column, or else
        ``Moment()``.
    effect_size : {"rmses", "cohen", "raw", "ratio", "r", "eta2"}, optional
        The scale of omega, as in `bff`.

        The default is the scale in the ``effect_size`` column. Without one it is "ratio"
        for a column such as ``OR`` or ``log2FoldChange``, "raw" for other estimates that
        lack ``statistic`` or ``family``, and otherwise "rmses".
    errors : {"raise", "coerce"}, default "raise"
        What to do with unreadable rows: list them in one error, or make them NaN and warn.

    Returns
    -------
    BFFTable
        One row for each of the frame's.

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
