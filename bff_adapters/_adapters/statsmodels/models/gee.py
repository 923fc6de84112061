"""Generalised estimating equations, which have no likelihood."""

import numpy as np

from ...._columns import Array
from ...registry import Role, reads
from .family import FamilyFit


@reads(Role.MODEL, "statsmodels.genmod.GEE")
class GEEFit(FamilyFit):
    unpenalised_mark = "converged"

    @property
    def fixed(self) -> Array | None:
        constraint = self.model.constraint
        return None if constraint is None else np.atleast_2d(constraint.lhs)

    @property
    def dependence(self) -> str | None:
        return f"fall in {self.model.num_group} groups"
