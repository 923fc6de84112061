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


@pytest.mark.parametrize("df", [38, 31.7])
def test_a_likely_two_sample_t_warns_however_it_is_given(df):
    frame = pd.DataFrame({"family": ["t"], "statistic": 2.45, "df": df, "n": 40})
    for call in (
        lambda: bfa.from_t(2.45, df=df, n=40),
        lambda: bfa.from_frame(frame),
        lambda: bfa.from_report(f"t({df}) = 2.45", n=40),
    ):
        with pytest.warns(bfa.BFFWarning, match="two groups") as caught:
            call()
        assert len(caught) == 1
    assert bfa.from_t(2.45, df=df, group_sizes=(20, 20)).notes == ()


def test_a_list_of_two_pairs_may_be_groups_or_tests():
    pairs = [(20, 22), (60, 64)]
    for call, values in ((bfa.from_z, [2, 1]), (bfa.from_report, ["z = 2", "z = 1"])):
        with pytest.warns(bfa.BFFWarning, match="20 with 60 and 22 with 64"):
            assert call(values, group_sizes=pairs).n.tolist() == [80, 86]
        assert call(values, group_sizes=tuple(pairs)).notes == ()
