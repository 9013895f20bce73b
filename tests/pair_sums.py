"""The selectors' building blocks as slow, obvious sums over pairs: the check on the fast path."""

import math
from functools import cache

import numpy as np
from scipy.optimize import brentq, minimize_scalar
from scipy.signal import oaconvolve
from scipy.special import eval_hermitenorm

ROUGHNESS = 1 / (2 * math.sqrt(math.pi))


def derivative(order, distance, g):
    u = np.minimum(np.abs(distance) / g, 38)
    return eval_hermitenorm(order, u) * np.exp(-u * u / 2) / math.sqrt(2 * math.pi) / g ** (order + 1)


class Pairs:
    """Distances between all pairs, and from each value to those of each mirror image."""

    def __init__(self, x, weights=None, images=None):
        x = np.asarray(x, dtype=float)
        mass = np.full(len(x), 1 / len(x)) if weights is None else np.asarray(weights) / np.sum(weights)
        self.x, self.n = x, 1 / (mass**2).sum()
        i, j = np.triu_indices(len(x), 1)
        self.distance, self.mass = np.abs(x[i] - x[j]), 2 * mass[i] * mass[j]
        for image in images or ():
            self.distance = np.append(self.distance, np.abs(x[:, None] - image))
            self.mass = np.append(self.mass, np.outer(mass, mass))

    def psi(self, order, g, diagonal=True):
        return self.mass @ derivative(order, self.distance, g) + diagonal * derivative(order, 0.0, g) / self.n

    def cv(self, h):
        return self.psi(0, math.sqrt(2) * h) - 2 * self.n / (self.n - 1) * self.psi(0, h, False)

    def bias(self, h, g, diagonal=True):
        widths = np.sqrt([2 * h * h + 2 * g * g, h * h + 2 * g * g, 2 * g * g])
        return np.dot([1, -2, 1], [self.psi(0, width, diagonal) for width in widths])

    def staged(self, order, stages, s):
        top = order + 2 * stages
        psi = math.factorial(top) / ((2 * s) ** (top + 1) * math.factorial(top // 2) * math.sqrt(math.pi))
        for r in range(top - 2, order - 1, -2):
            psi = self.psi(r, (2 * abs(derivative(r, 0.0, 1.0)) / (self.n * abs(psi))) ** (1 / (r + 3)))
        return abs(psi)

    def amise(self, psi4):
        return (ROUGHNESS / (self.n * psi4)) ** 0.2

    def sj_near(self, h, s):
        ratio = self.staged(4, 1, s) / self.staged(6, 1, s)
        c = (2 * derivative(4, 0.0, 1.0) * ratio / ROUGHNESS) ** (1 / 7)
        return brentq(lambda b: b - self.amise(self.psi(4, c * b ** (5 / 7))), h / 1.2, h * 1.2, rtol=1e-7)


_BINS_PER_WIDTH, _REACH = 150, 24


class FinePairs(Pairs):
    """For samples too large for a matrix: each sum uses bins 150 times narrower than its own kernel."""

    common_width = None

    def __init__(self, x):
        self.x, self.n = np.sort(x), len(x)
        self._lags = cache(self._count_lags)

    def _count_lags(self, octave):
        reach = _BINS_PER_WIDTH * _REACH
        gaps = np.minimum(np.diff(self.x) * (_BINS_PER_WIDTH / 2.0**octave), reach + 3)
        place = np.append(0, np.cumsum(gaps))
        cell = place.astype(int)
        upper = place - cell
        counts = np.bincount(cell, 1 - upper, cell[-1] + 2) + np.bincount(cell + 1, upper)
        lags = np.zeros(reach)
        for start in range(0, len(counts), 2**18):
            block = counts[start : start + 2**18]
            ahead = np.pad(counts[start : start + len(block) + reach - 1], (0, reach))
            lags += oaconvolve(ahead[: len(block) + reach - 1], block[::-1], "valid")
        lags[:2] -= [((1 - upper) ** 2 + upper**2).sum(), (upper * (1 - upper)).sum()]
        lags[1:] *= 2
        return np.arange(reach) * 2.0**octave / _BINS_PER_WIDTH, lags / self.n**2

    def psi(self, order, g, diagonal=True):
        self.distance, self.mass = self._lags(math.floor(math.log2(self.common_width or g)))
        return super().psi(order, g, diagonal)


def minimum_near(objective, h):
    found = minimize_scalar(lambda t: objective(h * math.exp(t)), bounds=(-0.2, 0.2), options={"xatol": 1e-6})
    return h * math.exp(found.x)


def scale(x):
    lower, upper = np.percentile(x, [25, 75])
    return min(np.std(x, ddof=1), (upper - lower) / 1.349)


def density(x, h, points, weights=None):
    mass = np.full(len(x), 1 / len(x)) if weights is None else np.asarray(weights) / np.sum(weights)
    return derivative(0, np.asarray(points)[:, None] - x, h) @ mass


def power(x, frequencies):
    return np.abs(np.exp(1j * np.outer(frequencies, x)).mean(axis=1)) ** 2
