"""The entry points that take several results."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

import numpy as np

from .._construction import assemble
from .._curves.combinations import COMBINATION_OF, Combination, Product
from .._curves.per_test import TestCurves
from .._errors import BFFError, show, warn
from .._record.meaning import StoredModel
from .._reporting.words.notes import issue
from .._results.combined import CombinedBFF
from .._results.gathering import Results, collected, joined, parts_of
from .._results.table import BFFTable
from .._types import DEFAULT_MODEL, FrozenDistribution, Scalar
from .guesses import guides


@guides
def collect(results: Results) -> BFFTable:
    """Gather results into one table, without pooling their evidence.

    Parameters
    ----------
    results : sequence, mapping or Series
        Results or tables, which must share a prior and an effect-size scale. Keys become
        the rows' labels. A tuple key becomes "a, b", and a table's rows "key: label".

    Returns
    -------
    BFFTable
        One row a test, in the order given.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> table = bfa.collect({"young": bfa.from_t(2.5, n=40), "old": bfa.from_t(0.4, n=35)})
    >>> table.labels, table.bf(0.5).round(2).tolist()
    (('young', 'old'), [4.87, 0.1])
    """
    return assemble(BFFTable, _curve=collected(results, "results"))


@guides
def combine(
    results: Results,
    *,
    effect: Literal["independent", "common", "random"] = DEFAULT_MODEL,
    heterogeneity: Scalar | FrozenDistribution | None = None,
) -> CombinedBFF:
    """Pool independent studies into one Bayes factor function.

    Parameters
    ----------
    results : sequence, mapping or BFFTable
        The studies' results, which must share a prior and an effect-size scale. A mapping's
        keys label them. A table or combination in the list adds each of its studies.
    effect : {"independent", "common", "random"}, default "independent"
        How the studies' true effects are related. "common" and "random" need z or t tests.
        The studies of a stored combination default to its model and `heterogeneity`.

        - "independent": each study has its own effect, and the Bayes factors multiply [1]_.
          H0 is no effect in any study, so this does not test the mean effect.
        - "common": all share one effect, as in a fixed-effect meta-analysis.
        - "random": the effects vary around a mean, and H0 is that the mean is no effect.
    heterogeneity : float or frozen scipy distribution, optional
        The prior on the SD of the studies' true effects, which "random" requires. A number
        is the scale of a half-normal prior; 0.5 is usual for d and for ratios. Its units
        are the estimates' own, logs for ratios, d for means, and Fisher's z for
        correlations.

    Returns
    -------
    CombinedBFF
        The evidence of all the studies together, at any effect size omega.

    See Also
    --------
    collect : Puts results in one table, without pooling them.
    monitor : For repeated looks at one study, which must not be pooled.

    References
    ----------
    .. [1] V. E. Johnson, S. Pramanik and R. Shudde, "Bayes factor functions for reporting
       outcomes of hypothesis tests", PNAS, 2023.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> original = bfa.from_f(4.05, df=2, df_denom=82, n=85)
    >>> replication = bfa.from_f(1.99, df=2, df_denom=137, n=140)
    >>> both = bfa.combine({"original": original, "replication": replication})
    >>> round(both.peak_bf, 2), round(both.breakeven_omega, 2)
    (5.75, 0.31)
    >>> ten = bfa.from_z([1.5] * 10, n=50)
    >>> round(bfa.combine(ten).bf(0.3), 2), round(bfa.combine(ten, effect="common").bf(0.3))
    (0.61, 9426)
    """
    parts = parts_of(results, "combine")
    studies = joined(parts)
    key, stored = _model(studies, effect)
    if heterogeneity is not None and not COMBINATION_OF[key].takes_heterogeneity:
        raise BFFError(
            f"heterogeneity={show(heterogeneity)} does not apply to effect={key!r}. "
            "Pass effect='random', or leave it out."
        )
    for held in (part._curve for _, part in parts):
        # A product of products is a product; any other model would be lost.
        if isinstance(held, Combination) and held.key not in (key, Product.key):
            raise BFFError(
                f"results holds a {held.key}-effect combination, which would be taken "
                f"apart. Pass effect={held.key!r} to pool all the studies, or pass its "
                ".studies."
            )
    _require_statistics(studies)
    studies = replace(studies, record=replace(studies.record, stored_model=None))
    if heterogeneity is None and stored.heterogeneity:
        curve = COMBINATION_OF[key].of(studies, _stored_prior(stored), stored.units)
    else:
        curve = COMBINATION_OF[key].of(studies, heterogeneity)
    issue([note.text for note in curve.notes if note.warn])
    return assemble(CombinedBFF, _curve=curve)


def _model(studies: TestCurves, effect: object) -> tuple[str, StoredModel]:
    """The model to use, and what a stored frame says of it."""
    stored = {m for m in np.ravel(studies.record.stored_model).tolist() if m and m.effect}
    names = ", ".join(map(repr, COMBINATION_OF))
    if effect is DEFAULT_MODEL and stored:
        keys = {model.effect for model in stored}
        if len(keys) == 1 and keys <= COMBINATION_OF.keys():
            effect = keys.pop()
        else:
            warn(
                "These studies were stored as a combination, but their frame does not show "
                "that it was the default, effect='independent', which is used here. Pass "
                f"effect= with the model that you want: one of {names}."
            )
    if not isinstance(effect, str) or effect not in COMBINATION_OF:
        raise BFFError(f"effect={show(effect)} is not a model. Use one of {names}.")
    stored = {model for model in stored if model.effect == effect}
    return str(effect), stored.pop() if len(stored) == 1 else StoredModel()


def _stored_prior(stored: StoredModel) -> float:
    try:
        return float(stored.heterogeneity)
    except ValueError:
        raise BFFError(
            f"The stored heterogeneity, {stored.heterogeneity} in {stored.units}, is a "
            "distribution, of which a frame holds only the name. Pass it again, as in "
            f"combine(studies, heterogeneity=stats.{stored.heterogeneity})."
        ) from None


def _require_statistics(studies: TestCurves) -> None:
    record = studies.record
    unusable = np.flatnonzero(np.isnan(record.statistic))
    if unusable.size:
        names = [record.label(int(row)) for row in unusable[:6]]
        raise BFFError(
            f"{unusable.size} of the studies have no usable statistic: {show(names)}. "
            "Drop them before combining, as with table[~np.isnan(table.statistic)]."
        )
