"""Teaching bff a class."""

from types import SimpleNamespace

import pandas as pd
import pytest
from scipy import stats
from support import refused, same_curve

import bff_adapters as bfa

T = {"family": "t", "statistic": 2.5, "n": 40}


def taught(returned):
    """An object of a new class, whose reader gives `returned`."""
    kind = type(f"Result{id(returned)}", (SimpleNamespace,), {})
    bfa.register_adapter(kind, lambda source: returned)
    return kind()


def test_a_dict_is_one_test():
    result = bfa.bff(taught(T), effect_size="cohen", alternative="greater")
    assert isinstance(result, bfa.BFFResult)
    same_curve(result, bfa.from_t(2.5, n=40, effect_size="cohen", alternative="greater"))


def test_a_frame_is_a_table():
    table = bfa.bff(taught(pd.DataFrame([T, T | {"statistic": 1.0}], index=["a", "b"])))
    assert table.labels == ("a", "b")
    same_curve(table["b"], bfa.from_t(1.0, n=40))


def test_the_caller_may_give_what_the_object_lacks():
    result = bfa.bff(taught({"family": "t", "statistic": 2.5}), group_sizes=(15, 25))
    same_curve(result, bfa.from_t(2.5, group_sizes=(15, 25)))


def test_an_estimate_serves_the_raw_scale():
    result = bfa.bff(taught({"estimate": 0.3, "se": 0.1}), effect_size="raw")
    same_curve(result, bfa.from_estimate(0.3, 0.1))


def test_the_p_value_is_checked():
    pvalue = 2 * stats.t.sf(2.5, 39)
    assert bfa.bff(taught(T | {"pvalue": pvalue})).pvalue == pytest.approx(pvalue)
    with refused("not the same test"):
        bfa.bff(taught(T | {"pvalue": pvalue / 2}))


def test_a_dotted_name_and_a_second_registration():
    kind = type("Named", (), {"__module__": "laboratory.results"})
    bfa.register_adapter("laboratory.Named", lambda source: T)
    bfa.register_adapter("laboratory.Named", lambda source: T | {"n": 50})
    assert bfa.bff(kind()).n == 50
    with pytest.raises(bfa.UnsupportedSourceError, match="register_adapter"):
        bfa.bff(type("Child", (kind,), {})())


@pytest.mark.parametrize(
    ("returned", "message"),
    [(2.5, "must return a dict"), (T | {"family": "w"}, "family"), ({"n": 4}, "statistic")],
)
def test_a_faulty_reader(returned, message):
    with refused(message):
        bfa.bff(taught(returned))


def test_bad_arguments():
    with refused("kind='Result'"):
        bfa.register_adapter("Result", dict)
    with refused("reader=3"):
        bfa.register_adapter("laboratory.Result", 3)
