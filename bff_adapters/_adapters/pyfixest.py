"""Regressions with absorbed fixed effects, from pyfixest."""

import re
from functools import cached_property
from typing import Any

import numpy as np

from .._columns import Array, Positions
from .._errors import BFFError, show
from .._record.meaning import Basis, Measure
from .._record.record import Note, note_where
from .._upstream import holds, private
from .extraction import floats
from .registry import Role, reads, refuse
from .regression.blocks import Block, Blocks
from .regression.clusters import clustered_by, driscoll_kraay, newey_west
from .regression.design import DesignMatrix
from .regression.instruments import projected, weak_instrument_notes
from .regression.labelled import LabelledFit, TransformedDesign, formula_terms
from .regression.least_squares import LeastSquares
from .regression.model import Advice, Clusters, Counts, Outline, Refit
from .regression.scaling import refuse_scaling
from .regression.separation import EXTREME
from .statsmodels.models.links import count_measure


class FixestFit(LabelledFit):
    advice = Advice(plain="vcov='iid'", overdispersed="vcov='hetero'")

    def __init__(self, source: Any, argument: str = "fit") -> None:
        super().__init__(source)
        if private(source, "_lean"):
            raise BFFError(
                f"{argument} was fitted with lean=True, so it cannot be checked. Refit it, "
                "or pass its coef() and se() to from_estimate."
            )

    @property
    def kind(self) -> str:
        return type(self.source).__name__

    @property
    def outline(self) -> Outline:
        response, r2, adjusted, effects = (
            private(self.source, name) for name in ("_depvar", "_r2", "_adj_r2", "_fixef")
        )
        absorbed = tuple(map(str.strip, effects.split("+"))) if self.centred else ()
        return Outline(str(response), int(self.n), r2, adjusted, absorbed)

    @property
    def centred(self) -> bool:  # type: ignore[override]
        return bool(private(self.source, "_has_fixef"))

    @cached_property
    def estimates(self) -> Any:
        return self.source.coef()

    @property
    def covariance(self) -> Array:
        return private(self.source, "_vcov")

    @property
    def reported(self) -> tuple[Array, Array]:
        return self.with_exact_tails(self.source.tstat(), self.source.pvalue())

    @property
    def _columns(self) -> Array:
        return private(self.source, "_X")

    @property
    def design(self) -> DesignMatrix:
        """A GLM's weights are those of its last iteration."""
        root_weights = np.sqrt(np.ravel(private(self.source, "_weights")))
        return TransformedDesign(self._columns, ones=None if self.centred else root_weights)

    @cached_property
    def term_of(self) -> dict[str, str]:
        terms = formula_terms(private(self.source, "_model_spec").second_stage.rhs)
        # i(g, x) writes its columns as "g::level:x", so its term is called "g:x".
        plain: dict[str, list[str]] = {}
        for column, term in terms.items():
            name = re.sub(r"::[^:]*", "", column) if "::" in column else term
            plain.setdefault(term, []).append(name)
        return {column: min(plain[term], key=len) for column, term in terms.items()}

    def column_values(self, name: str) -> Array | None:
        """Its design has lost its means, so only a plain variable can be seen."""
        try:
            return floats(private(self.source, "_data")[name])
        except (KeyError, ValueError):
            # A transformed variable, text, or a fit with store_data=False.
            return None

    @property
    def n(self) -> float:
        return float(private(self.source, "_N"))

    @property
    def df_resid(self) -> float:
        return float(private(self.source, "_df_t"))

    @property
    def covariance_type(self) -> str | None:
        name = private(self.source, "_vcov_type_detail")
        return None if name == "iid" else str(name)

    @cached_property
    def clusters(self) -> Clusters | None:
        if self.covariance_type == "CRV1 (GMM)":
            return Clusters(self._did2s_groups())
        if self.covariance_type in ("NW", "DK"):
            return self._panel_clusters()
        if not private(self.source, "_is_clustered"):
            return None
        ways = [
            way.factorize()[0] for _, way in private(self.source, "_cluster_df").items()
        ]
        return clustered_by(np.column_stack(ways))

    def _panel_clusters(self) -> Clusters | None:
        """None for a single series, or a fit with store_data=False."""
        unit, time, lags = (
            private(self.source, name) for name in ("_panel_id", "_time_id", "_lag")
        )
        if unit is None or not holds(self.source, "_data"):
            return None
        data = private(self.source, "_data")
        if lags is None:
            lags = int(data[time].nunique() ** 0.25)
        summed = newey_west if self.covariance_type == "NW" else driscoll_kraay
        return summed(data[unit], data[time], lags)

    def _did2s_groups(self) -> Positions:
        """did2s keeps only their number, so they are a column with that many values.

        If no one grouping fits, groups of equal size stand in.
        """
        count = int(private(self.source, "_G"))
        data = private(self.source, "_data")
        ways = [way.factorize()[0] for _, way in data.items() if way.nunique() == count]
        if ways and ways[0].min() == 0 and np.all(np.array(ways) == ways[0]):
            return np.asarray(ways[0])
        return np.arange(len(data)) % count

    @property
    def notes(self) -> tuple[Note, ...]:
        dropped = [str(name) for name in private(self.source, "_collin_vars") or ()]
        return (
            *note_where(
                self.centred,
                f"By default n is the {self.n:.10g} rows that pyfixest kept.",
                basis=Basis.N,
            ),
            *note_where(
                bool(dropped),
                f"pyfixest dropped {show(dropped)} as collinear. It does that to tiny or "
                "uncentred columns too; if these are, centre and rescale them.",
            ),
        )


@reads(Role.FIT, "pyfixest.Feols")
class FeolsFit(LeastSquares, FixestFit):
    use_t = True

    @property
    def is_ordinary(self) -> bool:
        weighted = private(self.source, "_has_weights")
        return self.kind == "Feols" and not (weighted or self.covariance_type)

    @cached_property
    def residuals(self) -> Array:
        return np.ravel(private(self.source, "_u_hat"))

    @property
    def response(self) -> Array:
        return private(self.source, "_X") @ self.params + self.residuals


@reads(Role.FIT, "pyfixest.Feiv")
class FeivFit(FeolsFit):
    @property
    def _stages(self) -> tuple[Array, Array]:
        return private(self.source, "_X"), private(self.source, "_Z")

    @property
    def _columns(self) -> Array:
        return projected(*self._stages)

    @property
    def notes(self) -> tuple[Note, ...]:
        levels = floats(private(self.source, "_k_fe")) if self.centred else None
        absorbed = 0 if levels is None else np.sum(levels - 1) + 1
        return super().notes + weak_instrument_notes(self, *self._stages, absorbed)


@reads(
    Role.FIT,
    "pyfixest.Fepois",
    "pyfixest.Felogit",
    "pyfixest.Feprobit",
    "pyfixest.Fegaussian",
)
class FeglmFit(FixestFit):
    """Its tests are z tests, though they are headed "t value"."""

    use_t, response = False, np.empty(0)
    # Units do it no harm, and `refuse_faults` judges its collinearity.
    refit = Refit()

    @property
    def measure(self) -> Measure:
        if self.kind == "Fepois":
            counts = floats(private(self.source, "_Y_untransformed"))
            return count_measure(counts, floats(private(self.source, "_offset")))
        return Measure.LOG_ODDS_RATIO if self.kind == "Felogit" else Measure.COEFFICIENT

    @property
    def notes(self) -> tuple[Note, ...]:
        return super().notes + note_where(
            self.covariance_type is None
            and private(self.source, "_has_weights")
            and private(self.source, "_weights_type") != "fweights",
            "With iid errors the fit takes its weights as counts, so its z grows with "
            "their size. If they are sampling weights, refit with vcov='hetero'.",
            caution="weights taken as counts",
        )

    @cached_property
    def weighted_blocks(self) -> Blocks:
        return Blocks([Block(0, DesignMatrix(private(self.source, "_X")))])

    @property
    def weighted_residuals(self) -> Array:
        return np.ravel(private(self.source, "_u_hat"))

    @property
    def counts(self) -> Counts | None:
        if self.kind != "Fepois":
            return None
        mean = np.ravel(private(self.source, "_Y_hat_response"))
        return Counts(self.weighted_residuals**2, 1 / mean)

    @property
    def converged(self) -> bool:
        return bool(self.source.convergence)

    @property
    def separated(self) -> bool:
        """Its design is weighted, so rows that are certain should carry no information."""
        if self.kind == "Fegaussian":
            return False
        mean = np.ravel(private(self.source, "_Y_hat_response"))
        doubt = mean if self.kind == "Fepois" else np.minimum(mean, 1 - mean)
        certain = doubt < EXTREME * min(mean.mean(), 1)
        rows = self.blocks[0].design.standard[certain] / np.sqrt(mean.size)
        return bool(rows.size and np.linalg.norm(rows, 2) ** 2 > 0.5)

    def refuse_faults(self) -> None:
        if self.kind == "Fegaussian" and self.covariance_type is None:
            raise BFFError(
                "A Gaussian feglm leaves the residual variance out of its iid standard "
                "errors, so its tests are wrong. Use feols."
            )
        if self.blocks[0].design.collinearity > 1e5:
            refuse_scaling(self, "it cannot be checked")


_SEVERAL = (
    "A FixestMulti holds several fits. Pass one of fits.to_list(), or to summary_col the "
    "whole list. For one table, call collect({name: coefficients(each) for name, each in "
    "fits.all_fitted_models.items()})."
)
refuse(Role.OUTPUT, "pyfixest.FixestMulti", message=_SEVERAL)
refuse(Role.FIT, "pyfixest.FixestMulti", message=_SEVERAL)
