"""Calls of statsmodels' tests on data and tables."""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..._columns import Column
from ..._record.pvalues import rounding_of, verified
from ..._record.record import Family, Note, Record, Row, note_where
from ..extraction import extracted, floats
from ..given import Given, two_sample
from ..notes import PROPORTIONS, UNEQUAL
from ..outputs import counts, statsmodels_tests
from ..outputs.refusals import no_statistic
from .call import Call

_PAIRS = Note("n counts all pairs, concordant ones too.")


def _means(call: Call, *sizes: Column, of: str = "") -> Record:
    """The bare (z, p) or (t, p, df) of a test of one or two samples."""
    statistic, pvalue, *df = call.result
    fields: dict[str, Any] = (
        {"family": Family.T, "df": df[0]} if df else {"family": Family.Z}
    )
    fields |= (
        two_sample(sizes) if len(sizes) == 2 else {"row": Row.ONE_SAMPLE, "n": sizes[0]}
    )
    name = f"{'Two' if len(sizes) == 2 else 'One'}-sample {'t' if df else 'z'} test{of}"
    record = extracted(name, statistic, pvalue, side=call.side, **fields)
    notes = [UNEQUAL] * (call["usevar"] == "unequal" and len(sizes) == 2)
    return verified(record, rounding_of(statistic, pvalue)).noted(*notes)


def _weighted(call: Call, *samples: Any) -> Record:
    """For DescrStatsW samples, whose sizes are sums of frequency weights."""
    weighted = any(np.any(sample.weights != 1) for sample in samples)
    note = note_where(weighted, "The sample sizes are the sums of the weights.")
    return _means(call, *(np.float64(sample.nobs) for sample in samples)).noted(*note)


def ztest(call: Call) -> Record:
    return _means(call, *(len(x) for x in (call["x1"], call["x2"]) if x is not None))


def ttest_ind(call: Call) -> Record:
    from statsmodels.stats.weightstats import DescrStatsW

    return _weighted(call, *map(DescrStatsW, (call["x1"], call["x2"]), call["weights"]))


def one_mean(call: Call) -> Record:
    return _weighted(call, call.owner)


def two_means(call: Call) -> Record:
    return _weighted(call, call.owner.d1, call.owner.d2)


def proportions_ztest(call: Call) -> Record:
    sizes = np.broadcast_arrays(floats(call["count"]), floats(call["nobs"]))[1].ravel()
    if np.ndim(call.result[0]):
        call.result = tuple(np.ravel(value)[0] for value in call.result)
    wald = note_where(
        sizes.size == 1 and not call["prop_var"],
        "statsmodels takes the variance from the sample proportion; prop_var=value "
        "gives the score test.",
    )
    return _means(call, *sizes, of=" of proportions").noted(PROPORTIONS, *wald)


def proportions_chisquare(call: Call) -> Record:
    statistic, pvalue, (observed, expected) = call.result
    result = SimpleNamespace(statistic=statistic, pvalue=pvalue)
    df = len(observed) - (call["value"] is None)
    record = counts.count_test("Test of proportions", result, df, np.sum(observed))
    return record.noted(*counts.small_counts(np.min(expected)))


def two_proportions(call: Call) -> Record:
    result = call.rerun(return_results=True) if type(call.result) is tuple else call.result
    given = Given(group_sizes=(floats(call["nobs1"]), floats(call["nobs2"])))
    return statsmodels_tests.two_proportions(result, given)


def anova_oneway(call: Call) -> Record:
    if call["groups"] is None:
        sizes = [len(sample) for sample in call["data"]]
    else:
        sizes = np.unique(call["groups"], return_counts=True)[1].tolist()
    return statsmodels_tests.oneway(call.result, Given(group_sizes=tuple(sizes)))


def mcnemar(call: Call) -> Record:
    if call["exact"]:
        raise no_statistic("exact mcnemar")
    cells = floats(call["table"])
    record = counts.count_test("McNemar's test", call.result, 1, cells.sum())
    return record.noted(
        _PAIRS,
        *_continuity(call),
        *counts.small_counts((cells.sum() - np.trace(cells)) / 2),
    )


def _continuity(call: Call) -> tuple[Note, ...]:
    return note_where(
        call["correction"],
        "The statistic has a continuity correction, which lowers it and the BFF. Pass "
        "correction=False for the plain chi2.",
    )


def cochrans_q(call: Call) -> Record:
    result = call.result
    if type(result) is tuple:
        result = call.rerun(return_object=True)
    return counts.cochran(result, Given(n=len(call["x"])))


def nominal(call: Call) -> Record:
    return counts.table(call.owner, Given())


def ordinal(call: Call) -> Record:
    n, notes = counts.table_counts(call.owner)
    return counts.ordinal(call.result, n).noted(*notes)


def square(call: Call) -> Record:
    n, notes = counts.table_counts(call.owner)
    cells, symmetry = call.owner.table, call.test.__name__ == "symmetry"
    swaps = (cells + cells.T) * (1 - np.eye(len(cells)))
    changes = swaps[np.triu_indices(len(cells), 1)] if symmetry else swaps.sum(axis=0)
    name = "Test of symmetry" if symmetry else "Test of marginal homogeneity"
    record = counts.count_test(name, call.result, call.result.df, n)
    return record.noted(_PAIRS, *notes, *counts.small_counts(changes.min() / 2))


def stratified(call: Call) -> Record:
    cells = call.owner.table
    # shift_zeros adds 0.5 to every cell of a stratum that has a zero.
    shifted = np.all(cells % 1 == 0.5, axis=(0, 1))
    name, df = "Mantel-Haenszel test", 1
    if call.test.__name__ == "test_equal_odds":
        name, df = "Breslow-Day test of equal odds ratios", cells.shape[2] - 1
    record = counts.count_test(name, call.result, df, cells.sum() - 2 * shifted.sum())
    return record.noted(*_continuity(call), *counts.shifted_zeros(shifted.any()))


FUNCTIONS: dict[str, Callable[[Call], Record]] = {
    "ztest": ztest,
    "ttest_ind": ttest_ind,
    "proportions_ztest": proportions_ztest,
    "proportions_chisquare": proportions_chisquare,
    "test_proportions_2indep": two_proportions,
    "score_test_proportions_2indep": two_proportions,
    "anova_oneway": anova_oneway,
    "mcnemar": mcnemar,
    "cochrans_q": cochrans_q,
}
METHODS: dict[str, Callable[[Call], Record]] = {
    "DescrStatsW.ttest_mean": one_mean,
    "DescrStatsW.ztest_mean": one_mean,
    "CompareMeans.ttest_ind": two_means,
    "CompareMeans.ztest_ind": two_means,
    "Table.test_nominal_association": nominal,
    "Table.test_ordinal_association": ordinal,
    "SquareTable.symmetry": square,
    "SquareTable.homogeneity": square,
    "StratifiedTable.test_null_odds": stratified,
    "StratifiedTable.test_equal_odds": stratified,
}
