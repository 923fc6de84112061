"""Read effect sizes on a result's own scale. Errors call the argument `name`."""

from collections.abc import Mapping

import numpy as np

from .._columns import Array, Column
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves
from .._errors import BFFError, show
from .._record.inputs import numbers, one_number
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


def omega_list(scale: Scale, omega: object) -> Array:
    return listed_omegas(scale, omega).shared


def one_omega(scale: Scale, omega: object, name: str = "omega") -> float:
    number = omega if isinstance(omega, Mapping) else one_number(name, omega)
    return float(any_omega(scale, number, name))


def table_omegas(tests: TestCurves, omega: object, name: str = "omega") -> Omegas:
    """As `listed_omegas`, or a dict from label to size."""
    if not isinstance(omega, Mapping):
        return listed_omegas(tests.scale, omega, name)
    if not omega:
        raise BFFError(f"{name} is empty. Pass a size for at least one label.")
    values, labels = np.full(tests.record.size, np.nan), RowFinder(tests.record)
    for label, size in omega.items():
        value = one_omega(tests.scale, size, name)
        values[labels.find(label, f"{name} names a row that is not there. ")] = value
    return Omegas(values, by_label=True)
