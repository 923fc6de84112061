"""The `omega` argument, read on a result's own scale."""

from collections.abc import Hashable, Mapping

import numpy as np

from .._columns import Array, Column
from .._curves.per_test import TestCurves
from .._errors import BFFError, show
from .._record.inputs import effect_size_list, effect_sizes, one_number
from .._reporting.omegas import Omegas, PerTest
from .._scales.scale import Scale
from .labels import Labels


def _refuse_labels(omega: object) -> None:
    if isinstance(omega, Mapping):
        raise BFFError(
            f"omega={show(omega)} gives a size for each label, which only a table takes. "
            "Pass a number."
        )


def any_omega(scale: Scale, omega: object) -> Column:
    _refuse_labels(omega)
    return scale.checked(effect_sizes(omega))


def omega_list(scale: Scale, omega: object) -> Array:
    _refuse_labels(omega)
    return scale.checked(effect_size_list(omega))


def one_omega(scale: Scale, omega: object) -> float:
    _refuse_labels(omega)
    return float(any_omega(scale, one_number("omega", omega)))


def by_label(tests: TestCurves, omega: Mapping[Hashable, object]) -> PerTest:
    if not omega:
        raise BFFError("omega is empty. Pass a size for at least one label.")
    values, labels = np.full(tests.record.size, np.nan), Labels(tests.record)
    for label, size in omega.items():
        values[labels.find(label, "omega names a row that is not there. ")] = one_omega(
            tests.scale, size
        )
    return PerTest(values)


def table_omegas(tests: TestCurves, omega: object) -> Omegas:
    if isinstance(omega, Mapping):
        return by_label(tests, omega)
    return omega_list(tests.scale, omega)
