"""Exact bandwidths for samples of any size, by pair sums that share no code with the package."""

import math
from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.signal import oaconvolve

from tests import pair_sums
from tests.pair_sums import ROUGHNESS, Pairs, derivative

_BINS_PER_WIDTH, _REACH = 150, 24


class FinePairs(Pairs):
    """Each pair sum is taken over bins at least 150 times narrower than its own kernel."""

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


def _isj_gap(pairs, h):
    psi = pairs.psi(14, math.sqrt(2) * h)
    for r in range(12, 2, -2):
        constant = (1 + 2 ** (-(r + 1) / 2)) / 3 * math.prod(range(1, r, 2)) / math.sqrt(math.pi / 2)
        psi = pairs.psi(r, math.sqrt(2) * (constant / (pairs.n * abs(psi))) ** (1 / (r + 3)))
    return h - pairs.amise(psi)


def bandwidth(x, name, near):
    """The exact solution closest to `near`. `jmp` has two stages, as ks::hscv does."""
    pairs, s, n = Pairs(x) if len(x) <= 1001 else FinePairs(x), pair_sums.scale(x), len(x)
    if name == "sj":
        return pairs.sj_near(near, s)
    if name == "dpi":
        return pairs.amise(pairs.staged(4, 2, s))
    if name == "isj":
        return brentq(lambda h: _isj_gap(pairs, h), near / 1.1, near * 1.1, rtol=1e-6)
    if name == "jmp":
        pilot = (441 / (64 * math.pi)) ** (1 / 18) * (4 * math.pi) ** -0.2 * n ** (-23 / 45)
        pilot *= pairs.staged(4, 2, s) ** -0.4 * pairs.staged(8, 2, s) ** (-1 / 9)
        widest = math.sqrt(2) * math.hypot(near, pilot / near**2)
    else:
        widest = math.sqrt(2) * near
    pairs.common_width = widest  # One set of bins, so that their errors cancel across a criterion's terms.
    criteria = {
        "cv": pairs.cv,
        "bcv": lambda h: ROUGHNESS / (n * h) + h**4 * pairs.psi(4, math.sqrt(2) * h, False) / 4,
        "jmp": lambda h: ROUGHNESS / (n * h) + pairs.bias(h, pilot / h**2),
    }
    return pair_sums.minimum_near(criteria[name], near)


def density(x, h, places):
    return np.array([derivative(0, x - place, h).mean() for place in places])
