"""The one way in which masses are laid on a grid."""

from functools import cache

import numpy as np

from bwcore.common.arrays import Floats, Indices
from bwcore.numerics.points import Points

# Six-point Lagrange weights keep five moments, so a wave of 0.5 radian per cell is off by under 1e-4.
STENCIL = 6
_CHUNK = 8192


@cache
def _lagrange_coefficients(size: int) -> Floats:
    nodes = np.arange(size) - (size // 2 - 1.0)
    return np.linalg.inv(np.vander(nodes, increasing=True)).T.astype(np.float64)


def _moments(fractions: Floats, scale: Floats | float, size: int) -> Floats:
    powers = np.empty((size, len(fractions)))
    powers[0] = scale
    for k in range(1, size):
        np.multiply(powers[k - 1], fractions, out=powers[k])
    return powers


def stencil_weights(fractions: Floats, size: int) -> Floats:
    """Row k: the weight of the k-th of the `size` cells around each point."""
    return _lagrange_coefficients(size) @ _moments(fractions, 1.0, size)


def read_between(cells: Floats, places: Floats, size: int = STENCIL) -> Floats:
    """Values on a grid at fractional places, counted in cells. The grid's ends act as mirrors."""
    places = np.clip(places, -0.5, len(cells) - 0.5)
    whole = np.floor(places)
    padded = np.concatenate([cells[size // 2 - 1 :: -1], cells, cells[: -size // 2 - 1 : -1]])
    around = padded[whole.astype(np.intp) + 1 + np.arange(size)[:, None]]
    return np.asarray((stencil_weights(places - whole, size) * around).sum(axis=0))


def spread(slots: Indices, fractions: Floats, mass: Floats, length: int, size: int = STENCIL) -> Floats:
    """Share each mass among cells slot … slot + size − 1. A size of 2 is linear binning."""
    cells = np.zeros(length)
    for start in range(0, len(slots), _CHUNK):
        part = slice(start, start + _CHUNK)
        first, moments = slots[part], _moments(fractions[part], mass[part], size)
        if 0 <= first[-1] - first[0] < len(first) // 4:  # Scattering is slow: first add up runs in one cell.
            runs = np.flatnonzero(np.concatenate([[True], first[1:] != first[:-1]]))
            first, moments = first[runs], np.add.reduceat(moments, runs, axis=1)
        targets = first + np.arange(size)[:, None]
        np.add.at(cells, targets.ravel(), (_lagrange_coefficients(size) @ moments).ravel())
    return cells


class Layout:
    """Ascending positions on a grid of the given width, with long empty stretches cut out.

    Each point keeps `margin` cells on both sides, so the grid's size follows the data and not their range.
    """

    def __init__(self, x: Floats, width: float, margin: int, size: int = STENCIL) -> None:
        self.width, self.size = width, size
        scaled = x / width
        self._cell = np.floor(scaled)
        self.fractions = scaled - self._cell
        self._lead = margin + size // 2 - 1
        self._longest_step = 2 * margin + size
        if self._cell[-1] - self._cell[0] <= self._longest_step:
            slots = self._cell - self._cell[0]
        else:
            slots = np.zeros(len(x))
            np.cumsum(np.minimum(self._cell[1:] - self._cell[:-1], self._longest_step), out=slots[1:])
        self.slots = slots.astype(np.intp) + margin
        self.length = int(self.slots[-1]) + size + margin

    def spread(self, mass: Floats) -> Floats:
        return spread(self.slots, self.fractions, mass, self.length, self.size)

    def gather(self, cells: Floats) -> Floats:
        """Interpolate values on the grid back to the points."""
        around = cells[self.slots + np.arange(self.size)[:, None]]
        return np.asarray((stencil_weights(self.fractions, self.size) * around).sum(axis=0))

    def positions(self) -> Floats:
        """Where each cell truly lies."""
        firsts = np.concatenate([[0], np.flatnonzero(np.diff(self._cell) > self._longest_step) + 1])
        starts = self.slots[firsts] - self.slots[0]
        lengths = np.diff(starts, append=self.length)
        shifts = np.repeat(self._cell[firsts] - self._lead - starts, lengths)
        return np.asarray((np.arange(self.length) + shifts) * self.width)


def coarsened(points: Points, width: float) -> Points:
    """Crowded points replaced by the fewer cells that they spread to; others as they are."""
    if points.x[-1] - points.x[0] > width * (len(points) / 2 - STENCIL):
        return points
    layout = Layout(points.x, width, margin=STENCIL)
    cells = Points(layout.positions(), layout.spread(points.mass))
    return cells[cells.mass != 0]
