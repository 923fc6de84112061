"""Few readers know the paper's scale for chi2 and F, so reports add Cohen's."""

import numpy as np

from ..._curves.base import Curve
from ..._maths.priors import PAPER_PRIOR
from ..._record.meaning import EffectKind
from ..._record.record import Design
from ..._scales.standardized import Cohen, Rmses
from ..._scales.table1 import ROWS
from ..._scales.words import Kind, kinds_in


def _only_kind(curve: Curve) -> Kind | None:
    """None on any other scale, or if the tests differ."""
    kinds = kinds_in(curve.record) if isinstance(curve.scale, Rmses) else []
    return kinds[0] if len(kinds) == 1 else None


def table_row(test: Curve) -> str:
    """The row of the paper's Table 1 that maps one test's omega; "" if none does."""
    if (kind := _only_kind(test)) is None or test.prior != PAPER_PRIOR:
        return ""
    one_slope = kind.signed and kind.design == Design.LINEAR
    listed = kind.effect_kind == EffectKind.USUAL and kind.design != Design.LIKELIHOOD
    return ROWS[kind.design].name if listed and not one_slope else ""


def cohens_scale(test: Curve) -> Cohen | None:
    """For a chi2 or F whose effect is Cohen's w or f."""
    kind = _only_kind(test)
    return Cohen(test.record) if kind and kind.is_cohens and not kind.signed else None


def same_bf(test: Curve) -> str:
    if (cohen := cohens_scale(test)) is None:
        return ""
    factor = np.sqrt(test.scale.tau2_unit(test.kernel) / cohen.tau2_unit(test.kernel))
    times = "" if abs(factor - 1) < 5e-4 else f"{factor:.3g} "
    return f"the same BF10 as {cohen.words.name} = {times}ω"


def true_size(test: Curve, size: float) -> str:
    """As a power analysis states it."""
    if (cohen := cohens_scale(test)) is None:
        return ""
    return f"{cohen.words.name} = {size * np.sqrt(test.scale.unit() / cohen.unit()):.3g}"
