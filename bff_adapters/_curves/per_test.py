"""The curves of one test or of a table, evaluated in cache-sized pieces."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np

from .._columns import Array, Column, Positions, Rows, chunks, constant_like, pick
from .._effects.form import kernel_form
from .._effects.observed import Observed
from .._errors import BFFError
from .._maths import landmarks
from .._maths.priors import Prior
from .._maths.statistic import Statistic
from .._record.record import Record
from .._scales.choice import checked_scale
from .base import Curve, Intervals, checked_prior

_CHUNK = 16384
MOST_VALUES = 250_000_000
# Below this size, τ² stays in the kernels' range for every valid test.
_LARGE_SIZE = 1e30

_Work: TypeAlias = Callable[[Statistic, Column, Rows], Sequence[Column]]


def check_size(tests: int, points: int, columns: int = 1) -> None:
    """Refuse a request whose answer would not fit in memory."""
    if tests * points * columns > MOST_VALUES:
        raise BFFError(
            f"{tests:,} tests at {points:,} values of omega need "
            f"{tests * points * columns:,} numbers, over the limit of {MOST_VALUES:,} "
            "(2 GB). Use fewer values of omega, or work through the tests in parts."
        )


class TestCurves(Curve):
    """Results are scalars for a single test, and have one entry a test otherwise.

    Overflow and underflow are expected in log-space work, so every way into the
    mathematics passes through `np.errstate`.
    """

    def at(self, position: int) -> "TestCurves":
        return TestCurves(self.record.at(position), self.prior, self.effect_size)

    def take(self, positions: Positions) -> "TestCurves":
        return TestCurves(self.record.take(positions), self.prior, self.effect_size)

    def _inputs(self, rows: Rows = ()) -> tuple[Statistic, Column]:
        """The selected tests as the kernels want them, and their τ² at a size of 1."""
        return self._single_inputs if self.record.single else self._inputs_of(rows)

    @cached_property
    def _single_inputs(self) -> tuple[Statistic, Column]:
        return self._inputs_of(())

    def _inputs_of(self, rows: Rows) -> tuple[Statistic, Column]:
        unit = self.scale.tau2_unit(self.kernel, rows)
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

    def _on_grid(self, work: Callable[..., Column], sizes: Column, total: bool) -> Column:
        """Call ``work(stat, unit, sizes)`` for tests × sizes, or sum it over tests."""
        size, points = self.record.size, np.ravel(sizes)
        if self.record.single and 0 < points.size <= _CHUNK:
            with np.errstate(all="ignore"):
                return work(*self._inputs(), points).reshape(np.shape(sizes))[()]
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
        return out.reshape(leading + np.shape(sizes))[()]

    def _log_bf(self, stat: Statistic, unit: Column, size: Array) -> Column:
        kernel = self.kernel
        if size.max() < _LARGE_SIZE:
            return kernel.log_bf(stat, unit * (size * size))
        if np.isnan(size).any():
            known = self._log_bf(stat, unit, np.where(np.isnan(size), 0.0, size))
            return np.where(np.isnan(size), np.nan, known)
        return landmarks.log_bf_at(kernel, stat, np.log(unit) + 2 * np.log(size))

    def log_bf_at(self, size: Column, total: bool = False) -> Column:
        return self._on_grid(self._log_bf, size, total)

    def log_bf_each(self, omega: Array) -> Array:
        """For a table, each test at its own omega; NaN gives NaN."""
        sizes = self.scale.size(omega)

        def work(stat: Statistic, unit: Column, rows: Rows) -> tuple[Column]:
            return (self._log_bf(stat, unit, sizes[rows]),)

        return self._each(work)[0]

    def total_slope(self, sizes: Array) -> Array:
        """The sum over tests of d log BF / d log τ²."""

        def work(stat: Statistic, unit: Column, sizes: Array) -> Array:
            scale = unit * sizes**2
            shape = stat.shape_with(scale)
            scale = np.broadcast_to(scale, shape).ravel()
            return self.kernel.slope(stat.flat(shape), scale).reshape(shape)

        return self._on_grid(work, sizes, total=True)

    def tau2_at(self, size: Column) -> Column:
        def work(stat: Statistic, unit: Column, size: Array) -> Column:
            return unit * size * size + constant_like(0.0, stat.h)

        return self._on_grid(work, size, total=False)

    def h1_range(self, size: Column) -> Array:
        k, tau2 = kernel_form(self.record).k, np.atleast_1d(self.tau2_at(1.0))
        roots = self.kernel.quantile(np.array([[0.1], [0.9]]), k, tau2)
        return size * roots / np.sqrt(self.scale.unit())

    def tau2(self, omega: Column) -> Column:
        return self.tau2_at(self.scale.size(omega))

    @property
    @np.errstate(all="ignore")
    def observed_omega(self) -> Column:
        return self.scale.omega(np.abs(self.estimator.size))

    @property
    @np.errstate(all="ignore")
    def observed_effect(self) -> Column:
        return self.estimator.effect

    def observed(self, level: float = 0.95) -> Observed:
        return self.estimator.observed(level)

    @cached_property
    def _peak(self) -> Sequence[Column] | Array:
        def work(stat: Statistic, unit: Column, rows: Rows) -> tuple[Column, Column]:
            scale, height = landmarks.peak(self.kernel, stat)
            return np.sqrt(scale / unit), height

        return self._each(work, outputs=2)

    @property
    def peak_size(self) -> Column:
        return self._peak[0]

    @property
    def peak_log_bf(self) -> Column:
        return self._peak[1]

    def _log_size(self, find: Callable[..., Column], *args: float) -> Column:
        peak = self.peak_size

        def work(stat: Statistic, unit: Column, rows: Rows) -> tuple[Column]:
            log_scale = find(self.kernel, stat, unit * pick(peak, rows) ** 2, *args)
            return (0.5 * (log_scale - np.log(unit)),)

        return self._each(work)[0]

    @cached_property
    def log_breakeven(self) -> Column:
        return self._log_size(landmarks.log_breakeven)

    def log_crossing(self, level: float, rising: bool = False) -> Column:
        if level == 0:
            return constant_like(-np.inf, self.peak_size) if rising else self.log_breakeven
        return self._log_size(landmarks.log_crossing, level, rising)

    def intervals(self, level: float) -> Intervals | list[Intervals]:
        ends = self.log_crossing(level, rising=True), self.log_crossing(level)
        low, high = (np.atleast_1d(self.omega_from_log(end)).tolist() for end in ends)
        found = np.atleast_1d(ends[1] > -np.inf)
        spans = [[(a, b)] if ok else [] for a, b, ok in zip(low, high, found, strict=True)]
        return spans[0] if self.record.single else spans


def curves_of(record: Record, prior: Prior, effect_size: object) -> TestCurves:
    """Refuse a prior or scale that cannot serve `record`."""
    return TestCurves(
        record, checked_prior(record, prior), checked_scale(record, effect_size)
    )


def tests_of(curve: Curve) -> TestCurves:
    """Each test's own curve."""
    if isinstance(curve, TestCurves):
        return curve
    return TestCurves(curve.record, curve.prior, curve.effect_size)
