"""The robust covariance that a statsmodels fit was given through `cov_type`."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ...._columns import Array
from ...._record.record import Note, note_where
from ...regression.clusters import clustered_by, driscoll_kraay, newey_west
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

    @property
    def _panel(self) -> tuple[Array, Array, float]:
        """Units, periods and lags. As in statsmodels, a unit is a run of rows."""
        options = self.results.cov_kwds
        if options.get("groups") is None:
            periods = np.asarray(options["time"])
            starts = periods[1:] <= periods[:-1]
        else:
            groups = np.asarray(options["groups"])
            periods, starts = np.arange(len(groups)), groups[1:] != groups[:-1]
        return np.r_[0, np.cumsum(starts)], periods, options["maxlags"]

    @property
    def _few_clusters_fix(self) -> str:
        """Only the options that the fit still lacks."""
        options = [] if self.results.use_t else ["with use_t=True"]
        if not hasattr(self.results, "df_resid_inference"):
            options.append("without df_correction=False")
        return f"For a t or F test, refit {', and '.join(options)}." if options else ""

    @cached_property
    def clusters(self) -> Clusters | None:
        if self.asked.lower().endswith("panel"):
            return newey_west(*self._panel)
        if self.asked.lower().endswith("groupsum"):
            return driscoll_kraay(*self._panel)._replace(limit_rank=False)
        if not self.clustered:
            return None
        clusters = clustered_by(self.results.cov_kwds["groups"])
        return clusters._replace(
            fix=self._few_clusters_fix, limit_rank=self.asked.lower() == "cluster"
        )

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
