"""The normal prior, which is the moment prior at order 0."""

from dataclasses import dataclass
from typing import Never

import numpy as np
from scipy.special import ndtr, stdtr

from ..._columns import Array, Column, anywhere
from .. import closed_form, hypergeometric
from ..kernel import Kernel
from ..statistic import Statistic
from .base import Prior, refuse_shapes
from .moment import MomentKernel

# Further into the wrong tail than this, the closed form starts to cancel.
_WRONG_TAIL = -20.0


@dataclass(frozen=True, init=False, repr=False)
class Normal(Prior):
    """A normal prior centred on no effect. Omega is its standard deviation.

    So omega is a scale, and not the effect that H1 expects. With ``effect_size="raw"`` a z
    test gives Wakefield's approximate Bayes factor [1]_. For an F test this is Zellner's
    g prior.

    References
    ----------
    .. [1] J. Wakefield, "Bayes factors for genome-wide association studies: comparison
       with P-values", Genetic Epidemiology, 2009.

    Examples
    --------
    >>> import bff_adapters as bfa
    >>> round(bfa.from_estimate(0.31, 0.12, prior=bfa.Normal()).bf(0.25), 2)
    6.52
    """

    _name = "normal"

    def __init__(self, *args: Never, **kwargs: Never) -> None:
        refuse_shapes(self, [*args, *kwargs.values()])

    @property
    def _kernel(self) -> Kernel:
        return NormalKernel()


class NormalKernel(MomentKernel):
    centred = True

    def __init__(self) -> None:
        super().__init__(0)

    def scale(self, mode2: Column, offset: Column) -> Column:
        """The variance is shared evenly among the test's df."""
        return mode2 / (1 + offset) if anywhere(offset) else mode2

    def log_bf(self, stat: Statistic, scale: Column) -> Column:
        value = closed_form.log_bf_normal(stat, scale)
        if not anywhere(stat.direction):
            return value
        shape = stat.shape_with(scale)
        stat, scale = stat.flat(shape), np.broadcast_to(scale, shape).ravel()
        return with_side(stat, scale, np.broadcast_to(value, shape).ravel()).reshape(shape)


def with_side(stat: Statistic, scale: Array, two_sided: Array) -> Array:
    """Make a two-sided log BF one-sided, for flat arrays.

    The BF is multiplied by twice the posterior probability of the tested side.
    """
    ratio, d = stat.h / stat.m, stat.m + 1
    u = stat.direction * np.sqrt(scale * ratio / (1 + scale + ratio) * d)
    normal = d > 1e17
    share = np.empty(u.size)
    share[normal], share[~normal] = ndtr(u[normal]), stdtr(d[~normal], u[~normal])
    value = two_sided + np.log(2 * share)
    if (far := np.flatnonzero(u < _WRONG_TAIL)).size:
        value[far] = hypergeometric.log_bf(stat.take(far), scale[far], 0)
    return value
