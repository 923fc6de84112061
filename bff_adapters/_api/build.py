"""From a checked record to the result that the user gets."""

from typing import cast

from .._construction import assemble
from .._curves.per_test import curves_of
from .._maths.priors import Prior
from .._record.record import Record
from .._reporting.words.notes import issue, warning_texts
from .._results.either import ResultOrTable
from .._results.result import BFFResult
from .._results.table import BFFTable


def build(record: Record, prior: Prior, effect_size: str) -> ResultOrTable:
    """A `BFFResult` or a `BFFTable`, with a warning for each misleading caveat."""
    curves = curves_of(record, prior, effect_size)
    issue(warning_texts(curves))
    kind = BFFResult if record.single else BFFTable
    return cast(ResultOrTable, assemble(kind, _curve=curves))
