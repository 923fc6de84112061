"""Column spaces: what a design can estimate, and whether it contains another.

Columns are scaled to unit length first, so no answer depends on their units.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from ..._columns import Array, Column, Mask, chunks

# A direction this much shorter than the columns that form it is rounding error.
_ALIASED = 1e-11
_IN_SPAN = 1e-8
NEGLIGIBLE = 1e-7


@dataclass(frozen=True, eq=False)
class DesignMatrix:
    matrix: Array
    # Whether the fit's own factorisation has already shown full rank.
    well_conditioned: bool = False
    # The column means that were taken out, if something else plays the intercept.
    centre: Array | None = None
    is_nominal: bool = False

    @classmethod
    def nominal(cls, constant: Sequence[bool]) -> "DesignMatrix":
        """A stand-in for a model with no design, saying only which is the intercept."""
        matrix = np.maximum(np.eye(len(constant) + 1, len(constant)), np.array(constant))
        return cls(matrix, is_nominal=True)

    @property
    def width(self) -> int:
        return int(self.matrix.shape[1])

    @cached_property
    def _gram(self) -> Array:
        return self.matrix.T @ self.matrix

    @cached_property
    def lengths(self) -> Array:
        lengths = np.sqrt(np.diag(self._gram))
        return np.where(lengths > 0, lengths, 1.0)

    @cached_property
    def _spectrum(self) -> tuple[Array, Array]:
        """The scaled design's singular values, falling, and its right vectors as rows."""
        squares, axes = np.linalg.eigh(self._gram / np.outer(self.lengths, self.lengths))
        if np.all(squares > 1e-8):
            return np.sqrt(squares[::-1]), axes.T[::-1]
        # The Gram matrix squares the condition number, so doubtful cases need QR.
        _, sizes, directions = linalg.svd(_triangle(self.matrix) / self.lengths)
        return sizes[sizes > _ALIASED], directions

    @cached_property
    def aliases(self) -> Array:
        """An orthonormal basis of the scaled design's null space."""
        if self.well_conditioned:
            return np.empty((self.width, 0))
        sizes, directions = self._spectrum
        return directions[sizes.size :].T

    @property
    def aliased(self) -> Mask:
        """Which columns take part in an alias."""
        return np.linalg.norm(self.aliases, axis=1) > NEGLIGIBLE

    @cached_property
    def to_standard(self) -> Array:
        """The map from coefficients to those of the standard design.

        That design has the same span, and orthogonal columns with a mean square of 1.
        """
        sizes, directions = self._spectrum
        stretch = sizes[:, None] / np.sqrt(len(self.matrix))
        return stretch * directions[: sizes.size] * self.lengths

    @cached_property
    def from_standard(self) -> Array:
        """The map back. The matrix times this is the standard design."""
        sizes, directions = self._spectrum
        stretch = np.sqrt(len(self.matrix)) / sizes
        return (directions[: sizes.size] / self.lengths).T * stretch

    @property
    def standard(self) -> Array:
        return self.matrix @ self.from_standard

    @property
    def collinearity(self) -> float:
        """The condition number once the columns have equal lengths, aliases aside."""
        sizes = self._spectrum[0]
        return float(sizes[0] / sizes[-1]) if sizes.size else 1.0

    @cached_property
    def condition(self) -> float:
        """How far the columns, as the user gave them, are from standard."""
        factor = self.to_standard
        if self.centre is not None:
            constant = np.r_[1.0, self.centre]
            factor = np.vstack([constant, np.pad(factor, ((0, 0), (1, 0)))])
        sizes = np.append(linalg.svdvals(factor) if factor.size else [], 1.0)
        return float(sizes.max() / sizes.min())

    @property
    def rank(self) -> int:
        return self.width - int(self.aliases.shape[1])

    def raw_columns(self) -> Iterator[Array]:
        for i in range(self.width):
            yield self.matrix[:, i] + (0.0 if self.centre is None else self.centre[i])

    @cached_property
    def _largest(self) -> float:
        return float(max(self.matrix.max(initial=0), -self.matrix.min(initial=0)))

    def moves_beyond(self, step: Array, distance: float) -> bool:
        """Whether a step of the coefficients moves any row's predictor that far."""
        if self._largest * np.abs(step).sum() <= distance:
            return False
        return bool(np.abs(self.matrix @ step).max() > distance)

    @cached_property
    def constant(self) -> Mask:
        """Which columns are a constant other than 0."""
        first = self.matrix[0]
        found = (first != 0) & (first == self.matrix[-1])
        for column in np.flatnonzero(found):
            found[column] = np.ptp(self.matrix[:, column]) == 0
        return found

    def is_constant(self, column: int) -> bool:
        return bool(self.constant[column])

    @cached_property
    def beyond_constant(self) -> Array | None:
        """`beyond` a constant, which the design may hold only implicitly."""
        if self.constant.any():
            return np.delete(np.eye(self.width), self.constant.argmax(), axis=0)
        return self.beyond(np.ones((len(self.matrix), 1)))

    def beyond(self, other: Array) -> Array | None:
        """Constraints that reduce the design to `other`; None if it is not inside.

        They are orthonormal rows, in terms of the scaled columns.
        """
        if not other.shape[1]:
            return np.eye(self.width)
        if (shared := self._same_columns(other)) is not None:
            return np.delete(np.eye(self.width), shared, axis=0)
        triangle = _triangle(self.matrix, other)
        own = triangle[:, : self.width] / self.lengths
        target = triangle[:, self.width :] / DesignMatrix(other).lengths
        weights = linalg.lstsq(own, target, cond=_ALIASED)[0]
        if np.abs(own @ weights - target).max() > _IN_SPAN:
            return None
        return _null_space((weights / DesignMatrix(weights).lengths).T, _ALIASED).T

    def _same_columns(self, other: Array) -> Column:
        """Where `other`'s columns stand here, if they all do: the usual, fast case."""
        probe = np.sqrt(np.arange(1.0, len(other) + 1))
        gaps = np.abs((probe @ self.matrix)[:, None] - probe @ other)
        places = gaps.argmin(axis=0)
        same = all(
            np.array_equal(self.matrix[rows][:, places], other[rows])
            for rows in chunks(len(other), 8192)
        )
        return places if same else None

    def testable(self, constraints: Array) -> Array:
        """The estimable part of scaled constraints, as rows in the user's units."""
        if self.aliases.size and constraints.size:
            kept = _null_space((constraints @ self.aliases).T, NEGLIGIBLE)
            constraints = kept.T @ constraints
        rows = constraints * self.lengths
        return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def _triangle(*parts: Array) -> Array:
    """R of the QR factorisation of the parts side by side, built in cached pieces."""
    width = sum(part.shape[1] for part in parts)
    triangle: Column = np.zeros((1, width))
    for rows in chunks(len(parts[0]), max(4096, 4 * width)):
        piece = np.hstack([part[rows] for part in parts])
        triangle = np.linalg.qr(np.vstack([triangle, piece]), mode="r")
    return triangle


def _null_space(matrix: Array, tolerance: float) -> Array:
    """With an absolute tolerance, which scipy's null_space does not offer."""
    _, sizes, directions = linalg.svd(matrix)
    return directions[np.count_nonzero(sizes > tolerance) :].T
