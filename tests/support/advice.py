"""The calls that this package's messages show, and that other libraries' examples make."""

import ast
import contextlib
import doctest
import functools
import inspect
import re

import numpy as np

import bff_adapters as bfa
from support import ROOT, upstream

_START = re.compile(
    r"(?<![\w.])(?:run_test|bff|coefficients|terms|combine|collect|monitor|summary_col"
    r"|augment_summary|from_[a-z2]+)\("
)
# What a message completes as "run_test(...)".
_RERUN = re.compile(r"(?:stats\.\w+|anova_lm|fit\.\w+)(?:, [\w*=]+)+")


def _messages():
    """Every string but the docstrings, with "{}" for each field of an f-string."""
    for path in sorted((ROOT / "bff_adapters").rglob("*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        skipped = {id(node.value) for node in nodes if isinstance(node, ast.Expr)}
        skipped |= {id(v) for n in nodes if isinstance(n, ast.JoinedStr) for v in n.values}
        for node in nodes:
            if isinstance(node, ast.JoinedStr):
                parts = (
                    v.value if isinstance(v, ast.Constant) else "{}" for v in node.values
                )
                yield "".join(parts)
            elif isinstance(node, ast.Constant) and id(node) not in skipped:
                yield str(node.value)


def calls_in(message):
    for match in _START.finditer(message):
        depth = 0
        for end in range(match.end() - 1, len(message)):
            depth += {"(": 1, ")": -1}.get(message[end], 0)
            if not depth:
                yield message[match.start() : end + 1]
                break


def shown_calls():
    """Those that are written out in full, with no field."""
    calls = set()
    for message in _messages():
        calls |= set(
            calls_in(f"run_test({message})" if _RERUN.fullmatch(message) else message)
        )
    return sorted(call for call in calls if "{}" not in call and not call.endswith("()"))


def _example_calls(module, name):
    """Each call of `module.name` in its examples, as (function, args, kwargs, output)."""
    function, calls = getattr(module, name), []

    @functools.wraps(function)
    def spy(*args, **kwargs):
        # A resampling example would call it thousands of times.
        if len(calls) == 8:
            raise StopIteration
        calls.append((function, args, kwargs, output := function(*args, **kwargs)))
        return output

    names = {"np": np}
    setattr(module, name, spy)
    with upstream():
        for example in doctest.DocTestParser().get_examples(inspect.getdoc(function) or ""):
            # Some examples draw, or fail on purpose.
            if "plt" not in example.source and "for " not in example.source:
                with contextlib.suppress(Exception):
                    exec(example.source, names)
    setattr(module, name, function)
    return calls


def check_examples(module, names):
    """How many example calls work. The rest must get this package's own refusal."""
    worked = 0
    for name in names:
        for function, args, kwargs, output in _example_calls(module, name):
            with upstream():
                with contextlib.suppress(bfa.BFFError):
                    bfa.bff(output).summary()
                with contextlib.suppress(bfa.BFFError):
                    bfa.run_test(function, *args, **kwargs).summary()
                    worked += 1
    return worked
