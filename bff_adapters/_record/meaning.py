"""What a test's effect is. The adapter says so once, and nothing guesses it again."""

import re
from dataclasses import dataclass
from enum import Enum, IntEnum
from math import nan
from typing import NamedTuple

from .._columns import Column


class EffectKind(IntEnum):
    """What a standardized omega measures, where Table 1's row does not say."""

    # A mean, a difference in means, a least-squares effect or a table of counts.
    USUAL = 0
    # The noncentrality per observation, which is all that can be said of the rest.
    PER_OBSERVATION = 1
    CORRELATION = 2
    PROPORTIONS = 3
    RANKS = 4
    SPREAD = 5
    REPEATED = 6
    UNEQUAL_VARIANCES = 7
    # An F that compares two residual variances, from which no effect can be read.
    VARIANCE_RATIO = 8


class Measure(IntEnum):
    """What a test's estimate is. From `LOG_RATIO` on, it is the log of a ratio."""

    EFFECT = 0
    MEAN = 1
    MEAN_DIFFERENCE = 2
    PROPORTION = 3
    PROPORTION_DIFFERENCE = 4
    COEFFICIENT = 5
    CONTRAST = 6
    INTERCEPT = 7
    MARGINAL_EFFECT = 8
    RATE_DIFFERENCE = 9
    SUPERIORITY = 10
    ELASTICITY = 11
    SEMI_ELASTICITY = 12
    RATE = 13
    STANDARDIZED_DIFFERENCE = 14
    LOG_RATIO = 15
    LOG_ODDS_RATIO = 16
    LOG_RATE_RATIO = 17
    LOG_RISK_RATIO = 18
    LOG_HAZARD_RATIO = 19
    LOG_MEAN_RATIO = 20
    LOG_TIME_RATIO = 21
    # The log of the baseline odds or rate.
    LOG_INTERCEPT = 22


# As a frame stores them.
MEASURE_NAMES = tuple(measure.name.lower() for measure in Measure)
INTERCEPTS = (Measure.INTERCEPT, Measure.LOG_INTERCEPT)
# What libraries and other programs call an intercept.
INTERCEPT_NAMES = ("Intercept", "const", "(Intercept)", "intercept", "(Constant)")
# What a table of studies calls the row that pools them.
POOLED_NAMES = re.compile(
    r"(?i)\s*(?:[a-z][+-][a-z] )?(?:(?:sub-?|grand )?totals?|overall|pooled|summary"
    r"|combined|[rfec]e model|sum|(?:weighted )?(?:mean|average)|all (?:studies|trials)"
    r"|meta-analysis|(?:random|fixed|common)[ -]effects?)"
    r"(?: (?:effect|estimate|model))?(?:, \w+)?(?: ?\(.*\))?:?\s*"
)


class Nominal(IntEnum):
    """Why an effect is only what its statistic converts to."""

    NO = 0
    # On every scale, as after Yates' correction.
    CORRECTED_STATISTIC = 1
    # The rest hold only for r and eta squared.
    NOT_LEAST_SQUARES = 2
    UNSEEN_FIT = 3
    CLUSTERED = 4


class Inversion(IntEnum):
    """The score test whose inversion is the interval, if the test's own SE cannot serve."""

    NONE = 0
    PROPORTION = 1
    TWO_PROPORTIONS = 2
    RATE = 3
    TWO_RATES = 4
    RATE_RATIO = 5


class Meaning(NamedTuple):
    """Each field is a column."""

    effect_kind: Column = EffectKind.USUAL
    measure: Column = Measure.EFFECT
    nominal: Column = Nominal.NO
    # H0 in the test's own terms, such as "equal variances"; "" if it is no effect.
    h0: Column = ""
    # The sample's estimate less the one that was tested, in standard errors.
    adjustment: Column = 0.0
    # The rest serve the inversion: each sample's rate and size, and the statistic's SE.
    inversion: Column = Inversion.NONE
    rate1: Column = nan
    size1: Column = nan
    rate2: Column = nan
    size2: Column = nan
    test_se: Column = nan

    @property
    def is_log_ratio(self) -> Column:
        return self.measure >= int(Measure.LOG_RATIO)


@dataclass(frozen=True)
class StoredModel:
    """How a frame says that its studies were combined, in its own words."""

    effect: str = ""
    heterogeneity: str = ""
    units: str = ""


class Basis(Enum):
    """What a scale needs to turn omega into a noncentrality."""

    N = "n"
    SE = "standard error"
    DF = "df"
