"""Read effect sizes on a result's own scale. Errors call the argument `name`."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any

import numpy as np

from .._columns import Column
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves
from .._errors import BFFError, show, warn
from .._record.inputs import is_pandas, numbers, one_number
from .._scales.scale import Scale
from .row_finder import RowFinder


def any_omega(scale: Scale, omega: object, name: str = "omega", ndim: int = 32) -> Column:
    if isinstance(omega, Mapping):
        raise BFFError(
            f"{name}={show(omega)} gives a size for each label, which only a table takes. "
            "Pass a number."
        )
    values = numbers(name, omega, ndim)
    if values.size and not (values.min() >= 0 and values.max() < np.inf):
        bad = np.ravel(values)[~np.ravel((values >= 0) & (values < np.inf))][0]
        raise BFFError(
            f"{name}={show(bad)} is not an effect size. Pass finite values of 0 or "
            "more; the direction of an effect is set by alternative."
        )
    return scale.checked(values, name)


def listed_omegas(scale: Scale, omega: object, name: str = "omega") -> Omegas:
    """A number, or a sequence with at least one."""
    values = any_omega(scale, omega, name, ndim=1)
    if not values.size:
        raise BFFError(f"{name} is empty. Pass at least one effect size: {name}=0.2.")
    return Omegas(values)


def one_omega(scale: Scale, omega: object, name: str = "omega") -> float:
    number = omega if isinstance(omega, Mapping) else one_number(name, omega)
    return float(any_omega(scale, number, name))


def is_by_label(omega: Any, has_label: Callable[[Hashable], bool]) -> bool:
    """A dict is, and so is a Series whose own index holds a table's labels."""
    if not (is_pandas(omega) and hasattr(omega, "index") and omega.ndim == 1):
        return isinstance(omega, Mapping)
    if omega.index.tolist() == list(range(len(omega))):
        return False
    unknown = [label for label in omega.index if not has_label(label)]
    if 0 < len(unknown) < len(omega):
        warn(
            f"omega's index holds labels of the table, but also {show(unknown[0])}, so "
            "each size is used for every row. For one size a row, drop the other labels."
        )
    return not unknown


def table_omegas(tests: TestCurves, omega: Any, name: str = "omega") -> Omegas:
    """As `listed_omegas`, or sizes by label."""
    labels = RowFinder(tests.record)
    if not is_by_label(omega, labels.has):
        return listed_omegas(tests.scale, omega, name)
    if is_pandas(omega) and omega.index.equals(labels.index) and not omega.hasnans:
        return Omegas(any_omega(tests.scale, omega, name), by_label=True)
    omega = dict(omega.dropna().items()) if is_pandas(omega) else omega
    if not omega:
        raise BFFError(f"{name} is empty. Pass a size for at least one label.")
    values = np.full(tests.record.size, np.nan)
    for label, size in omega.items():
        value = one_omega(tests.scale, size, name)
        values[labels.find(label, f"{name} names a row that is not there. ")] = value
    return Omegas(values, by_label=True)
