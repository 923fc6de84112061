"""The priors that users choose, one a file. Importing one here registers it."""

from typing import TypeAlias

from .base import Prior, default_priors, prior_from_text
from .moment import Moment

# isort: split
from .inverse_moment import InverseMoment
from .normal import Normal

# isort: split
from .cauchy import Cauchy

AnyPrior: TypeAlias = Moment | InverseMoment | Normal | Cauchy
PAPER_PRIOR = Moment()

__all__ = [
    "Cauchy",
    "InverseMoment",
    "Moment",
    "Normal",
    "Prior",
    "default_priors",
    "prior_from_text",
]
