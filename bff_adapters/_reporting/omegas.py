"""The values of omega at which a table is shown: shared by its tests, or one each."""

import math
from typing import NamedTuple

import numpy as np

from .._columns import Array
from .._curves.per_test import TestCurves
from . import numbers as fmt


class PerTest(NamedTuple):
    """One omega a test, and NaN for those left out."""

    values: Array


Omegas = Array | PerTest


def log_bf_columns(tests: TestCurves, omegas: Omegas) -> Array:
    """One row a test, and one column for each shared omega or for their own."""
    if isinstance(omegas, PerTest):
        return tests.log_bf_each(omegas.values)[:, None]
    return np.reshape(tests.log_bf(omegas), (tests.record.size, omegas.size))


def odds_cells(log_bf: Array) -> list[str]:
    return ["" if math.isnan(value) else fmt.odds(value) for value in log_bf.tolist()]


def omega_cells(omegas: Array) -> list[str]:
    return ["" if np.isnan(omega) else fmt.chosen(omega) for omega in omegas.tolist()]
