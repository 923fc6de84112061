"""GEE for ordered and unordered categories. statsmodels gives each row one copy a cut."""

import re
from functools import cached_property

import numpy as np

from ...._columns import Array, Mask, Positions
from ...._errors import BFFError
from ...._record.effects import Measure
from ...registry import Role, reads
from ...regression.design import DesignMatrix
from .gee import GEEFit


class CategoriesFit(GEEFit):
    notes = ()
    refit = None

    @cached_property
    def n(self) -> float:
        return float(len(self.model.endog_orig))

    @property
    def _cuts(self) -> int:
        return len(self.model.endog_values) - 1

    def _term(self, column: str) -> str:
        """statsmodels drops the formula's terms, but a level stands in brackets."""
        return (
            re.sub(r"\[[^][]*\]", "", column) if hasattr(self.model, "formula") else column
        )

    @property
    def term_of(self) -> dict[str, str]:
        return {name: self._term(name) for name in self.column_names}

    @property
    def converged(self) -> bool:
        """Its own test depends on the columns' units, so judge the last step instead."""
        steps = self.results.fit_history["params"]
        stopped = len(steps) > 1 and np.all(
            np.abs(steps[-1] - steps[-2]) < 1e-4 * self.results.bse
        )
        return super().converged or bool(stopped)

    def refuse_faults(self) -> None:
        """Its rows are indicators, with no weights and no scale."""


@reads(Role.MODEL, "statsmodels.genmod.OrdinalGEE")
class OrdinalGEEFit(CategoriesFit):
    @property
    def tested(self) -> Positions:
        return np.arange(self._cuts, self.blocks.width)

    @property
    def slopes(self) -> list[Array | None]:
        return [np.eye(self.blocks.width)[self._cuts :]]

    def refuse_faults(self) -> None:
        if self.blocks[0].design.aliased[: self._cuts].any():
            raise BFFError(
                "OrdinalGEE adds its own thresholds, so the design must hold no constant, "
                "nor a column for every level of a factor. Drop one, and refit."
            )


@reads(Role.MODEL, "statsmodels.genmod.NominalGEE")
class NominalGEEFit(CategoriesFit):
    measure = Measure.LOG_ODDS_RATIO
    separated = False

    @cached_property
    def _own(self) -> DesignMatrix:
        return DesignMatrix(np.asarray(self.model.exog_orig, dtype=float))

    @property
    def slopes(self) -> list[Array | None]:
        rows = self._own.beyond_constant
        return [None if rows is None else np.kron(np.eye(self._cuts), rows).astype(float)]

    @property
    def term_of(self) -> dict[str, str]:
        """Each name is a column's, with its outcome in brackets."""
        columns = (re.sub(r"\[[^][]*\]$", "", name) for name in self.column_names)
        return dict(zip(self.column_names, map(self._term, columns), strict=True))

    @cached_property
    def intercepts(self) -> Mask:
        return np.tile(
            [self._own.is_constant(i) for i in range(self._own.width)], self._cuts
        )
