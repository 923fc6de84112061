"""From effect size ω to the prior's scale: the paper's Table 1, and Cohen's scale."""

import numpy as np

from .._columns import Column, Rows, anywhere, choose, pick
from .._errors import BFFError, show
from .._maths.kernels import Kernel
from .._maths.priors import InverseMoment, Moment, Prior
from .._maths.statistic import INFINITE_DF, Statistic
from .._record.record import Family, Record, effective_n, is_signed, matches


def checked_scale(record: Record, prior: Prior, effect_size: str) -> str:
    """Refuse a prior or scale that cannot serve `record`; return the scale's name."""
    if not isinstance(prior, Moment | InverseMoment):
        raise BFFError(
            f"prior={show(prior)} is not a prior. Pass prior=Moment(r=1) or "
            "prior=InverseMoment(nu=1), with the brackets."
        )
    if isinstance(prior, InverseMoment):
        unsigned = ~is_signed(record.family) & ~np.isnan(record.statistic)
        if anywhere(unsigned):
            raise BFFError(
                f"{record.where(int(np.argmax(unsigned)))}prior={prior} is defined "
                "for z and t tests only, not for chi2 or F. Use prior=Moment(r)."
            )
    name = effect_size.lower() if isinstance(effect_size, str) else ""
    if name not in ("rmses", "cohen"):
        raise BFFError(
            f"effect_size={show(effect_size)} is not a scale. Use 'rmses' (the "
            "paper's) or 'cohen' (d, w or f). To state a value, use summary(omega=...)."
        )
    return name


def kernel_form(record: Record, rows: Rows = ()) -> Statistic:
    """The selected tests, as the kernels want them."""
    family, value = pick(record.family, rows), pick(record.statistic, rows)
    df, side = pick(record.df, rows), pick(record.side, rows)
    signed, is_f = is_signed(family), matches(family, Family.F)
    k = choose(signed, 1.0, df)
    m = choose(is_f, pick(record.df_denom, rows), INFINITE_DF)
    direction = 0
    if anywhere(side):
        direction = side * choose(value < 0, -1, 1)
    return Statistic(
        value * choose(signed, value, choose(is_f, k, 1.0)),
        k,
        choose(matches(family, Family.T), df, m),
        direction,
    )


def noncentrality_unit(record: Record, effect_size: str, rows: Rows = ()) -> Column:
    """The noncentrality (squared, for z and t) at an effect size of 1."""
    family, unit = pick(record.family, rows), effective_n(record, rows)
    if effect_size == "cohen" or not anywhere(~is_signed(family)):
        return unit
    # Table 1 spreads the effect over k dimensions, and halves it for F.
    per_df = choose(matches(family, Family.CHI2), 1.0, 0.5) * pick(record.df, rows)
    return unit * choose(~is_signed(family), per_df, 1.0)


def scale_unit(record: Record, kernel: Kernel, effect_size: str, rows: Rows = ()) -> Column:
    """τ² at ω = 1."""
    # Table 1 places the mode of a chi2 or F noncentrality; Cohen's scale, its root's.
    shift = 1 if effect_size == "cohen" else 2
    unsigned = ~is_signed(pick(record.family, rows))
    offset = choose(unsigned, pick(record.df, rows) - shift, 0) if anywhere(unsigned) else 0
    return kernel.scale(noncentrality_unit(record, effect_size, rows), offset)
