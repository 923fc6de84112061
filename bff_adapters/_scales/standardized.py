"""Effects per observation: Cohen's d, w and f, and the paper's own scale."""

from typing import ClassVar

import numpy as np

from .._columns import Column, Rows, choose, pick
from .._maths.kernel import Kernel
from .._record.meaning import Basis
from .._record.record import Family, effective_n, is_signed, matches
from .._types import EffectSize
from . import words
from .axes import Axis
from .scale import Scale
from .table1 import papers_tau2


class Cohen(Scale):
    key: ClassVar[EffectSize] = "cohen"
    basis, default_omega = Basis.N, 0.2
    hint = " (d, w or f)"
    needs = "the sample size, n"
    axis, describe = Axis(plausible=10.0), words.cohens

    def lacking(self) -> Column:
        return np.isnan(self.record.n)

    def unit(self, rows: Rows = ()) -> Column:
        return effective_n(self.record, rows)

    @property
    def n_used(self) -> Column:
        return self.record.n


class Rmses(Cohen):
    """The same as Cohen's scale for z and t."""

    key = "rmses"
    hint = " (the paper's)"
    describe = words.papers

    def unit(self, rows: Rows = ()) -> Column:
        """The effect is spread over a chi2's or an F's k dimensions."""
        signed = is_signed(pick(self.record.family, rows))
        n = effective_n(self.record, rows)
        return n if np.all(signed) else n * choose(signed, 1.0, pick(self.record.df, rows))

    def tau2_unit(self, kernel: Kernel, rows: Rows = ()) -> Column:
        """Table 1's τ² under the paper's prior. Its kin keep that prior's mode."""
        if kernel.centred:
            return super().tau2_unit(kernel, rows)
        # The table places the mode of a chi2 or F noncentrality, not of its root.
        extra = self._extra_df(rows, 2)
        return kernel.scale(papers_tau2(self.record, rows) * (2 + extra), extra)

    def h1_centre(self, kernel: Kernel) -> Column:
        """Table 1 halves an F's noncentrality when it chooses τ²."""
        halved = False if kernel.centred else matches(self.record.family, Family.F)
        return choose(halved, 0.5**0.5, 1.0)
