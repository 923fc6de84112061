"""A record's tests in the one form that the kernels take."""

from .._columns import Rows, anywhere, choose, pick
from .._maths.statistic import INFINITE_DF, Statistic
from .._record.record import Family, Record, is_signed, matches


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
