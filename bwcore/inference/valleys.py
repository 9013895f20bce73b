"""The valleys of a Gaussian estimate, and how deep each is beside the noise."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.special import xlogy

from bwcore.common.arrays import Floats, Indices
from bwcore.estimate.peaks import peaks
from bwcore.inference.grid import Grid, smooth
from bwcore.inference.heap_margin import Heaps
from bwcore.inference.observations import Observations
from bwcore.numerics.points import NO_WALLS

_CELLS_IN_H, _REACH = 4, 5.0
_FEWEST_IN_PEAK = 2.5  # Observations. A tail has thousands of lower peaks, and none can be significant.
_FEWEST_APART = 4.9  # Observations. Fewer, however far off, are strays.
_MANY_PEAKS = 100  # Among so many, a peak needs `_FEWEST_APART` observations to stand any chance.
_EMPTY = 1e-7  # Of the highest peak. Less is the error of binning, not data.
_HEAP_MARGIN = 1.5  # Times the heaps' root sum of squares. A lone heap raises a peak by 1 of those.


@dataclass(frozen=True, eq=False)
class Depths:
    """One entry for each valley.

    lesser, greater: its depth below its two shoulders, in standard errors.
    window: the share of the data under the kernel at the lower shoulder.
    beyond: the share of the data outside a shoulder, on the side that has less.
    between: the share of the data from the dip to the lower shoulder.
    gap: the lesser depth again, from the whole length of an empty stretch; 0 if there is none.
    """

    lesser: Floats
    greater: Floats
    window: Floats
    beyond: Floats
    between: Floats | float = 0.0
    gap: Floats | float = 0.0


@dataclass(frozen=True, eq=False)
class Valleys:
    """The peaks of one estimate at `x`, with their `heights`; between each two, a dip and its depths.

    bump: for each dip, the place of its lower shoulder.
    """

    h: float
    x: Floats
    heights: Floats
    dips: Floats
    bump: Floats
    depths: Depths


def valleys(seen: Observations, h: float, heaps: Heaps | None, every: Floats) -> tuple[Valleys, Valleys]:
    """As the values are recorded, and less what the heaps could cause.

    Bounds are left out. Smoothing across one adds no mode, where a mirror doubles the values that lie on it.
    `every` holds all the positions, of which `seen` may lack some.
    """
    grid = Grid(seen.x, NO_WALLS, h / _CELLS_IN_H, _REACH * h)
    mass, squares = seen.binned(grid)
    bell = grid.gaussian(h, _REACH)[0]
    comb = seen.comb_slope(grid.x, h)
    height, variance = (np.maximum(smooth(*pair), 0) for pair in ((mass, bell), (squares, bell**2)))
    cells = np.flatnonzero(np.isfinite(comb))
    tops = cells[peaks(height[cells], _EMPTY)] if len(cells) else cells
    fewest = _FEWEST_IN_PEAK if len(tops) < _MANY_PEAKS else _FEWEST_APART
    tops = tops[height[tops] ** 2 >= fewest * variance[tops]]
    open_height = np.where(np.isfinite(comb), height, np.inf)
    dips = np.array([a + open_height[a:b].argmin() for a, b in pairwise(tops)], dtype=np.intp)
    left = tops[_shoulders(height[tops], height[dips])]
    right = tops[::-1][_shoulders(height[tops[::-1]], height[dips[::-1]])][::-1]
    lower = np.where(height[left] < height[right], left, right)
    below = (np.cumsum(height) - height / 2) / height.sum()
    beyond, between = np.minimum(below[left], 1 - below[right]), np.abs(below[lower] - below[dips])
    after = np.clip(every.searchsorted(grid.x[dips]), 1, len(every) - 1)
    # In the stretch that a Gaussian's height is worth as a count.
    empty = (every[after] - every[after - 1]) / (2 * math.sqrt(math.pi) * h)

    def judged(by_heaps: Floats) -> Valleys:
        sides, gaps, noise = [], [], variance + by_heaps  # Heaps may also lie side by side by chance.
        for top in (left, right):
            margin = _HEAP_MARGIN * np.sqrt(by_heaps[top] + by_heaps[dips]) + comb[top] * height[top]
            each = (noise[top] + noise[dips]) / (height[top] + height[dips])
            sides.append(depth((height[top] - margin / 2) / each, (height[dips] + margin / 2) / each))
            # The chance that k values all keep to one end of a stretch on which the density does not rise.
            count = (height[top] - margin) * height[top] / noise[top]
            gaps.append(np.sqrt(2 * count * (count >= _FEWEST_APART) * (empty > 1) * np.log1p(empty)))
        depths = Depths(
            np.minimum(*sides), np.maximum(*sides), height[lower], beyond, between, np.minimum(*gaps)
        )
        return Valleys(h, grid.x[tops], height[tops], grid.x[dips], grid.x[lower], depths)

    recorded = judged(np.zeros(len(grid)))
    if heaps is None or not len(dips):
        return recorded, recorded
    nearest = np.minimum(grid.x.searchsorted(heaps.x - grid.cell / 2), len(grid) - 1)
    on_grid = np.abs(grid.x[nearest] - heaps.x) <= grid.cell
    excess = np.bincount(nearest, heaps.left_at(h) * on_grid, len(grid)).astype(float)
    return recorded, judged(smooth(excess, bell**2))


def depth(high: Floats, low: Floats) -> Floats:
    """By how many standard errors one Poisson count exceeds another: the root of their deviance, or 0."""
    high = np.maximum(high, low)
    mean = np.maximum((high + low) / 2, 1e-30)
    return np.asarray(np.sqrt(2 * np.maximum(xlogy(high, high / mean) + xlogy(low, low / mean), 0)))


def _shoulders(tops: Floats, dips: Floats) -> Indices:
    """For each dip, the highest peak to its left that is reached without passing a lower dip."""
    heights, levels, found = tops.tolist(), dips.tolist(), list(range(len(dips)))
    lower = list(range(-1, len(dips) - 1))  # For each dip that is done, the nearest lower one to its left.
    for at, level in enumerate(levels):
        while (passed := lower[at]) >= 0 and levels[passed] > level:
            if heights[found[passed]] > heights[found[at]]:
                found[at] = found[passed]
            lower[at] = lower[passed]
    return np.array(found, dtype=np.intp)
