"""A grid for values on a circle."""

import math

import numpy as np

from bwcore.common.arrays import Floats
from bwcore.inference.grid import Grid
from bwcore.numerics.kernels import Kernel
from bwcore.numerics.points import NO_WALLS, Walls, turned_images

_OVERLAP = 2.5  # Reaches. Some results are smoothed twice.
_FEWEST_CELLS = 65  # In a turn.


class Ring(Grid):
    """It runs past both ends of one turn, over copies of the values. Its kernels are wrapped to one turn."""

    def __init__(self, x: Floats, turn: Walls, cell: float, reach: float, stencil: int) -> None:
        start, period = turn[0], turn[1] - turn[0]
        self._cells = max(math.ceil(period / cell), _FEWEST_CELLS) | 1
        reach = min(reach, period / 2)
        images, owners = turned_images(x, start, period, _OVERLAP * reach)
        both = np.append(x, images)
        order = np.argsort(both, kind="stable")
        self._owners = np.append(np.arange(len(x)), owners)[order]
        # The turn begins on the edge of a cell, so that it holds each cell once.
        origin = math.remainder(start + period / self._cells / 2, period / self._cells)
        super().__init__(both[order] - origin, NO_WALLS, period / self._cells, reach, stencil)
        self.x, self.room = self.x + origin, period
        self.own = slice(*self.x.searchsorted(turn).tolist())

    def bin(self, mass: Floats) -> Floats:
        return super().bin(mass[self._owners])

    def gaussian(self, h: float, reach: float) -> tuple[Floats, Floats]:
        bell, derivative = super().gaussian(h, reach)
        return self._wrapped(bell), self._wrapped(derivative)

    def kernel(self, kernel: Kernel, h: float, reach: float) -> Floats:
        return self._wrapped(super().kernel(kernel, h, reach))

    def _wrapped(self, taps: Floats) -> Floats:
        if len(taps) <= self._cells:
            return taps
        places = (np.arange(len(taps)) - len(taps) // 2 + self._cells // 2) % self._cells
        return np.bincount(places, taps).astype(np.float64)
