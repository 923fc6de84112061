"""The ways in for other libraries' objects. Each returns checked records."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from .._errors import BFFError, UnsupportedSourceError, show
from .._record.record import NoteKind, Record
from .._record.validate import validated
from .call import Call
from .given import Given
from .refusals import not_a_fit, unknown_source, unknown_test
from .registry import Role, find
from .regression import comparisons
from .regression.checks import fit_notes
from .regression.model import Model, quietly
from .regression.parameters import coefficient_tests, term_tests
from .regression.records import with_given
from .statsmodels.side_by_side import own_summary, row_names, side_by_side


class FitReport(NamedTuple):
    """What an augmented summary needs. `overall` is a test, or why there is none."""

    summary: Any
    coefficients: Record
    # The summary's rows that come before the first of `coefficients`.
    skipped: int
    overall: Record | str


def read_source(
    source: object, reduced: object, hypothesis: object, given: Given
) -> Record:
    """The test of a fit, or of a test's output."""
    if isinstance(reduced, float) and 0 < reduced < 1:
        raise UnsupportedSourceError(
            f"reduced={show(reduced)} must be a second fit. For an effect size, call "
            f"bff(source).summary(omega={show(reduced)})."
        )
    reader = find(Role.OUTPUT, source)
    if reader is None and find(Role.FIT, source):
        return with_given(_fit_test(source, reduced, hypothesis, given), given)
    for name, value in (("reduced", reduced), ("hypothesis", hypothesis)):
        if value is not None:
            raise UnsupportedSourceError(
                f"{name}={show(value)} needs a fitted model as the source, not a "
                f"{type(source).__name__}. Sizes are keywords, as in bff(result, n=30); "
                "raw data go to run_test(stats.ttest_ind, a, b)."
            )
    if reader is None:
        raise unknown_source(source)
    return given.applied_to(reader(source, given))


def _read_fit(source: object, argument: str = "fit") -> Model:
    reader = find(Role.FIT, source)
    if reader is None:
        raise not_a_fit(source, argument)
    return reader(source, argument)


@quietly()
def _fit_test(source: object, reduced: object, hypothesis: object, given: Given) -> Record:
    fit = _read_fit(source, "source")
    if isinstance(reduced, str):
        raise BFFError(
            f"reduced={show(reduced)} must be a second fit. For constraints, name the "
            f"argument: bff(fit, hypothesis={show(reduced)})."
        )
    if reduced is not None and hypothesis is not None:
        raise BFFError("reduced and hypothesis each state H0. Pass only one of them.")
    if reduced is not None:
        return comparisons.nested(fit, _read_fit(reduced, "reduced"))
    if hypothesis is not None:
        return comparisons.stated(fit, hypothesis, given.side)
    return comparisons.overall(fit)


def read_call(test: object, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Record:
    """Run `test`, and read its design from the call."""
    while isinstance(test, partial):
        args, kwargs = test.args + args, test.keywords | kwargs
        test = test.func
    reader = find(Role.CALL, test)
    if reader is None or not callable(test):
        raise unknown_test(test)
    call = Call(test, args, kwargs)
    record = reader(call)
    if not record.single and record.labels is None:
        record = replace(record, labels=call.labels(record.size))
    return validated(record)


@quietly()
def read_coefficients(source: object, given: Given) -> Record:
    return with_given(coefficient_tests(_read_fit(source)), given)


@quietly()
def read_terms(source: object, given: Given) -> Record:
    return with_given(term_tests(_read_fit(source)), given)


@quietly()
def read_fit_report(source: object, given: Given, alpha: float) -> FitReport:
    fit = _read_fit(source)
    checked = fit_notes(fit)
    tests = with_given(coefficient_tests(fit, checked), given)
    overall: Record | str
    try:
        overall = with_given(comparisons.overall(fit, checked), replace(given, side=None))
    except BFFError as error:
        overall = f"No overall test. {error}"
    return FitReport(own_summary(fit, alpha), tests, int(fit.tested[0]), overall)


@quietly()
def read_side_by_side(
    sources: list[object], given: Given, options: dict[str, Any]
) -> tuple[Any, list[Record]]:
    """statsmodels' table, and each fit's tests under the names of its rows."""
    fits = [_read_fit(source, "fits") for source in sources]
    records = [with_given(coefficient_tests(fit), given) for fit in fits]
    names = row_names(fits)
    summary = side_by_side(fits, sources, names, options)
    for i, (fit, own) in enumerate(zip(fits, names, strict=True)):
        labels, notes = tuple(own[j] for j in fit.tested), records[i].notes
        if not summary.tables[0].index.isin(set(own) - set(labels)).any():
            notes = tuple(note for note in notes if note.kind is not NoteKind.UNTESTED)
        records[i] = replace(records[i], labels=labels, notes=notes)
    return summary, records
