"""Where a Gaussian estimate turns: its modes, and the dips between them."""

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.estimate.peaks import Signs, reversals
from bwcore.inference.grid import Grid, smooth
from bwcore.inference.observations import Observations

REACH = 8.0  # In bandwidths. The kernel's slope there is a thousandth of what counts as level.
_CELLS_IN_H = 8
_LEVEL = 1e-10  # Of the greatest height: the noise of floating point.
BINNING_SLOPE = 1e-6  # Of the local height: what binning can add to a slope.


def slope_signs(cells: Floats, grid: Grid, h: float, comb: Floats) -> tuple[Signs, Floats]:
    """For each row of masses, whether the estimate rises (1), falls (−1) or is level; and its slope.

    Level means within rounding error, or within what a comb can cause (see `Observations.comb_slope`).
    """
    bell, derivative = grid.gaussian(h, REACH)
    slope = smooth(cells, derivative)
    level = _LEVEL * np.abs(cells).max(axis=-1, keepdims=True) * bell.sum()
    level = level + (comb + BINNING_SLOPE) * np.maximum(smooth(cells, bell), 1e-300)
    return (slope > level).astype(np.int8) - (slope < -level), slope


def modes_in(signs: Signs) -> Indices:
    """One more than the number of dips in each row, so a mode may lie at a bound."""
    latest = np.maximum.accumulate(np.where(signs != 0, np.arange(signs.shape[-1]), 0), axis=-1)
    held = np.take_along_axis(signs, latest, axis=-1)
    return np.asarray(1 + ((held[..., :-1] < 0) & (held[..., 1:] > 0)).sum(axis=-1))


def turning_points(seen: Observations, h: float) -> tuple[Floats, Floats]:
    """The modes and the dips between them, ascending."""
    grid = seen.grid(h / _CELLS_IN_H, REACH * h)
    cells = grid.bin(seen.mass)
    signs, slope = slope_signs(cells, grid, h, seen.comb_slope(grid.x, h))
    before, after = reversals(signs)
    left, right = np.maximum(before, 0), np.minimum(after, len(grid) - 1)
    drop = slope[left] - slope[right]
    share = np.divide(slope[left], drop, out=np.full(len(left), 0.5), where=(right == left + 1) & (drop != 0))
    places = grid.x[left] + share * (grid.x[right] - grid.x[left])
    for peak in np.flatnonzero(right[::2] - left[::2] > _CELLS_IN_H) * 2:
        # A comb can mask a long stretch, whose middle need not be near its top.
        stretch = slice(left[peak], right[peak] + 1)
        places[peak] = grid.x[stretch][np.argmax(np.cumsum(slope[stretch]))]
    if signs[0] < 0:
        places[0] = grid.x[0] - grid.cell / 2
    if signs[-1] > 0:
        places[-1] = grid.x[-1] + grid.cell / 2
    return places[::2], places[1::2]
