"""statsmodels' summary and summary_col, made without touching the user's fits."""

import inspect
from typing import Any

from ..._errors import BFFError, show
from ..._upstream import unwrapped
from ..regression.model import Model
from .models.base import StatsmodelsFit


def own_summary(fit: Model, alpha: float) -> Any:
    if not isinstance(fit, StatsmodelsFit):
        raise BFFError(
            f"A {fit.kind} fit has no statsmodels summary to extend. Call "
            "coefficients(fit).summary()."
        )
    return fit.results.summary(alpha=alpha)


def side_by_side(fits: list[Model], sources: list[object], options: dict[str, Any]) -> Any:
    from statsmodels.iolib.summary2 import summary_col

    known = list(inspect.signature(summary_col).parameters)[1:]
    if unknown := [name for name in options if name not in known]:
        raise BFFError(
            f"summary_col has no option {unknown[0]}={show(options[unknown[0]])}. "
            f"statsmodels' are {', '.join(known)}."
        )
    if len(names := list(options.get("model_names", ()))) not in (0, len(fits)):
        raise BFFError(
            f"model_names={show(names)} must have one name for each of the fits."
        )
    copies = []
    for fit, source in zip(fits, sources, strict=True):
        if not isinstance(fit, StatsmodelsFit) or fit.results.params.ndim > 1:
            raise BFFError(
                f"statsmodels' summary_col cannot lay out a {fit.kind} fit. Use "
                "coefficients(fit).summary()."
            )
        wrapper: Any = type(source)
        copies.append(fit.results if unwrapped(source) is source else wrapper(fit.results))
    return summary_col(copies, **({**options, "model_names": names} if names else options))
