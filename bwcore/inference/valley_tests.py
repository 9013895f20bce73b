"""Whether a valley is deeper than chance digs one. It may pass either of two tests.

The weights are empirical. benchmarks/mode_counts.py measures the false and missed modes that they give.
"""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arrays import Floats
from bwcore.inference.resampling import resampled_masses
from bwcore.inference.valleys import Depths, depth

# The test for broad valleys. Flat data dig narrow ones, and ones beside an end, so those count for less.
_NARROW, _NEAR_END = 3.3, 1.6
# How much deeper the other side is, and what that adds. Much deeper is a cliff, and any plain has dips.
_LOPSIDED, _HELP = (0, 0.7, 1.2, 2.5), (0, 0.35, 0.35, -0.3)
_LEAST_DEPTH = 1.0  # Standard errors, however broad. In a small sample any gap is broad.
_ON_FLAT = 1.35  # Times 1 − level: how often flat data pass. Peaked data pass a third as often, or less.
HOPELESS = -10.0  # Nearly every flat sample that has a valley scores more, so none need be drawn.
_STEP_HEIGHT, _STEP_WIDTH, _STEP_MATTERS_BELOW = 2.7, 0.2, 400
_RESAMPLES, _CELLS = 2000, 48
_FLAT_WIDTHS = 2 ** -np.arange(2.5, 5.2, 1 / 3)  # Of the range. No other h gives flat data their best score.

# The test for deep valleys of any width: standard errors to spare, and more as 1 − level falls e-fold.
_SPARE, _SPARE_GROWTH = 0.6, 0.25
_GAP_DISCOUNT = 0.7  # Standard errors. The length of a gap is picked with hindsight too.


def _expected_most(share: Floats) -> Floats:
    """About the largest of 1/share standard normal values: what looking in that many places turns up."""
    return np.asarray(np.sqrt(-2 * np.log(np.clip(share, 1e-12, 1))))


def score(depths: Depths) -> Floats:
    helped = depths.lesser + np.interp(depths.greater - depths.lesser, _LOPSIDED, _HELP)
    total = helped - _NARROW * _expected_most(depths.window) - _NEAR_END * _expected_most(depths.beyond)
    return np.where(depths.lesser >= _LEAST_DEPTH, total, -np.inf)


class ValleyTest:
    """For n observations. Flat samples are drawn only if some valley needs them."""

    def __init__(self, n: float, level: float, generator: np.random.Generator) -> None:
        self._n = float(f"{n:.2g}")  # The scores barely change with n, so like samples share them.
        self._alpha, self._seed = 1 - level, int(generator.integers(2**63))

    def passes(self, depths: Depths) -> NDArray[np.bool_]:
        # A dip and a shoulder that lie far apart were picked from many more pairs.
        pairs = depths.window / np.maximum(depths.between, depths.window)
        spare = np.maximum(depths.lesser, depths.gap - _GAP_DISCOUNT) - _expected_most(depths.window * pairs)
        deep = spare > _SPARE - _SPARE_GROWTH * math.log(self._alpha)
        scores = score(depths)
        if not (scores[~deep] > HOPELESS).any():
            return np.asarray(deep)
        allowed = min(math.floor(_ON_FLAT * self._alpha * _RESAMPLES), _RESAMPLES)
        return np.asarray(deep | (scores > _flat_scores(self._n, self._seed)[allowed]))


@lru_cache(maxsize=32)
def _flat_scores(n: float, seed: int) -> Floats:
    """The best score in each of many flat samples, descending, after one that nothing passes.

    At each rank it is the higher of a uniform's and a step's, which in a small sample digs deeper valleys.
    """
    generator, ranked = np.random.default_rng(seed), []
    for height in (1, _STEP_HEIGHT) if n < _STEP_MATTERS_BELOW else (1,):
        mass = np.where(np.arange(_CELLS) < _STEP_WIDTH * _CELLS, height, 1.0)
        mass /= mass.sum()
        batches = resampled_masses(mass, mass / n, _RESAMPLES, generator, None)
        ranked.append(np.sort(np.concatenate([[np.inf], *(_best_scores(masses, n) for masses in batches)])))
    return np.asarray(np.maximum(np.max(ranked, axis=0), HOPELESS)[::-1])


def _best_scores(masses: Floats, n: float) -> Floats:
    """For each row of masses on (0, 1), the highest score of a valley at any bandwidth."""
    centres = (np.arange(_CELLS) + 0.5) / _CELLS
    best = np.full(len(masses), -np.inf)
    for h in _FLAT_WIDTHS.tolist():
        bell = np.exp(-0.5 * ((np.arange(-2.5 * h, 1 + 2.5 * h, h / 3)[:, None] - centres) / h) ** 2)
        height = bell @ masses.T
        below = (np.cumsum(height, axis=0) - height / 2) / height.sum(axis=0)
        at, row = np.nonzero((height[1:-1] < height[:-2]) & (height[1:-1] <= height[2:]))
        curves, floor = height.T[row], height[at + 1, row]
        before = np.arange(len(height)) <= at[:, None]
        left, right = (np.where(side, curves, 0).argmax(axis=1) for side in (before, ~before))
        # A Gaussian's square has 1/√2 of its area, so a height is as steady as √2 times its count.
        sides = [
            depth(math.sqrt(2) * n * height[top, row], math.sqrt(2) * n * floor) for top in (left, right)
        ]
        window = np.minimum(height[left, row], height[right, row])
        beyond = np.minimum(below[left, row], 1 - below[right, row])
        np.maximum.at(best, row, score(Depths(np.minimum(*sides), np.maximum(*sides), window, beyond)))
    return best
