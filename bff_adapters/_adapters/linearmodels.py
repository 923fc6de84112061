"""Panel, instrumental-variable and absorbing regressions from linearmodels."""

import re
from functools import cached_property
from typing import Any

import numpy as np

from .._columns import Array, Mask
from .._errors import BFFError, UnsupportedSourceError
from .._record.meaning import Basis
from .._record.record import Note, Record, note_where
from .._upstream import private
from .extraction import constraints_hold, departure_test, floats, wald_fields
from .given import Given
from .refusals import refuse_output
from .registry import Role, find, reads
from .regression.clusters import clustered_by, driscoll_kraay, group_sums, leaders, numbered
from .regression.design import DesignMatrix
from .regression.instruments import projected, weak_instrument_notes
from .regression.labelled import LabelledFit, TransformedDesign
from .regression.least_squares import LeastSquares
from .regression.model import Advice, Clusters, Method, Model, Outline, Setting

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

# Matches a level, as in "g[T.b]". Group 1 skips brackets inside a call's arguments.
_LEVEL = re.compile(r"(\((?:[^()]|\([^()]*\))*\))|\[.*?\](?=:|$)")


class LinearmodelsFit(LeastSquares, LabelledFit):
    advice = Advice(plain="cov_type='unadjusted'", use_t="debiased=True")
    estimates_scale = True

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

    @property
    def centred(self) -> bool:  # type: ignore[override]
        return bool(self.outline.absorbed)

    @property
    def term_of(self) -> dict[str, str]:
        """It keeps no terms, so they are read from the names that a formula gave."""
        formula = getattr(self.source.model, "formula", None)
        return {
            name: _LEVEL.sub(r"\1", name)
            for name in self.column_names
            if (f"`{name}`" not in formula if formula else "[T." in name or ")[" in name)
        }

    @cached_property
    def _raw(self) -> DesignMatrix:
        columns = [floats(self.column_values(name)) for name in self.column_names]
        return DesignMatrix(np.column_stack(columns))

    @cached_property
    def intercepts(self) -> Mask:
        return np.array([self._raw.is_constant(i) for i in range(self.params.size)])

    def _transformed(self, columns: Array) -> DesignMatrix:
        """Find any constant in the user's columns, and follow it into these."""
        raw, ones = self._raw, None
        if self.intercepts.any():
            ones = columns[:, self.intercepts.argmax()]
        elif raw.beyond_constant is not None:
            ones = columns @ (raw.from_standard @ raw.standard.mean(axis=0))
        return TransformedDesign(columns, ones=ones)

    def column_values(self, name: str) -> Array | None:
        for part in ("exog", "endog"):
            raw = getattr(self.source.model, part, None)
            frame = getattr(raw, "dataframe", getattr(raw, "pandas", {}))
            for column in frame:
                if str(column) == name:
                    return floats(frame[column])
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
        return self._transformed(private(self._estimator, "_x"))

    @property
    def _swept(self) -> Array:
        return np.ravel(private(self._estimator, "_y"))

    @property
    def response(self) -> Array:
        given = np.ravel(self.source.model.dependent.values2d)
        return given if given.size == self.n else self._swept

    @property
    def settings(self) -> list[Setting]:
        wald = "bff(full, hypothesis='x = 0, z = 0') or terms(full) gives the Wald test."
        return [
            Setting("weights", self.source.model.weights.values2d),
            Setting("estimated variances", getattr(self.source, "theta", 0.0), wald),
            Setting("absorbed effects", self._swept),
        ]

    @cached_property
    def residuals(self) -> Array:
        return self._swept - self.blocks[0].design.matrix @ self.params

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
            panel = ("_entity_ids", "_time_ids", "_bw")
            return driscoll_kraay(*(private(self._estimator, name) for name in panel))
        if self.covariance_type == "Clustered":
            return clustered_by(private(self._estimator, "_clusters"))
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
        return self._transformed(projected(*self._stages))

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
        return None if labels is None else clustered_by(labels)

    @property
    def is_ordinary(self) -> bool:
        instrumented = self.kind == "IV2SLS" and self.source.model.endog.shape[1]
        return not (instrumented or self.covariance_type or np.ptp(self._root_weights))

    @property
    def notes(self) -> tuple[Note, ...]:
        return weak_instrument_notes(self, *self._stages)


@reads(Role.MODEL, "linearmodels.iv.AbsorbingLS")
class AbsorbingFit(InstrumentedFit):
    @property
    def outline(self) -> Outline:
        effects = private(self.source.model, "_absorb_inter").cat
        return super().outline._replace(absorbed=tuple(map(str, effects)))

    @property
    def design(self) -> DesignMatrix:
        return self._transformed(floats(self.source.model.absorbed_exog))

    @property
    def _uncovered_df(self) -> float:
        """The absorbed df, less those of effects within clusters, which need none."""
        df = float(self.source.df_absorbed)
        if self.clusters is None:
            return df
        ways = np.reshape(self.source.cov_config["clusters"], (int(self.n), -1))
        effects = private(self.source.model, "_absorb_inter").cat
        held = 0
        for _, effect in effects.items():
            levels = numbered(effect.cat.codes)
            if np.all(ways == ways[leaders(levels)], axis=0).any():
                held += int(levels.max())
        return max(df - held, 0.0)

    @property
    def notes(self) -> tuple[Note, ...]:
        back, right = self.blocks[0].design.from_standard, self.plain_covariance
        if self.covariance_type:
            scores = self._scores
            if self.clusters is not None:
                scores = group_sums(self.clusters.groups, scores)
            right = back @ scores.T @ scores @ back.T / self.n**2
        counted = float(np.median(np.diag(self.covariance) / np.diag(right)))
        df = self._uncovered_df
        needed = self.n / (self.df_resid + self.source.df_absorbed - df)
        if np.size(self.source.cov_config.get("clusters")) > self.n:
            # A two-way covariance is not rebuilt here, so go by its option.
            counted = needed if self.use_t else 1.0
        factor = np.sqrt(needed / counted)
        return note_where(
            df > 0.03 * self.n and factor > 1.015,
            f"The standard errors leave out the {df:.0f} absorbed df, and should be "
            f"{factor:.3g} times as large. Refit with cov_type='unadjusted' and "
            "debiased=True, or with clusters that each hold whole absorbed groups.",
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
        *note_where(
            fields["h0"] == "every slope is 0",
            "This output cannot show which covariance it used: a panel fit's f_statistic "
            "ignores a robust one. bff(fit) reads the fit's own.",
        )
    )


refuse_output(
    "linearmodels.shared.hypotheses.InvalidTestStatistic",
    "linearmodels could not compute this test; printing it shows why.",
)
