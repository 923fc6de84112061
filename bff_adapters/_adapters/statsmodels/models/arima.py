"""ARIMA and SARIMAX, which statsmodels fits through a Kalman filter."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...._columns import Array, Mask
from ...._errors import BFFError, show
from ...._record.meaning import INTERCEPT_NAMES
from ...._record.record import Note, note_where
from ...._upstream import own_state_space, unwrapped
from ...notes import P_DIFFERS
from ...registry import Role, reads
from ...regression.design import DesignMatrix
from ...regression.scaling import refuse_scaling, same_tests
from .innovations import ascend, fit_start_to_units, innovations
from .series import STATIONARY, SeriesFit

# A gain of this much is about a fifth of a standard error.
_SHORT = 0.05
# Roots within this many standard errors of each other cannot be told apart.
_CANCEL = 3
# An MA root's estimate piles up on the unit circle, and optimisers stop this near it.
_BOUNDARY = 0.05


@reads(Role.MODEL, "statsmodels.tsa.ARIMA", "statsmodels.tsa.SARIMAX")
class StateSpaceFit(SeriesFit):
    plain_covariance = None
    # Predictors that act in very few periods, such as a pulse. Their scores are near 0,
    # so a covariance that is built from the scores fails.
    _brief: tuple[str, ...] = ()
    # Twice the log-likelihood that the estimates lack.
    _gain = np.nan

    def __init__(self, results: Any) -> None:
        super().__init__(results)
        # Evaluating the likelihood writes to the model's matrices.
        self.model = self.results.model = own_state_space(results.model)

    @property
    def _borrowed(self) -> bool:
        """Whether extend, append or apply carried its estimates over from other data."""
        return "different dataset" in self.results.cov_kwds.get("description", "")

    @property
    def _optimised(self) -> bool:
        return bool(getattr(self.results, "mle_retvals", None))

    def correct(self) -> None:
        results, model = self.results, self.model
        if self._borrowed or results.fixed_params or results.cov_type == "none":
            return
        if not np.all(np.isfinite(self.params)):
            return
        # low_memory=True would leave the filter without its errors.
        model.ssm.set_conserve_memory(0)
        restarted = fit_start_to_units(model)
        here = innovations(model, self.params)
        if not np.all(np.isfinite(here.slopes)):
            return
        best, self._gain = ascend(model, self.params, here)
        # Only an optimiser claims a maximum, and one that admits failure has its warning.
        if self._optimised and (restarted or (super().converged and self._gain > _SHORT)):
            self._move_to(best)
            results, here = self.results, innovations(model, self.params)
        names = np.array(self.column_names)
        few = here.effective_periods[: names.size] < 4
        few &= np.isin(names, model.exog_names or []) & ~self.intercepts
        self._brief = tuple(names[few].tolist())
        if self._brief and results.cov_type == "opg":
            text = (
                f"Very few periods inform {show(list(self._brief))}, so the default "
                "cov_type='opg' fails. These standard errors are those of cov_type='oim'."
            )
            results.cov_type = "oim"
            results.cov_kwds = results.cov_kwds | {"description": text}
            self.replace(self.params, here.covariance, Note(text, caution=P_DIFFERS))
        elif results.cov_type == "opg":
            self.correction += self._opg_notes(here.covariance)

    def _move_to(self, best: Array) -> None:
        results = unwrapped(self.model.smooth(best, cov_type=self.results.cov_type))
        theirs, right = (
            z[: self.blocks.width] for z in (self.reported[0], results.tvalues)
        )
        if same_tests(theirs, right).all() and self._gain <= _SHORT:
            return
        text = (
            "statsmodels missed the log-likelihood's maximum, as it can in large or small "
            "units: it stops early, and starts its filter with a fixed variance. These "
            "estimates are at the maximum. To get them from statsmodels, centre the series "
            "and the predictors, and rescale them so that their steps are near 1."
        )
        self.results, self._gain = results, 0.0
        same = np.allclose(theirs, right, rtol=0.02, atol=0.02)
        self.replace(
            best, results.cov_params(), Note(text, caution="" if same else P_DIFFERS)
        )

    @property
    def converged(self) -> bool:
        """The optimiser's own test depends on the series' units."""
        return super().converged or self._gain < _SHORT / 5

    def _opg_notes(self, oim: Array) -> tuple[Note, ...]:
        """The two agree in long series with normal errors, but can be far apart."""
        names = np.array(self.column_names)
        ratios = np.sqrt(np.diag(self.covariance) / np.diag(oim))[: names.size]
        apart = names[np.maximum(ratios, 1 / ratios) > 4 / 3].tolist()
        return note_where(
            bool(apart),
            f"For {show(apart)}, the standard errors of the default cov_type='opg' are "
            "far from those of cov_type='oim'. Refit with 'oim' to compare.",
        )

    @cached_property
    def _factors(self) -> dict[str, Mask]:
        """Which coefficients belong to each lag polynomial: plain and seasonal."""
        names = np.array(self.column_names)
        lagged = ~np.isin(names, self.model.exog_names or [])
        return {
            kind: lagged & np.char.startswith(names, f"{kind}.L")
            for kind in ("ar", "ma", "ar.S", "ma.S")
        }

    def _inverse_roots(self, kind: str) -> NDArray[Any]:
        period = self.model.seasonal_periods if "S" in kind else 1
        terms = {0: 1.0}
        for i in np.flatnonzero(self._factors[kind]):
            lag = int(self.column_names[i].rpartition(".L")[2]) // period
            terms[lag] = -self.params[i] if "ar" in kind else self.params[i]
        return np.roots([terms.get(lag, 0.0) for lag in range(max(terms) + 1)])

    @cached_property
    def _roots_cancel(self) -> bool:
        """Whether an AR factor and an MA factor are too alike to be told apart."""
        for kinds in (("ar", "ma"), ("ar.S", "ma.S")):
            ar, ma = map(self._inverse_roots, kinds)
            gaps = np.abs(ar - ma[:, None]) * np.sqrt(self.n)
            # Near the unit circle, a smaller gap is enough to tell them apart.
            if np.any((gaps < _CANCEL) & (gaps**2 < 25 * np.abs(1 - np.abs(ar) ** 2))):
                return True
        return False

    @property
    def coefficient_notes(self) -> tuple[Note, ...]:
        """On the unit circle, an MA root's score is a multiple of the variance's."""
        width = self.blocks.width
        at_boundary = np.zeros(width, dtype=bool)
        for kind in ("ma", "ma.S"):
            if np.any(np.abs(np.abs(self._inverse_roots(kind)) - 1) < _BOUNDARY):
                at_boundary |= self._factors[kind]
        # Elsewhere an MA coefficient's standard error is about 1 / sqrt(n), or less.
        large = np.abs(self.params[:width]) * np.sqrt(self.n) > 2
        weak = self.reported[1][:width] > 1e-3
        return note_where(
            at_boundary & large & weak & (not self._roots_cancel),
            "An MA root is on or near the unit circle, often from differencing too much. "
            "Its Wald statistic collapses there, so the evidence is understated. Fit the "
            "model without the term, and call from_chi2(2 * (full.llf - reduced.llf), "
            f"df=1, n={self.n:.0f}).",
            caution="the Wald test understates the evidence",
        )

    @property
    def notes(self) -> tuple[Note, ...]:
        if self._borrowed:
            text = (
                "The estimates come from other data (extend, append or apply), so the fit "
                f"cannot be checked, and n is not these {self.n:.0f} periods. Read the "
                "original fit, or append or apply with refit=True."
            )
            return (STATIONARY, Note(text, caution="the estimates are from other data"))
        return (
            *self.correction,
            *super().notes,
            *note_where(
                not self._optimised and self._gain > 5 * _SHORT,
                "The estimates are not those of maximum likelihood, which their standard "
                f"errors assume: they lie about {self._gain**0.5:.1f} standard errors from "
                "it. Refit with the default method.",
                caution="not fitted by maximum likelihood",
            ),
            *note_where(
                self._roots_cancel,
                "An AR root and an MA root nearly cancel, so those coefficients are hardly "
                "identified, and their tests overstate the evidence. Refit with one AR "
                "term and one MA term fewer.",
                caution="AR and MA roots cancel",
            ),
            *note_where(
                bool(self._brief and self.covariance_type),
                f"Very few periods inform {show(list(self._brief))}, so a robust standard "
                "error can be far too small. Refit with cov_type='oim'.",
                caution="robust errors on few periods",
            ),
        )

    def refuse_unreadable(self) -> None:
        super().refuse_unreadable()
        if not self.blocks.width:
            raise BFFError(
                f"This {self.kind} model has only variances, so nothing to test."
            )

    @property
    def design(self) -> DesignMatrix:
        """The variances come last. Their names cannot be told from a predictor's."""
        model, names = self.model, self.results.param_names
        variances = int(model.state_error and not model.concentrate_scale)
        variances += model.measurement_error + model.time_varying_regression * model.k_exog
        kept = names[: len(names) - variances]
        return DesignMatrix.nominal([name in INTERCEPT_NAMES for name in kept])

    @property
    def response(self) -> Array:
        """The periods after those that differencing uses up, less any gaps."""
        values = self.model.endog[-self.results.nobs_effective :, 0]
        return values[~np.isnan(values)]

    @property
    def fixed(self) -> Array | None:
        held = np.isin(self.results.param_names, list(self.results.fixed_params))
        return np.eye(held.size)[held] if held[: self.blocks.width].any() else None

    @property
    def covariance_type(self) -> str | None:
        return self.results.cov_type if self.results.cov_type.startswith("robust") else None

    def refuse_faults(self) -> None:
        """Redo the tests on standardized scores, to see if the units spoilt them."""
        if self.results.cov_type == "none":
            raise BFFError("This fit has no covariance. Refit without cov_type='none'.")
        if self.results.fixed_params or self._borrowed:
            return
        scores = DesignMatrix(self.model.score_obs(self.params))
        if scores.rank < scores.width or scores.condition < 1e3:
            return
        count = self.blocks.width
        spread = scores.from_standard / np.sqrt(len(scores.matrix))
        right = (self.params / np.linalg.norm(spread, axis=1))[:count]
        advice, theirs = " Do the same for the series.", self.reported[0][:count]
        # The other covariances lose all their digits when the series is very small.
        tiny = np.nanstd(np.diff(self.response)) < 1e-2
        lost = tiny and not np.all(np.abs(theirs) < 3 * np.abs(right) + 0.01)
        if lost or (self.results.cov_type == "opg" and not same_tests(theirs, right).all()):
            refuse_scaling(self, "rounding has changed its standard errors", advice)
        exog = self.model.exog
        if exog is not None and DesignMatrix(np.asarray(exog, dtype=float)).condition > 1e3:
            step = scores.standard.sum(axis=0)
            if step @ step > 0.01 * len(scores.matrix) and self._optimised:
                refuse_scaling(
                    self, "its estimates do not solve the model's equations", advice
                )
