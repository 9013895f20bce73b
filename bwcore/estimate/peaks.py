"""What counts as a mode of a curve. Every count in a table or a caption is made here, on the curve drawn."""

import math

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arrays import Floats, Indices

Signs = NDArray[np.int8]

MODE_HEIGHT = 0.05  # Of the highest peak. Below it lie the bumps that single values raise in a tail.
_LEVEL = 1e-11  # Of the highest peak: a smaller step is the noise of floating point.
_RIPPLE = 1e-8  # A Gaussian is cut off at 1e-9 of its height, which leaves peaks lower than this.
_EVEN = 1e-5  # Of its height. Binning leaves such ripple on a flat stretch, so a shallower dip is none.


def reversals(signs: Signs) -> tuple[Indices, Indices]:
    """The slopes before and after each change of direction: a peak first and last, and dips in between.

    The curve is taken to rise before the first slope (index −1) and to fall after the last.
    """
    padded = np.concatenate([[1], signs, [-1]])
    moving = np.flatnonzero(padded)
    turns = np.flatnonzero(np.diff(padded[moving]))
    return moving[turns] - 1, moving[turns + 1] - 1


def peaks(heights: Floats, min_height: float = MODE_HEIGHT, *, closed: bool = False) -> Indices:
    """The local maxima that reach that fraction of the highest. A flat top counts once, at its middle.

    A `closed` curve goes round a circle, and its last point is its first again.
    """
    if closed:
        if np.ptp(heights) < _EVEN * heights.max():
            return np.zeros(1, dtype=np.intp)
        lowest = int(heights[:-1].argmin())
        return np.sort((peaks(np.roll(heights[:-1], -lowest), min_height) + lowest) % (len(heights) - 1))
    top, steps = heights.max(), np.diff(heights)
    before, after = reversals((steps > _LEVEL * top).astype(np.int8) - (steps < -_LEVEL * top))
    found = (before[::2] + after[::2] + 1) // 2
    return _one_to_a_hill(heights, found[heights[found] >= max(min_height, _RIPPLE) * top])


def _one_to_a_hill(heights: Floats, found: Indices) -> Indices:
    """Peaks that only ripple sets apart count as one: the middle one of the highest."""
    if len(found) < 2:
        return found
    tops, dips = heights[found], np.minimum.reduceat(heights, found)[:-1]
    if (dips < (1 - _EVEN) * np.minimum(tops[:-1], tops[1:])).all():
        return found
    starts, summit, lowest = [], float(tops[0]), math.inf
    for at, (dip, top) in enumerate(zip(dips.tolist(), tops[1:].tolist(), strict=True), 1):
        lowest = min(lowest, dip)
        if is_apart := lowest < (1 - _EVEN) * min(summit, top):
            starts.append(at)
        if is_apart or top > summit:
            summit, lowest = top, math.inf
    highest = (hill[heights[hill] >= (1 - _EVEN) * heights[hill].max()] for hill in np.split(found, starts))
    return np.array([level[len(level) // 2] for level in highest])
