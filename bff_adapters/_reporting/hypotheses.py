"""H0 and H1 in words, and whether the observed effect is one that H1 expects."""

from enum import IntEnum

import numpy as np

from .. import _digits as digits
from .._columns import Array, Column, pick
from .._curves.base import Curve
from .._curves.combinations import Combination
from .._curves.effects import Observed, by_chance, flat_dfs, observed_on
from .._curves.omegas import Omegas
from .._curves.per_test import TestCurves
from .._maths.intervals import rough_noncentral_interval
from .._record.record import Family, NoteKind
from .._scales.scale import Scale
from .notes import rows_named


class Fit(IntEnum):
    """Where an interval lies, beside the central 80% of H1."""

    OVERLAPS = 0
    SMALLER = 1
    LARGER = 2
    OPPOSITE = 3


MISFITS = {
    Fit.SMALLER: "smaller than H1 expects",
    Fit.LARGER: "larger than H1 expects",
    Fit.OPPOSITE: "in the opposite direction to H1",
}


def one_value(column: Column) -> Column:
    """The value that all the tests have; None if they differ."""
    values = np.unique(column).tolist()
    return values[0] if len(values) == 1 else None


def shown_scale(tests: TestCurves) -> Scale:
    return tests.scale.preferred


def effect_name(scale: Scale) -> str:
    """As in "d" or "hazard ratio"."""
    return scale.words.effect or scale.words.symbol


def observed_name(scale: Scale) -> str:
    nominal = any(note.kind is NoteKind.NOMINAL for note in scale.notes)
    return f"{'nominal ' * nominal}{effect_name(scale)}"


def omega_meaning(tests: TestCurves) -> str:
    """Completes "ω is"."""
    start = "the prior's scale for " if tests.kernel.centred else ""
    return start + tests.scale.words.meaning


def own_h0(curve: Curve) -> str:
    """H0 in the test's own terms; "" if it is simply no effect, or the tests differ."""
    return one_value(curve.tests.record.h0) or ""


def combined_h0(curve: Combination) -> str:
    """As in "no effect on average"."""
    if has_own_null(curve.scale):
        return f"no difference from {null_text(curve.scale)} {curve.h0}"
    own = f" ({own_h0(curve)})" if own_h0(curve) else ""
    return f"no effect {curve.h0}{own}"


def null_text(scale: Scale) -> str:
    return f"{scale.shared.effect(0.0):g}"


def signs(curve: Curve) -> tuple[int, ...]:
    """The directions that H1 allows, as far as the scale shows them."""
    scale, side = curve.scale, one_value(curve.side)
    if side is None or not scale.directed or not np.all(scale.signed):
        return (1,)
    return (side,) if side else (-1, 1)


@np.errstate(all="ignore")
def _on_each_side(values: list[float], curve: Curve, stated: float | None) -> str:
    """The user's own digits are kept for the value that was `stated`."""
    scale = curve.scale

    def text(value: float) -> str:
        if stated is not None and np.isclose(abs(value), stated, rtol=1e-12, atol=0):
            return digits.chosen(np.copysign(stated, value))
        # Beside a round number, 0.500 would look like a different kind of value.
        return digits.chosen(float(scale.text(value))) if stated else scale.text(value)

    if len(values) == 2 and values[0] == -values[1]:
        return f"±{text(values[1])}" if values[1] else "0"
    return " or ".join(dict.fromkeys(map(text, values)))


@np.errstate(all="ignore")
def omega_text(curve: Curve, omega: float, chosen: bool = True) -> str:
    """Omega on the sides that H1 allows: "0.75 or 1.33", "±0.5" or "-0.5"."""
    scale = curve.scale
    if curve.tests.kernel.centred:
        # A scale has no direction.
        return digits.chosen(omega) if chosen else scale.text(omega)
    values = [scale.omega(sign * scale.size(omega)) for sign in signs(curve)]
    return _on_each_side(values, curve, omega if chosen else None)


def _centre(curve: Curve) -> float:
    return one_value(curve.scale.h1_centre(curve.tests.kernel)) or 1.0


def has_own_null(scale: Scale) -> bool:
    """Whether H0's value is not the usual one, so that omega is a distance from it."""
    return bool(scale.shared.effect(0.0) != scale.null)


@np.errstate(all="ignore")
def centres_text(curve: Curve, omega: float) -> str:
    """The true effects on which H1 is centred."""
    scale = curve.scale.shared
    values = [scale.effect(s * _centre(curve) * scale.size(omega)) for s in signs(curve)]
    if not has_own_null(scale):
        return _on_each_side(values, curve, None)
    texts = digits.with_interval(
        scale.effect(0.0), values[0], values[-1], scale.logarithmic
    )
    return " or ".join(dict.fromkeys(texts[1:]))


def h1_text(curve: Curve, omega: float) -> str:
    """The same, and omega too if it is not one of them."""
    if _centre(curve) == 1 and not has_own_null(curve.scale):
        return omega_text(curve, omega)
    return f"{centres_text(curve, omega)}, from ω = {digits.chosen(omega)}"


def h1_phrase(curve: Curve, omega: float | None) -> str:
    """Follows the effect's name: "around ±0.5", or "spread about 0 with scale 0.7"."""
    if not curve.tests.kernel.centred:
        return (
            "of the size set by each ω below"
            if omega is None
            else f"around {h1_text(curve, omega)}"
        )
    sides = signs(curve)
    way = "about" if len(sides) > 1 else "above" if sides[0] > 0 else "below"
    way = "from" if one_value(curve.side) is None else way
    size = "each ω below as its scale" if omega is None else f"scale {digits.chosen(omega)}"
    if omega is not None and (units := curve.scale.size_units):
        size = (
            f"scale {curve.scale.size(omega):.3g}{units}, from ω = {digits.chosen(omega)}"
        )
    return f"spread {way} {null_text(curve.scale)} with {size}"


def heading(curve: Curve, omega: float) -> str:
    """Omega above a column: as the user gave it, unless H1 is on the other side."""
    turned = signs(curve) == (-1,) or (signs(curve) == (1,) and omega < curve.scale.null)
    return (
        omega_text(curve, omega)
        if turned and not has_own_null(curve.scale)
        else digits.chosen(omega)
    )


@np.errstate(all="ignore")
def range_text(curve: Curve, omega: float) -> str:
    """The central 80% of H1."""
    scale, sides = curve.scale.shared, signs(curve)
    sizes = sides[-1] * curve.tests.h1_range(scale.size(omega))[:, 0]
    low, high = sorted(scale.effect(sizes))
    texts = digits.with_interval(low, low, high, scale.logarithmic)
    return f"{texts[1]} to {texts[2]}{', or as far the other way' * (len(sides) > 1)}"


def _least_limit(observed: Observed) -> Column:
    """The upper limit of a chi2 or F that is just what chance gives; NaN for the rest.

    Below that statistic the limit collapses to 0, however little the data say.
    """
    scale = observed.scale
    lucky = ~(scale.signed & scale.directed) & (scale.chi2 < flat_dfs(scale)[0])
    if not np.any(lucky) or np.size(observed.high) != lucky.size:
        return np.nan
    return np.where(lucky, observed_on(by_chance(scale)).high, np.nan)


@np.errstate(all="ignore")
def fit_of(observed: Observed, curve: Curve, omega: Column) -> Array:
    """A `Fit` for each test. `omega` is one value, or one a test."""
    least, most = curve.tests.h1_range(curve.scale.size(omega))
    # A two-sided H1 is met on whichever side the interval reaches further.
    side = np.where(curve.side, curve.side, np.sign(observed.low + observed.high))
    near, far = np.sort([side * observed.low, side * observed.high], axis=0)
    cases = [far < 0, np.fmax(far, _least_limit(observed)) < least, near > most]
    return np.select(cases, [Fit.OPPOSITE, Fit.SMALLER, Fit.LARGER], Fit.OVERLAPS)


@np.errstate(all="ignore")
def _fits_of_rows(tests: TestCurves, omega: Column) -> Array:
    """As `fit_of`. A standardized t's interval is slow, so it is found only if needed."""
    record, scale = tests.record, tests.scale
    if not (scale.uses_n and np.all(record.family == int(Family.T))):
        return fit_of(tests.observed(), tests, omega)
    t, root = record.statistic, np.sqrt(scale.unit())
    centre, half, error = rough_noncentral_interval(t, record.df)
    halves = np.array([np.maximum(half - error, 0), half + error])
    bounds = Observed(scale, t / root, (centre - halves) / root, (centre + halves) / root)
    inner, outer = fit_of(bounds, tests, omega)
    if (rows := np.flatnonzero(inner != outer)).size:
        doubtful = tests.take(rows)
        inner[rows] = fit_of(doubtful.observed(), doubtful, pick(omega, rows))
    return inner


def misfit_notes(tests: TestCurves, omegas: Omegas, several: bool = False) -> list[str]:
    """Name the rows whose interval lies outside H1's range, at their first omega.

    `several` says that the table shows other values of omega too.
    """
    omega = omegas.values if omegas.by_label else omegas.shared[0]
    fits = _fits_of_rows(tests, omega)
    fits = np.where(np.isnan(omega) | (omega == tests.scale.null), Fit.OVERLAPS, fits)
    several = several or omegas.shared.size > 1
    where = f" at omega = {digits.chosen(np.nanmax(omega))}" if several else ""
    return [
        f"The interval holds only effects {words}{where}. {rows_named(tests.record, rows)}"
        for fit, words in MISFITS.items()
        if (rows := np.flatnonzero(fits == fit)).size
    ]
