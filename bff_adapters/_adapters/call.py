"""One call of a test function: its arguments by name, and its result."""

import copy
import inspect
import math
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from .._columns import Array, Column
from .._errors import BFFError
from .._record.inputs import common_index, from_polars, is_pandas, side_of
from .extraction import floats
from .variation import is_constant, resolution

_SHORT_SIDES = {"l": "larger", "s": "smaller"}


class Call:
    def __init__(
        self, test: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]
    ) -> None:
        args = tuple(map(_safe, args))
        kwargs = {name: _safe(value) for name, value in kwargs.items()}
        if test.__module__.startswith("lifelines"):
            # Its log-rank tests can overwrite the events that they are given.
            args, kwargs = copy.deepcopy((args, kwargs))
        try:
            self.bound = inspect.signature(test).bind(*args, **kwargs)
        except TypeError as error:
            raise BFFError(
                f"These arguments do not fit {test.__name__}: {error}. run_test takes "
                "the test's own arguments, plus prior and effect_size."
            ) from None
        self.test = test
        # The table, sample or fit, if the test is a method.
        self.owner: Any = getattr(test, "__self__", None)
        try:
            self.result = test(*args, **kwargs)
        except (AttributeError, TypeError):
            # Some scipy tests take arrays, but not Series or nullable columns.
            given = (*args, *kwargs.values())
            if not (test.__module__.startswith("scipy") and any(map(is_pandas, given))):
                raise
            self.result = self._converted(lambda v: floats(v) if is_pandas(v) else v)
        self._refuse_ignored_masks()

    def _converted(self, convert: Callable[[Any], Any]) -> Any:
        """The result with every argument converted."""
        options = {name: convert(value) for name, value in self.bound.kwargs.items()}
        return self.test(*map(convert, self.bound.args), **options)

    def _refuse_ignored_masks(self) -> None:
        """Which tests honour a mask varies by version, so try changing what it hides."""
        if not any(map(_hides_values, (*self.bound.args, *self.bound.kwargs.values()))):
            return
        with warnings.catch_warnings(), suppress(ValueError):
            warnings.simplefilter("ignore")
            before, after = map(_statistic, (self.result, self._converted(_spoiled)))
            if np.allclose(before, after, rtol=1e-3, atol=1e-3, equal_nan=True):
                return
        raise BFFError(
            f"{self.test.__name__} ignores the mask of a masked array here, so it would "
            "test the masked values too. Drop them first, as in x.compressed()."
        )

    def __getitem__(self, name: str) -> Any:
        """An argument, or its default; None if this version has no such argument."""
        if name in self.bound.arguments:
            return self.bound.arguments[name]
        parameter = self.bound.signature.parameters.get(name)
        return None if parameter is None else parameter.default

    def supplied(self, *names: str) -> list[Any]:
        """Those of these arguments that are not None."""
        return [self[name] for name in names if self[name] is not None]

    def rerun(self, **changes: Any) -> Any:
        """The result with other options. The first call has given any warnings."""
        bound = self.bound.signature.bind(*self.bound.args, **self.bound.kwargs)
        known = bound.signature.parameters
        bound.arguments.update({k: v for k, v in changes.items() if k in known})
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                return self.test(*bound.args, **bound.kwargs)
            except (TypeError, ValueError) as error:
                raise BFFError(
                    f"The BFF needs {self.test.__name__} with {changes}, which fails on "
                    f"these data: {error}"
                ) from error

    @property
    def side(self) -> int:
        return upstream_side(self["alternative"] or "two-sided")

    @property
    def axis(self) -> int | tuple[int, ...] | None:
        return self["axis"] if "axis" in self.bound.signature.parameters else 0

    def samples(self, *data: Any) -> list[Array]:
        """The samples, broadcast over the tests with their values last; gaps are NaN."""
        arrays = [np.atleast_1d(_values(sample)) for sample in data]
        if self.axis is None:
            return [array.ravel() for array in arrays]
        ndim = max(array.ndim for array in arrays)
        # spearmanr takes axis=1 with two vectors.
        axes = np.atleast_1d(self.axis if ndim > 1 else 0).tolist()
        arrays = [_values_last(np.array(a, ndmin=ndim), axes) for a in arrays]
        tests = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
        return [np.broadcast_to(a, tests + a.shape[-1:]) for a in arrays]

    def sizes(self, *data: Any) -> tuple[Column, ...]:
        """How many values of each sample every test used."""
        return tuple(_present(~np.isnan(sample)) for sample in self.samples(*data))

    def pairs(self, *data: Any) -> Column:
        """How many complete pairs (or blocks) every test used."""
        gaps = np.broadcast_arrays(*map(np.isnan, self.samples(*data)))
        return _present(~np.any(gaps, axis=0))

    def paired(self, *data: Any) -> list[Array]:
        """The samples, with NaN throughout each incomplete pair."""
        samples = np.broadcast_arrays(*self.samples(*data))
        gaps = np.isnan(samples).any(axis=0)
        return [np.where(gaps, np.nan, sample) for sample in samples]

    def constant(self, *data: Any) -> Column:
        """Whether each sample (the first axis) is constant in each test."""
        samples = zip(self.samples(*data), map(resolution, data), strict=True)
        return np.array([is_constant(sample, step) for sample, step in samples])

    def index(self, *names: str) -> Any:
        """The index that any Series among these arguments must share."""
        return common_index({name: self[name] for name in names})

    def labels(self, size: int) -> Any:
        """The names of a DataFrame's columns (or rows), if those are the tests."""
        for value in (*self.bound.args, *self.bound.kwargs.values()):
            if is_pandas(value) and value.ndim == 2 and self.axis is not None:
                names = value.axes[1 - np.ravel(self.axis)[0] % 2]
                return names.copy() if len(names) == size else None
        return None


def _safe(value: Any) -> Any:
    """Polars data as pandas, and integers wide enough that arithmetic cannot wrap round."""
    value = from_polars(value)
    if is_pandas(value) and value.ndim == 2:
        narrow = {name: "int64" for name, kind in value.dtypes.items() if _wraps(kind)}
        return value.astype(narrow) if narrow else value
    if isinstance(value, np.ndarray | np.integer) or is_pandas(value):
        return value.astype(np.int64) if _wraps(value.dtype) else value
    return value


def _wraps(kind: object) -> bool:
    return isinstance(kind, np.dtype) and kind.kind in "iu" and kind != np.int64


def upstream_side(word: str) -> int:
    return side_of(_SHORT_SIDES.get(word, word))


def _hides_values(value: Any) -> bool:
    if isinstance(value, list | tuple) and value and isinstance(value[0], np.ndarray):
        return any(map(np.ma.is_masked, value))
    return isinstance(value, np.ndarray) and np.ma.is_masked(value)


def _spoiled(value: Any) -> Any:
    """A copy with NaN under its mask."""
    if not _hides_values(value):
        return value
    if isinstance(value, list | tuple):
        return [_spoiled(each) for each in value]
    return np.ma.array(floats(value), mask=value.mask.copy())


def _statistic(result: Any) -> Array:
    return floats(result.statistic if hasattr(result, "statistic") else result[0])


def _values_last(array: Array, axes: list[int]) -> Array:
    """Merge `axes` into one, which comes last."""
    moved = np.moveaxis(array, axes, range(-len(axes), 0))
    kept = moved.ndim - len(axes)
    return moved.reshape(*moved.shape[:kept], math.prod(moved.shape[kept:]))


def _values(sample: Any) -> Array:
    try:
        return floats(sample)
    except ValueError:
        # spearmanr ranks text too. Count it all; the p-value check catches any gaps.
        codes = np.unique(np.asarray(sample, dtype=str), return_inverse=True)[1]
        return codes.reshape(np.shape(sample)).astype(float)


def _present(mask: Column) -> Column:
    counts = mask.sum(axis=-1, dtype=float)
    return counts.ravel() if counts.ndim else counts
