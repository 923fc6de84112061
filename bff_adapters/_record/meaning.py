"""What a test's effect is, so that omega can be given its proper name."""

from enum import Enum, IntEnum


class OmegaKind(IntEnum):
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
    LOG_RATIO = 13
    LOG_ODDS_RATIO = 14
    LOG_RATE_RATIO = 15
    LOG_RISK_RATIO = 16
    LOG_HAZARD_RATIO = 17
    LOG_MEAN_RATIO = 18
    LOG_TIME_RATIO = 19
    # The log of the baseline odds or rate.
    LOG_INTERCEPT = 20


# As a frame stores them.
MEASURE_NAMES = tuple(measure.name.lower() for measure in Measure)
INTERCEPTS = (Measure.INTERCEPT, Measure.LOG_INTERCEPT)
# What libraries and other programs call an intercept.
INTERCEPT_NAMES = ("Intercept", "const", "(Intercept)", "intercept")


class Basis(Enum):
    """What a scale needs to turn omega into a noncentrality."""

    N = "n"
    SE = "standard error"
    DF = "df"
