"""H0 and H1 in words."""

import numpy as np

from ... import _digits as digits
from ..._columns import Column
from ..._curves.base import Curve
from ..._curves.combinations import Combination
from ..._curves.per_test import TestCurves
from ..._record.record import NoteKind
from ..._scales.scale import Scale


def one_value(column: Column) -> Column:
    """The value that all the tests have; None if they differ."""
    values = np.unique(column).tolist()
    return values[0] if len(values) == 1 else None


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
    scale, sides = curve.scale, signs(curve)
    if not curve.tests.kernel.centred:
        if omega is None:
            return "of the size set by each ω below"
        return f"around {h1_text(curve, omega)}"
    way = "about" if len(sides) > 1 else "above" if sides[0] > 0 else "below"
    if one_value(curve.side) is None:
        way = "from"
    spread = f"spread {way} {null_text(scale)} with"
    if omega is None:
        return f"{spread} each ω below as its scale"
    if not scale.size_units:
        return f"{spread} scale {digits.chosen(omega)}"
    size = f"{scale.size(omega):.3g}{scale.size_units}"
    return f"{spread} scale {size}, from ω = {digits.chosen(omega)}"


def heading(curve: Curve, omega: float) -> str:
    """Omega above a column: as the user gave it, unless H1 is on the other side."""
    sides = signs(curve)
    turned = sides == (-1,) or (sides == (1,) and omega < curve.scale.null)
    if turned and not has_own_null(curve.scale):
        return omega_text(curve, omega)
    return digits.chosen(omega)


@np.errstate(all="ignore")
def range_text(curve: Curve, omega: float) -> str:
    """The central 80% of H1."""
    scale, sides = curve.scale.shared, signs(curve)
    sizes = sides[-1] * curve.tests.h1_range(scale.size(omega))[:, 0]
    low, high = sorted(scale.effect(sizes))
    texts = digits.with_interval(low, low, high, scale.logarithmic)
    return f"{texts[1]} to {texts[2]}{', or as far the other way' * (len(sides) > 1)}"
