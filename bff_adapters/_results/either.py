"""The type of a result that is one test or a table, as its source decides."""

from typing import TYPE_CHECKING, Any

from .._types import ByLabel, Points, Scalar
from .result import BFFResult
from .table import BFFTable

if TYPE_CHECKING:
    # Upstream is untyped, so a checker cannot tell which it will be, and a union would
    # reject both ``bff(anova)["x"]`` and ``round(bff(fit).peak_bf)``. This has the
    # members of both, and leaves open only those that are a number or an array.
    class ResultOrTable(BFFResult, BFFTable):  # type: ignore[misc]
        family: Any
        statistic: Any
        df: Any
        df_denom: Any
        n: Any
        group_sizes: Any
        alternative: Any
        pvalue: Any
        estimate: Any
        se: Any
        observed_omega: Any
        observed_effect: Any
        peak_omega: Any
        peak_log_bf: Any
        peak_bf: Any
        breakeven_omega: Any

        def log_bf(self, omega: Scalar | Points | ByLabel) -> Any: ...
        def bf(self, omega: Scalar | Points | ByLabel) -> Any: ...
        def bf01(self, omega: Scalar | Points | ByLabel) -> Any: ...
        def probability(
            self, omega: Scalar | Points | ByLabel, prior_probability: Scalar = ...
        ) -> Any: ...
        def tau2(self, omega: Scalar | Points | ByLabel) -> Any: ...
        def confidence_interval(
            self, confidence_level: Scalar = ...
        ) -> tuple[Any, Any]: ...

        def omega_intervals(self, bf: Scalar) -> list[Any]: ...

else:
    ResultOrTable = BFFResult | BFFTable
