"""What can be wrong with combining these studies."""

from collections.abc import Iterable

import numpy as np

from .._curves.combination import Combination
from .._curves.common_effect import CommonEffect
from .._errors import show
from .._record.effects import Basis
from .._record.record import Note, is_signed
from . import numbers as fmt


def question(curve: Combination) -> str:
    """Which of the two models this is, and how to get the other."""
    if isinstance(curve, CommonEffect):
        return (
            "one that all studies share. For a separate effect in each, use "
            "combine(..., effect='independent')."
        )
    own = "a separate one in each study, as in the paper"
    if not np.all(is_signed(curve.studies.record.family)):
        return f"{own}."
    return (
        f"{own}. For one that they share, as in a meta-analysis, use "
        "combine(..., effect='common')."
    )


def combination_notes(curve: Combination) -> tuple[Note, ...]:
    notes = [Note(text, warn=True) for text in _caveats(curve)]
    if isinstance(curve, CommonEffect) and curve.studies.record.size > 1:
        q, df, p = curve.heterogeneity
        text = f"Cochran's Q({df}) = {fmt.number(q)}, {fmt.p_clause(p)}"
        if p < 0.05:
            text += ": the studies disagree with one shared effect, so this BF may mislead"
        notes.append(Note(f"{text}.", warn=p < 0.05))
    return tuple(notes)


def _caveats(curve: Combination) -> Iterable[str]:
    studies, record = curve.studies, curve.studies.record
    origins = record.origins()
    order = np.argsort(origins, kind="stable")
    repeats = np.flatnonzero(np.diff(origins[order]) == 0)
    if repeats.size:
        a, b = (show(record.label(int(i))) for i in order[repeats[0] :][:2])
        yield (
            f"The studies are not independent: {a} and {b} are the same result, or tests "
            "of one fit. Their evidence is counted more than once."
        )
    if len(studies.scale.kinds) > 1:
        names = "; ".join(studies.scale.kinds)
        yield (
            f"The studies' effect sizes are on different scales ({names}), so one omega "
            "is not the same effect in each."
        )
    if (
        isinstance(curve, CommonEffect)
        and np.ptp(np.nan_to_num(record.null))
        and studies.scale.basis is Basis.SE
    ):
        yield (
            "The studies test different null values, so what they share is the distance "
            "from their own null, not the estimate."
        )
    signs = np.where(is_signed(record.family), np.sign(record.statistic), 0)
    conflict = signs.min() < 0 < signs.max() and np.any((signs != 0) & (record.side == 0))
    if conflict and not isinstance(curve, CommonEffect):
        yield (
            f"The studies' signs conflict ({np.sum(signs > 0)} positive, "
            f"{np.sum(signs < 0)} negative), but a two-sided product ignores direction. "
            "For one direction, build them with alternative='greater' or 'less', "
            "or pass effect='common'."
        )
    if np.min(record.side) < 0 < np.max(record.side):
        yield (
            "The studies' alternatives conflict: some are 'greater' and some 'less'. "
            "That is right only if their outcomes are coded in opposite directions."
        )
