"""Terms inside an interaction, which are tested where its other variables are 0."""

import re
from collections.abc import Sequence

import numpy as np

from ..._columns import Array
from ..._record.record import Note, note_where
from .model import Model

# One variable of an interaction. Colons in brackets, and pyfixest's "::", divide nothing.
_VARIABLE = re.compile(r"(?:\((?:[^()]|\([^()]*\))*\)|\[[^]]*\]|::|[^:])+")
# How patsy, formulaic and pyfixest mark a column's contrast.
_SUMS_TO_ZERO = re.compile(r"\[[SHD]\.|\)\[?\.(L|Q|C)|\)\[?\^\d")
_HAS_REFERENCE = re.compile(r"\[T\.|::")
# A mean within this many SDs of 0 is centred, as after dropping a few rows.
_CENTRED = 0.1


def _is_central(values: Array) -> bool:
    """Whether 0 is the column's mean, or the mean of its levels."""
    if values.min() >= 0:
        return False
    levels = np.unique(values)
    balanced = abs(levels.mean()) <= 1e-8 * levels.std()
    return bool(balanced or abs(values.mean()) <= _CENTRED * values.std())


def _recoding(
    fit: Model, variable: str, parts: list[str], own: list[str], joint: list[str]
) -> str:
    """How to write a variable so that its 0 is central; "" if it is, or is not known.

    `joint` names an interaction's columns, `parts` the variable's share of each name,
    and `own` the columns of its main effect.
    """
    name = re.sub(r"^C\(\s*([\w.]+).*|\[.*", r"\1", variable)
    if any(map(_SUMS_TO_ZERO.search, parts)):
        return ""
    if any(map(_HAS_REFERENCE.search, parts)):
        return f"C({name}, Sum)"
    columns = [v for v in map(fit.column_values, own or [variable]) if v is not None]
    if not columns:
        # With no main effect, a covariate is split among the other variable's levels.
        split = [v for v in map(fit.column_values, joint) if v is not None]
        if len(split) < 2 or np.count_nonzero(split, axis=0).max() > 1:
            return ""
        columns = [np.sum(split, axis=0)]
    if all(map(_is_central, columns)):
        return ""
    categorical = (
        len(columns) > 1 or parts[0] != variable or np.unique(columns[0]).size == 2
    )
    return f"C({name}, Sum)" if categorical else f"center({name})"


def _recodings(fit: Model, names: list[str]) -> dict[str, list[str]]:
    """For each of one equation's terms that is inside an interaction, what to recode."""
    term_of, columns = fit.term_of, dict[str, list[str]]()
    for name in names:
        columns.setdefault(term_of.get(name, name), []).append(name)
    # An equation's prefix, such as "zm_", is only on a term's first variable.
    prefix = "".join(next(iter(columns), "").partition("_")[:2])
    if len(fit.blocks) == 1 or not all(term.startswith(prefix) for term in columns):
        prefix = ""

    def variables(name: str) -> list[str]:
        return _VARIABLE.findall(name.removeprefix(prefix))

    term_with = {frozenset(variables(term)): term for term in columns}
    found: dict[str, list[str]] = {}
    for outer, joint in columns.items():
        every, pieces = variables(outer), list(map(variables, joint))
        if len(every) < 2:
            continue
        if any(len(piece) != len(every) for piece in pieces):
            # The fit has renamed its columns, so only their values can tell.
            pieces = [every]
        inner = {term: some for some, term in term_with.items() if some < set(every)}
        for variable, *parts in zip(every, *pieces, strict=True):
            if lacking := [term for term, some in inner.items() if variable not in some]:
                own = columns.get(prefix + variable, [])
                fix = _recoding(fit, variable, parts, own, joint)
                for term in lacking:
                    found.setdefault(term, []).extend([fix] if fix else [])
    return found


def coding_notes(fit: Model, terms: Sequence[object]) -> tuple[Note, ...]:
    """For a table that tests each of `terms` given all the others."""
    if not any(":" in name for name in (*fit.column_names, *map(str, terms))):
        return ()
    found: dict[object, list[str]] = {}
    for block in fit.blocks:
        found.update(_recodings(fit, fit.column_names[block.places]).items())
    fixes = dict.fromkeys(fix for term in terms for fix in found.get(term, ()))
    simple = np.array([bool(found.get(term)) for term in terms])
    fix = f"write {' and '.join(fixes)} throughout the formula"
    if not fit.term_of:
        fix = "centre those columns before you multiply them,"
    return note_where(
        simple,
        "Inside an interaction this is only a simple effect, at the other variables' "
        "reference level or 0, so it depends on their coding. To average over them, "
        f"{fix} and refit. Then terms(fit) gives the ANOVA's (type III) test.",
        caution="a simple effect, not an average",
    ) + note_where(
        np.array([term in found for term in terms]) & ~simple,
        "This term is inside an interaction, so it is tested where the other variables "
        "are coded 0: at their average, if they are sum-coded or centred.",
    )
