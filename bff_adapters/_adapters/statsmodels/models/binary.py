"""Logit and probit regression."""

from ...registry import Role, reads
from ...regression.separation import separates_shares
from .discrete import DiscreteFit


@reads(Role.MODEL, "statsmodels.discrete.Logit", "statsmodels.discrete.Probit")
class BinaryFit(DiscreteFit):
    @property
    def separated(self) -> bool:
        return separates_shares(self.exog, self.response, self.model.predict(self.params))
