"""Counts with no zeros, alone or after a hurdle that decides whether there are any."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg

from ...._columns import Array
from ...._errors import BFFError
from ...._record.meaning import Basis, Measure
from ...._record.record import Note
from ...registry import Role, reads
from ...regression.blocks import Block, Blocks
from ...regression.likelihood import USE_WALD
from ...regression.model import Advice, Counts, Setting
from ...regression.separation import EXTREME, rests_on
from .counts import CountFit, truncated_counts


def _power(part: Any) -> dict[str, float]:
    """The negative binomial's p, as an argument; none for a Poisson."""
    power = getattr(part.model_main, "parameterization", None)
    return {} if power is None else {"p": power}


@reads(
    Role.MODEL,
    "statsmodels.discrete.TruncatedLFPoisson",
    "statsmodels.discrete.TruncatedLFNegativeBinomialP",
)
class TruncatedFit(CountFit):
    def refuse_unreadable(self) -> None:
        super().refuse_unreadable()
        if getattr(self.model, "exposure", None) is not None:
            raise BFFError(
                f"statsmodels' {self.kind} takes the log of exposure twice, so this fit is "
                "wrong. Pass offset=np.log(exposure)."
            )

    def rebuilt(self, *columns: Array) -> Any:
        model = self.model
        options = {"offset": self.offset, "truncation": model.truncation, **_power(model)}
        return type(model)(self.response, columns[0], **options)

    def from_free(self, free: Array) -> Array:
        return np.exp(free)

    @property
    def settings(self) -> list[Setting]:
        form = [self.model.truncation, *_power(self.model).values()]
        return [*super().settings, Setting("truncations or powers p", form)]

    @property
    def notes(self) -> tuple[Note, ...]:
        text = f"By default n is the {self.n:.0f} rows above the truncation."
        return (*super().notes, Note(text, basis=Basis.N))

    @cached_property
    def _rate(self) -> Array:
        return np.exp(self.exog @ self.params[: self.blocks.width] + self.offset)

    @property
    def counts(self) -> Counts | None:
        if _power(self.model):
            return None
        limit = self.model.truncation
        return truncated_counts(self.response, self._rate, self.blocks.rank, limit)

    @property
    def separated(self) -> bool:
        return rests_on(self.exog, self._rate < EXTREME)


class _BothParts:
    """A hurdle model's likelihood, whose derivatives statsmodels has only part by part."""

    def __init__(self, model: Any) -> None:
        self.parts, self.cut = (model.model1, model.model2), model.exog.shape[1]

    def _each(self, name: str, params: Array) -> list[Any]:
        pairs = zip(self.parts, np.split(params, [self.cut]), strict=True)
        return [getattr(part, name)(own) for part, own in pairs]

    def loglike(self, params: Array) -> float:
        return float(sum(self._each("loglike", params)))

    def score(self, params: Array) -> Array:
        return np.concatenate(self._each("score", params))

    def hessian(self, params: Array) -> Array:
        return linalg.block_diag(*self._each("hessian", params))


@reads(Role.MODEL, "statsmodels.discrete.HurdleCountModel")
class HurdleFit(CountFit):
    measure = Measure.LOG_RATE_RATIO
    # statsmodels has no robust covariance for it.
    advice = Advice(overdispersed="dist='negbin'")

    def refuse_unreadable(self) -> None:
        super().refuse_unreadable()
        if self.model.k_extra1:
            raise BFFError(
                "With zerodist='negbin', the zero part's alpha can hardly be told from its "
                "intercept, so the tests are unreliable. Use zerodist='poisson'."
            )

    @cached_property
    def blocks(self) -> Blocks:
        design = self.design
        return Blocks([Block(0, design, Measure.LOG_RATIO), Block(design.width, design)])

    @property
    def term_of(self) -> dict[str, str]:
        """statsmodels renames the columns, so they are matched by position."""
        terms = list(super().term_of.values())
        names = [*(f"zm_{term}" for term in terms), *terms]
        return dict(zip(self.column_names, names, strict=False))

    def rebuilt(self, *columns: Array) -> Any:
        power = _power(self.model.model2)
        dist = "negbin" if power else "poisson"
        return _BothParts(type(self.model)(self.response, columns[0], dist=dist, **power))

    @property
    def null_starts(self) -> list[Array]:
        return [np.r_[0.0, start] for start in super().null_starts]

    def zero_loglike(self) -> float:
        raise BFFError(f"A hurdle model needs a constant for an overall test. {USE_WALD}")

    @property
    def settings(self) -> list[Setting]:
        return [Setting("count distributions", list(_power(self.model.model2).values()))]

    @cached_property
    def _rates(self) -> list[Array]:
        """Each row's rate in the zero part, and in the count part."""
        return [np.exp(self.exog @ self.params[block.places]) for block in self.blocks]

    @property
    def counts(self) -> Counts | None:
        if _power(self.model.model2):
            return None
        return truncated_counts(self.response, self._rates[1], self.blocks[1].design.rank)

    @property
    def separated(self) -> bool:
        zero, count = self._rates
        certain = (zero < EXTREME) | (np.exp(-zero) < EXTREME)
        positive = self.response > 0
        return rests_on(self.exog, certain) or rests_on(
            self.exog[positive], count[positive] < EXTREME
        )
