"""What one test and a combination share, and a table lacks: one curve under any prior."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._columns import exp
from .._curves.base import Curve, Intervals
from .._errors import BFFError, show
from .._maths.priors import Prior, default_priors
from .._record.record import is_signed
from .._reporting.words import prose
from .._reporting.words.hypotheses import h1_of
from .._types import Scalar
from .base import CurveResult, Tau2
from .omega import one_omega

if TYPE_CHECKING:
    from pandas import DataFrame


class OneCurve(CurveResult[float, Tau2, Intervals]):
    def _under(self, priors: object) -> list[Curve]:
        curve = self._curve
        if priors is None:
            signed = np.all(is_signed(curve.record.family))
            priors = [
                curve.prior if isinstance(curve.prior, type(each)) else each
                for each in default_priors()
                if signed or each._serves_unsigned
            ]
        listed: list[Any] = list(priors) if isinstance(priors, Iterable) else [priors]
        if not listed or not all(isinstance(each, Prior) for each in listed):
            raise BFFError(
                f"priors={show(priors)} is not a list of priors. Pass one such as "
                "[bfa.Moment(), bfa.Cauchy()], with the brackets."
            )
        return [curve.with_options(prior, curve.effect_size) for prior in listed]

    def __repr__(self) -> str:
        return prose.one_line(self._curve)

    def sentence(self, omega: Scalar | None = None) -> str:
        """One line for a paper: the effect, the test or studies, and the Bayes factor.

        Parameters
        ----------
        omega : float, optional
            The effect size that sets H1, on the result's scale. Without it, the line gives
            BF10 for a small, a medium and a large effect.

        Returns
        -------
        str
            It repeats each warning in a few words. At one `omega`, it gives BF01 when the
            data favour H0, and says if the effect is not one that H1 expects.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_t(2.5, group_sizes=(50, 50)).sentence(0.5)
        'd = 0.50, 95% CI [0.10, 0.90], t(98) = 2.50, p = .014, BF10 = 6.80
        (two-sided H1 around ±0.5)'
        """
        curve = self._curve
        return prose.sentence(
            curve, None if omega is None else one_omega(curve.scale, omega)
        )

    def compare_priors(
        self, omega: Scalar, priors: Iterable[Prior] | None = None
    ) -> DataFrame:
        """BF10 at one omega under several priors, to see how much the prior matters.

        Parameters
        ----------
        omega : float
            The mode of `Moment` and `InverseMoment`, and the scale of `Normal` and
            `Cauchy`. So at one omega, each prior expects a different range of effects.
        priors : sequence of priors, optional
            The priors to compare. By default, one of each kind that suits the test.

        Returns
        -------
        DataFrame
            One row a prior, with ``log_bf`` and ``bf``. The prior puts its central 80% on
            effects from ``low`` to ``high``. A two-sided prior splits that between this
            range and its mirror image.

        Examples
        --------
        >>> import bff_adapters as bfa
        >>> bfa.from_t(2.5, n=40).compare_priors(0.5).round(2)
                             log_bf    bf   low  high
        prior
        Moment(r=1)            1.58  4.87  0.27  0.88
        InverseMoment(nu=1)    0.77  2.16  0.43  5.63
        Normal()               1.48  4.41  0.06  0.82
        Cauchy()               1.13  3.09  0.08  3.16
        """
        import pandas as pd

        scale, curves = self._curve.scale, self._under(priors)
        chosen, rows = one_omega(scale, omega), []
        for curve in curves:
            log_bf, sizes = curve.log_bf(chosen), curve.h1_range(scale.size(chosen))
            # Studies with different df have different ranges; these span them all.
            sizes = h1_of(curve).signs[-1] * np.array([sizes.min(), sizes.max()])
            with np.errstate(all="ignore"):
                rows.append([log_bf, exp(log_bf), *sorted(scale.shared.effect(sizes))])
        index = pd.Index([repr(curve.prior) for curve in curves], name="prior")
        return pd.DataFrame(rows, index, ["log_bf", "bf", "low", "high"])
