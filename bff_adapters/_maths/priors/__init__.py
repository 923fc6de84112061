"""The priors that users choose, one a file. Each is known once it is imported here."""

from typing import TypeAlias

from .base import Prior, default_priors, prior_from_text
from .moment import Moment

# isort: split
from .inverse_moment import InverseMoment

AnyPrior: TypeAlias = Moment | InverseMoment
PAPER_PRIOR = Moment()

__all__ = ["InverseMoment", "Moment", "Prior", "default_priors", "prior_from_text"]
