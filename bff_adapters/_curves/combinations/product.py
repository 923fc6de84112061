"""The product of independent studies' curves, in which each has its own effect."""

from collections.abc import Iterator

import numpy as np

from ..._columns import Array, Column
from ..._effects.form import kernel_form
from ..._record.record import Note, is_signed
from .base import Combination


class Product(Combination):
    key, name = "independent", "Independent effects"
    h1 = "in every study"

    @property
    def effect_words(self) -> str:
        own = (
            "a separate effect in each study, as in the paper. It is not a meta-analysis "
            "of the mean effect"
        )
        signed = np.all(is_signed(self.record.family))
        return f"{own}; for that, pass effect='common' or 'random'" if signed else own

    @property
    def asides(self) -> list[str]:
        return ["not a test of the mean effect"]

    def _own_notes(self) -> Iterator[Note]:
        record = self.record
        signs = np.where(is_signed(record.family), np.sign(record.statistic), 0)
        if signs.min() < 0 < signs.max() and np.any((signs != 0) & (record.side == 0)):
            yield Note(
                f"The studies' signs conflict ({np.sum(signs > 0)} positive, "
                f"{np.sum(signs < 0)} negative), but a two-sided product ignores "
                "direction. For one direction, build them with alternative='greater' or "
                "'less', or pass effect='random'.",
                caution="the studies' signs conflict",
            )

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
        studies, stat = self.studies, kernel_form(self.record)
        onset = -0.5 * np.log(np.max(studies.tau2_at(1.0) * (stat.h + stat.k)))
        return onset, np.log(studies.peak_size.max())

    @property
    def _noise(self) -> float:
        return self.kernel.noise * self.record.size**0.5
