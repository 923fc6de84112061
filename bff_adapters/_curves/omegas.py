"""Which values of omega were asked for."""

from dataclasses import dataclass

import numpy as np

from .._columns import Array, Column
from .base import Curve
from .per_test import TestCurves, tests_of


@dataclass(frozen=True, eq=False)
class Omegas:
    """Any array of omega that all tests share, or `by_label` one for each test."""

    # NaN for a test that was left out.
    values: Column
    by_label: bool = False

    @property
    def shared(self) -> Array:
        """Those that hold for every test, as a vector."""
        return np.empty(0) if self.by_label else np.ravel(self.values)

    @property
    def one_each(self) -> bool:
        """Whether each test was given a number, not a sequence."""
        return self.by_label or not np.ndim(self.values)

    def of(self, position: int) -> Array:
        """Those of one test, which may be none."""
        own = self.values[[position]] if self.by_label else self.shared
        return own[~np.isnan(own)]

    def take(self, positions: Column) -> "Omegas":
        return Omegas(self.values[positions], True) if self.by_label else self

    def log_bf(self, curve: Curve) -> Column:
        """Shaped as the result's `log_bf` gives it."""
        if self.by_label:
            return tests_of(curve).log_bf_each(self.values)
        return curve.log_bf(self.values)

    def tau2(self, tests: TestCurves) -> Column:
        if self.by_label:
            return tests.tau2_at(1.0) * tests.scale.size(self.values) ** 2
        return tests.tau2(self.values)

    def log_bf_columns(self, tests: TestCurves) -> Array:
        """One row a test, and one column for each shared omega or for their own."""
        return np.reshape(self.log_bf(tests), (tests.record.size, self.shared.size or 1))
