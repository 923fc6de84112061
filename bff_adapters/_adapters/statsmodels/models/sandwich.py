"""The robust covariance that a statsmodels fit was given through `cov_type`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array
from ...._record.record import Note, note_where
from ...regression.clusters import clustered_by, coarsest
from ...regression.model import Clusters

FIXED_SCALE = ("fixed scale", "fixed_scale")
_NOT_ROBUST = ("nonrobust", "naive", *FIXED_SCALE)
_OPTIONS = ("groups", "time", "maxlags", "weights_func", "use_correction", "scaling_factor")


@dataclass(frozen=True)
class Sandwich:
    results: Any

    @property
    def asked(self) -> str:
        return str(getattr(self.results, "cov_type", "nonrobust"))

    @property
    def _falls_back(self) -> bool:
        """Only least squares has HC1 to HC3. Other models quietly give HC0."""
        name = self.asked.upper()
        return name in ("HC1", "HC2", "HC3") and not hasattr(
            type(self.results), f"cov_{name}"
        )

    @property
    def name(self) -> str | None:
        if self.asked in _NOT_ROBUST:
            return None
        return "HC0" if self._falls_back else self.asked

    @property
    def notes(self) -> tuple[Note, ...]:
        return note_where(
            self._falls_back,
            f"For this model, statsmodels computes HC0 when asked for {self.asked}.",
        )

    @property
    def options(self) -> dict[str, Any]:
        """The arguments that give another fit the same covariance."""
        stored = getattr(self.results, "cov_kwds", None) or {}
        kept = {key: stored[key] for key in _OPTIONS if stored.get(key) is not None}
        return {"cov_type": self.asked if self.name else "nonrobust", "cov_kwds": kept}

    @property
    def clustered(self) -> bool:
        return self.asked.lower().startswith("cluster")

    @cached_property
    def clusters(self) -> Clusters | None:
        """Driscoll-Kraay sums over periods."""
        if self.asked.lower().endswith("groupsum"):
            return Clusters(coarsest(self.results.cov_kwds["time"]), limit_rank=False)
        if not self.clustered:
            return None
        fix = "Refit with use_t=True, and without df_correction=False."
        if hasattr(self.results, "df_resid_inference"):
            fix = "Refit with use_t=True, which refers it to t or F."
        clusters = clustered_by(self.results.cov_kwds["groups"])
        return clusters._replace(fix=fix, limit_rank=self.asked.lower() == "cluster")

    @property
    def dependence(self) -> str | None:
        if self.clustered:
            return "are clustered"
        return "are correlated" if self.asked.lower().startswith(("hac", "nw")) else None

    def around(self, model: Any, params: Array, plain: Array) -> Array:
        """The same covariance for another likelihood model, whose own is `plain`."""
        from statsmodels.base.model import LikelihoodModelResults

        if self.name is None:
            return plain
        results = LikelihoodModelResults(model, params, plain, use_t=False, **self.options)
        return np.asarray(results.cov_params())
