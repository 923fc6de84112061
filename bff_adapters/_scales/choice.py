"""Find the scale that the user named, and refuse one that cannot serve."""

import numpy as np

from .._columns import Column, anywhere
from .._errors import BFFError, show
from .._record.meaning import Basis, Measure
from .._record.record import Family, Record, is_signed
from .._types import SCALES, EffectSize
from .scale import SCALE_OF, Scale


def scale_named(effect_size: object) -> type[Scale]:
    kind = SCALE_OF.get(effect_size.lower()) if isinstance(effect_size, str) else None
    if kind is None:
        *some, last = (f"{key!r}{SCALE_OF[key].hint}" for key in SCALES)
        raise BFFError(
            f"effect_size={show(effect_size)} is not a scale. Use {', '.join(some)} or "
            f"{last}. To state a value, use summary(omega=...)."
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
    able = [repr(key) for key in SCALES if not anywhere(_unserved(SCALE_OF[key], record))]
    fix = f"Use effect_size={' or '.join(able)}." if able else "No scale serves every row."
    if kind.basis is Basis.SE and is_signed(test.family) and np.isnan(test.se):
        fix += " If you have its estimate and standard error, use from_estimate."
    is_coefficient = test.meaning.measure == Measure.COEFFICIENT
    if kind.basis is Basis.DF and test.family == Family.Z and is_coefficient:
        fix += " A least-squares fit gives t tests if it is fitted with use_t=True."
    raise BFFError(
        f"{record.where(first)}effect_size={kind.key!r} needs {kind.needs}, which this "
        f"test ({test.name}) does not give. {fix}"
    )
