"""Slow, obvious sums over the observations, as the check on the binned code."""

import numpy as np


def bimodal(n, rng):
    rng = np.random.default_rng(rng)
    return rng.normal(rng.choice([-1.5, 1.5], n), 0.5)


def slope_terms(x, at, h, bounds=()):
    """Each observation's part in the slope, up to a factor, with its mirror images at one or two bounds."""
    images = [x, *(2 * bound - x for bound in bounds)]
    if len(bounds) == 2:
        period = 2 * (bounds[1] - bounds[0])
        images = [image + period * k for image in images[:2] for k in range(-6, 7)]
    distances = [(at[:, None] - image) / h for image in images]
    return sum(-u * np.exp(-u * u / 2) for u in distances)


def modes(x, h, weights=None, points=4000, bounds=()):
    at = np.linspace(*(bounds or (x.min() - h / 10, x.max() + h / 10)), points)
    slope = np.average(slope_terms(x, at, h, bounds), axis=1, weights=weights)
    slope[[0, -1]] = 1, -1
    at, slope = at[slope != 0], slope[slope != 0]
    return at[:-1][(slope[:-1] > 0) & (slope[1:] < 0)]


def critical_h(x, k, weights=None):
    low, high = np.ptp(x) / 300, np.ptp(x)
    for _ in range(17):
        middle = np.sqrt(low * high)
        low, high = (middle, high) if len(modes(x, middle, weights, 2000)) > k else (low, middle)
    return high
