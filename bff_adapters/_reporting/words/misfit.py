"""Whether the observed effect is one that H1 expects."""

from enum import IntEnum

import numpy as np

from ... import _digits as digits
from ..._columns import Array, Column, pick
from ..._curves.base import Curve
from ..._curves.omegas import Omegas
from ..._curves.per_test import TestCurves
from ..._effects.estimators import Estimator
from ..._effects.observed import Observed
from ..._maths.noncentral import rough_noncentral_interval
from ..._record.meaning import EffectKind
from ..._record.record import Family, matches
from .hypotheses import has_own_null
from .notes import rows_named


class Misfit(IntEnum):
    """Where an interval lies, beside the central 80% of H1."""

    NONE = 0
    SMALLER = 1
    LARGER = 2
    OPPOSITE = 3


def misfit_words(curve: Curve) -> dict[Misfit, str]:
    """Against a margin, a "larger" effect could be a smaller number."""
    margin = has_own_null(curve.scale)
    return {
        Misfit.SMALLER: f"{'nearer to H0' if margin else 'smaller'} than H1 expects",
        Misfit.LARGER: f"{'further from H0' if margin else 'larger'} than H1 expects",
        Misfit.OPPOSITE: "in the opposite direction to H1",
    }


def _least_limit(observed: Observed, tests: Estimator) -> Column:
    """The upper limit of a chi2 or F that is just what chance gives; NaN for the rest.

    Below that statistic the limit collapses to 0, however little the data say.
    """
    small = ~tests.shows_sign & (tests.chi2 < tests.dfs[0])
    if not np.any(small) or np.size(observed.high) != small.size:
        return np.nan
    return np.where(small, tests.by_chance.observed().high, np.nan)


@np.errstate(all="ignore")
def misfit_of(observed: Observed, curve: Curve, omega: Column) -> Array:
    """A `Misfit` for each test. `omega` is one value, or one a test."""
    least, most = curve.h1_range(curve.scale.size(omega))
    # A two-sided H1 is met on whichever side the interval reaches further.
    side = np.where(curve.side, curve.side, np.sign(observed.low + observed.high))
    near, far = np.sort([side * observed.low, side * observed.high], axis=0)
    cases = [
        far < 0,
        np.fmax(far, _least_limit(observed, curve.estimator)) < least,
        near > most,
    ]
    return np.select(cases, [Misfit.OPPOSITE, Misfit.SMALLER, Misfit.LARGER], Misfit.NONE)


@np.errstate(all="ignore")
def _misfits_of_rows(tests: TestCurves, omega: Column) -> Array:
    """As `misfit_of`. A standardized t's interval is slow, so is found only if needed."""
    record, scale = tests.record, tests.scale
    is_r = matches(record.meaning.effect_kind, EffectKind.CORRELATION)
    plain_t = np.all(matches(record.family, Family.T)) and not np.any(is_r)
    if not (plain_t and type(tests.estimator) is Estimator):
        return misfit_of(tests.observed(), tests, omega)
    t, root = record.statistic, np.sqrt(scale.unit())
    centre, half, error = rough_noncentral_interval(t, record.df)
    halves = np.array([np.maximum(half - error, 0), half + error])
    bounds = Observed(
        scale, "", t / root, (centre - halves) / root, (centre + halves) / root
    )
    inner, outer = misfit_of(bounds, tests, omega)
    if (rows := np.flatnonzero(inner != outer)).size:
        doubtful = tests.take(rows)
        inner[rows] = misfit_of(doubtful.observed(), doubtful, pick(omega, rows))
    return inner


def misfit_notes(tests: TestCurves, omegas: Omegas, several: bool = False) -> list[str]:
    """Name the rows whose interval lies outside H1's range, at their first omega.

    `several` says that the table shows other values of omega too.
    """
    omega = omegas.values if omegas.by_label else omegas.shared[0]
    misfits = _misfits_of_rows(tests, omega)
    misfits = np.where(
        np.isnan(omega) | (omega == tests.scale.axis.null), Misfit.NONE, misfits
    )
    several = several or omegas.shared.size > 1
    where = f" at omega = {digits.chosen(np.nanmax(omega))}" if several else ""
    return [
        f"The 95% interval holds only effects {words}{where}. "
        + rows_named(tests.record, rows)
        for misfit, words in misfit_words(tests).items()
        if (rows := np.flatnonzero(misfits == misfit)).size
    ]
