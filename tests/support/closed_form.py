"""The paper's Theorem 1, written out apart from the package."""

import numpy as np
from scipy.optimize import brentq


def z_log_bf(z, n, omega):
    """log BF10 of a two-sided, one-sample z test, with the τ² of Table 1."""
    tau2 = n * omega**2 / 2
    shrunk = z**2 * tau2 / (1 + tau2)
    return np.log1p(shrunk) + shrunk / 2 - 1.5 * np.log1p(tau2)


def z_giving(bf, n, omega):
    return brentq(lambda z: z_log_bf(z, n, omega) - np.log(bf), 0, 100, xtol=1e-14)
