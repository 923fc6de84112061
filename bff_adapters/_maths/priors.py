"""The priors that users choose. Their mathematics is in `kernels`."""

import re
from dataclasses import dataclass
from numbers import Real

from .._errors import BFFError, show


def _shape(name: str, value: object, low: float, high: float) -> float:
    if isinstance(value, Real) and not isinstance(value, bool):
        number = float(value)
        if low <= number <= high:
            return number
    raise BFFError(
        f"{name}={show(value)} is not a valid prior shape. "
        f"Pass one number from {low:g} to {high:g}; the default is 1."
    )


def _exact(shape: float) -> str:
    """Digits that read back as the same float, since frames store a prior as its repr."""
    return repr(shape).removesuffix(".0")


class Prior:
    """What the priors share, so that a list of both kinds has a type."""


@dataclass(frozen=True)
class Moment(Prior):
    """The normal-moment prior (z, t) and its gamma counterpart (chi2, F).

    Parameters
    ----------
    r : float, default 1
        The order, any real number from 1 to 1000. The paper has ``r=1``; a higher
        order gathers the prior more tightly around the effect size omega.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_z(2.0, n=100, prior=bfa.Moment(r=5)).peak_bf, 3)
    3.407
    """

    r: float = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "r", _shape("r", self.r, 1, 1000))

    def __repr__(self) -> str:
        return f"Moment(r={_exact(self.r)})"


@dataclass(frozen=True)
class InverseMoment(Prior):
    """The inverse-moment prior, for z and t tests only.

    It excludes effects near zero more firmly than `Moment`, and has heavier tails.

    Parameters
    ----------
    nu : float, default 1
        The shape, from 0.1 to 1000. The tails are those of a t distribution on `nu`
        degrees of freedom.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> result = bfa.from_t(2.5, group_sizes=(50, 50), prior=bfa.InverseMoment())
    >>> round(result.log_bf(0.5), 6)
    1.199265
    """

    nu: float = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "nu", _shape("nu", self.nu, 0.1, 1000))

    def __repr__(self) -> str:
        return f"InverseMoment(nu={_exact(self.nu)})"


PAPER_PRIOR = Moment()

_SPELLING = re.compile(r"(?:moment\((?:r=)?|(inverse)moment\((?:nu=)?)(.*)\)")


def prior_from_text(text: str) -> Prior | None:
    """The prior that `text` spells, in any case and spacing; None for other text."""
    match = _SPELLING.fullmatch("".join(text.lower().split()))
    if not match:
        return None
    try:
        shape = float(match[2] or 1)
    except ValueError:
        raise BFFError(f"{show(text)} is not a prior. Write it as Moment(r=2.5).") from None
    return InverseMoment(shape) if match[1] else Moment(shape)
