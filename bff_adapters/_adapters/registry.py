"""From the dotted name of a class or function to the code that reads it.

A name is a module and a qualified name, so nothing is imported to be recognised. The
module may stop at any parent package: ``scipy.stats.ttest_ind`` finds that function
whichever private module holds it. Every file in this package registers itself.
"""

import importlib
import inspect
import pkgutil
import sys
from collections.abc import Callable, Iterator
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple, TypeAlias, TypeVar

from .._errors import UnsupportedSourceError

# Its arguments, which are upstream's objects, depend on its role.
Reader: TypeAlias = Callable[..., Any]
_R = TypeVar("_R", bound=Reader)


class Role(Enum):
    # (output, Given) -> Record
    OUTPUT = auto()
    # Call -> Record
    CALL = auto()
    # (fit, the argument's name) -> Model
    FIT = auto()
    # fit -> Model, for a library whose models share their result classes.
    MODEL = auto()


class _Registration(NamedTuple):
    # A reader, or the message with which the source is refused.
    reader: Reader | str
    when: Callable[[Any], bool] | None = None
    subclasses: bool = False
    built_in: bool = True


_ENTRIES: dict[tuple[Role, str], list[_Registration]] = {}


def _add(role: Role, names: tuple[str, ...], entry: _Registration) -> None:
    for name in names:
        entries = _ENTRIES.setdefault((role, name), [])
        entries.append(entry)
        # An entry with no condition is the last resort, whichever file loads first.
        entries.sort(key=lambda each: each.when is None)


def reads(
    role: Role,
    *names: str,
    when: Callable[[Any], bool] | None = None,
    subclasses: bool = False,
) -> Callable[[_R], _R]:
    """Register a reader. `when` tells apart the tests that share one class.

    A subclass may compute something else, so it is read only if `subclasses` says so.
    """

    def register(reader: _R) -> _R:
        _add(role, names, _Registration(reader, when, subclasses))
        return reader

    return register


def holding(*names: str) -> Callable[[Any], bool]:
    """A `when` that knows a test by its output's fields."""
    return lambda output: all(hasattr(output, name) for name in names)


def refuse(role: Role, *names: str, message: str) -> None:
    """Register the reason why these sources cannot be read."""
    _add(role, names, _Registration(message))


def add_own(name: str, reader: Reader) -> None:
    """Register a user's reader of outputs, ahead of ours and in place of their last."""
    _load_adapters()
    others = [entry for entry in _ENTRIES.get((Role.OUTPUT, name), []) if entry.built_in]
    _ENTRIES[Role.OUTPUT, name] = [_Registration(reader, built_in=False), *others]


@cache
def _load_adapters() -> None:
    package = sys.modules[__package__]
    for module in pkgutil.walk_packages(package.__path__, f"{__package__}."):
        importlib.import_module(module.name)


def _dotted_names(thing: object) -> Iterator[str]:
    """The names of a class or function, from its own module outwards."""
    module = getattr(thing, "__module__", None) or ""
    name = getattr(thing, "__qualname__", "")
    while module and name:
        # scipy.stats.mstats has other functions with the names of scipy.stats's.
        if getattr(sys.modules.get(module), name, thing) is thing:
            yield f"{module}.{name}"
        module = module.rpartition(".")[0]


def _lineage(role: Role, source: Any) -> tuple[object, ...]:
    """What `source` may be registered as: itself first, then what it inherits."""
    if role is not Role.CALL:
        return type(source).__mro__
    if not inspect.ismethod(source):
        # A test may be an object that can be called, as zivot_andrews is.
        return (source if hasattr(source, "__qualname__") else type(source),)
    # Another package's subclass may have changed what an inherited method works on.
    packages = {thing.__module__.split(".")[0] for thing in (source, type(source.__self__))}
    return (source,) if len(packages) == 1 else ()


def find(role: Role, source: object) -> Reader | None:
    """The reader of an object, or of a test function. A registered refusal is raised."""
    _load_adapters()
    for depth, thing in enumerate(_lineage(role, source)):
        for name in _dotted_names(thing):
            for reader, when, subclasses, _ in _ENTRIES.get((role, name), ()):
                if (depth and not subclasses) or (when and not when(source)):
                    continue
                if isinstance(reader, str):
                    raise UnsupportedSourceError(reader)
                return reader
    return None


def supported(role: Role) -> list[str]:
    """The dotted names that have a reader."""
    _load_adapters()
    return [
        name
        for (own, name), entries in _ENTRIES.items()
        if own is role
        and any(callable(entry.reader) and entry.built_in for entry in entries)
    ]
