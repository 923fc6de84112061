"""Cox and accelerated failure time fits, and log-rank tests, from lifelines."""

import re
from functools import cached_property
from typing import Any

import numpy as np

from .._columns import Array, Positions
from .._errors import BFFError, UnsupportedSourceError
from .._record.effects import Measure
from .._record.record import Family, Note, NoteKind, Record, note_where
from .._upstream import detached, private
from .call import Call
from .counts import are_whole
from .extraction import departure_test, floats, same_data
from .given import Given
from .notes import EVENTS, too_few
from .registry import Role, reads
from .regression.clusters import numbered
from .regression.labelled import LabelledFit
from .regression.model import Clusters, Method, NullFit, Outline
from .regression.scaling import refuse_scaling

# The parameter that holds each fitter's coefficients. The others shape its baseline.
_LOCATION = {
    "CoxPHFitter": "beta_",
    "WeibullAFTFitter": "lambda_",
    "LogNormalAFTFitter": "mu_",
    "LogLogisticAFTFitter": "alpha_",
}
# By words in a result's `test_name`.
_H0 = {
    "logrank|Wilcoxon|Tarone|Peto|Harrington": "equal hazards",
    "proportional_hazard": "proportional hazards",
    "fixed_point_in_time": "equal survival at that time",
    "likelihood ratio": "every slope is 0",
}


@reads(Role.FIT, *(f"lifelines.{name}" for name in _LOCATION))
class SurvivalFit(LabelledFit):
    centred = True
    use_t = False
    df_resid = np.inf
    # Deviances count from its own, since lifelines gives only the ratio.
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

    @property
    def response(self) -> Array:
        return np.empty(0)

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
        """A robust covariance does not depend on the weights' sum."""
        events = floats(self.source.event_observed)
        if not hasattr(self.source, "durations") and hasattr(self.source, "upper_bound"):
            # An event that is known to lie in an interval is one too.
            events = np.isfinite(floats(self.source.upper_bound)).astype(float)
        return float(events.sum() if self.covariance_type else events @ self._weights)

    def null_fit(self) -> NullFit | None:
        """lifelines' ratio also tests any covariates of the shape."""
        shape = len(self.source.params_) - self._places.size
        plain = shape == 0 if self._is_cox else shape == 1 and self.intercepts.any()
        if not plain:
            return None
        ratio = detached(self.source).log_likelihood_ratio_test()
        return NullFit(float(ratio.test_statistic), float(ratio.p_value))

    def refuse_faults(self) -> None:
        """The data are not kept, but the estimates' correlations show collinearity."""
        sd = np.sqrt(np.diag(self.plain_covariance))
        if (
            not np.all(sd > 0)
            or np.linalg.cond(self.plain_covariance / np.outer(sd, sd)) > 1e11
        ):
            refuse_scaling(self, "it cannot be checked")

    @property
    def separated(self) -> bool:
        spread = floats(private(self.source, "_norm_std"))[self._places]
        # Each standard error given the other coefficients, which collinearity leaves alone.
        errors = np.diag(np.linalg.inv(self.plain_covariance)) ** -0.5
        return bool(np.any((errors * spread)[~self.intercepts] > 50))

    @property
    def notes(self) -> tuple[Note, ...]:
        return (
            Note(f"By default n is the number of events, {self.n:.10g}."),
            *Note(
                "The parameters of the baseline's shape get no BFF.", kind=NoteKind.UNTESTED
            ).where(len(self.source.params_) > self._places.size),
            *note_where(
                self.covariance_type is None and not are_whole(self._weights),
                "The fit takes its weights as counts, but they are not whole. If they are "
                "sampling weights, refit with robust=True.",
                caution="fractional weights taken as counts",
            ),
        )


@reads(Role.OUTPUT, "lifelines.statistics.StatisticalResult")
def chi2_result(result: Any, given: Given) -> Record:
    df = getattr(result, "degrees_of_freedom", getattr(result, "degrees_freedom", None))
    if df is None or getattr(result, "null_distribution", "") != "chi squared":
        raise BFFError("This StatisticalResult is not of a chi2 test, so it has no BFF.")
    given.require("A StatisticalResult, whose n is its events,", "logrank_test, ...", "n")
    statistic, fields = result.test_statistic, {}
    if np.ndim(statistic):
        names = [
            ", ".join(map(str, each)) if isinstance(each, tuple) else each
            for each in result.name
        ]
        fields = {"labels": tuple(names), **same_data(statistic)}
    name = {
        "logrank_test": "Log-rank test",
        "multivariate_logrank_test": "Log-rank test",
    }.get(result.test_name, result.test_name)
    record = departure_test(
        name, statistic, result.p_value, family=Family.CHI2, df=df, n=given.n, **fields
    )
    known = (h0 for words, h0 in _H0.items() if re.search(words, str(result.test_name)))
    h0 = next(known, "the null model")
    return record.against(h0).noted(EVENTS, *too_few(record.n, 10, "events"))


def _events(durations: Any, observed: Any, weights: Any, end: float) -> Array:
    """Each row's events, up to the `t_0` at which the test stops."""
    times = floats(durations).ravel()
    counts = np.ones(times.size) if observed is None else floats(observed).ravel() != 0
    counts = counts * (1.0 if weights is None else floats(weights).ravel())
    return counts if end == -1 else counts * (times <= end)


@reads(Role.CALL, "lifelines.statistics.logrank_test")
def logrank_call(call: Call) -> Record:
    n = sum(
        _events(
            call[f"durations_{arm}"],
            call[f"event_observed_{arm}"],
            call[f"weights_{arm}"],
            call["t_0"],
        ).sum()
        for arm in "AB"
    )
    return chi2_result(call.result, Given(n=n))


def _grouped_events(call: Call) -> Array:
    return _events(
        call["event_durations"], call["event_observed"], call["weights"], call["t_0"]
    )


@reads(Role.CALL, "lifelines.statistics.multivariate_logrank_test")
def multivariate_call(call: Call) -> Record:
    return chi2_result(call.result, Given(n=_grouped_events(call).sum()))


@reads(Role.CALL, "lifelines.statistics.pairwise_logrank_test")
def pairwise_call(call: Call) -> Record:
    events, groups = _grouped_events(call), np.ravel(call["groups"])
    n = np.array([events[np.isin(groups, pair)].sum() for pair in call.result.name])
    return chi2_result(call.result, Given(n=n))
