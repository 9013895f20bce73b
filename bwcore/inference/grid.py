"""Equal cells that follow the data, skip empty stretches and end at the bounds, which act as mirrors."""

import math

import numpy as np
from scipy.ndimage import convolve1d

from bwcore.common.arrays import Floats
from bwcore.numerics.kernels import Kernel
from bwcore.numerics.points import STENCIL, Layout, Walls

_FEWEST_CELLS = 32  # Between two bounds, however wide the kernel.
_FLAT_PAST = 2  # A kernel this many times wider than the room between two bounds gives a flat line.


class Grid:
    """Cells no wider than `cell`, within `reach` of the ascending positions `x`. `self.x` are centres."""

    def __init__(self, x: Floats, walls: Walls, cell: float, reach: float, stencil: int = STENCIL) -> None:
        low, high = walls
        self.room = high - low
        if math.isfinite(self.room):
            cell = self.room / max(math.ceil(self.room / cell), _FEWEST_CELLS)
        self.cell = cell
        # A bound must fall on the edge of a cell for the mirror to be exact.
        nearest = min(walls, key=abs)
        origin = math.remainder(nearest + cell / 2, cell) if math.isfinite(nearest) else 0.0
        self._layout = layout = Layout(x - origin, cell, math.ceil(min(reach, self.room) / cell) + 1, stencil)
        first, last = (layout.slots[end] + stencil // 2 - 1 + layout.fractions[end] for end in (0, -1))
        self._start = round(max(first - (x[0] - low) / cell + 0.5, 0))
        self._stop = round(min(last + (high - x[-1]) / cell + 0.5, layout.length))
        self.x = layout.positions()[self._start : self._stop] + origin

    def __len__(self) -> int:
        return len(self.x)

    def bin(self, mass: Floats) -> Floats:
        """Each cell's share of the masses at the positions."""
        spread = self._layout.spread(mass)
        cells = spread[self._start : self._stop]
        below, above = spread[: self._start][::-1][:STENCIL], spread[self._stop :][:STENCIL]
        cells[: len(below)] += below
        cells[::-1][: len(above)] += above
        return cells

    def gaussian(self, h: float, reach: float) -> tuple[Floats, Floats]:
        """Taps for exp(−u²/2) and for its derivative in u, out to `reach` bandwidths."""
        h = min(h, _FLAT_PAST * self.room)
        half = math.ceil(reach * h / self.cell)
        u = np.arange(-half, half + 1, dtype=np.float64) * (self.cell / h)
        bell = np.exp(-0.5 * u * u)
        return bell, -u * bell

    def kernel(self, kernel: Kernel, h: float, reach: float) -> Floats:
        """Taps that sum to 1. `reach`, in bandwidths, is where a Gaussian is cut off."""
        if kernel.compact:
            width = min(kernel.width(h), 4 * _FLAT_PAST * self.room)
            half = math.ceil(width / self.cell)
            cells = np.arange(-half, half + 1, dtype=np.float64)
            within: Floats = np.add.outer(cells, (np.arange(16) - 7.5) / 16)
            taps: Floats = kernel(within * (self.cell / width)).mean(axis=1)
        else:
            taps = self.gaussian(h, reach)[0]
        return taps / float(taps.sum())


def smooth(cells: Floats, taps: Floats) -> Floats:
    """Convolve each row. An end of a grid is either empty or a bound, so reflecting there is always right."""
    if len(taps) // 2 > cells.shape[-1]:
        half = len(taps) // 2
        padded = np.pad(cells, [(0, 0)] * (cells.ndim - 1) + [(half, half)], mode="symmetric")
        return smooth(padded, taps)[..., half:-half]
    return np.asarray(convolve1d(cells, taps, mode="reflect"))


def smooth_squared(cells: Floats, taps: Floats, mirrored: bool) -> Floats:
    """Σ cells · kernel². Near a bound the kernel is the sum of its mirror images, squared as a whole."""
    result = smooth(cells, taps**2)
    if mirrored:
        size = min(len(cells), len(taps))
        near = size if size == len(cells) else len(taps) // 2
        squares = smooth(np.eye(size), taps) ** 2
        result[:near] = (cells[:size] @ squares)[:near]
        result[-near:] = (cells[-size:] @ squares)[-near:]
    return result
