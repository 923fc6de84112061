"""What can be wrong with combining these studies."""

from collections.abc import Iterable

import numpy as np

from .._curves.curves import Curves
from .._errors import show
from .._record.record import is_signed


def caveats(studies: Curves) -> Iterable[str]:
    record = studies.record
    origins = record.origins()
    order = np.argsort(origins, kind="stable")
    repeats = np.flatnonzero(np.diff(origins[order]) == 0)
    if repeats.size:
        a, b = (show(record.label(int(i))) for i in order[repeats[0] :][:2])
        yield (
            f"The studies are not independent: {a} and {b} are the same result, or tests "
            "of one fit. The product counts their evidence more than once."
        )
    if len(studies.scale.kinds) > 1:
        names = "; ".join(studies.scale.kinds)
        yield (
            f"The studies' effect sizes are on different scales ({names}), so one omega "
            "is not the same effect in each."
        )
    signs = np.where(is_signed(record.family), np.sign(record.statistic), 0)
    if signs.min() < 0 < signs.max() and np.any((signs != 0) & (record.side == 0)):
        yield (
            f"The studies' signs conflict ({np.sum(signs > 0)} positive, "
            f"{np.sum(signs < 0)} negative), but a two-sided product ignores direction. "
            "For one direction, build them with alternative='greater' or 'less'."
        )
    if np.min(record.side) < 0 < np.max(record.side):
        yield (
            "The studies' alternatives conflict: some are 'greater' and some 'less'. "
            "That is right only if their outcomes are coded in opposite directions."
        )
