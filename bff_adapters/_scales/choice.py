"""Find the scale that the user named, and refuse one that cannot serve."""

import numpy as np

from .._columns import Column, anywhere
from .._errors import BFFError, show
from .._record.effects import Basis
from .._record.record import Design, Family, Record, is_signed
from .._types import EffectSize
from .estimates import Ratio, Raw
from .scale import Scale
from .standardized import Cohen, Rmses
from .variance import Correlation, VarianceShare

_ALL: tuple[type[Scale], ...] = (Rmses, Cohen, Raw, Ratio, Correlation, VarianceShare)
SCALE_OF: dict[str, type[Scale]] = {kind.key: kind for kind in _ALL}


def scale_named(effect_size: object) -> type[Scale]:
    kind = SCALE_OF.get(effect_size.lower()) if isinstance(effect_size, str) else None
    if kind is None:
        raise BFFError(
            f"effect_size={show(effect_size)} is not a scale. Use 'rmses' (the paper's), "
            "'cohen' (d, w or f), 'raw' (the estimate's units), 'ratio' (odds, rate or "
            "hazard), 'r' or 'eta2'. To state a value, use summary(omega=...)."
        )
    return kind


def _unserved(kind: type[Scale], record: Record) -> Column:
    lacking = kind(record).lacking()
    return lacking & ~np.isnan(record.statistic) if anywhere(lacking) else False


def checked_scale(record: Record, effect_size: object) -> EffectSize:
    kind = scale_named(effect_size)
    unserved = _unserved(kind, record)
    if not anywhere(unserved):
        return kind.key
    first = int(np.argmax(unserved))
    test = record if record.single else record.at(first)
    able = [repr(each.key) for each in _ALL if not anywhere(_unserved(each, record))]
    fix = f"Use effect_size={' or '.join(able)}." if able else "No scale serves every row."
    if kind.basis is Basis.SE and is_signed(test.family) and np.isnan(test.se):
        fix += " If you have its estimate and standard error, use from_estimate."
    if kind.basis is Basis.DF and test.family == Family.Z and test.design == Design.LINEAR:
        fix += " A least-squares fit gives t tests if it is fitted with use_t=True."
    raise BFFError(
        f"{record.where(first)}effect_size={kind.key!r} needs {kind.needs}, which this "
        f"test ({test.name}) does not give. {fix}"
    )
