"""The curves of one test or of a table, evaluated in cache-sized pieces."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from .._columns import Array, Column, Rows, chunks, filled, pick
from .._errors import BFFError
from .._maths import landmarks
from .._maths.kernels import Kernel, kernel_of
from .._maths.priors import Prior
from .._maths.statistic import Statistic
from .._record.record import Record
from .mapping import kernel_form, scale_unit

_CHUNK = 16384
MOST_VALUES = 250_000_000
# Below this ω, τ² stays in the kernels' range for every valid test.
_LARGE_OMEGA = 1e50

Intervals: TypeAlias = list[tuple[float, float]]
_Work: TypeAlias = Callable[[Statistic, Column, Rows], Sequence[Column]]


def check_size(tests: int, points: int, columns: int = 1) -> None:
    """Refuse a request whose answer would not fit in memory."""
    if tests * points * columns > MOST_VALUES:
        raise BFFError(
            f"{tests:,} tests at {points:,} values of omega need "
            f"{tests * points * columns:,} numbers, over the limit of {MOST_VALUES:,} "
            "(2 GB). Use fewer values of omega, or work through the tests in parts."
        )


@dataclass(frozen=True, eq=False)
class Curves:
    """Results are scalars for a single test, and have one entry a test otherwise.

    Overflow and underflow are expected in log-space work, so every way into the
    mathematics passes through `np.errstate`.
    """

    record: Record
    prior: Prior
    effect_size: str

    @property
    def kernel(self) -> Kernel:
        return kernel_of(self.prior)

    def at(self, position: int) -> "Curves":
        return Curves(self.record.at(position), self.prior, self.effect_size)

    def _inputs(self, rows: Rows = ()) -> tuple[Statistic, Column]:
        """The selected tests as the kernels want them, and their τ² at ω = 1."""
        return self._single_inputs if self.record.single else self._inputs_of(rows)

    @cached_property
    def _single_inputs(self) -> tuple[Statistic, Column]:
        return self._inputs_of(())

    def _inputs_of(self, rows: Rows) -> tuple[Statistic, Column]:
        unit = scale_unit(self.record, self.kernel, self.effect_size, rows)
        return kernel_form(self.record, rows), unit

    def _each(self, work: _Work, outputs: int = 1) -> Sequence[Column] | Array:
        """Call ``work(stat, unit, rows)`` for all tests; it returns a tuple."""
        with np.errstate(all="ignore"):
            if self.record.single:
                return work(*self._inputs(), ())
            out = np.empty((outputs, self.record.size))
            for rows in chunks(self.record.size, _CHUNK):
                values = work(*self._inputs(rows), rows)
                for column, value in zip(out, values, strict=True):
                    column[rows] = value
            return out

    def _on_grid(self, work: Callable[..., Column], omega: Column, total: bool) -> Column:
        """Call ``work(stat, unit, omega)`` for tests × omega, or sum it over tests."""
        size, points = self.record.size, np.ravel(omega)
        if self.record.single and 0 < points.size <= _CHUNK:
            with np.errstate(all="ignore"):
                return work(*self._inputs(), points).reshape(np.shape(omega))[()]
        check_size(1 if total else size, points.size)
        out = np.zeros((1 if total else size, points.size))
        with np.errstate(all="ignore"):
            for rows in chunks(size, _CHUNK // max(points.size, 1)):
                inputs = self._inputs((rows, None))
                for part in chunks(points.size, _CHUNK):
                    values = work(*inputs, points[part])
                    if total:
                        out[0, part] += values.sum(axis=0)
                    else:
                        out[rows, part] = values
        leading = () if total or self.record.single else (size,)
        return out.reshape(leading + np.shape(omega))[()]

    def log_bf(self, omega: Column, total: bool = False) -> Column:
        kernel = self.kernel

        def work(stat: Statistic, unit: Column, omega: Array) -> Column:
            if omega.max() < _LARGE_OMEGA:
                return kernel.log_bf(stat, unit * (omega * omega))
            return landmarks.log_bf_at(kernel, stat, np.log(unit) + 2 * np.log(omega))

        return self._on_grid(work, omega, total)

    def total_slope(self, omega: Array) -> Array:
        """The sum over tests of d log BF / d log τ²."""

        def work(stat: Statistic, unit: Column, omega: Array) -> Array:
            scale = unit * omega**2
            shape = stat.shape_with(scale)
            scale = np.broadcast_to(scale, shape).ravel()
            return self.kernel.slope(stat.flat(shape), scale).reshape(shape)

        return self._on_grid(work, omega, total=True)

    def tau2(self, omega: Column) -> Column:
        def work(stat: Statistic, unit: Column, omega: Array) -> Column:
            return unit * omega * omega + filled(0.0, stat.h)

        return self._on_grid(work, omega, total=False)

    @cached_property
    def _peak(self) -> Sequence[Column] | Array:
        def work(stat: Statistic, unit: Column, rows: Rows) -> tuple[Column, Column]:
            scale, height = landmarks.peak(self.kernel, stat)
            return np.sqrt(scale / unit), height

        return self._each(work, outputs=2)

    @property
    def peak_omega(self) -> Column:
        return self._peak[0]

    @property
    def peak_log_bf(self) -> Column:
        return self._peak[1]

    def _log_omega(self, find: Callable[..., Column], *args: float) -> Column:
        peak = self.peak_omega

        def work(stat: Statistic, unit: Column, rows: Rows) -> tuple[Column]:
            log_scale = find(self.kernel, stat, unit * pick(peak, rows) ** 2, *args)
            return (0.5 * (log_scale - np.log(unit)),)

        return self._each(work)[0]

    @cached_property
    def log_breakeven(self) -> Column:
        """Held as a log: for a strong result the break-even can overflow a double."""
        return self._log_omega(landmarks.log_breakeven)

    def log_crossing(self, level: float, rising: bool = False) -> Column:
        """log ω at which log BF falls (or rises) through `level`; -inf if never."""
        if level == 0 and not rising:
            return self.log_breakeven
        return self._log_omega(landmarks.log_crossing, level, rising)

    def intervals(self, level: float) -> Intervals | list[Intervals]:
        """Where log BF ≥ `level`: a list of (low, high), or one such list a test."""
        with np.errstate(all="ignore"):
            low = np.atleast_1d(np.exp(self.log_crossing(level, rising=True)))
            high = np.atleast_1d(np.exp(self.log_crossing(level)))
        spans = [
            [(a, b)] if b > 0 else []
            for a, b in zip(low.tolist(), high.tolist(), strict=True)
        ]
        return spans[0] if self.record.single else spans
