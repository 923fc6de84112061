"""When a model's own standard errors misjudge the spread of its response."""

import numpy as np
from scipy import special

from ..._columns import Column
from ..._digits import number
from ..._record.record import Family, Note, Record, note_where
from .model import Model

# A smaller ratio of variances shrinks a z by under a fifth. It must be beyond chance too.
_OVERDISPERSED, _BEYOND_CHANCE = 1.5, 1e-3


def overdispersion_notes(fit: Model) -> tuple[Note, ...]:
    if fit.covariance_type or (counts := fit.counts) is None:
        return ()
    df = fit.df_resid if counts.df is None else counts.df
    if df < 1:
        return ()
    frequency = counts.frequency * np.ones(len(counts.squares))
    ratio = np.nansum(frequency * counts.squares) / df
    if not ratio > _OVERDISPERSED:
        return ()
    # Pearson's statistic is far from chi2 when few events are expected. Weighting each
    # square by its precision mends that, and changes nothing when many are.
    weights = frequency * 2 / (2 + counts.kurtosis)
    expected = np.nansum(weights) * df / frequency.sum()
    return note_where(
        special.chdtrc(expected, np.nansum(weights * counts.squares)) < _BEYOND_CHANCE,
        f"The response is overdispersed (Pearson chi2 / df = {number(ratio)}"
        f"{counts.among}), or the model lacks a term. Its standard errors are then too "
        "small, and the evidence is overstated. Refit with "
        f"{fit.advice.overdispersed.format(ratio)}.",
        caution="the response is overdispersed",
    )


def too_liberal(record: Record, df: Column, factor: Column = 1.0) -> Column:
    """Whether p < .001 would come in over 1% of samples with no effect.

    The statistic, put as an F and multiplied by `factor`, really has `df` residual df.
    """
    joint = (record.family == Family.F) | (record.family == Family.CHI2)
    count = np.where(joint, record.df, 1.0)
    own = {Family.T: record.df, Family.F: record.df_denom}.get(record.family)
    critical = (
        special.chdtri(count, 1e-3) / count
        if own is None
        else special.fdtri(count, own, 1 - 1e-3)
    )
    return special.fdtrc(count, df, factor * critical) > 0.01


def known_scale_notes(fit: Model, record: Record) -> tuple[Note, ...]:
    if record.family not in (Family.Z, Family.CHI2) or fit.covariance_type:
        return ()
    # A GLM's likelihood ratio is a chi2 even with use_t=True.
    fix = "For a t or F test," if fit.use_t else f"Refit with {fit.advice.use_t}, and"
    return note_where(
        fit.estimates_scale and too_liberal(record, fit.df_resid),
        f"The scale is estimated on only {fit.df_resid:.10g} residual df, but this test "
        f"treats it as known, so the evidence is overstated. {fix} call "
        "coefficients(fit), terms(fit) or bff(fit, hypothesis=...).",
        caution="an estimated scale treated as known",
    )
