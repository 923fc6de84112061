"""statsmodels' summary, and its summary_col for any library's fits."""

import inspect
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np

from ..._columns import Array
from ..._errors import BFFError, show
from ..._record.meaning import INTERCEPT_NAMES
from ..regression.model import Model
from .models.base import StatsmodelsFit


def own_summary(fit: Model, alpha: float) -> Any:
    if not isinstance(fit, StatsmodelsFit):
        raise BFFError(
            f"A {fit.kind} fit has no statsmodels summary to extend. Call "
            "summary_col([fit]) or coefficients(fit).summary()."
        )
    return fit.results.summary(alpha=alpha)


class _Column:
    """What statsmodels' summary_col reads of a fit."""

    def __init__(self, fit: Model, source: object, names: list[str]) -> None:
        import pandas as pd

        self.source, outline = source, fit.outline
        self.params = pd.Series(fit.params, index=names)
        self.bse = np.sqrt(np.diag(fit.covariance))
        self.tvalues, self.pvalues = fit.reported
        self.nobs = outline.rows
        self.rsquared, self.rsquared_adj = outline.r2, outline.adjusted_r2
        # A nested info_dict is looked up by the name of the model's class.
        facts = {"endog_names": outline.response, "exog_names": names}
        self.model = type(fit.kind, (), facts)()

    def conf_int(self, alpha: float) -> Array:
        """Asked for, but not shown."""
        return np.full((self.params.size, 2), np.nan)


def _answer(ask: Any, column: _Column) -> Any:
    try:
        return ask(column.source)
    except AttributeError:
        # So that the usual `lambda fit: fit.nobs` serves every library.
        return ask(column)


def _of_own_fits(info: Mapping[str, Any]) -> dict[str, Any]:
    return {
        name: _of_own_fits(ask) if isinstance(ask, dict) else partial(_answer, ask)
        for name, ask in info.items()
    }


def _only_statsmodels(fits: list[Model]) -> bool:
    return all(isinstance(fit, StatsmodelsFit) for fit in fits)


def row_names(fits: list[Model]) -> list[list[str]]:
    """Each fit's names for its `params`. Libraries' intercepts share a row."""
    names = [[*fit.labels, *fit.hypothesis_names[len(fit.labels) :]] for fit in fits]
    places = [
        (own, i, i < fit.intercepts.size and fit.intercepts[i])
        for fit, own in zip(fits, names, strict=True)
        for i, name in enumerate(own)
        if name in INTERCEPT_NAMES
    ]
    differ = len({own[i] for own, i, _ in places}) > 1
    one_each = len({id(own) for own, _, _ in places}) == len(places)
    constant = all(is_constant for _, _, is_constant in places)
    if differ and one_each and constant and not _only_statsmodels(fits):
        for own, i, _ in places:
            own[i] = "Intercept"
    return names


def _check(options: dict[str, Any], known: list[str], fits: int) -> None:
    if unknown := [name for name in options if name not in known]:
        raise BFFError(
            f"summary_col has no option {unknown[0]}={show(options[unknown[0]])}. "
            f"statsmodels' are {', '.join(known)}."
        )
    if len(names := options["model_names"]) not in (0, fits):
        raise BFFError(
            f"model_names={show(names)} must have one name for each of the fits."
        )


def side_by_side(
    fits: list[Model], sources: list[object], names: list[list[str]], given: dict[str, Any]
) -> Any:
    from statsmodels.iolib.summary2 import summary_col

    titles = given.get("model_names")
    options = {**given, "model_names": [] if titles is None else list(titles)}
    _check(options, list(inspect.signature(summary_col).parameters)[1:], len(fits))
    if options.get("info_dict") is not None:
        options["info_dict"] = _of_own_fits(options["info_dict"])
    elif not _only_statsmodels(fits):
        options["info_dict"] = {"N": lambda column: str(column.nobs)}
    order = list(options.get("regressor_order") or ())
    renamed = any(
        own[: len(f.labels)] != f.labels for f, own in zip(fits, names, strict=True)
    )
    if renamed and "const" in order:
        order.insert(order.index("const"), "Intercept")
        options["regressor_order"] = list(dict.fromkeys(order))
    columns = [_Column(*each) for each in zip(fits, sources, names, strict=True)]
    summary = summary_col(columns, **options)

    frame = summary.tables[0]
    has_r2 = frame.index.isin(["R-squared", "R-squared Adj."])
    frame.loc[has_r2] = frame.loc[has_r2].replace(r"^\s*nan\s*$", "", regex=True)
    absorbed = [fit.outline.absorbed for fit in fits]
    if has_r2.any() and any(absorbed):
        summary.add_text("R-squared includes what the fixed effects explain.")
    # statsmodels knows a fixed effect only by its dummies.
    for effect in options.get("fixed_effects") or ():
        present = [effect in own for own in absorbed]
        frame.loc[f"{effect} FE", present] = options.get("fe_present", "Yes")
    return summary
