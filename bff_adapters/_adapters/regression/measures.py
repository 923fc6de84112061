"""The estimate behind a test of one number, for the scales in its own units."""

from typing import Any

import numpy as np
from scipy import linalg

from ..._columns import Array, Column, Mask, Positions
from ..._record.meaning import INTERCEPTS, Measure
from .blocks import Block
from .design import NEGLIGIBLE, DesignMatrix
from .model import Model


def _baselines(design: DesignMatrix, constant: Mask, logged: bool) -> Mask:
    """The intercept. Without one, each cell's own log odds is no ratio either."""
    if constant.any() or not logged or design.beyond_constant is None:
        return constant
    if not design.beyond_constant.size:
        return ~constant
    return np.abs(linalg.null_space(design.beyond_constant)).max(axis=1) > NEGLIGIBLE


def _measure(fit: Model, block: Block) -> Measure:
    return fit.measure if block.measure is None else block.measure


def coefficient_measures(fit: Model) -> Positions:
    parts = []
    for block in fit.blocks:
        measure = _measure(fit, block)
        logged = measure >= Measure.LOG_RATIO
        baseline = Measure.LOG_INTERCEPT if logged else Measure.INTERCEPT
        baselines = _baselines(block.design, fit.intercepts[block.places], logged)
        parts.append(np.where(baselines, int(baseline), int(measure)))
    return np.concatenate(parts)


def contrast_measure(fit: Model, row: Array) -> Measure:
    """What ``row @ coefficients`` is."""
    measures = coefficient_measures(fit)
    each = measures[row != 0]
    kinds = {Measure(code) for code in each}
    if each.size == 1 and row.sum() == 1:
        return kinds.pop()
    if min(kinds) < Measure.LOG_RATIO:
        return Measure.CONTRAST
    if len(kinds) == 1 and kinds.isdisjoint(INTERCEPTS):
        return kinds.pop()
    # Baselines cancel in a ratio; otherwise the contrast is one cell's own level.
    baselines = row[measures == Measure.LOG_INTERCEPT]
    if abs(baselines.sum()) > NEGLIGIBLE:
        return Measure.LOG_INTERCEPT
    used = {_measure(fit, b) for b in fit.blocks if row[b.places].any()}
    return used.pop() if len(used) == 1 else Measure.LOG_RATIO


def coefficient_fields(fit: Model, places: Column) -> dict[str, Any]:
    """The record's fields for tests of these coefficients; -1 marks a joint test."""
    known = places >= 0
    return {
        "estimate": np.where(known, fit.params[places], np.nan)[()],
        "se": np.where(known, np.sqrt(np.diag(fit.covariance)[places]), np.nan)[()],
        "measure": coefficient_measures(fit)[places],
    }


def lone_coefficient(fit: Model, constraints: list[Array]) -> dict[str, Any]:
    """The same, if the blocks' constraints come to one coefficient's being zero."""
    if sum(map(len, constraints)) != 1 or not fit.blocks.full_rank:
        return {}
    places = np.flatnonzero(np.abs(linalg.block_diag(*constraints)) > NEGLIGIBLE)
    return coefficient_fields(fit, places[0]) if places.size == 1 else {}
