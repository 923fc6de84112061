"""What fits have in common when their library gives named estimates, one equation's."""

import re
from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from ..._columns import Array, Mask
from ..._errors import BFFError
from ..._record.pvalues import tail_area
from ..._record.record import Family
from ..._upstream import detached
from ..extraction import floats
from .blocks import Block, Blocks
from .design import DesignMatrix
from .model import Model

# A category's level, as formulaic and pyfixest write it into a column's name.
_LEVEL = re.compile(r"\[T\.[^]]*\]|(?<=\))\[[^]]*\]|::[^:]*")


class LabelledFit(Model):
    def __init__(self, source: Any, argument: str = "fit") -> None:
        self.source = detached(source)

    @property
    @abstractmethod
    def estimates(self) -> Any:
        """The coefficients, as a pandas Series."""

    def with_exact_tails(self, statistic: Any, pvalue: Any) -> tuple[Array, Array]:
        """Restore the digits of p-values that the library found as 1 - cdf."""
        statistic, pvalue = floats(statistic), floats(pvalue)
        family = Family.T if self.use_t else Family.Z
        exact = tail_area(family, statistic, self.df_resid, np.nan, 0)
        return statistic, np.where(abs(exact - pvalue) < 1e-15, exact, pvalue)

    @cached_property
    def params(self) -> Array:
        return self.estimates.to_numpy(dtype=float)

    @cached_property
    def column_names(self) -> list[str]:
        return [str(name) for name in self.estimates.index]

    @property
    def term_of(self) -> dict[str, str]:
        return {name: _LEVEL.sub("", name) for name in self.column_names}

    @cached_property
    def intercepts(self) -> Mask:
        """By name, since weights or random effects leave its column no constant."""
        return np.isin(self.column_names, ["Intercept", "const"])

    @property
    def design(self) -> DesignMatrix:
        return DesignMatrix.nominal(self.intercepts.tolist())

    @cached_property
    def blocks(self) -> Blocks:
        if not self.params.size:
            raise BFFError(f"This {self.kind} fit has no coefficients, so nothing to test.")
        return Blocks([Block(0, self.design)])

    @property
    def slopes(self) -> list[Array | None]:
        if self.intercepts.any():
            return [np.eye(self.params.size)[~self.intercepts]]
        return super().slopes

    @property
    def dependence(self) -> str | None:
        return None if self.clusters is None else "are clustered"
