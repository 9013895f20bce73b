"""Sums of kernels over points: on a grid that follows the data, and at chosen places."""

import math
from collections.abc import Callable

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.numerics.binning import STENCIL, Layout, read_between
from bwcore.numerics.kernels import Kernel
from bwcore.numerics.points import Points, windows

_GAUSSIAN_GRID_REACH, _GAUSSIAN_SUM_REACH = 6.5, 9.0
_PAIRS_AT_ONCE = 2**20
_UNDERFLOW = 40  # Widths, past which a Gaussian is 0 as a float.
_FARTHEST = 1e150  # Widths, past which even its log would overflow.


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
    return np.maximum(read_between(values, place, 2 if kernel.compact else STENCIL), 0)


def pair_count(points: Points, kernel: Kernel, width: float, targets: Floats) -> int:
    starts, stops = _in_reach(points, kernel, width, targets)
    return int((stops - starts).sum())


def at_targets(points: Points, kernel: Kernel, width: float, targets: Floats) -> Floats:
    """The sum itself, over the points in reach of each target."""
    pairs = _in_reach(points, kernel, width, targets)
    return _summed(points, targets, *pairs, lambda _, distance: kernel(distance / width)) / width


def log_at_targets(points: Points, width: float, targets: Floats) -> Floats:
    """The log of a Gaussian sum. It is taken relative to the nearest point, so it cannot underflow."""
    nearest = _nearest(points, targets)
    pairs = _within(points, targets, np.hypot(nearest, _GAUSSIAN_SUM_REACH * width) * (1 + 1e-12))

    def relative(at: Indices, distance: Floats) -> Floats:
        further = np.maximum(np.abs(distance) - nearest[at], 0) / width
        return np.exp(-further * (further / 2 + np.minimum(nearest[at] / width, _FARTHEST)))

    with np.errstate(over="ignore"):
        sums = _summed(points, targets, *pairs, relative) / (math.sqrt(2 * math.pi) * width)
        return np.asarray(np.log(sums) - np.minimum(nearest / width, _FARTHEST) ** 2 / 2)


def _summed(
    points: Points,
    targets: Floats,
    starts: Indices,
    stops: Indices,
    term: Callable[[Indices, Floats], Floats],
) -> Floats:
    """Σ mass · term(target's index, distance), a bounded number of pairs at a time."""
    batches = np.cumsum(stops - starts) // _PAIRS_AT_ONCE
    sums = np.zeros(len(targets))
    for batch in np.split(np.arange(len(targets)), np.flatnonzero(np.diff(batches)) + 1):
        rows, sources = windows(starts[batch], stops[batch])
        terms = points.mass[sources] * term(batch[rows], targets[batch][rows] - points.x[sources])
        sums[batch] = np.bincount(rows, terms, len(batch))
    return sums


def _in_reach(points: Points, kernel: Kernel, width: float, targets: Floats) -> tuple[Indices, Indices]:
    if kernel.compact:
        return _within(points, targets, width * (1 + 1e-12))
    # Measured past the nearest point, so that a far tail keeps its relative accuracy.
    nearest = np.minimum(_nearest(points, targets), _UNDERFLOW * width)
    return _within(points, targets, np.hypot(nearest, reach(kernel, width)))


def _nearest(points: Points, targets: Floats) -> Floats:
    after = np.minimum(points.x.searchsorted(targets), len(points) - 1)
    return np.asarray(np.abs(points.x[[after, np.maximum(after - 1, 0)]] - targets).min(axis=0))


def _within(points: Points, targets: Floats, distance: Floats | float) -> tuple[Indices, Indices]:
    return points.x.searchsorted(targets - distance), points.x.searchsorted(targets + distance, "right")
