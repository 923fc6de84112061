"""Every read of a private part of another library, and class recognition."""

from copy import deepcopy
from typing import Any

import numpy as np

from ._columns import Array
from ._errors import BFFError

# What the library relies on, with what each is needed for.
PRIVATE = {
    "_alternative": "the alternative of a scipy test",
    "_estimate": "the mean or difference that a scipy t test tests",
    "_standard_error": "the standard error in a scipy t test",
    "_n": "the sample size of a scipy correlation",
    "_x": "the design of an AutoReg, ARDL or linearmodels panel fit",
    "_y": "the response of an AutoReg, ARDL or linearmodels panel fit",
    "_debiased": "whether a linearmodels panel fit uses t or z",
    "_deferred_cov": "the covariance estimator of a linearmodels panel fit",
    "_clusters": "the clusters of a linearmodels or lifelines fit",
    "_time_ids": "the periods of a linearmodels panel fit",
    "_entity_ids": "the entities of a linearmodels panel fit",
    "_bw": "the lags of a linearmodels Driscoll-Kraay covariance",
    "_panel_id": "the units of a pyfixest HAC covariance",
    "_time_id": "the periods of a pyfixest HAC covariance",
    "_lag": "the lags of a pyfixest HAC covariance",
    "_N": "the sample size of a pyfixest fit",
    "_df_t": "the df of a pyfixest fit",
    "_vcov": "the covariance of a pyfixest fit",
    "_vcov_type_detail": "the kind of covariance of a pyfixest fit",
    "_is_clustered": "whether a pyfixest fit is clustered",
    "_cluster_df": "the clusters of a pyfixest fit",
    "_X": "the design of a pyfixest fit",
    "_Z": "the instruments of a pyfixest fit",
    "_u_hat": "the residuals of a pyfixest fit",
    "_Y_hat_response": "the fitted means of a pyfixest GLM",
    "_lean": "whether a pyfixest fit has dropped its data",
    "_collin_vars": "the columns that a pyfixest fit dropped",
    "_has_fixef": "whether a pyfixest fit absorbs effects",
    "_fixef": "the effects that a pyfixest fit absorbs",
    "_depvar": "the name of a pyfixest fit's response",
    "_r2": "the R-squared of a pyfixest fit",
    "_adj_r2": "the adjusted R-squared of a pyfixest fit",
    "_absorb_inter": "the effects that an AbsorbingLS fit absorbs",
    "_has_weights": "whether a pyfixest fit is weighted",
    "_weights": "the weights of a pyfixest fit",
    "_weights_type": "whether a pyfixest fit's weights are counts",
    "_offset": "the offset of a pyfixest Poisson fit",
    "_Y_untransformed": "the response of a pyfixest fit",
    "_model_spec": "the terms of a pyfixest fit",
    "_k_fe": "the levels of a pyfixest fit's absorbed effects",
    "_G": "the number of clusters of a pyfixest did2s fit",
    "_data": "the variables of a pyfixest fit",
    "_model": "the fit inside a lifelines CoxPHFitter",
    "_norm_mean": "the means of a lifelines Cox fit's covariates",
    "_central_values": "the medians of a lifelines fit's covariates",
    "_norm_std": "the spread of a lifelines fit's covariates",
    "_ll_null_": "the null likelihood that a lifelines fit has stored",
    "_predicted_partial_hazards_": "the linear predictor of a lifelines Cox fit",
    "_results": "the fit inside a statsmodels wrapper",
    "_representations": "the matrices of an ARIMA model",
    "_statespaces": "the compiled form of an ARIMA model",
    "_kalman_filters": "the filters of an ARIMA model",
    "_kalman_smoothers": "the smoothers of an ARIMA model",
    "_get_endog_name": "the equation names of an MNLogit fit",
    "_colwidths": "the column widths of a statsmodels table",
}


def private(source: object, name: str) -> Any:
    """Read one of the `PRIVATE` attributes, or say that upstream has dropped it."""
    purpose = PRIVATE[name]
    try:
        return getattr(source, name)
    except AttributeError:
        raise BFFError(
            f"Cannot read {purpose}: this version's {type(source).__name__} has no "
            f"{name}. Upgrade bff_adapters, or pass the numbers to from_z, from_t, "
            "from_chi2 or from_f."
        ) from None


def holds(source: object, name: str) -> bool:
    """Whether it has one of the `PRIVATE` attributes that only some objects have."""
    return name in PRIVATE and name in vars(source)


def class_name(source: object) -> str:
    """The name of a scipy.stats or statsmodels class; "" for others and subclasses."""
    kind = type(source)
    own = kind.__module__.startswith(("scipy.stats", "statsmodels."))
    return kind.__name__ if own else ""


def unwrapped(fit: object) -> Any:
    """A statsmodels fit without its pandas wrapper, so that it gives plain arrays."""
    return private(fit, "_results") if class_name(fit).endswith("Wrapper") else fit


def detached(source: Any) -> Any:
    """A shallow copy with its own caches, so reading it leaves the original alone."""
    copy = object.__new__(type(source))
    for name, value in vars(source).items():
        is_cache = name.endswith("_cache") and isinstance(value, dict)
        vars(copy)[name] = dict(value) if is_cache else value
    return copy


def own_state_space(model: Any) -> Any:
    """A deep copy, less the compiled filters, which would not follow its matrices."""
    caches = ("_representations", "_statespaces", "_kalman_filters", "_kalman_smoothers")
    return deepcopy(model, {id(private(model.ssm, name)): {} for name in caches})


def forget(copy: Any) -> None:
    """Drop what a `detached` statsmodels fit has worked out from its estimates."""
    vars(copy)["_cache"] = {}


def linear_constraints(hypothesis: object, names: list[str]) -> tuple[Array, Array]:
    """The rows and values of a hypothesis, read as statsmodels' own tests read it."""
    try:
        from statsmodels.formula._manager import FormulaManager
    except ImportError:
        # Before 0.15, statsmodels always parsed with patsy, which it requires.
        from patsy import DesignInfo

        parsed = DesignInfo(names).linear_constraint(hypothesis)
        rows, values = parsed.coefs, parsed.constants
    else:
        parsed = FormulaManager().get_linear_constraints(hypothesis, names)
        rows, values = parsed.constraint_matrix, parsed.constraint_values
    return np.asarray(rows, dtype=float), np.ravel(values).astype(float)
