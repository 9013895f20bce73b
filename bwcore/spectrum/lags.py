"""The distribution of distances between pairs of points, on a grid, out to a fixed number of cells."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import fft

from bwcore.common.arrays import Floats
from bwcore.numerics.binning import STENCIL, Layout, coarsened, spread
from bwcore.numerics.points import NO_WALLS, Points, Walls, reflections, windows

LAGS = 2048
# With fewer neighbours than this in reach, listing a point's pairs is cheaper than a transform of its cells.
_FEW_NEIGHBOURS = 16
_BATCH = 2**18
_STRIDE = 14 * LAGS  # With its overlap and padding, a transform that fits the cache.
_SHORT_SPAN = 8  # Reaches. Data within so few make a short transform, however lonely their points.
_MOST_DIRECT = 512  # Cells. So few are correlated directly, which spares two transforms.


@dataclass(frozen=True)
class Lags:
    """`mass[m]` is the share of ordered pairs m cells apart, on either side; self-pairs are in lag 0."""

    width: float
    mass: Floats
    thinned: Points  # Fewer points that serve as well on any coarser grid.


def pair_lags(points: Points, width: float, walls: Walls) -> Lags:
    """Pairs of a point with a point or with a point's mirror image."""
    mass, thinned = _in_batches(points, width)
    reach = (LAGS + STENCIL) * width
    if walls != NO_WALLS and len(
        near := thinned[(thinned.x < walls[0] + reach) | (thinned.x > walls[1] - reach)]
    ):
        images = reflections(near, walls, 1.01 * reach)
        # Pairs within the union, less those within each part, are the pairs across: counted twice.
        union, own, mirrored = (_in_batches(part, width)[0] for part in (near.joined(images), near, images))
        mass += (union - own - mirrored) / 2
    mass[1:] *= 2
    return Lags(width, mass, thinned)


def _in_batches(points: Points, width: float) -> tuple[Floats, Points]:
    """Keeps the working memory fixed, however many points there are."""
    if len(points) <= _BATCH:
        return _autocorrelate(points, width)
    mass, batch, whole = np.zeros(LAGS), points[:0], True
    for start in range(0, len(points), _BATCH // 8):
        if len(batch) > _BATCH:
            # The last points can still pair with those to come, so their own pairs wait for the next batch.
            carried = batch[int(batch.x.searchsorted(batch.x[-1] - (LAGS + 3 * STENCIL) * width)) :]
            mass += _autocorrelate(batch, width)[0] - _autocorrelate(carried, width)[0]
            batch, whole = carried, False
        batch = batch.joined(coarsened(points[start : start + _BATCH // 8], width))
    rest, thinned = _autocorrelate(batch, width)
    return mass + rest, thinned if whole else points


def _autocorrelate(points: Points, width: float) -> tuple[Floats, Points]:
    reach = (LAGS + STENCIL) * width
    if points.x[-1] - points.x[0] < _SHORT_SPAN * reach:
        return _by_transform(points, width)
    far = np.full(_FEW_NEIGHBOURS, math.inf)
    padded = np.concatenate([-far, points.x, far])
    sparse_ahead = padded[_FEW_NEIGHBOURS:] - padded[:-_FEW_NEIGHBOURS] > reach
    lonely = sparse_ahead[_FEW_NEIGHBOURS:] & sparse_ahead[:-_FEW_NEIGHBOURS]
    mass = _by_listing(points, lonely, width)
    if lonely.all():
        return mass, points
    crowd_mass, thinned = _by_transform(points[~lonely], width)
    return mass + crowd_mass, thinned.joined(points[lonely])


def _by_listing(points: Points, lonely: np.ndarray, width: float) -> Floats:
    """Every pair that has a lonely point in it, once."""
    chosen, reach = np.flatnonzero(lonely), LAGS * width
    one_sided = np.zeros(LAGS + STENCIL + 1)
    for start in range(0, len(chosen), 2**15):
        part = chosen[start : start + 2**15]
        x = points.x[part]
        rows, others = windows(
            np.searchsorted(points.x, x - reach), np.searchsorted(points.x, x + reach, "right")
        )
        own = part[rows]
        once = (others > own) | ~lonely[others]
        own, others = own[once], others[once]
        distance = np.minimum(np.abs(points.x[others] - points.x[own]) / width, LAGS)
        cell = distance.astype(np.intp)
        one_sided += spread(cell, distance - cell, points.mass[own] * points.mass[others], len(one_sided))
    zero = STENCIL // 2 - 1
    mass = one_sided[zero : zero + LAGS].copy()
    mass[: zero + 1] += one_sided[zero::-1]
    mass[0] += (points.mass[chosen] ** 2).sum()
    return mass


def _by_transform(points: Points, width: float) -> tuple[Floats, Points]:
    layout = Layout(points.x, width, margin=LAGS // 2)
    slots = layout.slots - LAGS // 2
    length = int(slots[-1]) + STENCIL
    if length < 2 * len(points) or length <= _STRIDE:
        cells = spread(slots, layout.fractions, points.mass, length)
        if length < len(points) or np.count_nonzero(cells != 0) < len(points) // 2:
            occupied = np.flatnonzero(cells != 0)
            points = Points(layout.positions()[occupied + LAGS // 2], cells[occupied])
        return _correlate(
            cells[start : start + _STRIDE + LAGS] for start in range(0, length, _STRIDE)
        ), points

    def stretch(start: int) -> Floats:  # Laid out one at a time, which bounds the memory.
        part = slice(*slots.searchsorted([start - STENCIL, start + _STRIDE + LAGS]))
        shifted = slots[part] - (start - STENCIL)
        cells = spread(shifted, layout.fractions[part], points.mass[part], _STRIDE + LAGS + 2 * STENCIL)
        return cells[STENCIL:-STENCIL][: length - start]

    return _correlate(map(stretch, range(0, length, _STRIDE))), points


def _correlate(stretches: Iterable[Floats]) -> Floats:
    """Σ cells[i]·cells[i + m] for m below LAGS. Each stretch runs LAGS cells into the next."""
    mass = np.zeros(LAGS)
    powers: defaultdict[int, Floats | float] = defaultdict(float)
    for cells in stretches:
        if len(cells) <= _MOST_DIRECT:
            mass[: len(cells)] += np.correlate(cells, cells, "full")[len(cells) - 1 :]
            continue
        # Pairs that lie wholly in the overlap belong to the next stretch.
        for sign, part in ((1, cells), (-1, cells[_STRIDE:])):
            if len(part):
                size = fft.next_fast_len(len(part) + LAGS, real=True)
                transform = fft.rfft(part, size)
                powers[size] += sign * (transform.real**2 + transform.imag**2)
    for size, power in powers.items():
        mass += fft.irfft(power, size)[:LAGS]
    return mass
