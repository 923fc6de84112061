"""The samples' effects as signed sizes. A scale's basis decides how they are found."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from .._columns import Array, Column, and_masks, anywhere, choose, constant_like
from .._maths import intervals, noncentral
from .._maths.posterior import Likelihood, StudentEstimates
from .._maths.statistic import INFINITE_DF
from .._record.meaning import Basis, EffectKind, Measure, Nominal
from .._record.record import Family, Note, NoteKind, is_signed, matches, note_where
from .._scales.scale import Scale
from .._scales.variance import Correlation
from .form import kernel_form
from .inversion import inverted_rows, score_limits, score_tests
from .observed import Observed

_WELCHS_D = Note(
    "d is nominal: its SD weights each group's variance by the other group's size, so it "
    "is not the pooled d. For the difference itself, use effect_size='raw' if the test "
    "gives its standard error."
)
_ONLY_NOMINAL = "the effect size is only nominal"
_NOT_A_CORRELATION = {
    Nominal.NOT_LEAST_SQUARES: Note(
        "The test is not that of ordinary least squares, so r or eta squared is only "
        "nominal: what the statistic converts to, not a correlation or a share of variance."
    ),
    Nominal.UNSEEN_FIT: Note(
        "This output does not show its fit. Unless that is ordinary least squares, r or "
        "eta squared is only nominal. run_test reads the fit."
    ),
    Nominal.CLUSTERED: Note(
        "With a clustered covariance the df do not count observations, so omega is only "
        "nominal on this scale. Use effect_size='cohen', or 'raw' for one coefficient.",
        caution=_ONLY_NOMINAL,
    ),
}


class Estimator:
    """The size whose noncentrality is the statistic. It serves the standardized scales."""

    def __init__(self, scale: Scale) -> None:
        self.scale, self.record = scale, scale.record

    @property
    def dfs(self) -> tuple[Array, Array]:
        """Each test's df, as an F's."""
        stat, size = kernel_form(self.record), self.record.size
        return np.full(size, stat.k, dtype=float), np.full(size, stat.m, dtype=float)

    @property
    def chi2(self) -> Column:
        """z², t², chi2, or F times its df. NaN where that measures no effect."""
        record = self.record
        per_df = choose(matches(record.family, Family.F), record.df, 1.0)
        no_effect = matches(record.meaning.effect_kind, EffectKind.VARIANCE_RATIO)
        per_df = choose(no_effect, np.nan, per_df)
        return record.statistic * choose(is_signed(record.family), record.statistic, per_df)

    @property
    def signed(self) -> Column:
        """Which tests' effects have a known sign."""
        return is_signed(self.record.family)

    @property
    def shows_sign(self) -> Column:
        """The same, unless the scale drops the sign, as a square does."""
        return and_masks(
            self.signed, np.not_equal(*self.scale.omega(np.array([-0.5, 0.5])))
        )

    @property
    def root(self) -> Column:
        """The root of `chi2`, with the effect's sign if that is known."""
        record = self.record
        if np.all(is_signed(record.family)):
            return record.statistic
        sign = choose(self.signed, record.estimate - record.null, 1.0)
        unsigned = np.copysign(np.sqrt(self.chi2), sign)
        return choose(is_signed(record.family), record.statistic, unsigned)

    @property
    def size(self) -> Column:
        return (self.root + self.record.meaning.adjustment) / np.sqrt(self.scale.unit())

    @property
    def effect(self) -> Column:
        return self.scale.effect(self.size)

    def _sizes(self, shifts: tuple[Array, Array]) -> tuple[Array, Array]:
        """From an interval's shifts. A score test's gives only its critical value."""
        ends = np.array(shifts).reshape(2, -1)
        if (rows := inverted_rows(self.record)).size:
            low, high = ends[:, rows]
            ends[:, rows] = (low + high) / 2 + score_limits(
                self.record, rows, (high - low) / 2
            )
        low, high = ends / np.sqrt(self.scale.unit())
        return low, high

    @property
    def _by_fishers_z(self) -> Column:
        return matches(self.record.meaning.effect_kind, EffectKind.CORRELATION)

    def _interval(self, level: float) -> tuple[Array, Array]:
        root, (k, m) = np.atleast_1d(self.root), self.dfs
        signed = np.broadcast_to(self.shows_sign, root.size)
        fisher = self._by_fishers_z & (m < INFINITE_DF) & (k == 1)
        given = np.where(fisher, np.nan, np.where(signed, root, abs(root)))
        low, high = noncentral.noncentral_interval(given, k, m, signed, level)
        turned = ~signed & (root < 0)
        ends = np.where(turned, [-high, -low], [low, high])
        if anywhere(fisher):
            own = intervals.correlation_interval(root, m, level)
            ends = np.where(fisher, np.where(self.signed, own, np.maximum(own, 0)), ends)
        return self._sizes((ends[0], ends[1]))

    def _support(self, log_ratio: Array) -> tuple[Array, Array]:
        return self._sizes(intervals.noncentral_support(self.root, self.dfs[1], log_ratio))

    def _with(self, ends: tuple[Array, Array]) -> Observed:
        size = self.size
        low, high = (np.reshape(end, np.shape(size)) + 0 * size for end in ends)
        return Observed(self.scale, self.name, size, low, high)

    @np.errstate(all="ignore")
    def observed(self, level: float = 0.95) -> Observed:
        return self._with(self._interval(level))

    @np.errstate(all="ignore")
    def supported(self, log_ratio: Array) -> Observed:
        """With the effects whose log likelihood ratio against H0 is at least this."""
        return self._with(self._support(log_ratio))

    def likelihood(
        self, t: Array, df: Array, weights: Array, usual: Likelihood
    ) -> Likelihood:
        """That of a true size, given z or t tests whose noncentrality's is `usual`."""
        return usual

    @property
    def pools_by_scores(self) -> bool:
        """Whether fixed weights would make a common effect's interval too narrow."""
        return bool(inverted_rows(self.record).size)

    def scores(self, shift: Array) -> tuple[Array, Array]:
        """Each z or t's normal score against a true shift, and the score's weight."""
        z = np.atleast_1d(self.root + self.record.meaning.adjustment - shift)
        weights, rows = np.ones(z.size), inverted_rows(self.record)
        if rows.size:
            z[rows], weights[rows] = score_tests(self.record, rows, -z[rows])
        return z, weights

    @property
    def widening(self) -> Array:
        """The sample's own standard error, over the one in its statistic."""
        factors, rows = np.ones(self.record.size), inverted_rows(self.record)
        if rows.size:
            factors[rows] = np.ptp(score_limits(self.record, rows, 2.0), axis=0) / 4
        return factors

    @property
    def by_chance(self) -> "Estimator":
        """The same tests, with statistics of the size that is typical under H0."""
        record = self.record
        typical = choose(matches(record.family, Family.CHI2), record.df, 1.0)
        statistic = constant_like(0.0, record.statistic) + typical
        return estimator_on(type(self.scale)(replace(record, statistic=statistic)))

    @property
    def of_correlations(self) -> bool:
        return bool(
            np.all(matches(self.record.meaning.effect_kind, EffectKind.CORRELATION))
        )

    @cached_property
    def reported(self) -> "Estimator":
        """On the scale that a report gives these effects: a correlation is an r."""
        converted = self.of_correlations and type(self.scale) is not Correlation
        return estimator_on(Correlation(self.record)) if converted else self

    def _nominal_notes(self) -> Iterator[Note]:
        record = self.record
        welch = matches(record.meaning.effect_kind, EffectKind.UNEQUAL_VARIANCES)
        if record.group_sizes is not None and anywhere(welch):
            unequal = 2 * record.group_sizes[0] != record.n
            yield from _WELCHS_D.where(welch & is_signed(record.family) & unequal)

    @property
    def name(self) -> str:
        corrected = matches(self.record.meaning.nominal, Nominal.CORRECTED_STATISTIC)
        nominal = anywhere(corrected) or any(self._nominal_notes())
        return "nominal " * nominal + self.scale.words.effect_name

    @property
    def notes(self) -> tuple[Note, ...]:
        """The caveats that hold on this scale."""
        kept = (
            note
            for note in self.record.notes
            if note.basis in (None, self.scale.basis)
            and note.kind is not NoteKind.IF_MONITORED
        )
        return *kept, *self._nominal_notes()


class InOwnUnits(Estimator):
    """The estimate's distance from H0, whose standard error is its unit."""

    signed, of_correlations = np.True_, False

    @property
    def effect(self) -> Column:
        record = self.record
        estimate = record.estimate + record.meaning.adjustment * record.se
        return self.scale.omega(estimate + constant_like(0.0, record.statistic))

    def _interval(self, level: float) -> tuple[Array, Array]:
        return self._sizes(intervals.student_interval(self.root, self.dfs[1], level))

    def _support(self, log_ratio: Array) -> tuple[Array, Array]:
        return self._sizes(intervals.student_support(self.root, self.dfs[1], log_ratio))

    def likelihood(
        self, t: Array, df: Array, weights: Array, usual: Likelihood
    ) -> Likelihood:
        return StudentEstimates(t, df, weights) if np.any(df < INFINITE_DF) else usual

    @property
    def pools_by_scores(self) -> bool:
        return super().pools_by_scores or bool(np.any(self.dfs[1] < INFINITE_DF))

    def scores(self, shift: Array) -> tuple[Array, Array]:
        (t, weights), m = super().scores(shift), self.dfs[1]
        return intervals.normal_score(t, m), weights * np.sqrt((m + 1) / (m + t * t))

    def _nominal_notes(self) -> Iterator[Note]:
        return iter(())

    @property
    def notes(self) -> tuple[Note, ...]:
        baseline = matches(self.record.meaning.measure, Measure.LOG_INTERCEPT)
        return super().notes + note_where(
            and_masks(baseline, self.scale.given_measure == Measure.LOG_RATIO),
            "An intercept gives the baseline odds, rate or mean, which is not a ratio.",
        )


class AsCorrelation(Estimator):
    """r / sqrt(1 - r²), for the r that a t or an F converts to."""

    @property
    def size(self) -> Column:
        return self.root / np.sqrt(kernel_form(self.record).m)

    @property
    def signed(self) -> Column:
        """An F on 1 df takes the sign of its estimate."""
        return super().signed | and_masks(self._is_r, ~np.isnan(self.record.estimate))

    @property
    def _is_r(self) -> Column:
        return np.bool_(type(self.scale) is Correlation)

    @property
    def _by_fishers_z(self) -> Column:
        return self.shows_sign | super()._by_fishers_z

    @property
    def name(self) -> str:
        name = super().name
        return f"{name[:-1]}|r|" if self._is_r and not anywhere(self.signed) else name

    @property
    def notes(self) -> tuple[Note, ...]:
        text = "An F has no direction, so its r is shown without a sign."
        return super().notes + note_where(self._is_r & ~self.signed, text)

    def _nominal_notes(self) -> Iterator[Note]:
        _, k, m, _ = kernel_form(self.record)
        adjusted = (np.floor(k) < k) | (np.floor(m) < m)
        for cause, note in _NOT_A_CORRELATION.items():
            if note.caution or not np.all(adjusted):
                yield from note.where(matches(self.record.meaning.nominal, cause))
        yield from note_where(
            adjusted,
            "The df are adjusted (as Welch's are), so they do not count observations, and "
            f"{self.scale.words.symbol} is only nominal.",
            caution=_ONLY_NOMINAL,
        )


def estimator_on(scale: Scale) -> Estimator:
    kinds = {Basis.N: Estimator, Basis.SE: InOwnUnits, Basis.DF: AsCorrelation}
    return kinds[scale.basis](scale)
