"""A table of estimates that another program wrote, put into our columns."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...._columns import Column, anywhere, choose
from ...._errors import BFFError, show
from ...._record.meaning import INTERCEPT_NAMES, EffectKind, Measure
from ...._record.record import Family, Note, Record, note_where
from ..faults import Faults
from ..rounding import rounding
from .frame import (
    column_numbers,
    is_dask_probe,
    numbers_or_nan,
    optional_column,
    read_frame,
)
from .headers import (
    CHECKS,
    ESTIMATES,
    LABELS,
    LAST_SPELLINGS,
    PREFERRED,
    SPELLINGS,
    T_NAMES,
    Z_NAMES,
    is_header,
    spelling,
    splitting_advice,
)

if TYPE_CHECKING:
    from pandas import DataFrame, Series


def foreign_table(frame: "DataFrame") -> "Foreign | None":
    """None if the frame has the columns that it needs under our names, or no estimates."""
    names = set(map(spelling, frame.columns))
    ours = ({"family", "statistic"}, {"estimate", "se"}, {"estimate", "ci_low", "ci_high"})
    if any(needed <= names for needed in ours):
        return None
    spreads = {*SPELLINGS["se"], *LAST_SPELLINGS["se"], *SPELLINGS["ci_low"]}
    # Too many things are called "b" for that alone to make a table one of estimates.
    if names & ESTIMATES.keys() - {"b"} or ("b" in names and names & spreads):
        return Foreign(frame)
    if frame.columns.dtype.kind == "i" and len(frame) and is_header(frame.iloc[0]):
        # statsmodels' summary tables hold their header as the first row.
        top = list(frame.iloc[0])
        if set(map(spelling, top)) & ESTIMATES.keys():
            return Foreign(frame.iloc[1:].set_axis(top, axis=1))
    if options := splitting_advice(frame):
        raise BFFError(
            f"frame's columns are {show(list(frame.columns))}, so its file was split "
            f"wrongly. Read it again with pd.read_csv(..., {options})."
        )
    return None


class Foreign:
    """Which column plays each role, and what its estimates mean."""

    def __init__(self, frame: "DataFrame") -> None:
        self._frame = frame
        self._names = list(map(spelling, frame.columns))
        self._columns = self._find_columns()
        roles = self._columns.keys()
        self.convention = ESTIMATES[self._spelled("estimate")]
        if "variance" in roles and "se" not in roles:
            self.convention = self.convention._replace(by_variance=True)
        if not roles & {"se", "variance"}:
            if not roles >= {"ci_low", "ci_high"}:
                raise BFFError(
                    f"frame has a column {self._columns['estimate'].name!r}, but neither "
                    f"'se' nor 'ci_low' and 'ci_high'; it has {show(list(frame.columns))}. "
                    f"{self._se_advice()}"
                )
            if self._spelled("estimate") == "yi":
                # metafor drops the variance when it exponentiates.
                self.convention = self.convention._replace(log_base=None)
        elif "pvalue" in roles:
            # Check the p-value instead: the interval may be a profile one, or not 95%.
            self._columns.pop("ci_low", None)
            self._columns.pop("ci_high", None)

    def _find_columns(self) -> dict[str, "Series"]:
        frame, names, columns = self._frame, self._names, {}
        # In a GWAS, a B of text is an allele.
        has_b = "b" in names and not np.isnan(numbers_or_nan(frame, "b")).all()
        for role, spellings in SPELLINGS.items():
            if role == "df" and "method" not in names:
                # "parameter" holds df only in broom's tests. Elsewhere it names the row.
                spellings = ("df",)
            found = [name for name in names if name in spellings]
            if role == "estimate" and (
                one := PREFERRED.get(frozenset(found + ["b"] * has_b))
            ):
                found = [one]
            if len(found) > 1:
                both = [c for c, name in zip(frame, names, strict=True) if name in found]
                raise BFFError(
                    f"Several columns could be {role!r}: {both}. Drop all but one."
                )
            if found:
                columns[role] = frame.iloc[:, names.index(found[0])]
        if "estimate" not in columns or not columns.keys() & {"se", "variance", "ci_low"}:
            for role, spellings in LAST_SPELLINGS.items():
                if role not in columns and (found := [s for s in spellings if s in names]):
                    columns[role] = frame.iloc[:, names.index(found[0])]
        of_chi2 = set(names) & {*CHECKS["chi2"], "exp(b)"}
        if of_chi2 and (numbers_or_nan(frame, "df") == 1).any():
            # These are the df of the chi2, and not of a t.
            del columns["df"]
        return columns

    def _se_advice(self) -> str:
        if "statistic" not in self._columns:
            return "Rename or add them."
        estimate, statistic = (
            f"frame[{self._columns[role].name!r}]" for role in ("estimate", "statistic")
        )
        if self.convention.log_base is None and self.convention.of_ratios:
            call = f"log_se=np.log({estimate}) / {statistic}"
        else:
            call = f"se={estimate} / {statistic}"
        call += ", df=..." * (self._spelled("statistic") in T_NAMES)
        limma = " For limma, df is its fit's df.total." * (
            self._spelled("estimate") == "logfc"
        )
        return f"If the statistic tests for no effect, pass frame.assign({call}).{limma}"

    def _spelled(self, role: str) -> str:
        return spelling(self._columns[role].name) if role in self._columns else ""

    def read(self, asked: Measure) -> tuple[Record, Faults]:
        """The tests and their faults. `asked` is the measure that the scale implies."""
        convention = self.convention
        frame, label = self._labelled(self._others())
        faults = Faults(len(frame), frame.index)
        columns = {role: column.array for role, column in self._columns.items()}
        for role in ("estimate", "se", "statistic"):
            if (column := self._columns.get(role)) is not None:
                # Read here, so that an error names the user's own column.
                columns[role] = column_numbers(column, str(column.name), faults)
        if "variance" in columns:
            del columns["variance"]
            columns["se"] = self._se(faults)
        if "pvalue" in columns:
            # Under its own name, for the warnings.
            columns[str(self._columns["pvalue"].name)] = columns.pop("pvalue")
        untested = self._untested()
        if anywhere(untested):
            for role in columns.keys() & {"estimate", "statistic"}:
                columns[role] = np.where(untested, np.nan, columns[role])
        called_z = self._spelled("statistic") in Z_NAMES
        if "family" not in self._names and (
            called_z or (convention.normal and "df" not in columns)
        ):
            columns["family"] = "z"
        logs = convention.log_base is not None
        measure = Measure.EFFECT if logs else max(asked, convention.measure)
        frame = frame.assign(**columns)
        record, faults = read_frame(
            frame, measure, typed=np.True_, faults=faults, convention=convention
        )
        if is_dask_probe(self._frame):
            # Dask's made-up numbers need not agree with each other.
            if faults:
                return Foreign(self._frame.iloc[:0]).read(asked)
            record = replace(record, notes=())
        if logs:
            record = self._as_logs(record, asked)
        intercepts = (
            frame.index.isin(INTERCEPT_NAMES) if frame.index.nlevels == 1 else False
        )
        if anywhere(intercepts):
            logged = record.meaning.is_log_ratio
            kind = choose(logged, Measure.LOG_INTERCEPT, Measure.INTERCEPT)
            record = record.with_fields(
                measure=np.where(intercepts, kind, record.meaning.measure)
            )
        return record.noted(*self._notes(record, label, untested)), faults

    def _others(self) -> "DataFrame":
        """The remaining columns, such as 'alternative', for `read_frame` to read."""
        taken = {*SPELLINGS, *(name for names in SPELLINGS.values() for name in names)}
        if self._spelled("estimate") != "estimate":
            # An "alt" is an allele, and the estimate's own name says what it measures.
            taken |= {"alt", "measure"}
        return self._frame.iloc[:, [name not in taken for name in self._names]]

    def _labelled(self, frame: "DataFrame") -> tuple["DataFrame", "Series | None"]:
        """If the index only counts the rows, replace it with a column that names them."""
        if frame.index.dtype.kind == "i" and frame.index.name is None:
            for name in (*LABELS, *self.convention.labels):
                column = optional_column(self._frame, name)
                if column is not None and column.dtype.kind == "O" and column.notna().any():
                    named = column.astype(object).where(column.notna(), "")
                    labels = [str(label).strip() for label in named.tolist()]
                    return frame.set_axis(labels, axis=0), column
        return frame, None

    @np.errstate(all="ignore")
    def _se(self, faults: Faults) -> Column:
        column = self._columns["variance"]
        variance = column_numbers(column, str(column.name), faults)
        faults.add_where(variance <= 0, "a variance must be above 0.", str(column.name))
        if (other := self._columns.get("se")) is None:
            return np.sqrt(variance)
        se = column_numbers(other, str(other.name), faults)
        allowed = rounding(variance) + 3 * se * rounding(se) + 1e-6 * variance
        if anywhere(np.abs(se * se - variance) > allowed):
            raise BFFError(
                f"Several columns could give 'se': {[other.name, column.name]}, and the "
                "second is not the square of the first. Drop one."
            )
        return np.where(np.isnan(se), np.sqrt(variance), se)

    def _untested(self) -> Column:
        """Rows with an estimate that their program did not test, such as outliers."""
        if not (self.convention.needs_pvalue and "pvalue" in self._columns):
            return np.False_
        no_pvalue, no_estimate = (
            (column.isna() | column.isin(["", "NA", "nan"])).to_numpy(bool)
            for column in (self._columns["pvalue"], self._columns["estimate"])
        )
        return no_pvalue & ~no_estimate

    def _as_logs(self, record: Record, asked: Measure) -> Record:
        """Convert to natural logs. This comes after the checks, as it hides rounding."""
        convention = self.convention
        measure = max(asked, convention.measure)
        if measure < Measure.LOG_RATIO:
            return record.with_fields(measure=measure)
        base = convention.log_base
        return replace(
            record.with_fields(effect_kind=EffectKind.PER_OBSERVATION, measure=measure),
            estimate=record.estimate * base,
            se=record.se * base,
            null=record.null * base,
        )

    def _may_be_exponentiated(self, record: Record) -> bool:
        """Whether a `yi` that no other column checks looks like ratios, not their logs."""
        checks = self._columns.keys() & {"statistic", "pvalue", "ci_low"}
        if self._spelled("estimate") != "yi" or checks:
            return False
        y = record.estimate[~np.isnan(record.statistic)]
        logs = anywhere(record.meaning.is_log_ratio)
        # The logs of large ratios, such as diagnostic odds ratios, are all positive too.
        return bool(logs and y.size and 0 < y.min() < 1 < y.max() and np.median(y) < 2)

    def _notes(
        self, record: Record, label: "Series | None", untested: Column
    ) -> tuple[Note, ...]:
        read = self._columns | ({} if label is None else {"labels": label})
        text = ", ".join(f"{column.name!r} as {role}" for role, column in read.items())
        text = f"Columns read: {text}."
        if anywhere(record.meaning.is_log_ratio):
            if (base := self.convention.log_base) is not None:
                text += f" The estimates are {'natural' if base == 1 else 'base-2'} logs."
            elif "se" in read:
                text += " The estimates are ratios, and each standard error is its log's."
        as_z = (record.family == int(Family.Z)) & (self._spelled("statistic") in T_NAMES)
        checks = {name for name in self._names if any(name in s for s in CHECKS.values())}
        unchecked = checks <= set(T_NAMES) and "family" not in self._names
        either_se = (
            self.convention.log_base is None
            and "log" not in self._spelled("se")
            and not (checks or read.keys() & {"statistic", "ci_low", "variance"})
        )
        return (
            Note(text),
            *note_where(
                as_z,
                "The table has no df, so its t is read as a z. For a t, add the column "
                "'df', as in frame.assign(df=fit.df_resid).",
                caution="a t has no df" if unchecked else "",
            ),
            *note_where(
                self._may_be_exponentiated(record),
                "'yi' is read as the log of a ratio, but its values look like ratios: all "
                "are above 0, on both sides of 1. If they are, pass "
                "frame.assign(yi=np.log(frame.yi)). If they are logs, add the column 'zi' "
                "of their z statistics.",
                caution="the logs may be ratios",
            ),
            *note_where(
                record.meaning.is_log_ratio & either_se,
                "Each standard error is taken as that of the ratio's log, but some "
                "programs give the ratio's own, and no p-value or interval tells which. "
                "If it is the log's, rename its column 'log_se'. If not, first divide it "
                "by the ratio.",
                caution="the SE's scale is unknown",
            ),
            *note_where(untested, "The table gives no p-value here, so the row is NaN."),
        )
