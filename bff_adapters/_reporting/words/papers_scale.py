"""Few readers know the paper's scale for chi2 and F, so reports add Cohen's."""

import numpy as np

from ..._columns import Array
from ..._curves.base import Curve
from ..._maths.priors import PAPER_PRIOR
from ..._record.meaning import EffectKind
from ..._record.record import Design, is_signed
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


def is_spread(curve: Curve) -> bool:
    """Whether omega is an RMSES, which is spread over the df, for any of the tests."""
    return isinstance(curve.scale, Rmses) and not np.all(is_signed(curve.record.family))


def cohens_factors(curve: Curve) -> Array:
    """For each test, the omega on Cohen's scale with the same BF10 as omega = 1."""
    factor = np.float64(1)
    if is_spread(curve):
        cohen, kernel = Cohen(curve.record), curve.kernel
        factor = np.sqrt(curve.scale.tau2_unit(kernel) / cohen.tau2_unit(kernel))
    return np.broadcast_to(factor, curve.record.size)


def on_cohens_scale(curve: Curve, sizes: str) -> str:
    """As in "Cohen's w = 0.3", unless the effect is not one that he named."""
    kinds = kinds_in(curve.record)
    if len({kind.letter for kind in kinds}) == 1 and all(kind.is_cohens for kind in kinds):
        return f"Cohen's {kinds[0].letter} = {sizes}"
    return f"{sizes} on Cohen's scale"


def same_bf(curve: Curve, omega: float | None = None) -> str:
    """As in "the same BF10 as Cohen's w = 0.265"; "" if omega is Cohen's already."""
    factors = cohens_factors(curve)[~np.isnan(np.atleast_1d(curve.record.statistic))]
    if not is_spread(curve) or not factors.size:
        return ""
    ends = (omega or 1) * np.array([factors.min(), factors.max()])
    size = " to ".join(dict.fromkeys(f"{end:.3g}" for end in ends))
    if omega is None:
        size = "ω" if size == "1" else f"{size} ω"
    return f"the same BF10 as {on_cohens_scale(curve, size)}"


def true_size(test: Curve, size: float) -> str:
    """As a power analysis states it."""
    if (cohen := cohens_scale(test)) is None:
        return ""
    return f"{cohen.words.name} = {size * np.sqrt(test.scale.unit() / cohen.unit()):.3g}"
