"""The Parquet recipe in the manual, run on a local cluster."""

import re

import numpy as np
import pandas as pd
import pytest
from support import ROOT

import bff_adapters as bfa

# Dask's own warnings, on old stacks or at shutdown, are not ours to fix.
pytestmark = [
    pytest.mark.filterwarnings("ignore::ResourceWarning"),
    pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning"),
]


@pytest.mark.slow
def test_parquet_to_parquet(tmp_path, monkeypatch):
    from dask.distributed import Client, LocalCluster

    rng, size = np.random.default_rng(0), 900
    family = rng.choice(["z", "t", "chi2"], size)
    tests = pd.DataFrame(
        {
            "family": family,
            "statistic": rng.exponential(2, size),
            "df": np.where(family == "chi2", 3, np.nan),
            "n": rng.integers(10, 500, size),
        },
        index=pd.Index(np.arange(size) * 2, name="id"),
    )
    monkeypatch.chdir(tmp_path)
    (tmp_path / "tests").mkdir()
    for i, part in enumerate((tests[:400], tests[:0], tests[400:])):
        part.to_parquet(f"tests/part{i}.parquet")

    page = (ROOT / "docs/many-tests.md").read_text(encoding="utf-8")
    (recipe,) = (b for b in re.findall(r"```python\n(.*?)```", page, re.S) if "dask" in b)
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster),
    ):
        names = {}
        exec(recipe, names)
        lazy = names["add_bffs"]("tests", "bffs")
        assert lazy.map_partitions(len).compute().tolist() == [400, 0, 500]
        computed = lazy.compute()

    expected = bfa.from_frame(tests).to_frame()
    for found in (computed, pd.read_parquet("bffs")):
        pd.testing.assert_frame_equal(
            found.select_dtypes("number"), expected.select_dtypes("number")
        )
        assert found.family.tolist() == expected.family.tolist()


@pytest.mark.slow
@pytest.mark.parametrize("dtype", [object, "string", "category"])
@pytest.mark.parametrize("numbers", [float, "Int64", str])
def test_dask_infers_the_output(dtype, numbers):
    import dask.dataframe as dd

    tests = pd.DataFrame({"family": ["t", "z"] * 2, "statistic": [2, 1, 3, -1], "n": 30})
    tests = tests.astype({"family": dtype, "statistic": numbers, "n": numbers})
    lazy = dd.from_pandas(tests, npartitions=2)
    found = lazy.map_partitions(lambda part: bfa.from_frame(part).to_frame())
    assert found.compute(scheduler="sync").equals(bfa.from_frame(tests).to_frame())
    with pytest.raises(bfa.BFFError, match="family"):
        bfa.from_frame(tests[:2].assign(family="foo"))


def test_valid_rows_that_look_like_dasks_probe_are_kept():
    from dask.dataframe.utils import meta_nonempty

    tests = pd.DataFrame({"family": pd.Categorical(["z", "z"]), "statistic": 1.0, "n": 1})
    assert tests.equals(meta_nonempty(tests[:0]))
    assert bfa.from_frame(tests).statistic.tolist() == [1, 1]
