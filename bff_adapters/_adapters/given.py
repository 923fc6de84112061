"""What the user says about a test output, beyond what the output holds."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._columns import Column, anywhere
from .._errors import BFFError, show
from .._record.inputs import common_length, group_columns, numbers, side_of
from .._record.pvalues import one_sided
from .._record.record import NAN, Design, Record, is_signed
from .._record.validate import refuse_where, require_whole, validated


@dataclass(frozen=True)
class Given:
    n: Column = None
    group_sizes: tuple[Column, ...] | None = None
    df: Column = None
    df_denom: Column = None
    side: int | None = None
    # False on the scales that rest on a standard error.
    needs_n: bool = True

    @classmethod
    def parse(
        cls, n: Any, group_sizes: Any, df: Any, df_denom: Any, alternative: Any
    ) -> "Given":
        return cls(
            None if n is None else numbers("n", n),
            None if group_sizes is None else group_columns(group_sizes),
            None if df is None else numbers("df", df),
            None if df_denom is None else numbers("df_denom", df_denom),
            None if alternative is None else side_of(alternative),
        )

    def columns(self) -> dict[str, Column]:
        """The numbers given, by the name that a message should use."""
        named = {"n": self.n, "df": self.df, "df_denom": self.df_denom}
        for i, size in enumerate(self.group_sizes or ()):
            named[f"group_sizes[{i}]"] = size
        return {name: value for name, value in named.items() if value is not None}

    def require(self, source: str, rerun: str, *names: str) -> None:
        """Ask for what `source` lacks; `rerun` is the arguments for run_test."""
        missing = [name for name in names if getattr(self, name) is None]
        if missing:
            arguments = ", ".join(f"{name}={_EXAMPLES[name]}" for name in names)
            raise BFFError(
                f"{source} does not hold {' or '.join(missing)}. Call "
                f"bff(result, {arguments}), or let run_test({rerun}) read the call."
            )

    def optional_n(self, source: str, rerun: str) -> Column:
        """For an output that holds an estimate, which may be all that the scale needs."""
        if self.needs_n:
            self.require(source, rerun, "n")
        return NAN if self.n is None else self.n

    def two_groups(self, source: str, rerun: str) -> dict[str, Any]:
        """The record's fields for a two-sample design."""
        self.require(source, rerun, "group_sizes")
        assert self.group_sizes is not None
        return two_sample(self.group_sizes)

    def several_groups(self, source: str, rerun: str) -> dict[str, Any]:
        """The record's fields for comparing k groups, on k - 1 df."""
        if self.group_sizes is not None:
            common_length(self.columns())
            df = len(self.group_sizes) - 1
            return {"n": sum(self.group_sizes), "df": df, "group_sizes": self.group_sizes}
        if self.n is None or self.df is None:
            raise BFFError(
                f"{source} does not hold its df or n. Call bff(result, "
                f"group_sizes=(n1, n2, ...)) or bff(result, n=..., df=...), or let "
                f"run_test({rerun}) read the call."
            )
        return {"n": self.n, "df": self.df}

    def applied_to(self, record: Record) -> Record:
        """Check that all that was given agrees with the record, then apply the side."""
        if named := self.columns():
            common_length({"the source": record.statistic, **named})
            record = self._with_groups(record)
            held = Given(record.n, record.group_sizes, record.df, record.df_denom)
            for name, value in named.items():
                _agree(record, name, value, held.columns().get(name, np.nan))
                if not name.startswith("df"):
                    require_whole(record, name, value)
        return validated(one_sided(record, self.side))

    def _with_groups(self, record: Record) -> Record:
        sizes = self.group_sizes
        if sizes is None or record.group_sizes is not None:
            return record
        if not anywhere(np.isfinite(record.statistic)):
            # The design may not show without a statistic, whose lack is the real fault.
            return replace(record, group_sizes=sizes)
        if is_signed(record.family) and record.design != Design.TWO_SAMPLE:
            raise BFFError(
                f"group_sizes does not apply: the source ({record.name}) has no "
                "independent groups. Leave it out."
            )
        _agree(record, "the sum of group_sizes", sum(sizes), record.n)
        return replace(record, group_sizes=sizes)


_EXAMPLES = {"n": "...", "df": "...", "group_sizes": "(n1, n2)"}


def one_sample(n: Column) -> dict[str, Any]:
    return {"design": Design.ONE_SAMPLE, "n": n}


def two_sample(sizes: tuple[Column, ...]) -> dict[str, Any]:
    if len(sizes) != 2:
        raise BFFError(
            f"group_sizes has {len(sizes)} entries, but a z or t test compares two "
            "groups. Pass group_sizes=(n1, n2); for many tests, n1 and n2 are arrays."
        )
    common_length({"group_sizes[0]": sizes[0], "group_sizes[1]": sizes[1]})
    return {"design": Design.TWO_SAMPLE, "n": sizes[0] + sizes[1], "group_sizes": sizes}


def _agree(record: Record, name: str, value: Column, held: Column) -> None:
    differs = ~(np.abs(value - held) <= 1e-6 * np.minimum(held, 1e5))
    differs = differs & ~np.isnan(record.statistic)
    if not anywhere(differs):
        return
    own = np.ravel(held)[np.argmax(differs) * bool(np.ndim(held))]
    reason = f"has {show(own)}" if own == own else "has none"
    refuse_where(
        record, differs, name, value, f"the source ({record.name}) {reason}. Leave it out."
    )
