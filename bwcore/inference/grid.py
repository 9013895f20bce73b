"""Equal cells that follow the data, skip empty stretches and end at the bounds, which act as mirrors."""

import math

import numpy as np
from scipy.ndimage import convolve1d

from bwcore.common.arrays import Floats
from bwcore.numerics.binning import STENCIL, Layout
from bwcore.numerics.kernels import GAUSSIAN, Kernel
from bwcore.numerics.points import Walls

_LONG_ROW = 2000  # Cells, from which NumPy convolves three times as fast as ndimage.
_FEWEST_CELLS = 32  # Between two bounds, however wide the kernel.
_FLAT_PAST = 2  # A kernel this many times wider than the room between two bounds gives a flat line.


class Grid:
    """Cells no wider than `cell`, within `reach` of the ascending positions `x`. `self.x` are centres."""

    own = slice(None)  # The cells that are not copies of others.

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
        bell = GAUSSIAN.taps(h, self.cell, reach) * math.sqrt(2 * math.pi)
        return bell, (len(bell) // 2 - np.arange(len(bell))) * (self.cell / h) * bell

    def kernel(self, kernel: Kernel, h: float, reach: float) -> Floats:
        """Taps that sum to 1. `reach`, in bandwidths, is where a Gaussian is cut off."""
        flat = _FLAT_PAST * self.room * (4 if kernel.compact else 1)
        taps = kernel.taps(min(kernel.width(h), flat), self.cell, reach)
        return taps / float(taps.sum())


def smooth(cells: Floats, taps: Floats) -> Floats:
    """Convolve each row. An end of a grid is either empty or a bound, so reflecting there is always right."""
    if cells.ndim == 1 and len(cells) > _LONG_ROW:
        return np.convolve(np.pad(cells, len(taps) // 2, mode="symmetric"), taps, "valid")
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
