"""Contingency tables: plain, square, stratified and paired."""

from types import SimpleNamespace
from typing import Any

import numpy as np
from scipy import special

from ..._columns import Array, Column
from ..._errors import BFFError, UnsupportedSourceError
from ..._record.meaning import Basis, EffectKind, Measure
from ..._record.pvalues import verified
from ..._record.record import Family, Note, Record, note_where
from ..._upstream import detached
from ..call import Call
from ..counts import are_whole, count_test, not_counts, small_counts
from ..extraction import Estimate, departure_test, extracted, floats
from ..given import Given
from ..notes import SUBJECTS
from ..refusals import no_statistic, refuse_output
from ..registry import Role, reads

_PAIRS = Note("n counts all pairs, concordant ones too.", basis=Basis.N)


def _shifted_zeros(shifted: Column) -> tuple[Note, ...]:
    return note_where(
        shifted,
        "statsmodels' shift_zeros added 0.5 to empty cells, which changed the "
        "statistic; n leaves the halves out. Build the table with shift_zeros=False "
        "for the usual test.",
        caution="0.5 was added to cells",
    )


def _continuity(call: Call) -> tuple[Note, ...]:
    return note_where(
        call["correction"],
        "The statistic has a continuity correction, which lowers it and the BFF. Pass "
        "correction=False for the plain chi2.",
    )


def _table_counts(source: Any) -> tuple[float, tuple[Note, ...]]:
    """A statsmodels Table's n before `shift_zeros`, and the notes on its counts."""
    counts = np.array(source.table, dtype=float)
    original = np.asarray(source.table_orig)
    # The shift can overwrite table_orig too, so halves among counts are its trace.
    shifted = counts == 0.5
    if original.shape == counts.shape and np.any(original == 0):
        shifted &= original == 0
    elif not are_whole(counts[~shifted]):
        shifted[:] = False
    counts[shifted] = 0
    return counts.sum(), _shifted_zeros(shifted.any()) + not_counts(not are_whole(counts))


@reads(
    Role.OUTPUT,
    "statsmodels.stats.Table",
    "statsmodels.stats.Table2x2",
    "statsmodels.stats.SquareTable",
)
def table(source: Any, given: Given) -> Record:
    """The test of nominal association."""
    source = detached(source)
    cells = np.asarray(source.table)
    n, notes = _table_counts(source)
    filled = cells > (0.5 if are_whole(cells[cells != 0.5]) else 0)
    if not (filled.any(axis=0).all() and filled.any(axis=1).all()):
        raise BFFError(
            "The table has an empty row or column, which statsmodels counts in the df "
            "(and shift_zeros fills with 0.5). Drop it and build the table again."
        )
    result = source.test_nominal_association()
    record = count_test("Test of independence", "independence", result, result.df, n)
    return record.noted(*notes, *small_counts(np.min(np.asarray(source.fittedvalues))))


@reads(Role.CALL, "statsmodels.stats.Table.test_nominal_association")
def nominal_call(call: Call) -> Record:
    return table(call.owner, Given())


def _ordinal(result: Any, n: Any) -> Record:
    """Its `statistic` is a sum of scores; the test is `zscore`."""
    name = "Test of linear-by-linear association"
    record = extracted(name, result.zscore, result.pvalue, family=Family.Z, n=n)
    return verified(record.about(EffectKind.PER_OBSERVATION).against("no linear trend"))


@reads(Role.CALL, "statsmodels.stats.Table.test_ordinal_association")
def ordinal_call(call: Call) -> Record:
    n, notes = _table_counts(call.owner)
    return _ordinal(call.result, n).noted(*notes)


@reads(
    Role.CALL,
    "statsmodels.stats.SquareTable.symmetry",
    "statsmodels.stats.SquareTable.homogeneity",
)
def square_call(call: Call) -> Record:
    n, notes = _table_counts(call.owner)
    cells, symmetry = call.owner.table, call.test.__name__ == "symmetry"
    swaps = (cells + cells.T) * (1 - np.eye(len(cells)))
    changes = swaps[np.triu_indices(len(cells), 1)] if symmetry else swaps.sum(axis=0)
    h0 = "symmetry" if symmetry else "marginal homogeneity"
    record = count_test(f"Test of {h0}", h0, call.result, call.result.df, n)
    return record.noted(_PAIRS, *notes, *small_counts(changes.min() / 2))


refuse_output(
    "statsmodels.stats.StratifiedTable",
    "It offers two tests. Call run_test(table.test_null_odds) or "
    "run_test(table.test_equal_odds).",
)


@np.errstate(all="ignore")
def _breslow_day_at_one(cells: Array) -> SimpleNamespace:
    """The strata's Pearson chi2. At a pooled odds ratio of 1, statsmodels gives NaN."""
    expected = cells.sum(axis=1)[:, None] * cells.sum(axis=0) / cells.sum(axis=(0, 1))
    statistic = np.sum((cells - expected) ** 2 / expected)
    pvalue = special.chdtrc(cells.shape[2] - 1, statistic)
    return SimpleNamespace(statistic=statistic, pvalue=pvalue)


@reads(
    Role.CALL,
    "statsmodels.stats.StratifiedTable.test_null_odds",
    "statsmodels.stats.StratifiedTable.test_equal_odds",
)
def stratified_call(call: Call) -> Record:
    cells = call.owner.table
    # shift_zeros adds 0.5 to every cell of a stratum that has a zero.
    shifted = np.all(cells % 1 == 0.5, axis=(0, 1))
    name, h0, df = "Mantel-Haenszel test", "a common odds ratio of 1", 1
    if call.test.__name__ == "test_equal_odds":
        name, df = "Breslow-Day test of equal odds ratios", cells.shape[2] - 1
        h0 = "equal odds ratios in all strata"
        if abs(call.owner.oddsratio_pooled - 1) < 1e-9:
            call.result = _breslow_day_at_one(cells)
    record = count_test(name, h0, call.result, df, cells.sum() - 2 * shifted.sum())
    return record.noted(*_continuity(call), *_shifted_zeros(shifted.any()))


@reads(Role.CALL, "statsmodels.stats.contingency_tables.mcnemar")
def mcnemar_call(call: Call) -> Record:
    if call["exact"]:
        nearest = "run_test(mcnemar, table, exact=False)"
        raise UnsupportedSourceError(no_statistic("exact mcnemar", nearest))
    cells = floats(call["table"])
    if len(cells) > 2:
        raise BFFError(
            f"The table has shape {cells.shape}, but mcnemar reads only a 2 x 2 one. Call "
            "run_test(SquareTable(table).symmetry)."
        )
    record = count_test("McNemar's test", "equal proportions", call.result, 1, cells.sum())
    return record.noted(
        _PAIRS, *_continuity(call), *small_counts((cells.sum() - np.trace(cells)) / 2)
    )


@reads(Role.OUTPUT, "statsmodels.stats.CochransQResult")
def cochran(result: Any, given: Given) -> Record:
    given.require("A cochrans_q result", "cochrans_q, x", "n")
    return (
        count_test("Cochran's Q test", "equal proportions", result, result.df, given.n)
        .about(EffectKind.PER_OBSERVATION)
        .noted(SUBJECTS)
    )


@reads(Role.CALL, "statsmodels.stats.contingency_tables.cochrans_q")
def cochran_call(call: Call) -> Record:
    result = call.result
    if type(result) is tuple:
        result = call.rerun(return_object=True)
    return cochran(result, Given(n=len(call["x"])))


@reads(Role.OUTPUT, "statsmodels.stats.contingency_tables._Bunch")
def bunch(result: Any, given: Given) -> Record:
    """The class that statsmodels' contingency tests share."""
    is_z = hasattr(result, "zscore")
    df = getattr(result, "df", given.df)
    if given.n is None or (df is None and not is_z):
        raise UnsupportedSourceError(
            "This statsmodels result does not say which test made it, and holds no n. "
            "Pass the test itself, as in run_test(table.test_nominal_association), "
            "run_test(table.symmetry) or run_test(mcnemar, table, exact=False)."
        )
    fix = "An exact McNemar test has no chi2: call run_test(mcnemar, table, exact=False)."
    if is_z:
        record = _ordinal(result, given.n)
    else:
        name = "Contingency table test"
        record = count_test(name, "the null model", result, df, given.n, fix)
    return record.noted(
        Note(
            "This result cannot show whether shift_zeros, an empty row or a continuity "
            "correction changed its statistic or df; run_test checks them."
        )
    )


@reads(
    Role.CALL,
    *(
        f"statsmodels.stats.Table2x2.{log}{ratio}_pvalue"
        for log in ("", "log_")
        for ratio in ("oddsratio", "riskratio")
    ),
)
@np.errstate(all="ignore")
def ratio_call(call: Call) -> Record:
    """These methods give only a p-value, and the table has the rest."""
    name, source = call.test.__name__, detached(call.owner)
    kind = "odds" if "odds" in name else "risk"
    estimate, se = (getattr(source, f"log_{kind}ratio{part}") for part in ("", "_se"))
    null = call["null"] if name.startswith("log") else np.log(call["null"])
    if not np.isfinite(estimate):
        raise BFFError(
            f"An empty cell makes the {kind} ratio 0 or infinite, so it has no z test. "
            "Call bff(table) for the chi2 test."
        )
    measure = Measure.LOG_ODDS_RATIO if kind == "odds" else Measure.LOG_RISK_RATIO
    n, notes = _table_counts(source)
    record = departure_test(
        f"Test of the {kind} ratio",
        (estimate - null) / se,
        call.result,
        family=Family.Z,
        n=n,
        effect=Estimate(measure, se, null=null),
    )
    return record.noted(*notes)
