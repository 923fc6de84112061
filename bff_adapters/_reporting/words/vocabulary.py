"""The words for evidence and sizes."""

import bisect
import math
from typing import NamedTuple


class EvidenceScale(NamedTuple):
    name: str
    cuts: tuple[int, ...]
    words: tuple[str, ...]

    def describe(self, log_bf: float) -> tuple[str, str]:
        """The strength, from the size of log BF, and the side, from its sign."""
        if log_bf == 0:
            return "no", "either"
        level = bisect.bisect([math.log(cut) for cut in self.cuts], abs(log_bf))
        return self.words[level], "H1" if log_bf > 0 else "H0"


EVIDENCE = EvidenceScale(
    "Lee and Wagenmakers 2013",
    (3, 10, 30, 100),
    ("anecdotal", "moderate", "strong", "very strong", "extreme"),
)

ZONE_NAMES = ("very small", "small", "medium", "large")
