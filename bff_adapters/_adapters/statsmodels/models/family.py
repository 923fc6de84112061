"""What GLM and GEE share: a family, a link and weights."""

from functools import cached_property

import numpy as np

from ...._columns import Array
from ...._errors import BFFError
from ...._record.meaning import Measure
from ...._record.record import Note, note_where
from ...counts import are_whole
from ...regression.blocks import Blocks
from ...regression.checks import require_positive_weights, require_residual_variance
from ...regression.model import Counts, Setting
from ...regression.separation import separates_counts, separates_shares
from .base import StatsmodelsFit
from .links import count_measure, link_name
from .loglinear import table_notes
from .weights import Weights

_COUNTS = ("Poisson", "NegativeBinomial")


class FamilyFit(StatsmodelsFit):
    @property
    def family(self) -> str:
        return type(self.model.family).__name__

    @property
    def title(self) -> str:
        return f"{self.kind} ({self.family})"

    @property
    def measure(self) -> Measure:
        link = link_name(self.model.family.link)
        if link != "log":
            return Measure.LOG_ODDS_RATIO if link == "logit" else Measure.COEFFICIENT
        if self.family in _COUNTS:
            return count_measure(self.response, self.offset)
        return (
            Measure.LOG_RISK_RATIO if self.family == "Binomial" else Measure.LOG_MEAN_RATIO
        )

    @property
    def trials(self) -> Array:
        given = getattr(self.model, "n_trials", 1.0) if self.family == "Binomial" else 1.0
        return given * np.ones(len(self.response))

    @property
    def variance_weights(self) -> Array:
        return self.model.var_weights

    @cached_property
    def weighting(self) -> Weights:
        return Weights(
            self.model.freq_weights,
            self.variance_weights,
            self.trials,
            shares=self.response if self.family == "Binomial" else None,
            robust=self.covariance_type is not None,
            clustered=self.clusters is not None,
        )

    @cached_property
    def weights(self) -> Array:
        return self.weighting.total

    @cached_property
    def n(self) -> float:
        return self.weighting.n

    @property
    def settings(self) -> list[Setting]:
        model = self.model
        family, link = model.family, model.family.link
        distribution = [
            self.family,
            link_name(link),
            *(getattr(family, name, None) for name in ("alpha", "var_power")),
            *(getattr(link, name, None) for name in ("power", "alpha")),
        ]
        return [
            Setting("families, links or dispersion settings", distribution),
            *super().settings,
            Setting("frequency weights", model.freq_weights),
            Setting("variance weights", self.variance_weights),
            Setting("numbers of trials", self.trials),
        ]

    @cached_property
    def _precision(self) -> Array | None:
        """Each row's weight over its variance. None for a multinomial."""
        if "Multinomial" in self.family:
            return None
        mean, family = np.asarray(self.results.fittedvalues), self.model.family
        variance = mean * (1 - mean) if self.family == "Binomial" else family.variance(mean)
        return np.nan_to_num(self.weights / variance, posinf=0)

    @property
    def _link_slope(self) -> Array:
        return self.model.family.link.deriv(np.asarray(self.results.fittedvalues))

    @cached_property
    def weighted_blocks(self) -> Blocks:
        if self._precision is None or self.exog.shape[1] != self.blocks.width:
            return self.blocks
        return self.weighted_by(self._precision / self._link_slope**2)

    @property
    def weighted_residuals(self) -> Array | None:
        if self._precision is None:
            return None
        residuals = self.response - np.asarray(self.results.fittedvalues)
        return residuals * np.sqrt(self._precision) * np.sign(self._link_slope)

    @property
    def counts(self) -> Counts | None:
        if self.family not in ("Poisson", "Binomial") or self.results.scale != 1:
            return None
        y, mean = self.response, np.asarray(self.results.fittedvalues)
        size, frequency = self.variance_weights * self.trials, self.model.freq_weights
        if self.family == "Poisson":
            return Counts(size * (y - mean) ** 2 / mean, 1 / (size * mean), frequency)
        # Single trials cannot be overdispersed, however they are weighted.
        if np.all(size <= 1) or (np.all(self.trials == 1) and are_whole(y)):
            return None
        variance = mean * (1 - mean)
        kurtosis = np.where(size > 1, (1 / variance - 6) / size, np.inf)
        return Counts(size * (y - mean) ** 2 / variance, kurtosis, frequency)

    def refuse_faults(self) -> None:
        if self.n < self.blocks.rank or (
            self.results.df_resid < 1 <= len(self.response) - self.blocks.rank
        ):
            raise BFFError(
                f"The weights of this {self.kind} fit add up to {self.weights.sum():.4g}, "
                "which it takes as its number of observations. Frequency weights must be "
                "counts; pass others as var_weights, and fit with cov_type='HC0'."
            )
        if self.family in ("Binomial", *_COUNTS) and self.results.scale == 1:
            return
        require_positive_weights(self.variance_weights)
        require_residual_variance(self, self.results.resid_response)
        if np.any(self.trials != 1):
            self._refuse_scale_without_trials()

    def _refuse_scale_without_trials(self) -> None:
        """scale="X2" leaves a two-column response's trials out of Pearson's statistic."""
        mean, results = self.results.fittedvalues, self.results
        squares = self.weights * (self.response - mean) ** 2 / (mean * (1 - mean))
        theirs = np.sum(squares / self.trials) / results.df_resid
        if np.isclose(results.scale, theirs, rtol=1e-4, atol=0):
            right = np.sum(squares) / results.df_resid
            raise BFFError(
                f"statsmodels' scale='X2' ignores the numbers of trials in a two-column "
                f"response: it gave {results.scale:.4g} for {right:.4g}, so all the fit's "
                f"tests are wrong. Refit with fit(scale={right:.8g})."
            )

    @property
    def _weighs_counts(self) -> bool:
        """Weights suit rates, which are not whole. On counts they inflate the evidence."""
        fixed = self.results.scale == 1 and self.covariance_type is None
        weighted = bool(np.any(self.variance_weights != 1))
        return self.family in _COUNTS and fixed and weighted and are_whole(self.response)

    @property
    def notes(self) -> tuple[Note, ...]:
        return (
            *super().notes,
            *self.weighting.notes,
            *(table_notes(self) if self.family == "Poisson" else ()),
            *note_where(
                self._weighs_counts,
                "The fit takes var_weights as the observations behind each count. "
                "If they are sampling weights, its standard errors are wrong: fit with "
                "cov_type='HC0'. If they are frequencies, pass them as freq_weights.",
                caution="variance weights taken as counts",
            ),
            *note_where(
                self.family == "NegativeBinomial",
                "The NegativeBinomial family holds alpha fixed; it was not estimated.",
            ),
        )

    @property
    def separated(self) -> bool:
        data = self.exog, self.response, self.results.fittedvalues
        if self.family == "Binomial":
            return separates_shares(*data)
        return self.family in _COUNTS and separates_counts(*data)
