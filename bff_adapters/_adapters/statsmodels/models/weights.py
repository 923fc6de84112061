"""What the weights of a GLM or GEE count, which decides its n."""

from dataclasses import dataclass

import numpy as np

from ...._columns import Array
from ...._record.meaning import Basis
from ...._record.record import Note, note_where
from ...counts import are_whole

_SAMPLING = (
    "If they are sampling weights, the standard errors are wrong: pass them as "
    "var_weights, and fit with cov_type='HC0'."
)


@dataclass(frozen=True)
class Weights:
    frequency: Array
    variance: Array
    # From a two-column response; ones otherwise.
    trials: Array
    # The response, if the model is binomial.
    shares: Array | None
    robust: bool
    clustered: bool

    @property
    def total(self) -> Array:
        """What each row counts for in the likelihood."""
        return self.frequency * self.variance * self.trials

    @property
    def _frequency_counts(self) -> bool:
        """Whether they add to n. If fractional and clustered, they are sampling weights."""
        return are_whole(self.frequency) or not self.clustered

    @property
    def _variance_counts(self) -> bool:
        """Whether the variance weights are numbers of trials, which add to n."""
        if self.shares is None:
            return False
        return not self.robust or (are_whole(self.variance) and not are_whole(self.shares))

    @property
    def n(self) -> float:
        frequency = self.frequency if self._frequency_counts else self.frequency > 0
        variance = self.variance if self._variance_counts else self.variance > 0
        return float(np.sum(frequency * variance * self.trials))

    @property
    def notes(self) -> tuple[Note, ...]:
        rows = len(self.frequency)
        counts = "frequency weights" if self.shares is None else "trials and weights"
        fractional = (self._frequency_counts and not are_whole(self.frequency)) or (
            self._variance_counts and not are_whole(self.variance)
        )
        uncounted = not self._frequency_counts or (
            self.shares is not None
            and not self._variance_counts
            and bool(np.any(self.variance != 1))
        )
        return (
            *note_where(
                self.n != rows,
                f"By default n is {self.n:.10g}: the {rows} rows counted by their "
                f"{counts}.",
                basis=Basis.N,
            ),
            *note_where(
                fractional,
                "The fit takes its weights as numbers of observations, but they are not "
                f"whole numbers. {_SAMPLING}",
                caution="fractional weights taken as counts",
            ),
            *note_where(
                uncounted,
                "The weights are taken as sampling weights, so they do not add to n.",
                basis=Basis.N,
            ),
        )
