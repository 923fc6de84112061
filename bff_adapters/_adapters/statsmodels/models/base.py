"""What every statsmodels fit has in common, and the way in for all of them."""

from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from ...._columns import Array
from ...._errors import BFFError, UnsupportedSourceError
from ...._record.record import Note
from ...._upstream import class_name, detached, forget, unwrapped
from ...refusals import refuse_output
from ...registry import Role, find, reads, supported
from ...regression.blocks import Block, Blocks
from ...regression.design import DesignMatrix
from ...regression.model import Clusters, Model, Outline, Setting, quietly
from .sandwich import Sandwich


class StatsmodelsFit(Model):
    """Holds copies of the results and the model, so the user's stay unchanged."""

    # A member that only this model's unpenalised results have.
    unpenalised_mark: ClassVar[str] = "params"
    # Says how `results` differs from the user's fit, if `correct` changed it.
    correction: tuple[Note, ...] = ()

    def __init__(self, results: Any) -> None:
        self.results = detached(results)
        self.model = self.results.model = detached(results.model)

    @property
    def kind(self) -> str:
        return type(self.model).__name__

    @property
    def outline(self) -> Outline:
        r2 = (getattr(self.results, name, np.nan) for name in ("rsquared", "rsquared_adj"))
        rows = getattr(self.results, "nobs", len(self.response))
        return Outline(str(self.model.endog_names), int(rows), next(r2), next(r2))

    @property
    def penalised(self) -> bool:
        return bool(
            class_name(self.results).startswith(("L1", "Regularized"))
            or getattr(self.results, "regularized", False)
            or not hasattr(self.results, self.unpenalised_mark)
        )

    def refuse_unreadable(self) -> None:
        if self.penalised:
            raise BFFError(
                f"This {self.kind} fit is penalised (regularized), so its statistics do "
                "not have their usual distributions, even after a refit. Use model.fit()."
            )
        if self.model.endog is None:
            raise BFFError(
                f"The data of this {self.kind} fit were dropped by remove_data(), so it "
                "cannot be checked. Refit it, or call from_estimate(fit.params, fit.bse)."
            )

    def correct(self) -> None:
        """Where statsmodels' numbers are not those of the model, call `replace`."""

    def replace(self, params: Array, covariance: Array, note: Note) -> None:
        """Put the right numbers in the copy, so that its own methods use them too."""
        self.results.params = self.params = params
        self.results.cov_params_default = self.covariance = covariance
        forget(self.results)
        self.correction += (note,)

    @cached_property
    def params(self) -> Array:
        return np.ravel(self.results.params, order="F")

    @cached_property
    def covariance(self) -> Array:
        try:
            return np.asarray(self.results.cov_params())
        except ValueError:
            raise BFFError(
                f"This {self.kind} fit has no covariance matrix, because its Hessian could "
                "not be inverted. Centre and rescale the predictors, or refit with more "
                "iterations or fewer terms."
            ) from None

    @property
    def reported(self) -> tuple[Array, Array]:
        return np.ravel(self.results.tvalues, "F"), np.ravel(self.results.pvalues, "F")

    @property
    def plain_covariance(self) -> Array | None:
        unscaled = self.results.normalized_cov_params
        return None if unscaled is None else np.asarray(unscaled) * self.results.scale

    @property
    def fixed(self) -> Array | None:
        constraints = getattr(self.results, "constraints", None)
        return None if constraints is None else np.atleast_2d(constraints.coefs)

    @property
    def response(self) -> Array:
        return self.model.endog

    @property
    def exog(self) -> Array:
        if self.model.exog is None:
            return np.empty((len(self.response), 0))
        return np.asarray(self.model.exog, dtype=float)

    @property
    def design(self) -> DesignMatrix:
        exog = self.exog
        if not self.centred:
            return DesignMatrix(exog)
        centre = exog.mean(axis=0)
        return DesignMatrix(
            np.where(np.ptp(exog, axis=0) > 0, exog - centre, 0.0), centre=centre
        )

    @cached_property
    def blocks(self) -> Blocks:
        return Blocks([Block(0, self.design)])

    def weighted_by(self, weights: Array) -> Blocks:
        return Blocks([Block(0, DesignMatrix(self.exog * np.sqrt(weights)[:, None]))])

    @property
    def standard_params(self) -> Array:
        """`params`, with the coefficients of the standardized columns."""
        parts = [b.design.to_standard @ self.params[b.places] for b in self.blocks]
        return np.concatenate([*parts, self.params[self.blocks.width :]])

    @cached_property
    def column_names(self) -> list[str]:
        names = self.model.data.param_names[: self.blocks.width]
        return [str(name) for name in names]

    @property
    def hypothesis_names(self) -> list[str]:
        return list(self.model.data.cov_names)

    @property
    def term_of(self) -> dict[str, str]:
        data = self.model.data
        # statsmodels 0.15 renamed design_info, and may use formulaic in place of patsy.
        spec = getattr(data, "model_spec", None) or getattr(data, "design_info", None)
        if spec is None:
            return {}
        slices = getattr(spec, "term_name_slices", None) or spec.term_slices
        return {
            name: str(term)
            for term, places in slices.items()
            for name in spec.column_names[places]
        }

    @cached_property
    def n(self) -> float:
        return float(len(self.response))

    @property
    def use_t(self) -> bool:
        return bool(self.results.use_t)

    @property
    def df_resid(self) -> float:
        """One less than the clusters, if there are any."""
        return float(getattr(self.results, "df_resid_inference", self.results.df_resid))

    @cached_property
    def sandwich(self) -> Sandwich:
        return Sandwich(self.results)

    @property
    def covariance_type(self) -> str | None:
        return self.sandwich.name

    @property
    def clusters(self) -> Clusters | None:
        return self.sandwich.clusters

    @property
    def dependence(self) -> str | None:
        return self.sandwich.dependence

    @property
    def notes(self) -> tuple[Note, ...]:
        return self.correction + self.sandwich.notes

    @property
    def whitened(self) -> bool:
        """Whether it is a linear fit to weighted or decorrelated rows."""
        return False

    @property
    def offset(self) -> Array:
        """The offset plus the log exposure, as statsmodels stores them."""
        parts = (getattr(self.model, name, None) for name in ("offset", "exposure"))
        # The conditional models keep a Series as it was given.
        given = (np.asarray(part, dtype=float) for part in parts if part is not None)
        return sum(given, np.zeros(len(self.response)))

    @property
    def settings(self) -> list[Setting]:
        return [Setting("offsets or exposures", self.offset)]

    @property
    def converged(self) -> bool:
        results = getattr(self.results, "results_constrained", self.results)
        if hasattr(results, "converged"):
            return bool(np.all(results.converged))
        reports = getattr(results, "mle_retvals", None) or {}
        return bool(np.all(reports.get("converged", True)))


@reads(Role.FIT, "statsmodels.base.model.Model", subclasses=True)
def refuse_unfitted(source: object, argument: str) -> Model:
    raise UnsupportedSourceError(
        f"{argument} is an unfitted {type(source).__name__} model. Pass model.fit()."
    )


@reads(Role.FIT, "statsmodels.base.Results", "statsmodels.ResultsWrapper", subclasses=True)
def read_fit(source: object, argument: str = "fit") -> StatsmodelsFit:
    """Vet `source` by its model's class, since models share their result classes."""
    results = unwrapped(source)
    view = find(Role.MODEL, results.model)
    if view is None or not class_name(results):
        unknown = results.model if view is None else results
        vetted = sorted(
            name.rpartition(".")[2]
            for name in supported(Role.MODEL)
            if name.startswith("statsmodels")
        )
        raise UnsupportedSourceError(
            f"{type(unknown).__name__} is not among the vetted models: "
            f"{', '.join(vetted)}. If its statistic is a valid z, t, chi2 or F, pass "
            "that to from_z, from_t, from_chi2 or from_f, or pass its estimates and "
            "standard errors to from_estimate."
        )
    fit: StatsmodelsFit = view(results)
    # In statsmodels 0.14, only a state-space fit's wrapper has the optimiser's report.
    if "mle_retvals" in vars(source):
        fit.results.mle_retvals = vars(source)["mle_retvals"]
    fit.refuse_unreadable()
    with quietly():
        fit.correct()
    return fit


refuse_output(
    "statsmodels.iolib.Summary", "Pass the fit itself: bff(fit) or augment_summary(fit)."
)
