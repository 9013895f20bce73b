"""Sums of kernels over points: on a grid that follows the data, and at chosen places."""

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.numerics.binning import STENCIL, Layout, stencil_weights
from bwcore.numerics.kernels import Kernel
from bwcore.numerics.points import Points, windows

_GAUSSIAN_GRID_REACH, _GAUSSIAN_SUM_REACH = 6.5, 9.0
_PAIRS_AT_ONCE = 2**20


def reach(kernel: Kernel, width: float) -> float:
    return width if kernel.compact else _GAUSSIAN_SUM_REACH * width


def on_grid(points: Points, kernel: Kernel, width: float, widest_cell: float) -> tuple[Floats, Floats]:
    """The sum near the points. It is exactly 0 on both sides of a stretch that the grid skips."""
    cell = min(width / (64 if kernel.compact else 10), widest_cell)
    taps = kernel.taps(width, cell, _GAUSSIAN_GRID_REACH)
    # Linear binning, so that a compact kernel's corners do not ring.
    layout = Layout(points.x, cell, len(taps) // 2 + 1, size=2 if kernel.compact else STENCIL)
    density = np.convolve(layout.spread(points.mass), taps / (taps.sum() * cell), "same")
    return layout.positions(), np.maximum(density, 0)


def interpolate(grid: Floats, values: Floats, kernel: Kernel, targets: Floats) -> Floats:
    """Read the result of `on_grid` between its points."""
    place = np.interp(targets, grid, np.arange(len(grid)))
    cell = place.astype(np.intp)
    size = 2 if kernel.compact else STENCIL
    around = np.pad(values, size // 2)[cell + 1 + np.arange(size)[:, None]]
    return np.asarray(np.maximum((stencil_weights(place - cell, size) * around).sum(axis=0), 0))


def pair_count(points: Points, kernel: Kernel, width: float, targets: Floats) -> int:
    starts, stops = _in_reach(points, kernel, width, targets)
    return int((stops - starts).sum())


def at_targets(points: Points, kernel: Kernel, width: float, targets: Floats) -> Floats:
    """The sum itself, over the points in reach of each target."""
    starts, stops = _in_reach(points, kernel, width, targets)
    batches = np.cumsum(stops - starts) // _PAIRS_AT_ONCE
    sums = np.zeros(len(targets))
    for batch in np.split(np.arange(len(targets)), np.flatnonzero(np.diff(batches)) + 1):
        rows, sources = windows(starts[batch], stops[batch])
        terms = points.mass[sources] * kernel((targets[batch][rows] - points.x[sources]) / width)
        sums[batch] = np.bincount(rows, terms, len(batch))
    return sums / width


def _in_reach(points: Points, kernel: Kernel, width: float, targets: Floats) -> tuple[np.ndarray, np.ndarray]:
    distance: Floats | float = width * (1 + 1e-12)
    if not kernel.compact:
        # Measured past the nearest point, so that a far tail keeps its relative accuracy.
        after = np.minimum(np.searchsorted(points.x, targets), len(points) - 1)
        nearest = np.minimum(
            np.abs(points.x[after] - targets), np.abs(points.x[np.maximum(after - 1, 0)] - targets)
        )
        distance = np.hypot(np.minimum(nearest, 40 * width), reach(kernel, width))
    return np.searchsorted(points.x, targets - distance), np.searchsorted(
        points.x, targets + distance, "right"
    )
