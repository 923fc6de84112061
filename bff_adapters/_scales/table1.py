"""Table 1 of Johnson, Pramanik and Shudde (2023), which maps omega to τ²."""

from collections.abc import Callable
from typing import NamedTuple

from .._columns import Column, Rows, choose, pick
from .._record.record import NAN, Design, Record, matches


class Row(NamedTuple):
    name: str
    # τ² / ω², from n, n1 and n2. In the last rows ω is the root mean square effect.
    tau2: Callable[[Column, Column, Column], Column]


ROWS = {
    Design.ONE_SAMPLE: Row("one-sample", lambda n, n1, n2: n / 2),
    Design.TWO_SAMPLE: Row("two-sample", lambda n, n1, n2: n1 * n2 / (2 * (n1 + n2))),
    Design.COUNTS: Row("multinomial/Poisson", lambda n, n1, n2: n),
    Design.LINEAR: Row("linear model", lambda n, n1, n2: n / 2),
    Design.LIKELIHOOD: Row("likelihood ratio", lambda n, n1, n2: n),
    # Not a row of its own: a bare chi2 is from one of the two, which are equal.
    Design.ANY_CHI2: Row("χ² tests", lambda n, n1, n2: n),
}


def papers_tau2(record: Record, rows: Rows = ()) -> Column:
    """Each test's τ² at ω = 1."""
    groups = (*(record.group_sizes or ()), NAN, NAN)[:2]
    design, *sizes = (pick(each, rows) for each in (record.design, record.n, *groups))
    if isinstance(design, int):
        return ROWS[Design(design)].tau2(*sizes)
    tau2 = NAN
    for code, row in ROWS.items():
        tau2 = choose(matches(design, code), row.tau2(*sizes), tau2)
    return tau2
