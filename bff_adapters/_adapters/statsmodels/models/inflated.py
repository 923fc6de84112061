"""Zero-inflated counts: an equation for the extra zeros, then one for the counts."""

from functools import cached_property, partial
from typing import Any

import numpy as np
from scipy.special import expit

from ...._columns import Array
from ...._errors import BFFError
from ...._record.meaning import Measure
from ...._record.record import Note
from ...registry import Role, reads
from ...regression.blocks import Block, Blocks
from ...regression.design import DesignMatrix
from ...regression.likelihood import USE_WALD
from ...regression.model import Counts, Setting, quietly
from ...regression.scaling import badly_scaled, refuse_scaling
from .counts import CountFit, truncated_counts


def _poisson_hessian(model: Any, params: Array) -> Array:
    """Of a zero-inflated Poisson with a logit, by Louis's formula for missing data."""
    inflation, exog, cut = model.exog_infl, model.exog, model.k_inflate
    odds, mean = inflation @ params[:cut], model.model_main.predict(params[cut:])
    # The chance that each row is an extra zero, given its count.
    extra = np.where(model.endog == 0, expit(odds + mean), 0.0)
    both = np.column_stack([inflation, exog * mean[:, None]])
    hessian = both.T * (extra * (1 - extra)) @ both
    hessian[:cut, :cut] -= inflation.T * (expit(odds) * expit(-odds)) @ inflation
    hessian[cut:, cut:] -= exog.T * ((1 - extra) * mean) @ exog
    return hessian


@reads(
    Role.MODEL,
    "statsmodels.discrete.ZeroInflatedPoisson",
    "statsmodels.discrete.ZeroInflatedNegativeBinomialP",
    "statsmodels.discrete.ZeroInflatedGeneralizedPoisson",
)
class ZeroInflatedFit(CountFit):
    def refuse_unreadable(self) -> None:
        super().refuse_unreadable()
        data = self.response, self.exog, self.model.exog_infl, self.offset
        with quietly():
            failed = not np.isfinite(self.deviance)
        if failed and all(np.all(np.isfinite(part)) for part in data):
            if badly_scaled(self):
                refuse_scaling(self, "the fit failed: its likelihood is NaN or infinite")
            raise BFFError(
                f"This {self.kind} fit failed: its likelihood is NaN or infinite. Refit "
                "with method='nm' and maxiter=5000."
            )

    @property
    def _wrong_hessian(self) -> bool:
        """The other forms have a numerical Hessian, which is right."""
        return self.kind == "ZeroInflatedPoisson" and self.model.inflation == "logit"

    def correct(self) -> None:
        if not self._wrong_hessian:
            return
        self.model.hessian = partial(_poisson_hessian, self.model)
        try:
            plain: Array = np.linalg.inv(-self.model.hessian(self.params)).astype(float)
        except np.linalg.LinAlgError:
            plain = np.full((self.params.size,) * 2, np.nan)
        self.results.normalized_cov_params = plain
        if np.all(np.isfinite(plain)):
            plain = self.sandwich.around(self.model, self.params, plain)
        note = Note(
            "statsmodels' Hessian leaves out the terms between this model's two parts. "
            "The standard errors here include them, so Wald tests differ from its own."
        )
        self.replace(self.params, plain, note)

    @cached_property
    def blocks(self) -> Blocks:
        inflation = DesignMatrix(np.asarray(self.model.exog_infl, dtype=float))
        logit = self.model.inflation == "logit"
        measure = Measure.LOG_ODDS_RATIO if logit else Measure.COEFFICIENT
        return Blocks([Block(0, inflation, measure), Block(inflation.width, self.design)])

    def rebuilt(self, *columns: Array) -> Any:
        model, options = self.model, {}
        if self.kind != "ZeroInflatedPoisson":
            # The generalized Poisson stores one less than its p.
            stored = model.model_main.parameterization
            options["p"] = stored + 1 if "Generalized" in self.kind else stored
        rebuilt = type(model)(
            self.response,
            columns[1],
            exog_infl=columns[0],
            offset=self.offset,
            inflation=model.inflation,
            **options,
        )
        if self._wrong_hessian:
            rebuilt.hessian = partial(_poisson_hessian, rebuilt)
        return rebuilt

    @property
    def counts(self) -> Counts | None:
        """The zeros are left out, since their spread would hide that of the counts."""
        if self.kind != "ZeroInflatedPoisson":
            return None
        block = self.blocks[1]
        rate = np.exp(self.exog @ self.params[block.places] + self.offset)
        return truncated_counts(self.response, rate, block.design.rank)

    @property
    def null_starts(self) -> list[Array]:
        """Extra zeros and dispersion can stand in for each other, so try several."""
        dispersion = np.full(self.params.size - self.blocks.width, 0.2)
        return [
            np.r_[odds, self.log_rate + np.logaddexp(0, odds), dispersion]
            for odds in (-2.0, 0.5)
        ]

    def zero_loglike(self) -> float:
        raise BFFError(
            f"Each part of a {self.kind} model needs a constant for an overall test. "
            + USE_WALD
        )

    @property
    def settings(self) -> list[Setting]:
        form = getattr(self.model.model_main, "parameterization", None)
        return [
            Setting("families, links or dispersion settings", form),
            *super().settings,
            Setting("inflation links", self.model.inflation),
        ]
