"""Arguments that come with bare statistics."""

import pandas as pd
import pytest

import bff_adapters as bfa


@pytest.mark.parametrize("container", [lambda sizes: tuple(sizes.values()), dict])
def test_group_sizes_must_line_up_in_any_container(container):
    t = pd.Series([1.0, 2.0], ["a", "b"])
    sizes = {"treated": pd.Series([10, 90], ["b", "a"]), "control": 20}
    with pytest.raises(bfa.BFFError, match="Align"):
        bfa.from_t(t, group_sizes=container(sizes))
    with pytest.raises(bfa.BFFError, match="Align"):
        bfa.from_report("z = " + t.astype(str), group_sizes=container(sizes))
