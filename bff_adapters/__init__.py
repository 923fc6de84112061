"""A Bayes factor function next to any p-value.

The Bayes factor BF10 says how many times more probable the data are under H1, an effect
around some size omega, than under H0, no effect. A Bayes factor function (BFF) gives BF10
at every omega, from a z, t, chi2 or F statistic [1]_.

Start with `run_test` for data, `coefficients` or `bff` for a fitted model, and `from_t` or
`from_report` for published numbers.

References
----------
.. [1] V. E. Johnson, S. Pramanik and R. Shudde, "Bayes factor functions for reporting
   outcomes of hypothesis tests", PNAS, 2023.

Examples
--------
>>> import bff_adapters as bfa
>>> bfa.from_z(2.0, n=100)
z = 2.00, p = .046, n = 100; BF10 = 2.68, 1:1.66 and 1:5.59 for a small, medium and large
effect (Cohen's d = 0.2, 0.5, 0.8)
"""

from ._api.adapters import register_adapter
from ._api.combine import collect, combine
from ._api.estimates import from_d, from_estimate
from ._api.numbers import from_chi2, from_f, from_r, from_t, from_z
from ._api.planning import monitor, plan
from ._api.regression import coefficients, terms
from ._api.reports import from_frame, from_report
from ._api.sources import bff, run_test
from ._api.tables import augment_summary, summary_col
from ._errors import BFFError, BFFWarning, UnsupportedSourceError
from ._maths.priors import Cauchy, InverseMoment, Moment, Normal
from ._results.combined import CombinedBFF
from ._results.monitor import BFFMonitor
from ._results.plan import BFFPlan
from ._results.result import BFFResult
from ._results.table import BFFTable

__version__ = "0.4.0"

__all__ = [
    "BFFError",
    "BFFMonitor",
    "BFFPlan",
    "BFFResult",
    "BFFTable",
    "BFFWarning",
    "Cauchy",
    "CombinedBFF",
    "InverseMoment",
    "Moment",
    "Normal",
    "UnsupportedSourceError",
    "augment_summary",
    "bff",
    "coefficients",
    "collect",
    "combine",
    "from_chi2",
    "from_d",
    "from_estimate",
    "from_f",
    "from_frame",
    "from_r",
    "from_report",
    "from_t",
    "from_z",
    "monitor",
    "plan",
    "register_adapter",
    "run_test",
    "summary_col",
    "terms",
]
