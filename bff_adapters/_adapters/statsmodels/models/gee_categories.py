"""GEE for ordered and unordered categories.

statsmodels turns each row into several indicators: one fewer than the categories.
"""

import re
from functools import cached_property

import numpy as np

from ...._columns import Array, Mask, Positions
from ...._errors import BFFError
from ...._record.meaning import Measure
from ...._record.record import Note
from ...registry import Role, reads
from ...regression.design import DesignMatrix
from .gee import GEEFit


class CategoriesFit(GEEFit):
    refit = None

    @property
    def notes(self) -> tuple[Note, ...]:
        return self.correction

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
        from statsmodels.genmod.cov_struct import CategoricalCovStruct

        suited = isinstance(self.model.cov_struct, CategoricalCovStruct)
        if self.covariance_type is None and self._cuts > 1 and not suited:
            raise BFFError(
                f"This cov_struct does not know that a row's {self._cuts} indicators come "
                "from one outcome, so the naive standard errors are wrong. Use the default "
                "cov_type='robust'."
            )


@reads(Role.MODEL, "statsmodels.genmod.OrdinalGEE")
class OrdinalGEEFit(CategoriesFit):
    @property
    def tested(self) -> Positions:
        return np.arange(self._cuts, self.blocks.width)

    @property
    def slopes(self) -> list[Array | None]:
        return [np.eye(self.blocks.width)[self._cuts :]]

    def refuse_faults(self) -> None:
        super().refuse_faults()
        if self.blocks[0].design.aliased[: self._cuts].any():
            raise BFFError(
                "OrdinalGEE adds its own thresholds, so the design must hold no constant, "
                "nor a column for every level of a factor. Drop one, and refit."
            )


@reads(Role.MODEL, "statsmodels.genmod.NominalGEE")
class NominalGEEFit(CategoriesFit):
    measure = Measure.LOG_ODDS_RATIO
    separated = False

    def correct(self) -> None:
        """Its equations are unbiased, so the estimates stand, but not their sandwich."""
        if self._cuts == 1 or not np.all(np.isfinite(self.params)):
            return
        if self.fixed is not None:
            raise BFFError(
                "statsmodels' standard errors for NominalGEE are wrong, and cannot be "
                "corrected under a constraint. Refit without it."
            )
        robust, naive = self.covariances_from_data()
        self.results.cov_naive = naive
        note = Note(
            "statsmodels' standard errors for NominalGEE leave out how one category's "
            "coefficients move the others' chances. These include it, so the tests differ "
            "from its own."
        )
        self.replace(self.params, robust if self.covariance_type else naive, note)

    def mean_slopes(self, exog: Array, mean: Array, theirs: Array) -> Array:
        own = mean[:, None] * exog
        totals = own.reshape(-1, self._cuts, own.shape[1]).sum(axis=1)
        return own - mean[:, None] * np.repeat(totals, self._cuts, axis=0)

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
