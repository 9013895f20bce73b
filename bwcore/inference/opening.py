"""Where to cut a circle open, so that its modes can be counted as on a line."""

import numpy as np

from bwcore.inference.grid import smooth
from bwcore.inference.observations import Observations

_SHOWS_DIPS = 8  # Bandwidths in a period. A wider kernel places only the broadest dip, and badly.
_EMPTY = 6  # Bandwidths. A gap so long is as low as a curve goes.
_CELLS_IN_H, _REACH = 8, 5.0


def opened(seen: Observations, h: float) -> Observations:
    """Cut where the curve of bandwidth h is lowest. That is one of its valleys, and the rest are tested."""
    if not (period := seen.data.axis.period):
        return seen
    h = max(min(h, period / _SHOWS_DIPS), seen.finest)
    gaps = np.diff(seen.x, append=seen.x[0] + period)
    before = int(gaps.argmax())
    if gaps[before] < _EMPTY * h:
        grid = seen.grid(h / _CELLS_IN_H, _REACH * h)
        heights = smooth(grid.bin(seen.mass), grid.gaussian(h, _REACH)[0])
        before = int(seen.x.searchsorted(grid.x[grid.own][heights[grid.own].argmin()])) - 1
    # Halfway between two values, so that none lies on the cut.
    return seen.turned(float(seen.x[before] + gaps[before] / 2))
