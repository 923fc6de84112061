"""Rule 10: a stored result reopens with the same meaning."""

import io
import warnings
from typing import get_args

import numpy as np
import pandas as pd

import bff_adapters as bfa
from bff_adapters._types import EffectSize


def through_csv(frame):
    return pd.read_csv(io.StringIO(frame.to_csv()), index_col=0)


def through_parquet(frame):
    return pd.read_parquet(io.BytesIO(frame.to_parquet()))


def on_each_scale(result):
    for scale in get_args(EffectSize):
        try:
            yield result.with_options(effect_size=scale)
        except bfa.BFFError:
            continue


def meaning(result):
    """Its sentences, then its effects and their intervals."""
    rows = list(result) if isinstance(result, bfa.BFFTable) else [result]
    pooled = [row for row in rows if row.observed_effect is not None]
    numbers = [[row.observed_effect, *row.confidence_interval()] for row in pooled]
    return [row.sentence(0.3) for row in rows], numbers


def check_stored(result):
    if isinstance(result, bfa.BFFTable):
        result = result[-3:]
    with warnings.catch_warnings():
        # Another scale may have a caveat of its own, which the sentences must keep.
        warnings.simplefilter("ignore", bfa.BFFWarning)
        for each in on_each_scale(result):
            sentences, numbers = meaning(each)
            frame = each.to_frame(0.3).rename(index=str)
            for store in (through_csv, through_parquet):
                again = bfa.from_frame(store(frame))
                if isinstance(each, bfa.CombinedBFF):
                    again = bfa.combine(again)
                found = meaning(again)
                assert found[0] == sentences
                np.testing.assert_allclose(found[1], numbers, rtol=1e-9, atol=1e-12)
