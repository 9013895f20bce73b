"""Rows that are not independent. Each has the standard normal density."""

import numpy as np
from scipy.signal import lfilter


def chain(n, rho, rng):
    """A stationary AR(1) series."""
    shocks = np.random.default_rng(rng).normal(size=n)
    shocks[1:] *= np.sqrt(1 - rho**2)
    return lfilter([1], [1, -rho], shocks)


def subjects(count, each, correlation, rng):
    """Repeated measures, and whose they are."""
    rng, labels = np.random.default_rng(rng), np.repeat(np.arange(count), each)
    own = rng.normal(size=count)[labels]
    return np.sqrt(correlation) * own + np.sqrt(1 - correlation) * rng.normal(size=len(labels)), labels


def metropolis(n, stride, rng):
    rng = np.random.default_rng(rng)
    values, at = np.empty(n), rng.normal()
    for row, (move, luck) in enumerate(
        zip(stride * rng.normal(size=n), rng.exponential(size=n), strict=True)
    ):
        if (at + move) ** 2 - at**2 < 2 * luck:
            at += move
        values[row] = at
    return values
