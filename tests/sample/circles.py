"""Samples on a circle, and the slow, obvious wrapped sums."""

import numpy as np
from scipy.special import eval_hermitenorm

TURNS = np.arange(-12, 13)


def directions(n, seed=0, centres=(0.0, 140.0), kappas=(6.0, 2.0)):
    """Degrees from an even mixture of von Mises densities."""
    rng = np.random.default_rng(seed)
    which = rng.integers(len(centres), size=n)
    return np.degrees(rng.vonmises(np.radians(centres)[which], np.array(kappas)[which])) % 360


def wrapped_normal(distance, h, period=360.0, order=0):
    """The kernel, or its derivative of an even order."""
    u = (np.asarray(distance)[..., None] + period * TURNS) / h
    return (eval_hermitenorm(order, u) * np.exp(-u * u / 2)).sum(-1) / (np.sqrt(2 * np.pi) * h ** (order + 1))


def wrapped_density(points, x, h, period=360.0, weights=None):
    return np.average(wrapped_normal(np.subtract.outer(points, x), h, period), axis=-1, weights=weights)


def arc(a, b, period=360.0):
    return np.abs((np.asarray(a) - b + period / 2) % period - period / 2)
