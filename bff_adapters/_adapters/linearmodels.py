"""Panel, instrumental-variable and absorbing regressions from linearmodels."""

from functools import cached_property
from typing import Any

import numpy as np

from .._columns import Array, Mask
from .._errors import BFFError, UnsupportedSourceError
from .._record.effects import Basis
from .._record.record import Note, Record, note_where
from .._upstream import private
from .extraction import constraints_hold, departure_test, floats, wald_fields
from .given import Given
from .refusals import refuse_output
from .registry import Role, find, reads
from .regression.clusters import coarsest
from .regression.design import DesignMatrix
from .regression.instruments import projected, weak_instrument_notes
from .regression.labelled import LabelledFit
from .regression.least_squares import LeastSquares
from .regression.model import Clusters, Method, Model, Outline

# By words in a result's `null`, which can also hold the names of variables.
_H0 = {
    "all parameters ex. constant": "every slope is 0",
    "effects are zero": "no fixed effects",
    "are exogenous": "exogeneity",
    "overidentified": "valid instruments",
    "expected moment conditions": "valid instruments",
    "cross-sectionally independent": "independent entities",
    "no systematic difference": "equal coefficients in both models",
}


class LinearmodelsFit(LeastSquares, LabelledFit):
    @property
    def kind(self) -> str:
        return type(self.source.model).__name__

    @property
    def estimates(self) -> Any:
        return self.source.params

    @cached_property
    def covariance(self) -> Array:
        return floats(self.source.cov)

    @property
    def reported(self) -> tuple[Array, Array]:
        return self.with_exact_tails(self.source.tstats, self.source.pvalues)

    @cached_property
    def intercepts(self) -> Mask:
        raw = self.source.model.exog
        frame = raw.dataframe if hasattr(raw, "dataframe") else raw.pandas
        constant = [name for name in frame if np.ptp(floats(frame[name])) == 0]
        return np.isin(self.column_names, list(map(str, constant)))

    def column_values(self, name: str) -> Array | None:
        for part in ("exog", "endog"):
            raw = getattr(self.source.model, part, None)
            frame = getattr(raw, "dataframe", getattr(raw, "pandas", {}))
            if name in frame:
                return floats(frame[name])
        return None

    @property
    def n(self) -> float:
        return float(self.source.nobs)

    @property
    def df_resid(self) -> float:
        return float(self.source.df_resid)


@reads(
    Role.MODEL,
    "linearmodels.panel.PanelOLS",
    "linearmodels.panel.PooledOLS",
    "linearmodels.panel.RandomEffects",
    "linearmodels.panel.FirstDifferenceOLS",
    "linearmodels.panel.BetweenOLS",
)
class PanelFit(LinearmodelsFit):
    """Its covariance estimator holds the data as they were fitted: weighted and swept."""

    @cached_property
    def _estimator(self) -> Any:
        return private(self.source, "_deferred_cov").__self__

    @property
    def outline(self) -> Outline:
        fit, response = self.source, self.source.model.dependent
        named = dict(zip(("Entity", "Time"), response.index.names, strict=True))
        absorbed = tuple(
            str(named.get(effect) or effect.removeprefix("Other Effect (").rstrip(")"))
            for effect in getattr(fit, "included_effects", ())
        )
        r2 = fit.rsquared_inclusive if absorbed else fit.rsquared
        return Outline(str(response.vars[0]), int(self.n), r2, absorbed=absorbed)

    @property
    def design(self) -> DesignMatrix:
        return DesignMatrix(private(self._estimator, "_x"))

    @property
    def response(self) -> Array:
        return np.ravel(private(self._estimator, "_y"))

    @cached_property
    def residuals(self) -> Array:
        return self.response - self.blocks[0].design.matrix @ self.params

    @property
    def use_t(self) -> bool:
        return bool(private(self.source, "_debiased"))

    @property
    def covariance_type(self) -> str | None:
        name = self._estimator.name
        return None if name == "Unadjusted" else str(name)

    @cached_property
    def clusters(self) -> Clusters | None:
        if self.covariance_type == "Driscoll-Kraay":
            periods = coarsest(private(self._estimator, "_time_ids"))
            return Clusters(periods, "Driscoll-Kraay's clusters are the periods.")
        if self.covariance_type == "Clustered":
            return Clusters(coarsest(private(self._estimator, "_clusters")))
        return None

    @property
    def is_ordinary(self) -> bool:
        weighted = np.ptp(self.source.model.weights.values2d) > 0
        return not (weighted or self.covariance_type or self.kind == "RandomEffects")

    @property
    def comparison(self) -> Method:
        return Method.F if self.use_t else Method.WALD

    @property
    def deviance(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def scale(self) -> float:
        return self.deviance / self.df_resid

    @property
    def notes(self) -> tuple[Note, ...]:
        unit = {"FirstDifferenceOLS": "differences", "BetweenOLS": "entities"}.get(
            self.kind
        )
        text = f"By default n is the {self.n:.0f} {unit or 'rows of the panel'}."
        return (Note(text, basis=Basis.N),)


@reads(Role.MODEL, "linearmodels.iv.IV2SLS")
class InstrumentedFit(LinearmodelsFit):
    @property
    def outline(self) -> Outline:
        fit, response = self.source, str(self.source.model.dependent.cols[0])
        return Outline(response, int(self.n), fit.rsquared, fit.rsquared_adj)

    @cached_property
    def _root_weights(self) -> Array:
        return np.sqrt(self.source.model.weights.ndarray)

    def _weighted(self, *parts: Any) -> Array:
        return np.column_stack([part.ndarray for part in parts]) * self._root_weights

    @cached_property
    def _stages(self) -> tuple[Array, Array]:
        model = self.source.model
        return self._weighted(model.exog, model.endog), self._weighted(
            model.exog, model.instruments
        )

    @property
    def design(self) -> DesignMatrix:
        return DesignMatrix(projected(*self._stages))

    @property
    def response(self) -> Array:
        return self._weighted(self.source.model.dependent).ravel()

    @cached_property
    def residuals(self) -> Array:
        return floats(self.source.wresids).ravel()

    @property
    def use_t(self) -> bool:
        return bool(self.source.debiased)

    @property
    def covariance_type(self) -> str | None:
        name = self.source.cov_type
        return None if name in ("unadjusted", "homoskedastic") else str(name)

    @cached_property
    def clusters(self) -> Clusters | None:
        labels = self.source.cov_config.get("clusters")
        return None if labels is None else Clusters(coarsest(labels))

    @property
    def is_ordinary(self) -> bool:
        instrumented = self.kind == "IV2SLS" and self.source.model.endog.shape[1]
        return not (instrumented or self.covariance_type or np.ptp(self._root_weights))

    @property
    def notes(self) -> tuple[Note, ...]:
        return weak_instrument_notes(*self._stages, self.blocks[0].design.matrix)


@reads(Role.MODEL, "linearmodels.iv.AbsorbingLS")
class AbsorbingFit(InstrumentedFit):
    @property
    def outline(self) -> Outline:
        effects = private(self.source.model, "_absorb_inter").cat
        return super().outline._replace(absorbed=tuple(map(str, effects)))

    @property
    def design(self) -> DesignMatrix:
        return DesignMatrix(floats(self.source.model.absorbed_exog))

    @property
    def notes(self) -> tuple[Note, ...]:
        """Clusters that hold the absorbed effects need no correction for them."""
        if self.clusters is not None:
            return ()
        back, right = self.blocks[0].design.from_standard, self.plain_covariance
        if self.covariance_type:
            right = back @ self._scores.T @ self._scores @ back.T / self.n**2
        counted = np.median(np.diag(self.covariance) / np.diag(right))
        factor = np.sqrt(self.n / self.df_resid / counted)
        return note_where(
            self.n > 1.03 * self.df_resid and factor > 1.015,
            f"The standard errors leave out the {self.source.df_absorbed} absorbed df, and "
            f"should be {factor:.3g} times as large. Refit with cov_type='unadjusted' and "
            "debiased=True, or cluster.",
            caution="the standard errors are too small",
        )


@reads(
    Role.FIT,
    "linearmodels.panel.PanelResults",
    "linearmodels.iv.results.OLSResults",
    "linearmodels.iv.results.AbsorbingLSResults",
    subclasses=True,
)
def read_fit(source: Any, argument: str) -> Model:
    view = find(Role.MODEL, source.model)
    if view is None:
        raise UnsupportedSourceError(
            f"linearmodels' {type(source.model).__name__} is not among the vetted models "
            "(see docs/sources.md). Pass its estimates to from_estimate."
        )
    fit: Model = view(source)
    return fit


@reads(Role.OUTPUT, "linearmodels.shared.hypotheses.WaldTestStatistic")
def wald_statistic(result: Any, given: Given) -> Record:
    if given.n is None:
        raise BFFError(
            "A WaldTestStatistic does not hold n. Call bff(result, n=fit.nobs), or "
            "bff(fit, hypothesis=...)."
        )
    fields = wald_fields(result.df_denom is not None, result.df, result.df_denom)
    known = (h0 for words, h0 in _H0.items() if words in result.null.lower())
    fields["h0"] = next(known, constraints_hold(result.df))
    record = departure_test("Wald test", result.stat, result.pval, n=given.n, **fields)
    return record.noted(
        Note(
            "This output cannot show which covariance it used: a panel fit's f_statistic "
            "ignores a robust one. bff(fit) reads the fit's own."
        )
    )


refuse_output(
    "linearmodels.shared.hypotheses.InvalidTestStatistic",
    "linearmodels could not compute this test; printing it shows why.",
)
