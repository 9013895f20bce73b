"""Exact bandwidths for samples of any size, by pair sums that share no code with the package."""

import math

import numpy as np
from scipy.optimize import brentq

from tests import pair_sums
from tests.pair_sums import ROUGHNESS, FinePairs, Pairs, derivative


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
