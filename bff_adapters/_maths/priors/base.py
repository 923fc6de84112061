"""The base class of the priors, and reading a prior back from text."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from numbers import Real
from typing import ClassVar

from ..._errors import BFFError, UnsupportedSourceError, show
from ..kernel import Kernel


class Prior(ABC):
    """A frozen dataclass whose fields are its shape parameters. The rest is private."""

    # Whether it is defined for chi2 and F, as well as for z and t.
    _serves_unsigned: ClassVar[bool] = True
    # The symbol of the kernel's scale.
    _scale_symbol: ClassVar[str] = "τ²"

    @property
    @abstractmethod
    def _kernel(self) -> Kernel: ...

    @property
    @abstractmethod
    def _name(self) -> str:
        """The prior's name in a summary."""

    def __repr__(self) -> str:
        """The spelling that frames store, with digits that read back exactly."""
        shapes = (f"{k}={repr(v).removesuffix('.0')}" for k, v in vars(self).items())
        kind = next(each for each in Prior.__subclasses__() if isinstance(self, each))
        return f"{kind.__name__}({', '.join(shapes)})"


def default_priors() -> list[Prior]:
    """One of each kind."""
    return [kind() for kind in Prior.__subclasses__()]


def checked_shape(name: str, value: object, low: float, high: float) -> float:
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if low <= number <= high:
            return number
    raise BFFError(
        f"{name}={show(value)} is not a valid prior shape. "
        f"Pass one number from {low:g} to {high:g}; the default is 1."
    )


def prior_from_text(text: str) -> Prior | None:
    """The prior that `text` spells, in any case and spacing; None for other text."""
    kinds = {kind.__name__.lower(): kind for kind in Prior.__subclasses__()}
    match = re.fullmatch(r"(\w+)\((.*)\)", "".join(text.lower().split()))
    if not match or match[1] not in kinds:
        return None
    kind, given = kinds[match[1]], match[2].split(",") if match[2] else []
    keys = list(vars(kind()))
    if given and not keys:
        # "Normal(0, 1)" is a user's own note, not our spelling.
        return None
    try:
        pairs = zip(keys[: len(given)], given, strict=True)
        shapes = {key: float(shape.removeprefix(f"{key}=")) for key, shape in pairs}
    except ValueError:
        raise BFFError(f"{show(text)} is not a prior. Write it as Moment(r=2.5).") from None
    return kind(**shapes)


def refuse_shapes(prior: Prior, shapes: Sequence[object]) -> None:
    """Refuse any argument to a prior whose only parameter is omega."""
    if shapes:
        raise UnsupportedSourceError(
            f"{prior!r} takes no arguments, since its scale is omega. Pass "
            f"prior={prior!r}, then call result.bf({show(shapes[0])})."
        )
