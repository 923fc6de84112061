"""What lifelines' regression fits share, which is all that a parametric one needs."""

import re
import sys
from functools import cached_property
from typing import Any

import numpy as np

from ..._columns import Array, Mask, Positions
from ..._errors import BFFError, UnsupportedSourceError
from ..._record.meaning import INTERCEPT_NAMES, Basis, Measure
from ..._record.record import Note, NoteKind, note_where
from ..._upstream import detached, private
from ..counts import are_whole
from ..extraction import floats
from ..registry import Role, reads
from ..regression.clusters import numbered
from ..regression.design import DesignMatrix
from ..regression.labelled import LabelledFit, formula_terms
from ..regression.model import Clusters, Method, NullFit, Outline
from ..regression.scaling import RESCALE, refuse_scaling

# The parameter that holds each fitter's coefficients. The others shape its baseline.
_LOCATION = {
    "CoxPHFitter": "beta_",
    "WeibullAFTFitter": "lambda_",
    "LogNormalAFTFitter": "mu_",
    "LogLogisticAFTFitter": "alpha_",
}
_WEIGHTED_FIX = "For sampling weights, fit a plain CoxPHFitter() with robust=True."


def is_known_release() -> bool:
    """Whether this lifelines is known to have the faults in its robust errors."""
    parts = re.findall(r"\d+", sys.modules["lifelines"].__version__)
    return tuple(map(int, parts[:2])) <= (0, 30)


def _condition(matrix: Array) -> float:
    """The condition number, once the diagonal is scaled to 1."""
    if not np.all(np.diag(matrix) > 0):
        return np.inf
    sd = np.sqrt(np.diag(matrix))
    return float(np.linalg.cond(matrix / np.outer(sd, sd)))


@reads(Role.FIT, *(f"lifelines.{name}" for name in _LOCATION if name != "CoxPHFitter"))
class SurvivalFit(LabelledFit):
    """lifelines keeps a fit's times and events, but not its covariates."""

    centred = True
    use_t = False
    df_resid = np.inf
    response = np.empty(0)
    # lifelines gives only the likelihood ratio, so deviances are measured from this fit.
    deviance = 0.0
    comparison = Method.RATIO

    def __init__(self, source: Any, argument: str = "fit") -> None:
        self._kind = type(source).__name__
        if not hasattr(source, "params_"):
            raise UnsupportedSourceError(
                f"{argument} is an unfitted {self._kind}. Fit it first."
            )
        super().__init__(private(source, "_model") if self._is_cox else source)
        if np.any(self.source.penalizer):
            raise BFFError(
                f"This {self._kind} fit is penalised, so its statistics do not have their "
                "usual distributions. Refit with penalizer=0."
            )

    @property
    def kind(self) -> str:
        return self._kind

    @property
    def outline(self) -> Outline:
        response = getattr(self.source, "duration_col", None) or "duration"
        return Outline(str(response), self._weights.size)

    @property
    def _is_cox(self) -> bool:
        return self._kind == "CoxPHFitter"

    @property
    def measure(self) -> Measure:
        return Measure.LOG_HAZARD_RATIO if self._is_cox else Measure.LOG_TIME_RATIO

    @cached_property
    def _places(self) -> Positions:
        index = self.source.params_.index
        if index.nlevels == 1:
            return np.arange(len(index))
        return np.flatnonzero(index.get_level_values(0) == _LOCATION[self._kind])

    @cached_property
    def estimates(self) -> Any:
        chosen = self.source.params_.iloc[self._places]
        return chosen.set_axis(chosen.index.get_level_values(-1))

    @cached_property
    def _spread(self) -> Array:
        """Each column's SD, except that a parametric fit gives a constant's as 1."""
        return floats(private(self.source, "_norm_std"))[self._places]

    @cached_property
    def intercepts(self) -> Mask:
        named = np.isin(self.column_names, INTERCEPT_NAMES)
        return named & np.isin(self._spread, (0, 1))

    @property
    def design(self) -> DesignMatrix:
        return DesignMatrix.nominal(self.intercepts.tolist())

    @property
    def term_of(self) -> dict[str, str]:
        spec = self.source.regressors.mappings[_LOCATION[self._kind]]
        return {} if isinstance(spec, list) else formula_terms(spec)

    @cached_property
    def _errors(self) -> Array:
        return floats(self.source.standard_errors_)[self._places]

    @cached_property
    def plain_covariance(self) -> Array:
        return floats(self.source.variance_matrix_)[np.ix_(self._places, self._places)]

    @cached_property
    def covariance(self) -> Array:
        """Of a robust covariance, lifelines keeps only the standard errors."""
        if self.covariance_type is None:
            return self.plain_covariance
        return np.where(np.eye(self._errors.size), self._errors**2, np.nan)

    @property
    def no_joint_test_fix(self) -> str | None:
        if self.covariance_type is None:
            return None
        return (
            "lifelines keeps only its robust standard errors, and its likelihood ratio "
            "ignores them. Use coefficients(fit)."
        )

    @property
    def reported(self) -> tuple[Array, Array]:
        rows = self.source.summary.iloc[self._places]
        return floats(rows["z"]), floats(rows["p"])

    @cached_property
    def clusters(self) -> Clusters | None:
        if not getattr(self.source, "cluster_col", None):
            return None
        return Clusters(numbered(private(self.source, "_clusters")))

    @property
    def covariance_type(self) -> str | None:
        if self.clusters is not None:
            return "cluster"
        return "robust" if self.source.robust else None

    def column_values(self, name: str) -> Array | None:
        """The data are not kept, so three values stand in, with their mean and SD."""
        if name not in self.column_names:
            return None
        place = self._places[self.column_names.index(name)]
        sd = floats(private(self.source, "_norm_std"))[place]
        steps = sd * np.arange(-1, 2)
        if self._is_cox:
            return floats(private(self.source, "_norm_mean"))[place] + steps
        # The others keep only medians, which lie within an SD of the mean.
        medians = private(self.source, "_central_values")
        median = floats(medians[name])[0] if name in medians else 0.0
        return median + steps if abs(median) > 1.1 * sd else None

    @cached_property
    def _weights(self) -> Array:
        return floats(self.source.weights)

    @cached_property
    def n(self) -> float:
        """The events. Weights count as repeats, unless the covariance is robust."""
        events = floats(self.source.event_observed)
        if not hasattr(self.source, "durations") and hasattr(self.source, "upper_bound"):
            # An event that is known to lie in an interval is one too.
            events = np.isfinite(floats(self.source.upper_bound)).astype(float)
        return float(events.sum() if self.covariance_type else events @ self._weights)

    def null_fit(self) -> NullFit | None:
        """lifelines' ratio also tests any covariates of the shape."""
        shape = len(self.source.params_) - self._places.size
        if self._is_cox or shape != 1 or not self.intercepts.any():
            return None
        ratio = detached(self.source).log_likelihood_ratio_test()
        return NullFit(float(ratio.test_statistic), float(ratio.p_value))

    @cached_property
    def _collinearity(self) -> float:
        """The condition number of the estimates' correlations."""
        return _condition(self.plain_covariance)

    @property
    def _may_have_stalled(self) -> bool:
        """Two fitters have a loose tolerance, and stop early on off-centre columns."""
        if self._kind != "LogLogisticAFTFitter" and not hasattr(self.source, "knots"):
            return False
        information = floats(np.linalg.inv(floats(self.source.variance_matrix_)))
        return _condition(information[np.ix_(self._places, self._places)]) > 1e4

    def refuse_faults(self) -> None:
        if self._collinearity > 1e11:
            refuse_scaling(self, "it cannot be checked")
        self._refuse_wrong_errors()

    def _refuse_wrong_errors(self) -> None:
        if self.covariance_type and np.any(self._weights != 1) and is_known_release():
            raise BFFError(
                f"lifelines leaves the weights out of this {self.kind} fit's scores, so "
                f"its robust standard errors are wrong. {_WEIGHTED_FIX}"
            )

    @property
    def separated(self) -> bool:
        if self._may_have_stalled:
            return False
        # Each standard error given the other coefficients, which collinearity leaves alone.
        errors = np.diag(np.linalg.inv(self.plain_covariance)) ** -0.5
        return bool(np.any((errors * self._spread)[~self.intercepts] > 50))

    @property
    def notes(self) -> tuple[Note, ...]:
        return (
            Note(f"By default n is the number of events, {self.n:.10g}.", basis=Basis.N),
            # lifelines keeps only booleans, so a wrong coding cannot be seen.
            *note_where(
                bool(getattr(self.source, "event_col", None))
                and np.all(self.source.event_observed),
                "No row is censored: lifelines takes every code but 0 as an event. For "
                "R's coding of 1 and 2, make the event column status == 2.",
            ),
            *Note(
                "The parameters of the baseline's shape get no BFF. To test a slope on the "
                "shape, pass its coef and se(coef) to from_estimate.",
                kind=NoteKind.UNTESTED,
            ).where(len(self.source.params_) > self._places.size),
            *note_where(
                self.covariance_type is None and not are_whole(self._weights),
                "The fit takes its weights as counts, but they are not whole. "
                + _WEIGHTED_FIX,
                caution="fractional weights taken as counts",
            ),
            *note_where(
                self._may_have_stalled,
                "Its columns are far from 0 or nearly collinear. This fitter then often "
                f"stops short of its maximum, without saying so. {RESCALE}",
                caution="the fit may not have converged",
            ),
        )
