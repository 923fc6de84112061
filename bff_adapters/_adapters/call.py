"""One call of a test function: its arguments by name, and its result."""

import inspect
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from .._columns import Array, Column
from .._errors import BFFError
from .._record.inputs import is_pandas, side_of
from .extraction import floats

_SHORT_SIDES = {"l": "larger", "s": "smaller"}


class Call:
    def __init__(
        self, test: Callable[..., Any], args: tuple[Any, ...], kwargs: dict[str, Any]
    ) -> None:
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
        self.result = test(*args, **kwargs)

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
            return self.test(*bound.args, **bound.kwargs)

    @property
    def side(self) -> int:
        word = self["alternative"] or "two-sided"
        return side_of(_SHORT_SIDES.get(word, word))

    @property
    def axis(self) -> int | None:
        return self["axis"] if "axis" in self.bound.signature.parameters else 0

    def samples(self, *data: Any) -> list[Array]:
        """The samples, broadcast over the tests with their values last; gaps are NaN."""
        arrays = [np.atleast_1d(_values(sample)) for sample in data]
        if self.axis is None:
            return [array.ravel() for array in arrays]
        ndim = max(array.ndim for array in arrays)
        arrays = [np.moveaxis(np.array(a, ndmin=ndim), self.axis, -1) for a in arrays]
        tests = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
        return [np.broadcast_to(a, tests + a.shape[-1:]) for a in arrays]

    def sizes(self, *data: Any) -> tuple[Column, ...]:
        """How many values of each sample every test used."""
        return tuple(_present(~np.isnan(sample)) for sample in self.samples(*data))

    def pairs(self, *data: Any) -> Column:
        """How many complete pairs (or blocks) every test used."""
        gaps = np.broadcast_arrays(*map(np.isnan, self.samples(*data)))
        return _present(~np.any(gaps, axis=0))

    def labels(self, size: int) -> Any:
        """The names of a DataFrame's columns (or rows), if those are the tests."""
        for value in (*self.bound.args, *self.bound.kwargs.values()):
            if is_pandas(value) and value.ndim == 2 and self.axis is not None:
                names = value.axes[1 - self.axis % 2]
                return names.copy() if len(names) == size else None
        return None


def _values(sample: Any) -> Array:
    try:
        return floats(sample)
    except ValueError:
        # spearmanr ranks text too. Count it all; the p-value check catches any gaps.
        return np.zeros(np.shape(sample))


def _present(mask: Column) -> Column:
    counts = mask.sum(axis=-1, dtype=float)
    return counts.ravel() if counts.ndim else counts
