"""What a fitted model must answer for, whichever library fitted it.

These are facts. The checks on them are functions, which `checks.fit_notes` runs.
"""

import contextlib
import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from enum import Enum
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from ..._columns import Array, Column, Mask, Positions
from ..._record.meaning import EffectKind, Measure
from ..._record.record import Note
from .blocks import Blocks
from .newton import Objective


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    """Silence the other library while reading a fit; what matters becomes a note."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        yield


class Method(Enum):
    """How a model is tested against a smaller one."""

    F = "F test"
    RATIO = "likelihood ratio test"
    WALD = "Wald test"


class Covariances(NamedTuple):
    """The covariance that a fit's tests use, and the model's own; they may be one."""

    used: Array
    plain: Array


class Refit(NamedTuple):
    """The same model on standardized columns (`DesignMatrix.standard`).

    A test must not depend on the columns' units, so the fit is compared with this.
    """

    # The squared distance from the fit to the true solution, in standard errors.
    distance: float = np.nan
    # The covariances on those columns: one for each method that the fit may have used.
    covariances: Callable[[], list[Covariances]] | None = None
    # Whether to compare them with the fit's even if its columns are well scaled.
    always: bool = False


class Clusters(NamedTuple):
    """What a robust covariance sums over."""

    # Each row's cluster, numbered from 0.
    groups: Positions
    # For the warning of a z or chi2 on few clusters: a sentence to precede the fix,
    remark: str = ""
    # and the fix, if the library can refer its own tests to t and F.
    fix: str = ""
    # Whether the covariance's rank is below the number of clusters.
    limit_rank: bool = True
    # Any other groupings on which one estimate must not rest too heavily.
    finer: tuple[Positions, ...] = ()
    # Whether it sums over nearby rows within each cluster (a panel HAC), not all pairs.
    lagged: bool = False

    @property
    def size(self) -> int:
        return int(self.groups.max()) + 1


class Counts(NamedTuple):
    """The rows of a response whose mean fixes its variance: counts, or successes."""

    # The squared Pearson residuals.
    squares: Array
    # The excess kurtosis that the model gives each row.
    kurtosis: Array
    frequency: Column = 1.0
    # The residual df, if not the fit's own.
    df: float | None = None
    # Words for the rows, if they are only some of the fit's.
    among: str = ""


class Advice(NamedTuple):
    """How a library asks for each fix, to follow "Refit with"."""

    plain: str = "cov_type='nonrobust'"
    # A template, which is given Pearson's estimate of the scale.
    overdispersed: str = "cov_type='HC0'"
    use_t: str = "use_t=True"


class NullFit(NamedTuple):
    """The model with only the intercepts, offsets and nuisance parameters."""

    deviance: float
    # The fit's own p-value against it, if it has one.
    pvalue: float | None = None
    notes: tuple[Note, ...] = ()


class Setting(NamedTuple):
    """Something besides the predictors that two nested fits must share."""

    what: str
    value: object
    fix: str = "Refit them so that only the predictors differ."


class Outline(NamedTuple):
    """What a table of several fits says of each, besides its estimates."""

    response: str
    rows: int
    # With any absorbed effects counted as predictors.
    r2: float = np.nan
    adjusted_r2: float = np.nan
    # The variables whose fixed effects were absorbed.
    absorbed: tuple[str, ...] = ()


class Model(ABC):
    """A view of one fit. Reading it never changes the user's object.

    The abstract members are enough for every Wald test. The others have the defaults
    of a plain model with no likelihood.
    """

    # Whether thresholds or a baseline hazard stand in for an intercept.
    centred: ClassVar[bool] = False
    # The `DesignMatrix.condition` past which its algorithm can go wrong.
    safe_condition: ClassVar[float] = 1e3
    advice: ClassVar[Advice] = Advice()

    @property
    @abstractmethod
    def kind(self) -> str:
        """The model's name in messages: that of its class."""

    @property
    def title(self) -> str:
        """The model's name in a summary."""
        return self.kind

    @property
    def outline(self) -> Outline:
        return Outline("y", len(self.response))

    # The estimates.

    @property
    @abstractmethod
    def params(self) -> Array:
        """The coefficients, block by block, then any variances or thresholds."""

    @property
    @abstractmethod
    def covariance(self) -> Array:
        """The covariance of `params` that the fit's own tests use."""

    @property
    @abstractmethod
    def reported(self) -> tuple[Array, Array]:
        """The fit's own z or t, and p-value, for each of `params`."""

    @property
    def plain_covariance(self) -> Array | None:
        """The model's own covariance, to tell whether a robust one is rounding error."""
        return None

    @property
    def no_joint_test_fix(self) -> str | None:
        """What to do when `covariance` has gaps, if the model knows their cause."""
        return None

    @property
    def fixed(self) -> Array | None:
        """The rows of any linear constraints under which it was fitted."""
        return None

    # The design.

    @property
    @abstractmethod
    def blocks(self) -> Blocks:
        """One for each equation."""

    @property
    @abstractmethod
    def column_names(self) -> list[str]:
        """The name of each coefficient's column; equations may repeat them."""

    @property
    def labels(self) -> list[str]:
        """A name for each coefficient's row in a table."""
        return self.column_names

    @property
    def hypothesis_names(self) -> list[str]:
        """What a typed hypothesis calls each of `params`."""
        return self.labels

    @property
    def term_of(self) -> dict[str, str]:
        """The formula term of each column name; a column left out is its own term."""
        return {}

    def column_values(self, name: str) -> Array | None:
        """A column before any weighting or centring; None if the fit does not hold it."""
        for block in self.blocks:
            names, design = self.column_names[block.places], block.design
            if name in names and not design.is_nominal:
                i = names.index(name)
                return design.matrix[:, i] + (
                    0 if design.centre is None else design.centre[i]
                )
        return None

    @cached_property
    def intercepts(self) -> Mask:
        """Which coefficients are those of a constant."""
        return np.concatenate([block.design.constant for block in self.blocks])

    @property
    def slopes(self) -> list[Array | None]:
        """The constraints that leave each block its intercept; None if it has none."""
        return [block.design.beyond_constant for block in self.blocks]

    @property
    def tested(self) -> Positions:
        """The coefficients that a table lists: not thresholds, nor those of a precision."""
        return np.arange(self.blocks.width)

    @property
    def measure(self) -> Measure:
        """What its coefficients are, which its link decides."""
        return Measure.COEFFICIENT

    @property
    def effect_kind(self) -> EffectKind:
        """`EffectKind.USUAL` only if a standardized effect is Cohen's partial f."""
        return EffectKind.PER_OBSERVATION

    @property
    def is_ordinary(self) -> bool:
        """Whether it is ordinary least squares on its own covariance, so r is real."""
        return self.effect_kind is EffectKind.USUAL

    # The sample, and the distributions of its tests.

    @property
    @abstractmethod
    def n(self) -> float:
        """What omega is an effect per: rows, trials or events."""

    @property
    @abstractmethod
    def use_t(self) -> bool:
        """Whether one coefficient's test is a t, not a z."""

    @property
    def use_f(self) -> bool:
        """Whether a joint Wald test is an F, not a chi2."""
        return self.use_t

    @property
    @abstractmethod
    def df_resid(self) -> float:
        """The df of a t, and of an F's denominator."""

    @property
    def covariance_type(self) -> str | None:
        """The name of a robust covariance; None for the model's own."""
        return None

    @property
    def clusters(self) -> Clusters | None:
        return None

    @property
    def dependence(self) -> str | None:
        """How the rows depend on each other, to complete "The rows ..."."""
        return None

    # Comparisons with a smaller model.

    @property
    def comparison(self) -> Method:
        """`Method.WALD` if it has no `deviance`. A robust covariance overrules it."""
        return Method.WALD

    @property
    def deviance(self) -> float:
        """Minus twice the log-likelihood times `scale`, up to a constant of the data."""
        raise NotImplementedError

    def null_fit(self) -> NullFit | None:
        """None if the overall test is Wald's."""
        return None

    @property
    def scale(self) -> float:
        return 1.0

    @property
    @abstractmethod
    def response(self) -> Array:
        """One entry a row."""

    @property
    def settings(self) -> list[Setting]:
        return []

    # What only its own library can tell the checks.

    @property
    def refit(self) -> Refit | None:
        """None if it cannot be checked. Read it through `scaling.refit_of`."""
        return None

    @property
    def weighted_blocks(self) -> Blocks:
        """`blocks`, with each row times the root of its weight in the fit."""
        return self.blocks

    @property
    def weighted_residuals(self) -> Array | None:
        """Pearson residuals. Times the rows of `weighted_blocks`, they give the scores."""
        return None

    @property
    def standard_likelihood(self) -> Objective | None:
        """The likelihood on standardized columns; None if quadratic or out of reach."""
        return None

    @property
    def counts(self) -> Counts | None:
        return None

    @property
    def estimates_scale(self) -> bool:
        """Whether its own covariance rests on a variance estimated on `df_resid`."""
        return False

    def refuse_faults(self) -> None:  # noqa: B027
        """Raise `BFFError` if the fit has no valid test."""

    @property
    def notes(self) -> tuple[Note, ...]:
        """Caveats that are special to this model."""
        return ()

    @property
    def coefficient_notes(self) -> tuple[Note, ...]:
        """Caveats on any Wald test that involves a coefficient in the note's `rows`."""
        return ()

    @property
    def converged(self) -> bool:
        """What the fit says of itself. `refit` can overrule it."""
        return True

    @property
    def is_iterative(self) -> bool:
        """False if its estimates have a formula, so that it cannot stop short."""
        return True

    @property
    def separated(self) -> bool:
        """Whether perfectly predicted outcomes make some estimate infinite."""
        return False

    @property
    def copes_with_aliases(self) -> bool:
        """Whether aliased columns leave the other standard errors right."""
        return False
