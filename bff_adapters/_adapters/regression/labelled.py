"""What fits have in common when their library gives named estimates, one equation's."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..._columns import Array
from ..._errors import BFFError
from ..._record.pvalues import tail_area
from ..._record.record import Family
from ..._upstream import detached
from ..extraction import floats
from .blocks import Block, Blocks
from .design import DesignMatrix
from .model import Model


@dataclass(frozen=True, eq=False)
class TransformedDesign(DesignMatrix):
    """Columns that were weighted, swept or differenced, so a constant is no longer one."""

    # What a column of ones has become; None if the model does not hold one.
    ones: Array | None = None

    def is_constant(self, column: int) -> bool:
        if self.ones is None:
            return False
        values = self.matrix[:, column]
        size = values @ self.ones / (self.ones @ self.ones)
        gap = np.linalg.norm(values - size * self.ones)
        return bool(gap < 1e-12 * np.linalg.norm(values))

    @cached_property
    def beyond_constant(self) -> Array | None:
        return None if self.ones is None else self.beyond(self.ones[:, None])


def formula_terms(spec: Any) -> dict[str, str]:
    """The term of each column of a formulaic `ModelSpec`."""
    return {column: str(part.term) for part in spec.structure for column in part.columns}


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
    @abstractmethod
    def design(self) -> DesignMatrix:
        """The columns as they were fitted."""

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
