"""From a checked record to the result that the user gets."""

from typing import cast

from .._construction import assemble
from .._curves.curves import Curves
from .._curves.mapping import checked_scale
from .._errors import warn
from .._maths.priors import Prior
from .._record.record import Record
from .._reporting.summaries import warning_texts
from .._results.either import ResultOrTable
from .._results.result import BFFResult
from .._results.table import BFFTable


def curves_of(record: Record, prior: Prior, effect_size: str) -> Curves:
    return Curves(record, prior, checked_scale(record, prior, effect_size))


def build(record: Record, prior: Prior, effect_size: str) -> ResultOrTable:
    """A `BFFResult` or a `BFFTable`, with a warning for each misleading caveat."""
    curves = curves_of(record, prior, effect_size)
    for text in warning_texts(record):
        warn(text)
    kind = BFFResult if record.single else BFFTable
    return cast(ResultOrTable, assemble(kind, _curve=curves))
