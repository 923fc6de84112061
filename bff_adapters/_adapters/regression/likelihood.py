"""Tests by the drop in deviance: likelihood ratios, and the F tests of linear models."""

from ..._errors import BFFError
from ..._record.record import Note, Record
from ..extraction import wald_fields
from .model import Method, Model
from .records import fit_record

USE_WALD = "Use bff(fit, hypothesis=...) or terms(fit) for a Wald test."


def deviance_test(
    fit: Model, name: str, smaller: float, df: int, pvalue: float | None
) -> Record:
    """Test `fit` against the `smaller` model's deviance. `pvalue` is the fit's own."""
    drop = (smaller - fit.deviance) / fit.scale
    if drop < -1e-4 - 1e-9 * abs(fit.deviance / fit.scale):
        raise BFFError(
            f"The larger model fits worse than the one inside it (likelihood ratio "
            f"{drop:.3g}), so it has not converged. Refit with more iterations or "
            "another method."
        )
    if drop < 0:
        # With no effect at all, rounding can leave it just below zero.
        drop, pvalue = 0.0, None
    use_f = fit.comparison is Method.F
    fields = wald_fields(use_f, df, fit.df_resid)
    statistic = drop / df if use_f else drop
    record = fit_record(fit, f"{name} {fit.comparison.value}", statistic, pvalue, **fields)
    if use_f or fit.scale == 1:
        return record
    scale = f"the full model's scale, {fit.scale:.4g}"
    return record.noted(Note(f"The drop in deviance is divided by {scale}."))
