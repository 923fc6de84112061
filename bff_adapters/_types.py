"""The types of the arguments that users pass."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypeVar, cast, get_args

import numpy as np

Alternative: TypeAlias = Literal[
    "two-sided", "two.sided", "greater", "larger", "less", "smaller"
]
EffectSize: TypeAlias = Literal["rmses", "cohen", "raw", "ratio", "r", "eta2"]
SCALES: tuple[EffectSize, ...] = get_args(EffectSize)
DEFAULT_SCALE: EffectSize = "rmses"
Errors: TypeAlias = Literal["raise", "coerce"]


class SizedArray(Protocol):
    """An ndarray, Series or Index. A NumPy scalar has no length, so it is not one."""

    def __array__(self) -> object: ...
    def __len__(self) -> int: ...


class Frame(Protocol):
    """A pandas or polars DataFrame."""

    @property
    def columns(self) -> object: ...


class FrozenDistribution(Protocol):
    """A continuous scipy.stats distribution with its parameters, as ``expon(scale=1)``."""

    def logpdf(self, x: Any, /) -> Any: ...


Scalar: TypeAlias = float | np.integer | np.floating
# None marks a missing entry.
Vector: TypeAlias = Sequence[Scalar | None] | SizedArray
Numbers: TypeAlias = Scalar | Vector
# An array with any number of axes.
Points: TypeAlias = Sequence["Scalar | Points"] | SizedArray
# Keys are Any because a Mapping[str, ...] is not a Mapping[Hashable, ...].
Texts: TypeAlias = Iterable[str | None] | Mapping[Any, str | None]
Alternatives: TypeAlias = Alternative | Sequence[Alternative] | SizedArray

N = TypeVar("N", bound=Numbers)

Groups: TypeAlias = Sequence[N] | Mapping[Any, N] | SizedArray
GroupSizes: TypeAlias = Groups[Numbers]

# For a table, omega may be given by label.
ByLabel: TypeAlias = Mapping[Any, Scalar] | SizedArray


class _Unchosen(float):
    """The default omega, which can be told from a 0.2 that the user chose."""


DEFAULT_OMEGA: float = _Unchosen(0.2)


class _Unnamed(str):
    """A default name, which can be told from the same name that the user passed."""


UNNAMED_SCALE = cast(EffectSize, _Unnamed(DEFAULT_SCALE))
DEFAULT_MODEL = cast(Literal["independent"], _Unnamed("independent"))
