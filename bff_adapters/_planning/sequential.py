"""The forecast of a study that stops at its first look past either threshold."""

from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from .._columns import Array
from .._errors import BFFError
from .._maths.sequential import LEAST_NEW_DF, Look, stopping_chances
from .._record.record import Family
from .forecast import LARGEST_N, AtSampleSizes, Chances, Forecast

MOST_LOOKS = 100


def _stopping_chances(studies: list[AtSampleSizes]) -> tuple[Array, Array]:
    first = studies[0]
    columns = first.unit, first.m, first.roots(-1) / first.sd, first.roots(1) / first.sd
    looks = [Look(*each) for each in zip(*columns, strict=True)]
    return stopping_chances(looks, first.one_sided, [each.truth for each in studies])


@dataclass(frozen=True, eq=False)
class SequentialForecast(Forecast):
    """Every n is the maximum."""

    # Of that n, at each look; the last is 1.
    fractions: Array

    @property
    def look_count(self) -> int:
        return self.fractions.size

    @property
    def _step(self) -> int:
        """Keeping a ratio such as 1.1 exactly would move the looks too far."""
        return self.test.step if self.test.step <= 6 else 1

    def look_sizes(self, n: float) -> Array:
        """Rounded up to whole groups."""
        step = self._step
        return np.minimum(step * np.ceil(self.fractions * n / step * (1 - 1e-14)), n)

    @property
    def _least_gap(self) -> int:
        return LEAST_NEW_DF if self.test.layout.family == Family.T else 1

    def _can_plan(self, n: float) -> bool:
        sizes = self.look_sizes(n)
        return bool(
            sizes[0] >= self.test.fewest and np.diff(sizes).min() >= self._least_gap
        )

    @cached_property
    def fewest(self) -> int:
        """From here on, every n with whole groups leaves room between the looks."""
        step = self._step
        gap = step * np.ceil(self._least_gap / step) / np.diff(self.fractions).min()
        n = step * int(np.ceil(max(gap, self.test.fewest / self.fractions[0]) / step))
        for _ in range(1000):
            if not self._can_plan(n - step):
                break
            n -= step
        return n

    def _too_close(self, start: str) -> BFFError:
        return BFFError(
            f"{start} {self.look_count} looks are too close together. The first needs "
            f"n = {self.test.fewest}, and each later one {self._least_gap} more. With "
            f"whole groups, that takes a maximum of {self.fewest}. Plan fewer looks, "
            "or that n."
        )

    @np.errstate(all="ignore")
    def stopping(self, n: float) -> Chances:
        if not self._can_plan(n):
            raise self._too_close(f"With n={n:.0f},")
        sizes = self.look_sizes(n)
        real, null = (AtSampleSizes(self, sizes, if_effect) for if_effect in (True, False))
        # One recursion serves both truths, unless the critical values depend on the truth.
        groups = [[real, null]] if np.isnan(self.test.baseline) else [[real], [null]]
        h1, h0 = np.concatenate([_stopping_chances(group) for group in groups], axis=1)
        return Chances(h1[0], h0[0], h1[1], h0[1])

    def columns(self, n: Array) -> dict[str, Array]:
        rows = []
        for size in n:
            so_far, added = np.array(self.stopping(size)), np.diff(self.look_sizes(size))
            # A look's observations are taken unless the study has stopped before it.
            stopped = so_far.reshape(2, 2, -1).sum(axis=1)[:, :-1]
            rows.append([*so_far[:, -1], *(size - stopped @ added)])
        names = *Chances._fields, "expected_n_if_effect", "expected_n_if_null"
        return dict(zip(names, np.transpose(rows), strict=True))

    def chances(self, n: Array) -> Chances:
        return Chances(*np.array([self.stopping(size) for size in n])[:, :, -1].T)

    def success(self, n: Array, if_effect: bool) -> Array:
        chances = self.chances(n)
        return chances.h1_if_effect if if_effect else chances.h0_if_null

    def sample_size(self, power: float, if_effect: bool) -> int:
        """Each n costs a recursion, so search outwards from that of a single analysis."""
        once = Forecast(*(getattr(self, field.name) for field in fields(Forecast)))
        step, least = self._step, self.fewest // self._step

        def excess(groups: int) -> float:
            return (
                float(self.success(np.array([float(groups * step)]), if_effect)[0]) - power
            )

        low = high = max(once.sample_size(power, if_effect) // step, least)
        below = above = excess(high)
        while above < 0:
            if high * step > LARGEST_N:
                raise BFFError(
                    f"No n gives power={power:g} with these looks. Ask for less."
                )
            low, below, high = high, above, int(1.3 * high) + 1
            above = excess(high)
        while below >= 0:
            if low == least:
                raise self._too_close(f"power={power:g} needs so small an n that")
            high, above, low = low, below, max(int(0.8 * low), least)
            below = excess(low)
        while high - low > 1:
            # By interpolation, but always well inside the bracket.
            share = np.clip(below / (below - above), 0.03, 0.97)
            middle = int(np.clip(round(low + share * (high - low)), low + 1, high - 1))
            if (value := excess(middle)) < 0:
                low, below = middle, value
            else:
                high, above = middle, value
        return high * step
