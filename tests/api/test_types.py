"""What a type checker and ``help`` show to users."""

import inspect
import runpy
import subprocess
import sys
import typing
from pathlib import Path

import numpy as np
import pytest

import bff_adapters as bfa

SCRIPT = Path(__file__).with_name("user_script.py")
FUNCTIONS = [f for _, f in inspect.getmembers(bfa, inspect.isfunction)]
METHODS = [
    method
    for kind in (bfa.BFFResult, bfa.BFFTable, bfa.CombinedBFF)
    for name, method in inspect.getmembers(kind, inspect.isfunction)
    if not name.startswith("_")
]


@pytest.mark.slow
def test_mypy_accepts_the_script_and_finds_its_mistakes():
    """Under --strict, an ignore comment that hides no error is itself an error."""
    options = ["--config-file=", "--strict", "--follow-imports=silent"]
    options += ["--ignore-missing-imports", str(SCRIPT)]
    run = subprocess.run(
        [sys.executable, "-m", "mypy", *options],
        cwd=Path(bfa.__file__).parents[1],
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_declared_types_are_the_real_ones():
    names = runpy.run_path(str(SCRIPT))
    assert {type(each) for each in names["results"]} == {bfa.BFFResult}
    assert {type(each) for each in names["tables"]} == {bfa.BFFTable}
    assert {type(each) for each in names["floats"]} == {float}
    assert {(type(each), each.dtype) for each in names["arrays"]} == {
        (np.ndarray, np.dtype(np.float64))
    }


@pytest.mark.parametrize("function", FUNCTIONS + METHODS, ids=lambda f: f.__qualname__)
def test_signatures_are_short(function):
    signature = str(inspect.signature(function))
    assert len(signature) < 400
    assert "numpy" not in signature and "bff_adapters" not in signature


@pytest.mark.parametrize(
    "function", [f for f in FUNCTIONS if typing.get_overloads(f)], ids=lambda f: f.__name__
)
def test_overloads_offer_every_argument(function):
    offered = set()
    for overload in typing.get_overloads(function):
        hints = typing.get_type_hints(overload)
        (options,) = typing.get_args(hints.pop("options"))
        offered |= {*hints, *(typing.get_origin(options) or options).__annotations__}
    assert offered - {"return"} == set(inspect.signature(function).parameters)
