"""Sources that users have taught the library to read."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..._errors import BFFError, show
from ..._record.inputs import from_polars, is_pandas, numbers
from ..._record.meaning import Measure
from ..._record.pvalues import verified
from ..._record.record import Record
from ..extraction import same_data
from ..given import Given
from .frames.frame import optional_column, read_frame


def _as_frame(returned: object, kind: str, given: Given) -> Any:
    """With any sizes that the user gave and the reader did not."""
    import pandas as pd

    frame = pd.DataFrame([dict(returned)]) if isinstance(returned, Mapping) else returned
    if not (is_pandas(frame) and hasattr(frame, "columns")):
        raise BFFError(
            f"The reader of {kind} returned {show(returned)}. It must return a dict for "
            "one test or a DataFrame for several, with from_frame's columns."
        )
    sizes = {"n": given.n, "df": given.df, "df_denom": given.df_denom}
    sizes |= dict(zip(("n1", "n2"), given.group_sizes or (), strict=False))
    absent = {
        k: v
        for k, v in sizes.items()
        if v is not None and optional_column(frame, k) is None
    }
    return pd.DataFrame(frame).assign(**absent)


def read_custom(reader: Callable[[Any], object], source: object, given: Given) -> Record:
    kind, returned = type(source).__name__, from_polars(reader(source))
    frame = _as_frame(returned, kind, given)
    scale = optional_column(frame, "effect_size")
    ratios = scale is not None and bool(scale.eq("ratio").all())
    try:
        measure = Measure.LOG_RATIO if ratios else Measure.EFFECT
        record, faults = read_frame(frame, measure)
        if faults:
            raise BFFError("\n".join(faults.causes()))
        if (column := optional_column(frame, "pvalue")) is not None:
            pvalue = numbers("pvalue", column)
            checked = np.where(np.isnan(pvalue), np.nan, record.statistic)
            fix = "Check the reader's family, df and alternative."
            verified(replace(record, statistic=checked, pvalue=pvalue), 1e-7, fix)
            record = replace(
                record, pvalue=np.where(np.isnan(record.statistic), np.nan, pvalue)
            )
    except BFFError as error:
        raise BFFError(f"The reader of {kind} gave what cannot be used. {error}") from error
    record = replace(record, name=kind, **same_data(record.statistic))
    if not isinstance(returned, Mapping):
        return record
    return replace(record.at(0), labels=None)
