"""One test, repeated as its data grow."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._columns import Array, Column, anywhere
from .._curves.per_test import TestCurves
from .._effects.observed import Observed
from .._errors import BFFError, show
from .._record.meaning import EffectKind
from .._record.record import Design, Family, Note, NoteKind, Record, is_signed, present


@dataclass(frozen=True, eq=False)
class Looks:
    tests: TestCurves
    omega: float
    threshold: float

    @cached_property
    def log_bf(self) -> Array:
        return self.tests.log_bf(self.omega)

    @property
    def n(self) -> Array:
        return np.broadcast_to(self.tests.record.n, self.tests.record.size)

    @cached_property
    @np.errstate(all="ignore")
    def pvalue(self) -> Array:
        """By Ville's inequality: one over the highest BF10 so far."""
        return np.exp(-np.maximum.accumulate(np.fmax(self.log_bf, 0.0)))

    @property
    def stop(self) -> int | None:
        """The position of the first look past either threshold."""
        past = np.abs(self.log_bf) >= np.log(self.threshold)
        return int(np.argmax(past)) if past.any() else None

    def observed(self, level: float = 0.95) -> Observed:
        """With intervals that hold the true effect at all looks at once."""
        return self.tests.estimator.supported(self.log_bf + np.log1p(-level))

    @property
    def notes(self) -> list[Note]:
        """Those that hold only because the test is repeated."""
        return [n for n in self.tests.record.notes if n.kind is NoteKind.IF_MONITORED]

    @property
    def guarantee(self) -> str:
        """When BF10 is a martingale under H0."""
        record, usable = self.tests.record, ~np.isnan(self.tests.record.statistic)

        def always(holds: Column) -> bool:
            return bool(np.all(holds | ~usable))

        plain = always(
            (record.meaning.effect_kind == EffectKind.USUAL)
            & (record.design != Design.LINEAR)
        )
        if plain and anywhere(~np.isnan(self.tests.scale.n_used)):
            groups = np.where(record.design == Design.TWO_SAMPLE, 2, 1)
            if always((record.family == Family.T) & (record.df == record.n - groups)):
                return "The guarantee is exact for independent, normal observations."
            if always((record.family == Family.Z) & np.isnan(record.se)):
                return (
                    "The guarantee is exact for independent, normal observations whose "
                    "variance is known; if it was estimated, only in large samples."
                )
        return "For this test and scale, the guarantee holds only in large samples."


def require_one_growing_test(record: Record) -> None:
    usable = ~np.isnan(record.statistic)
    if not usable.any():
        raise BFFError("looks has no usable statistic. Pass at least one look with data.")
    if anywhere(~is_signed(record.family) & usable):
        raise BFFError(
            "looks holds chi2 or F tests, for which watching BF10 does not control the "
            "error rate. Use the z or t form of the test."
        )
    for what, codes in [
        ("z and t tests", record.family),
        ("designs", record.design),
        ("alternatives", record.side + 1),
    ]:
        if len(present(record, codes)) > 1:
            raise BFFError(f"looks mixes {what}. Pass one test, repeated on growing data.")
    rows = np.flatnonzero(usable)
    n, *groups = (
        np.broadcast_to(size, record.size)[rows]
        for size in (record.n, *(record.group_sizes or ()))
    )
    if np.isnan(n).any():
        raise BFFError("looks has no n. Build it with n=, the total at each look.")
    # A day with no new data repeats its look, which is harmless.
    stalled = (np.diff(n) < 0) | (
        (np.diff(n) == 0) & (np.diff(record.statistic[rows]) != 0)
    )
    for group in groups:
        stalled |= np.diff(group) < 0
    if stalled.any():
        at = int(np.argmax(stalled))
        raise BFFError(
            f"{record.where(int(rows[at + 1]))}the data do not grow: n goes from "
            f"{show(n[at])} to {show(n[at + 1])}, and no group may shrink. Each look must "
            "test all the data so far, in order. For separate studies, use combine."
        )
