"""Samples for tests of means, ranks and counts."""

import inspect

import numpy as np

A, B = [1, 2, 3, 4, 5, 9], [2, 4, 6, 8, 11, 20, 7, 5]
T = [[12, 5], [7, 16]]
RNG = np.random.default_rng(4)
X, Y, Z = RNG.normal([[[0.5]], [[0]], [[0.2]]], 1, (3, 30, 4))
GAPPY = X.copy()
GAPPY[:3, 1] = GAPPY[5, 2] = np.nan
x, y = X[:, 0], Y[:, 0]


def takes(function, name):
    return name in inspect.signature(function).parameters
