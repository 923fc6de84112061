"""The ways in for other libraries' objects. Each returns checked records."""

from typing import Any, NamedTuple

from .._errors import BFFError, UnsupportedSourceError, show
from .._record.record import Record
from .._record.validate import validated
from . import calls
from .given import Given
from .models import comparisons
from .models.fit import is_model, quietly, read_fit
from .models.parameters import coefficient_tests, term_tests
from .models.records import settled
from .outputs import read_output


class FitReport(NamedTuple):
    """What an augmented summary needs. `overall` is a test, or why there is none."""

    summary: Any
    coefficients: Record
    overall: Record | str


def read_source(
    source: object, reduced: object, hypothesis: object, given: Given
) -> Record:
    """The test of a fit, or of a test's output."""
    if is_model(source):
        return settled(_fit_test(source, reduced, hypothesis, given), given)
    for name, value in (("reduced", reduced), ("hypothesis", hypothesis)):
        if value is not None:
            raise UnsupportedSourceError(
                f"{name}={show(value)} needs a fitted model as the source, not a "
                f"{type(source).__name__}. Sizes are keywords, as in bff(result, n=30); "
                "raw data go to run_test(stats.ttest_ind, a, b)."
            )
    return read_output(source, given)


@quietly()
def _fit_test(source: object, reduced: object, hypothesis: object, given: Given) -> Record:
    fit = read_fit(source, "source")
    if isinstance(reduced, str):
        raise BFFError(
            f"reduced={show(reduced)} must be a second fit. For constraints, name the "
            f"argument: bff(fit, hypothesis={show(reduced)})."
        )
    if reduced is not None and hypothesis is not None:
        raise BFFError("reduced and hypothesis each state H0. Pass only one of them.")
    if reduced is not None:
        return comparisons.nested(fit, read_fit(reduced, "reduced"))
    if hypothesis is not None:
        return comparisons.stated(fit, hypothesis, given.side)
    return comparisons.overall(fit)


def read_call(test: object, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Record:
    """Run `test`, and read its design from the call."""
    return calls.read_call(test, args, kwargs)


@quietly()
def read_coefficients(source: object, given: Given) -> Record:
    return settled(coefficient_tests(read_fit(source)), given)


@quietly()
def read_terms(source: object, given: Given) -> Record:
    return settled(term_tests(read_fit(source)), given)


@quietly()
def read_fit_report(source: object) -> FitReport:
    fit = read_fit(source)
    tests = validated(coefficient_tests(fit))
    overall: Record | str
    try:
        overall = validated(comparisons.overall(fit))
    except BFFError as error:
        overall = f"No overall test. {error}"
    return FitReport(fit.results.summary(), tests, overall)
