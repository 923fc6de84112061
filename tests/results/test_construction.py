"""Results come from the entry points, or from a pickle of one."""

import copy
import pickle

import pytest

import bff_adapters as bfa

RESULT, TABLE = bfa.from_t(2.5, n=40), bfa.from_t([2.5, 0.4], n=40)
MADE = {
    r"from_t\(2.5, n=40\) or bff\(fit\)": RESULT,
    r"from_t\(\[2.5, 0.4\], n=40\)": TABLE,
    r"combine\(\[first, second\]\)": bfa.combine(TABLE),
    r"\.posterior\(0.5\)": RESULT.posterior(0.5),
    r"\.summary\(\)": RESULT.summary(),
}
NAMES = [type(made).__name__ for made in MADE.values()]


@pytest.mark.parametrize(("call", "made"), MADE.items(), ids=NAMES)
@pytest.mark.parametrize(
    ("args", "kwargs"), [((), {}), ((2.5,), {}), (([RESULT],), {}), ((), {"n": 40})]
)
def test_making_one_by_hand_shows_the_right_call(call, made, args, kwargs):
    kind = type(made)
    with pytest.raises(bfa.BFFError, match=f"{kind.__name__} cannot .*{call}") as caught:
        kind(*args, **kwargs)
    assert isinstance(caught.value, TypeError)


@pytest.mark.parametrize("made", MADE.values(), ids=NAMES)
def test_pickles_and_copies(made):
    for twin in (pickle.loads(pickle.dumps(made)), copy.copy(made), copy.deepcopy(made)):
        assert type(twin) is type(made)
        assert repr(twin) == repr(made)
