"""The product of independent studies' curves, in which each has its own effect."""

import numpy as np

from .._columns import Array, Column
from .combination import Combination
from .form import kernel_form


class Product(Combination):
    def log_bf_at(self, size: Column) -> Column:
        return self.studies.log_bf_at(size, total=True)

    def without_each(self, omega: Array) -> Array:
        return self.log_bf(omega) - self.studies.log_bf(omega)

    def _at(self, log_size: Array) -> Array:
        # Past e^700 every curve is on its asymptote; carry on along it.
        held = np.minimum(log_size, 700.0)
        value = self.log_bf_at(np.exp(held))
        if np.any(log_size > held):
            value += (value - self.log_bf_at(np.exp(held - 1))) * (log_size - held)
        return value

    def _slope(self, log_size: Array) -> Array:
        return self.studies.total_slope(np.exp(log_size))

    @property
    def _span(self) -> tuple[float, float]:
        """Past the last study's peak, every factor falls."""
        studies, stat = self.studies, kernel_form(self.studies.record)
        onset = -0.5 * np.log(np.max(studies.tau2_at(1.0) * (stat.h + stat.k)))
        return onset, np.log(studies.peak_size.max())

    @property
    def _noise(self) -> float:
        return self.studies.kernel.noise * self.studies.record.size**0.5
