"""H0 and H1 in words."""

import numpy as np

from ... import _digits as digits
from ..._columns import Array, Column
from ..._curves.base import Curve
from ..._curves.combinations import Combination
from ..._record.record import SIDE_NAMES
from ..._scales.scale import Scale
from .papers_scale import same_bf


def one_value(column: Column) -> Column:
    """The value that all the tests have; None if they differ."""
    values = np.unique(column).tolist()
    return values[0] if len(values) == 1 else None


def own_h0(curve: Curve) -> str:
    """H0 in the test's own terms; "" if it is simply no effect, or the tests differ."""
    return one_value(curve.record.meaning.h0) or ""


def combined_h0(curve: Combination) -> str:
    """As in "no effect on average"."""
    if has_own_null(curve.scale):
        return f"no difference from {null_text(curve.scale)} {curve.h0}"
    own = f" ({own_h0(curve)})" if own_h0(curve) else ""
    return f"no effect {curve.h0}{own}"


def null_text(scale: Scale) -> str:
    return f"{scale.shared.effect(0.0):g}"


def has_own_null(scale: Scale) -> bool:
    """Whether H0's value is not the usual one, so that omega is a distance from it."""
    return bool(scale.shared.effect(0.0) != scale.axis.null)


class H1:
    """H1 in words, where omega is the effect that it expects."""

    role = "mode"
    # What a fixed omega is called in a summary, and H1's place in a footnote.
    row_name, around = "size", "around the size ω"
    # Completes "a small, medium and large".
    noun = "effect"

    def __init__(self, curve: Curve) -> None:
        self.curve, self.scale, self.words = curve, curve.scale, curve.scale.words
        self.side = one_value(curve.side)
        # The directions that it allows, as far as the scale shows them.
        self.signs: tuple[int, ...] = (1,)
        if self.side is not None and np.all(curve.estimator.shows_sign):
            self.signs = (self.side,) if self.side else (-1, 1)

    @property
    def meaning(self) -> str:
        """Completes "ω is"."""
        return self.words.meaning

    @property
    def zones(self) -> tuple[float, ...]:
        """Where the bands of a plot start, from very small to large."""
        if has_own_null(self.scale) or not self.words.edges:
            return ()
        return self.scale.axis.null, *self.words.edges

    @property
    def is_below(self) -> bool:
        """Whether every omega stands for an effect below H0's value."""
        return self.signs == (-1,)

    @property
    def column(self) -> str:
        return "H1 around" if has_own_null(self.scale) else "H1 at ω"

    def at(self, omega: float) -> str:
        return f"{self.words.symbol} = {digits.chosen(omega)}"

    @np.errstate(all="ignore")
    def _on_each_side(self, values: list[float], stated: float | None) -> str:
        """The user's own digits are kept for the value that was `stated`."""

        def text(value: float) -> str:
            if stated is not None and np.isclose(abs(value), stated, rtol=1e-12, atol=0):
                return digits.chosen(np.copysign(stated, value))
            # Beside a round number, 0.500 would look like a different kind of value.
            rounded = self.scale.axis.text(value)
            return digits.chosen(float(rounded)) if stated else rounded

        if len(values) == 2 and values[0] == -values[1]:
            return f"±{text(values[1])}" if values[1] else "0"
        return " or ".join(dict.fromkeys(map(text, values)))

    @np.errstate(all="ignore")
    def omega_text(self, omega: float, chosen: bool = True) -> str:
        """Omega on the sides that H1 allows: "0.75 or 1.33", "±0.5" or "-0.5"."""
        values = [self.scale.omega(sign * self.scale.size(omega)) for sign in self.signs]
        return self._on_each_side(values, omega if chosen else None)

    @property
    def _centre(self) -> float:
        return one_value(self.scale.h1_centre(self.curve.kernel)) or 1.0

    @np.errstate(all="ignore")
    def _centres_text(self, omega: float) -> str:
        """The true effects on which H1 is centred."""
        scale = self.scale.shared
        values = [scale.effect(s * self._centre * scale.size(omega)) for s in self.signs]
        if not has_own_null(scale):
            return self._on_each_side(values, None)
        texts = scale.axis.with_interval(scale.effect(0.0), values[0], values[-1])
        return " or ".join(dict.fromkeys(texts[1:]))

    def listed(self, omegas: Array) -> str:
        """Several sizes, by name: "Cohen's d = 0.2, 0.5, 0.8"."""
        if has_own_null(self.scale) and self.role == "mode":
            return f"{self.words.effect_name} = {'; '.join(map(self.cell, omegas))}"
        is_cohens = self.words.name.startswith("Cohen")
        name = self.words.name if is_cohens else self.words.effect_name
        return f"{name} = {', '.join(map(self.heading, omegas))}"

    def cell(self, omega: float, chosen: bool = True) -> str:
        """What stands under `column`."""
        if has_own_null(self.scale):
            return self._centres_text(omega)
        return self.omega_text(omega, chosen)

    def heading(self, omega: float) -> str:
        """Omega above a column: as the user gave it, unless H1 is on the other side."""
        turned = self.is_below or (self.signs == (1,) and omega < self.scale.axis.null)
        if turned and not has_own_null(self.scale):
            return self.omega_text(omega)
        return digits.chosen(omega)

    def phrase(self, omega: float | None, name: str = "") -> str:
        """Follows the effect's name, or holds its `name`: "around d = ±0.5"."""
        if omega is None:
            return "of each size below"
        place = self.omega_text(omega)
        if self._centre != 1 or has_own_null(self.scale):
            place = f"{self._centres_text(omega)}, from ω = {digits.chosen(omega)}"
        elif (least := np.min(self.scale.h1_centre(self.curve.kernel))) != 1:
            place = f"{least * omega:.3g} for an F and {place} for the rest"
        return f"around {name} = {place}" if name else f"around {place}"

    def clause(self, omega: float, named: bool = True) -> str:
        """As in "two-sided H1 around d = ±0.5"."""
        curve, sides = self.curve, ""
        if self.side is None or np.any(curve.record.side):
            sides = "one-sided " if np.all(curve.side) else "partly one-sided "
        elif np.all(curve.estimator.signed):
            sides = "two-sided "
        text = f"{sides}H1 {self.phrase(omega, self.words.effect_name * named)}"
        unseen = self.side and not np.all(curve.estimator.shows_sign)
        parts = text, SIDE_NAMES[self.side] if unseen else "", same_bf(curve, omega)
        return ", ".join(filter(None, parts))

    @np.errstate(all="ignore")
    def range_text(self, omega: float) -> str:
        """The central 80% of H1."""
        scale = self.scale.shared
        sizes = self.signs[-1] * self.curve.h1_range(scale.size(omega))[:, 0]
        low, high = sorted(scale.effect(sizes))
        _, start, end = scale.axis.with_interval(low, low, high)
        return f"{start} to {end}{', or as far the other way' * (len(self.signs) > 1)}"


class CentredH1(H1):
    """H1 is centred on H0's value, and omega is its scale, which has no direction."""

    role, row_name, noun = "scale", "scale", "prior scale"
    around, column = "that spreads from 0 with scale ω", "H1's scale"
    zones, is_below = (), False

    @property
    def meaning(self) -> str:
        return f"the prior's scale for {self.words.meaning}"

    def at(self, omega: float) -> str:
        return f"ω = {digits.chosen(omega)}"

    def omega_text(self, omega: float, chosen: bool = True) -> str:
        return digits.chosen(omega) if chosen else self.scale.axis.text(omega)

    cell = omega_text

    def phrase(self, omega: float | None, name: str = "") -> str:
        """As in "spread about 0 with scale 0.7"."""
        way = "about" if len(self.signs) > 1 else "above" if self.signs[0] > 0 else "below"
        way = "from" if self.side is None else way
        spread = f"{name and f'of {name} '}spread {way} {null_text(self.scale)} with"
        if omega is None:
            return f"{spread} each scale below"
        if not self.words.size_units:
            return f"{spread} scale {digits.chosen(omega)}"
        size = f"{self.scale.size(omega):.3g}{self.words.size_units}"
        return f"{spread} scale {size}, from ω = {digits.chosen(omega)}"


def h1_of(curve: Curve) -> H1:
    return CentredH1(curve) if curve.kernel.centred else H1(curve)
