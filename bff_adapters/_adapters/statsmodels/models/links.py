"""What a coefficient is, by the model's link."""

from typing import Any

import numpy as np

from ...._columns import Array
from ...._record.meaning import Measure


def count_measure(response: Array, offset: Array) -> Measure:
    """A Poisson model of a yes-or-no outcome, with no exposure, is one of risks."""
    binary = np.all(np.isin(response, (0, 1))) and not offset.any()
    return Measure.LOG_RISK_RATIO if binary else Measure.LOG_RATE_RATIO


def link_name(link: Any) -> str:
    """By exact class, since statsmodels derives the probit and others from the logit."""
    return type(link).__name__.lower()
