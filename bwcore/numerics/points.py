"""Sorted positions with masses, and their mirror images."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bwcore.common.arrays import Floats, Indices

Walls = tuple[float, float]
NO_WALLS: Walls = (-math.inf, math.inf)


@dataclass(frozen=True)
class Points:
    """A discrete distribution. `x` is ascending."""

    x: Floats
    mass: Floats

    def __len__(self) -> int:
        return len(self.x)

    def __getitem__(self, which: slice | Indices | NDArray[np.bool_]) -> "Points":
        return Points(self.x[which], self.mass[which])

    def joined(self, other: "Points") -> "Points":
        if not len(other):
            return self
        both = Points(np.concatenate([self.x, other.x]), np.concatenate([self.mass, other.mass]))
        if not len(self) or self.x[-1] <= other.x[0]:
            return both
        return both[np.argsort(both.x, kind="stable")]


def mirror_images(x: Floats, walls: Walls, reach: float) -> tuple[Floats, Indices]:
    """The reflections of x that land within `reach` of the walls, ascending, and whose each one is."""
    low, high = walls
    copies = [2 * wall - x for wall in walls if math.isfinite(wall)]
    if len(copies) == 2:  # Facing mirrors repeat without end.
        period = 2 * (high - low)
        shifts = period * np.arange(1, math.ceil(reach / period) + 1)[:, None]
        copies += [copies[0] - shifts, copies[1] + shifts, x - shifts, x + shifts]
    images = np.concatenate([np.empty(0), *(copy.ravel() for copy in copies)])
    near = np.flatnonzero((images >= low - reach) & (images <= high + reach))
    near = near[np.argsort(images[near], kind="stable")]
    return images[near], near % len(x)


def turned_images(x: Floats, start: float, period: float, reach: float) -> tuple[Floats, Indices]:
    """The copies of x, whole periods away, within `reach` of the turn from `start`, and whose each is."""
    low, high = start - reach, start + period + reach
    turns = np.arange(math.floor((low - x[-1]) / period), math.ceil((high - x[0]) / period) + 1)
    shifts = period * turns[turns != 0]
    which, owners = windows(x.searchsorted(low - shifts), x.searchsorted(high - shifts, "right"))
    images = x[owners] + shifts[which]
    order = np.argsort(images, kind="stable")
    return images[order], owners[order]


def reflections(points: Points, walls: Walls, reach: float) -> Points:
    images, owners = mirror_images(points.x, walls, reach)
    return Points(images, points.mass[owners])


def windows(starts: Indices, stops: Indices) -> tuple[Indices, Indices]:
    """Every (i, j) with starts[i] <= j < stops[i]."""
    lengths = stops - starts
    rows = np.repeat(np.arange(len(starts)), lengths)
    return rows, np.arange(len(rows)) + (stops - np.cumsum(lengths))[rows]
